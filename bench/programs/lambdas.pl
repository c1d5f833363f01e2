% maplist, foldl and include, with lambdas and plain closures.

bench(Sum) :-
    numlist(1, 20000, Numbers),
    maplist([X, Y]>>(Y is X*X), Numbers, Squares),
    include([X]>>(X mod 3 =:= 0), Squares, Chosen),
    maplist(scaled(3), Chosen, Scaled),
    foldl([X, S0, S]>>(S is S0+X), Scaled, 0, Sum).

scaled(Factor, X, Y) :-
    Y is Factor*X.
