% library(assoc): counting keys in an AVL tree.

bench(Distinct) :-
    empty_assoc(Empty),
    count(40000, Empty, Counts),
    assoc_to_keys(Counts, Keys),
    length(Keys, Distinct).

count(0, Counts, Counts) :- !.
count(N, Counts0, Counts) :-
    Key is N*N mod 10007,
    (   get_assoc(Key, Counts0, Old) -> New is Old+1 ; New = 1 ),
    put_assoc(Key, Counts0, New, Counts1),
    M is N-1,
    count(M, Counts1, Counts).
