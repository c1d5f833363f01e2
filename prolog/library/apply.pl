:- module(apply,
          [ convlist/3,
            exclude/3,
            foldl/4,
            foldl/5,
            foldl/6,
            foldl/7,
            include/3,
            maplist/2,
            maplist/3,
            maplist/4,
            maplist/5,
            partition/4,
            partition/5,
            scanl/4,
            scanl/5,
            scanl/6,
            scanl/7
          ]).

/** <module> Calling a goal on the elements of lists
*/

:- meta_predicate
    convlist(2, +, -), exclude(1, +, -), include(1, +, -),
    partition(1, +, -, -), partition(2, +, -, -, -),
    maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?), maplist(4, ?, ?, ?, ?),
    foldl(3, +, +, -), foldl(4, +, +, +, -), foldl(5, +, +, +, +, -), foldl(6, +, +, +, +, +, -),
    scanl(3, +, +, -), scanl(4, +, +, +, -), scanl(5, +, +, +, +, -), scanl(6, +, +, +, +, +, -).

%!  include(:Test, +List, -Passed) is det.
%!  exclude(:Test, +List, -Failed) is det.
%!  partition(:Test, +List, -Passed, -Failed) is det.
%
%   Passed holds the elements for which Test succeeds, and Failed the others, in their
%   order.

include(Test, List, Passed) :-
    passing(List, Test, Passed).

passing([], _, []).
passing([Head|Tail], Test, Passed) :-
    (   call(Test, Head)
    ->  Passed = [Head|More]
    ;   Passed = More
    ),
    passing(Tail, Test, More).

exclude(Test, List, Failed) :-
    divide(List, Test, _, Failed).

partition(Test, List, Passed, Failed) :-
    divide(List, Test, Passed, Failed).

divide([], _, [], []).
divide([Head|Tail], Test, Passed, Failed) :-
    (   call(Test, Head)
    ->  Passed = [Head|More],
        divide(Tail, Test, More, Failed)
    ;   Failed = [Head|More],
        divide(Tail, Test, Passed, More)
    ).

%!  partition(:Judge, +List, -Below, -Level, -Above) is semidet.
%
%   Sorts each element by the order, `<`, `=` or `>`, that Judge gives it.

partition(Judge, List, Below, Level, Above) :-
    divide(List, Judge, Below, Level, Above).

divide([], _, [], [], []).
divide([Head|Tail], Judge, Below, Level, Above) :-
    call(Judge, Head, Order),
    (   Order = (<)
    ->  Below = [Head|More],
        divide(Tail, Judge, More, Level, Above)
    ;   Order = (=)
    ->  Level = [Head|More],
        divide(Tail, Judge, Below, More, Above)
    ;   Order = (>)
    ->  Above = [Head|More],
        divide(Tail, Judge, Below, Level, More)
    ;   must_be(oneof([<, =, >]), Order)
    ).

%!  convlist(:Convert, +List, -Results) is det.
%
%   Maps List, leaving out the elements on which Convert fails.

convlist(Convert, List, Results) :-
    converted(List, Convert, Results).

converted([], _, []).
converted([Head|Tail], Convert, Results) :-
    (   call(Convert, Head, Result)
    ->  Results = [Result|More]
    ;   Results = More
    ),
    converted(Tail, Convert, More).

%!  maplist(:Closure, ?As, ...) is nondet.
%
%   True when Closure holds for the elements at each place of one to four lists.

maplist(Closure, As) :-
    map(As, Closure).

maplist(Closure, As, Bs) :-
    map(As, Bs, Closure).

maplist(Closure, As, Bs, Cs) :-
    map(As, Bs, Cs, Closure).

maplist(Closure, As, Bs, Cs, Ds) :-
    map(As, Bs, Cs, Ds, Closure).

map([], _).
map([A|As], Closure) :-
    call(Closure, A),
    map(As, Closure).

map([], [], _).
map([A|As], [B|Bs], Closure) :-
    call(Closure, A, B),
    map(As, Bs, Closure).

map([], [], [], _).
map([A|As], [B|Bs], [C|Cs], Closure) :-
    call(Closure, A, B, C),
    map(As, Bs, Cs, Closure).

map([], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], Closure) :-
    call(Closure, A, B, C, D),
    map(As, Bs, Cs, Ds, Closure).

%!  foldl(:Step, +As, ..., +Start, -End) is nondet.
%
%   Threads a state through one to four lists, from the left.

foldl(Step, As, Start, End) :-
    fold(As, Step, Start, End).

foldl(Step, As, Bs, Start, End) :-
    fold(As, Bs, Step, Start, End).

foldl(Step, As, Bs, Cs, Start, End) :-
    fold(As, Bs, Cs, Step, Start, End).

foldl(Step, As, Bs, Cs, Ds, Start, End) :-
    fold(As, Bs, Cs, Ds, Step, Start, End).

fold([], _, End, End).
fold([A|As], Step, State, End) :-
    call(Step, A, State, Next),
    fold(As, Step, Next, End).

fold([], [], _, End, End).
fold([A|As], [B|Bs], Step, State, End) :-
    call(Step, A, B, State, Next),
    fold(As, Bs, Step, Next, End).

fold([], [], [], _, End, End).
fold([A|As], [B|Bs], [C|Cs], Step, State, End) :-
    call(Step, A, B, C, State, Next),
    fold(As, Bs, Cs, Step, Next, End).

fold([], [], [], [], _, End, End).
fold([A|As], [B|Bs], [C|Cs], [D|Ds], Step, State, End) :-
    call(Step, A, B, C, D, State, Next),
    fold(As, Bs, Cs, Ds, Step, Next, End).

%!  scanl(:Step, +As, ..., +Start, -States) is nondet.
%
%   As foldl, giving Start and every state after it.

scanl(Step, As, Start, [Start|States]) :-
    scan(As, Step, Start, States).

scanl(Step, As, Bs, Start, [Start|States]) :-
    scan(As, Bs, Step, Start, States).

scanl(Step, As, Bs, Cs, Start, [Start|States]) :-
    scan(As, Bs, Cs, Step, Start, States).

scanl(Step, As, Bs, Cs, Ds, Start, [Start|States]) :-
    scan(As, Bs, Cs, Ds, Step, Start, States).

scan([], _, _, []).
scan([A|As], Step, State, [Next|States]) :-
    call(Step, A, State, Next),
    scan(As, Step, Next, States).

scan([], [], _, _, []).
scan([A|As], [B|Bs], Step, State, [Next|States]) :-
    call(Step, A, B, State, Next),
    scan(As, Bs, Step, Next, States).

scan([], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], Step, State, [Next|States]) :-
    call(Step, A, B, C, State, Next),
    scan(As, Bs, Cs, Step, Next, States).

scan([], [], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], [D|Ds], Step, State, [Next|States]) :-
    call(Step, A, B, C, D, State, Next),
    scan(As, Bs, Cs, Ds, Step, Next, States).
