% Guards with cuts, and difference lists.

bench(Least) :-
    scrambled(50000, 7, List),
    quicksort(List, [Least|_], []).

scrambled(0, _, []) :- !.
scrambled(N, Seed, [Next|Rest]) :-
    Next is (Seed*1103 + 12345) mod 1000003,
    M is N-1,
    scrambled(M, Next, Rest).

quicksort([], Sorted, Sorted).
quicksort([Pivot|Items], Sorted, Tail) :-
    split(Items, Pivot, Low, High),
    quicksort(Low, Sorted, [Pivot|Middle]),
    quicksort(High, Middle, Tail).

split([Item|Items], Pivot, [Item|Low], High) :-
    Item =< Pivot,
    !,
    split(Items, Pivot, Low, High).
split([Item|Items], Pivot, Low, [Item|High]) :-
    split(Items, Pivot, Low, High).
split([], _, [], []).
