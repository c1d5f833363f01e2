% A meta-interpreter over clause/2.

:- dynamic plus_s/3, fib_s/2.

plus_s(z, N, N).
plus_s(s(M), N, s(Sum)) :- plus_s(M, N, Sum).

fib_s(z, z).
fib_s(s(z), s(z)).
fib_s(s(s(N)), F) :- fib_s(s(N), A), fib_s(N, B), plus_s(A, B, F).

prove(true) :- !.
prove((A, B)) :- !, prove(A), prove(B).
prove(Goal) :- clause(Goal, Body), prove(Body).

successor(0, z) :- !.
successor(N, s(Term)) :- M is N-1, successor(M, Term).

value(z, N, N).
value(s(Term), N0, N) :- N1 is N0+1, value(Term, N1, N).

bench(Value) :-
    successor(21, N),
    prove(fib_s(N, F)),
    !,
    value(F, 0, Value).
