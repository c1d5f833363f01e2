% Tabling: the transitive closure of a cycle of 1,000 nodes.

:- table reaches/2.

reaches(From, To) :- reaches(From, Via), step(Via, To).
reaches(From, To) :- step(From, To).

step(From, To) :-
    between(1, 1000, From),
    To is From mod 1000 + 1.

bench(Count) :-
    abolish_all_tables,
    aggregate_all(count, reaches(_, _), Count).
