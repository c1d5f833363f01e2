:- module(thread,
          [ concurrent/3,
            concurrent_maplist/2,
            concurrent_maplist/3,
            concurrent_maplist/4,
            concurrent_forall/2,
            concurrent_forall/3,
            concurrent_and/2,
            concurrent_and/3,
            first_solution/3,
            call_in_thread/2
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).

/** <module> Concurrent goals, run one after another

There is one thread, so the options that size a pool of workers have no bearing.
*/

:- meta_predicate
    concurrent(+, :, +),
    concurrent_maplist(1, +),
    concurrent_maplist(2, ?, ?),
    concurrent_maplist(3, ?, ?, ?),
    concurrent_forall(0, 0),
    concurrent_forall(0, 0, +),
    concurrent_and(0, 0),
    concurrent_and(0, 0, +),
    first_solution(-, :, +),
    call_in_thread(+, 0).

%!  concurrent(+Workers, :Goals, +Options) is semidet.
%
%   Runs each goal once.

concurrent(Workers, Module:Goals, _) :-
    must_be(positive_integer, Workers),
    must_be(list(callable), Goals),
    maplist(once_in(Module), Goals).

once_in(Module, Goal) :- once(Module:Goal).

%!  concurrent_maplist(:Goal, +List) is semidet.
%!  concurrent_maplist(:Goal, +List1, ?List2) is semidet.
%!  concurrent_maplist(:Goal, +List1, ?List2, ?List3) is semidet.
%
%   Like maplist, with the first solution for each element.

concurrent_maplist(Goal, As) :- maplist(call_once(Goal), As).
concurrent_maplist(Goal, As, Bs) :- maplist(call_once(Goal), As, Bs).
concurrent_maplist(Goal, As, Bs, Cs) :- maplist(call_once(Goal), As, Bs, Cs).

call_once(Goal, A) :- call(Goal, A), !.
call_once(Goal, A, B) :- call(Goal, A, B), !.
call_once(Goal, A, B, C) :- call(Goal, A, B, C), !.

%!  concurrent_forall(:Generator, :Test) is semidet.
%!  concurrent_forall(:Generator, :Test, +Options) is semidet.

concurrent_forall(Generator, Test) :- forall(Generator, Test).
concurrent_forall(Generator, Test, _) :- forall(Generator, Test).

%!  concurrent_and(:Generator, :Test) is nondet.
%!  concurrent_and(:Generator, :Test, +Options) is nondet.

concurrent_and(Generator, Test) :- call(Generator), call(Test).
concurrent_and(Generator, Test, _) :- concurrent_and(Generator, Test).

%!  first_solution(-Template, :Goals, +Options) is semidet.
%
%   Tries Goals in order, and binds only Template. With on_fail(continue) or on_error(continue) a
%   goal that fails or throws makes way for the next.

first_solution(Template, Module:Goals, Options) :-
    must_be(list, Goals),
    option(on_fail(OnFail), Options, stop),
    option(on_error(OnError), Options, stop),
    findall(Template, first_success(Goals, Module, OnFail, OnError), [Template]).

first_success([Goal|Goals], Module, OnFail, OnError) :-
    (   catch(Module:Goal, Ball, true)
    ->  (   var(Ball)
        ->  true
        ;   OnError == continue,
            Goals \== []
        ->  first_success(Goals, Module, OnFail, OnError)
        ;   throw(Ball)
        )
    ;   OnFail == continue,
        first_success(Goals, Module, OnFail, OnError)
    ).

%!  call_in_thread(+Thread, :Goal) is semidet.

call_in_thread(Thread, Goal) :-
    (   is_thread(Thread)
    ->  once(Goal)
    ;   existence_error(thread, Thread)
    ).
