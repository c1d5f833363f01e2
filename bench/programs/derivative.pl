% Symbolic differentiation: clause selection on functors, and building terms.

bench(Size) :-
    nth_derivative(7, sin(x*x)/(log(x)+1), Result),
    size(Result, 0, Size).

nth_derivative(0, Term, Term) :- !.
nth_derivative(N, Term, Result) :-
    d(Term, Next),
    M is N-1,
    nth_derivative(M, Next, Result).

d(U+V, DU+DV) :- !, d(U, DU), d(V, DV).
d(U-V, DU-DV) :- !, d(U, DU), d(V, DV).
d(U*V, DU*V+U*DV) :- !, d(U, DU), d(V, DV).
d(U/V, DU/V-U*DV/V^2) :- !, d(U, DU), d(V, DV).
d(U^N, DU*N*U^M) :- !, M is N-1, d(U, DU).
d(sin(U), DU*cos(U)) :- !, d(U, DU).
d(cos(U), 0-DU*sin(U)) :- !, d(U, DU).
d(log(U), DU/U) :- !, d(U, DU).
d(x, 1) :- !.
d(_, 0).

size(U+V, N0, N) :- !, size(U, N0, N1), size(V, N1, N).
size(U-V, N0, N) :- !, size(U, N0, N1), size(V, N1, N).
size(_, N0, N) :- N is N0+1.
