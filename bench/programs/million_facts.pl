% A million facts, queried on the second argument.

:- dynamic reading/3.

fill :-
    reading(1, _, _),
    !.
fill :-
    forall(between(1, 1000000, Id),
           ( Sensor is Id*7919 mod 250007, assertz(reading(Id, Sensor, ok)) )).

bench(Count) :-
    fill,
    findall(Id, ( between(1, 50000, Sensor), reading(Id, Sensor, _) ), Ids),
    length(Ids, Count).
