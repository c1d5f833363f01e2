% The program for control.test.js.

:- table path/2, win/1, p/0, q/0, r/0, cheapest(_, min), via_call/1, nested/1.
:- table total/1 as incremental.
:- dynamic amount/1 as incremental.

edge(1, 2). edge(2, 3). edge(3, 1). edge(3, 4).

path(X, Y) :- path(X, Z), path(Z, Y).
path(X, Y) :- edge(X, Y).

win(X) :- member(X-Y, [a-b, b-a, b-c, c-d]), tnot(win(Y)).

p :- tnot(q).
q :- tnot(p), r.
r :- r.

cheapest(1, 0).
cheapest(Y, Cost) :- cheapest(X, Before), edge(X, Y), Cost is Before+X.

via_call(0).
via_call(N) :- Goal = (via_call(M), M < 3, N is M+1), call(Goal).

nested(N) :- findall(X, nested(X), Xs), length(Xs, N).

total(Sum) :- aggregate_all(sum(X), amount(X), Sum).

guarded(X, R), X = f(_) => R = matched.
guarded(_, R) => R = other.

:- det(down/1).
down(0) :- !.
down(N) :- M is N-1, down(M).

woken_in_head(1, first) :- !.
woken_in_head(_, second).

woken_in_condition(X, Y, R) :- ( X = 1, Y > 1 -> R = Y ; R = none ).

mixed(X, Y, R) :- R is X*Y+X/Y-abs(Y).

floats(0, R, R) :- !.
floats(N, R0, R) :- mixed(R0, 0.5, R1), R2 is R1/2.5+1, M is N-1, floats(M, R2, R).

bits(X, Y, [A, B, C, D, E]) :- A is X/\Y, B is X>>3, C is X//7, D is X mod 7, E is X<<20.

many(A, B, C, D, E, F, G, H, I, J, K, Sum) :- member(_, [x]), shift(wait), Sum is A+B+C+D+E+F+G+H+I+J+K.

sorted(Template, Goal, Sorted) :- findall(Template, Goal, All), msort(All, Sorted).

descending(0) :- !.
descending(N) :- M is N-1, descending(M), shift(N), atom(a).
