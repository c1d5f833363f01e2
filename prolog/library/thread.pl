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
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4, maplist/5]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/3]).

/** <module> Goals that run side by side

Each predicate starts a crew of threads, which report to it through a queue. The crew is gone when
the predicate is done, however that comes about.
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

%   with_crew(+Goals, +Options, +Reports, :Leader) is nondet.
%
%   Calls Leader while a thread runs each of Goals. One that throws says so to the queue Reports.

with_crew(Goals, Options, Reports, Leader) :-
    message_queue_create(Crew),
    call_cleanup(( maplist(hire(Crew, Options, Reports), Goals),
                   call(Leader)
                 ),
                 dismiss(Crew)).

hire(Crew, Options, Reports, Goal) :-
    sig_atomic(( thread_create(reporting(Goal, Reports), Thread, Options),
                 thread_send_message(Crew, Thread)
               )).

reporting(Goal, Reports) :-
    catch(Goal, Ball, thread_send_message(Reports, raised(Ball))).

dismiss(Crew) :-
    message_queue_property(Crew, size(Size)),
    length(Threads, Size),
    maplist(thread_get_message(Crew), Threads),
    forall(member(Thread, Threads),
           catch(thread_signal(Thread, abort), error(existence_error(_, _), _), true)),
    forall(member(Thread, Threads), thread_join(Thread, _)).

next_report(Reports, Report) :-
    thread_get_message(Reports, Next),
    (   Next = raised(Ball)
    ->  throw(Ball)
    ;   Report = Next
    ).

copies(Count, Goal, Goals) :-
    length(Goals, Count),
    maplist(=(Goal), Goals).

crew_size(Options, Size) :-
    current_prolog_flag(cpu_count, Default),
    option(threads(Size), Options, Default),
    must_be(positive_integer, Size).

%!  concurrent(+Workers, :Goals, +Options) is semidet.
%
%   Runs each goal once, on up to Workers threads that are made with Options, and keeps the bindings.
%   If one fails or throws, the others are stopped, and so does this.

concurrent(Workers, Module:Goals, Options) :-
    must_be(positive_integer, Workers),
    must_be(list(callable), Goals),
    (   Workers =:= 1
    ->  maplist(once_in(Module), Goals)
    ;   message_queue_create(Jobs),
        message_queue_create(Reports),
        maplist(term_variables, Goals, Unknowns),
        Results =.. [results|Unknowns],
        post_jobs(Goals, Unknowns, Module, Jobs, 0, Count),
        Size is min(Workers, Count),
        copies(Size, do_jobs(Jobs, Reports), Crew),
        with_crew(Crew, Options, Reports, collect(Count, Reports, Results))
    ).

once_in(Module, Goal) :-
    once(Module:Goal).

post_jobs([], [], _, _, Count, Count).
post_jobs([Goal|Goals], [Unknown|Unknowns], Module, Jobs, Count0, Count) :-
    Number is Count0+1,
    thread_send_message(Jobs, job(Number, Module:Goal, Unknown)),
    post_jobs(Goals, Unknowns, Module, Jobs, Number, Count).

do_jobs(Jobs, Reports) :-
    (   thread_get_message(Jobs, job(Number, Goal, Values), [timeout(0)])
    ->  (   call(Goal)
        ->  thread_send_message(Reports, done(Number, Values)),
            do_jobs(Jobs, Reports)
        ;   thread_send_message(Reports, failed)
        )
    ;   true
    ).

collect(Count, Reports, Results) :-
    (   Count =:= 0
    ->  true
    ;   next_report(Reports, done(Number, Values)),
        arg(Number, Results, Values),
        Left is Count-1,
        collect(Left, Reports, Results)
    ).

%!  concurrent_maplist(:Goal, +List) is semidet.
%!  concurrent_maplist(:Goal, +List1, ?List2) is semidet.
%!  concurrent_maplist(:Goal, +List1, ?List2, ?List3) is semidet.
%
%   Like maplist, with the first solution for each element, on as many threads as the flag
%   `cpu_count` says.

concurrent_maplist(Goal, As) :-
    maplist(job(Goal), As, Jobs),
    run_jobs(Jobs).

concurrent_maplist(Goal, As, Bs) :-
    maplist(job(Goal), As, Bs, Jobs),
    run_jobs(Jobs).

concurrent_maplist(Goal, As, Bs, Cs) :-
    maplist(job(Goal), As, Bs, Cs, Jobs),
    run_jobs(Jobs).

job(Goal, A, call(Goal, A)).
job(Goal, A, B, call(Goal, A, B)).
job(Goal, A, B, C, call(Goal, A, B, C)).

run_jobs(Jobs) :-
    crew_size([], Size),
    concurrent(Size, Jobs, []).

%!  concurrent_forall(:Generator, :Test) is semidet.
%!  concurrent_forall(:Generator, :Test, +Options) is semidet.
%
%   Like forall/2, with the tests on threads(Count) threads, by default the flag `cpu_count`.

concurrent_forall(Generator, Test) :-
    concurrent_forall(Generator, Test, []).

concurrent_forall(Generator, Test, Options) :-
    crew_size(Options, Size),
    (   Size =:= 1
    ->  forall(Generator, Test)
    ;   message_queue_create(Jobs),
        message_queue_create(Reports),
        term_variables(Test, Unknowns),
        copies(Size, do_tests(Jobs, Reports, Unknowns-Test), Crew),
        Open = open(0),
        with_crew(Crew, [], Reports,
                  ( forall(Generator,
                           ( thread_send_message(Jobs, Unknowns),
                             await_tests(Open, 1, Size*4, Reports)
                           )),
                    await_tests(Open, 0, 0, Reports)
                  ))
    ).

do_tests(Jobs, Reports, Unknowns-Test) :-
    repeat,
    thread_get_message(Jobs, Unknowns),
    ( call(Test) -> Report = passed ; Report = failed ),
    thread_send_message(Reports, Report),
    fail.

% Counts Added more open tests, and waits until no more than Most are open. Fails if a test has.
await_tests(Open, Added, Most, Reports) :-
    arg(1, Open, Before),
    Count is Before+Added,
    nb_setarg(1, Open, Count),
    (   Count =< Most
    ->  true
    ;   next_report(Reports, passed),
        await_tests(Open, -1, Most, Reports)
    ).

%!  concurrent_and(:Generator, :Test) is nondet.
%!  concurrent_and(:Generator, :Test, +Options) is nondet.
%
%   Has the solutions of (Generator, Test), in any order. One thread runs Generator, and
%   threads(Count) run Test, by default as many as the flag `cpu_count` says.

concurrent_and(Generator, Test) :-
    concurrent_and(Generator, Test, []).

concurrent_and(Generator, Test, Options) :-
    crew_size(Options, Size),
    Room is Size*4,
    message_queue_create(Jobs, [max_size(Room)]),
    message_queue_create(Reports, [max_size(Room)]),
    term_variables(Generator-Test, Unknowns),
    copies(Size, filter(Jobs, Reports, Unknowns-Test), Filters),
    with_crew([generate(Jobs, Size, Unknowns-Generator)|Filters], [], Reports,
              solutions(Size, Reports, Unknowns)).

generate(Jobs, Size, Unknowns-Generator) :-
    forall(Generator, thread_send_message(Jobs, try(Unknowns))),
    forall(between(1, Size, _), thread_send_message(Jobs, finish)).

filter(Jobs, Reports, Unknowns-Test) :-
    repeat,
    thread_get_message(Jobs, Job),
    (   Job = try(Unknowns)
    ->  call(Test),
        thread_send_message(Reports, solution(Unknowns)),
        fail
    ;   !,
        thread_send_message(Reports, finished)
    ).

solutions(Working, Reports, Unknowns) :-
    Working > 0,
    next_report(Reports, Report),
    (   Report = solution(Values)
    ->  ( Unknowns = Values ; solutions(Working, Reports, Unknowns) )
    ;   Left is Working-1,
        solutions(Left, Reports, Unknowns)
    ).

%!  first_solution(-Template, :Goals, +Options) is semidet.
%
%   Runs each goal on a thread of its own, and binds Template as the first to end does. With
%   on_fail(continue) or on_error(continue), a goal that fails or throws leaves the others running.
%   Other options are for thread_create/3.

first_solution(Template, Module:Goals, Options) :-
    must_be(list, Goals),
    option(on_fail(OnFail), Options, stop),
    option(on_error(OnError), Options, stop),
    message_queue_create(Reports),
    maplist(racer(Module, Template, Reports), Goals, Crew),
    with_crew(Crew, Options, Reports, winner(Goals, OnFail, OnError, Reports, Values)),
    Template = Values.

racer(Module, Template, Reports, Goal, answer(Module:Goal, Template, Reports)).

answer(Goal, Template, Reports) :-
    ( call(Goal) -> Report = solution(Template) ; Report = failed ),
    thread_send_message(Reports, Report).

winner([_|Others], OnFail, OnError, Reports, Values) :-
    thread_get_message(Reports, Report),
    (   Report = solution(Found)
    ->  Values = Found
    ;   Report = raised(Ball),
        ( OnError \== continue ; Others == [] )
    ->  throw(Ball)
    ;   ( Report == failed -> OnFail == continue ; true ),
        winner(Others, OnFail, OnError, Reports, Values)
    ).

%!  call_in_thread(+Thread, :Goal) is semidet.
%
%   Interrupts Thread to call Goal once, and waits for the outcome.

call_in_thread(Thread, Goal) :-
    must_be(nonvar, Thread),
    (   thread_self(Thread)
    ->  once(Goal)
    ;   term_variables(Goal, Unknowns),
        message_queue_create(Reports),
        thread_signal(Thread, reporting(answer(Goal, Unknowns, Reports), Reports)),
        next_report(Reports, solution(Unknowns))
    ).
