% List traversal and construction.

bench(First) :-
    count_down(400, List),
    repeated(30, List, [First|_]).

count_down(0, []) :- !.
count_down(N, [N|Rest]) :-
    M is N-1,
    count_down(M, Rest).

repeated(0, List, List) :- !.
repeated(N, List, Result) :-
    reversed(List, Next),
    M is N-1,
    repeated(M, Next, Result).

reversed([], []).
reversed([Head|Tail], Result) :-
    reversed(Tail, Front),
    joined(Front, [Head], Result).

joined([], List, List).
joined([Head|Tail], List, [Head|Rest]) :-
    joined(Tail, List, Rest).
