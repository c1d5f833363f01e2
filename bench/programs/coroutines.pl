% freeze/2 and dif/2: a lazy pipeline, and permutations under constraints.

bench(Sum-Count) :-
    doubled(Numbers, Doubles),
    summed(Doubles, 0, Sum),
    produce(30000, Numbers),
    length(Cells, 6),
    different(Cells),
    aggregate_all(count, maplist(between(1, 6), Cells), Count).

produce(0, []) :- !.
produce(N, [N|Rest]) :- M is N-1, produce(M, Rest).

doubled(In, Out) :- freeze(In, doubled_(In, Out)).
doubled_([], []).
doubled_([X|In], Doubles) :- Y is 2*X, Doubles = [Y|Out], doubled(In, Out).

summed(In, Sum0, Sum) :- freeze(In, summed_(In, Sum0, Sum)).
summed_([], Sum, Sum).
summed_([X|In], Sum0, Sum) :- Sum1 is Sum0+X, summed(In, Sum1, Sum).

different([]).
different([Cell|Cells]) :- maplist(dif(Cell), Cells), different(Cells).
