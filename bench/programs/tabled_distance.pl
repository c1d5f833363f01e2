% Tabling as memoisation: many small tables.

:- table distance/3.

distance(0, J, J) :- !.
distance(I, 0, I) :- !.
distance(I, J, D) :-
    I1 is I-1,
    J1 is J-1,
    distance(I1, J, Delete),
    distance(I, J1, Insert),
    distance(I1, J1, Keep),
    (   I*I mod 7 =:= J mod 7 -> Cost = 0 ; Cost = 1 ),
    D is min(Keep+Cost, min(Delete, Insert)+1).

bench(Distance) :-
    abolish_all_tables,
    distance(150, 150, Distance).
