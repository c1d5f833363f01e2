// Calls that leave choice points, wake goals or raise balls, once selectors have been made. The expected values come from swipl.
import test from 'ava';
import { output } from '../../support/prolog.js';

const OPERATIONS = Array.from(
  { length: 40 },
  (_, i) => `ev(op${i}(A), V) :- ev(A, W), V is W+${i}.`,
).join('\n');

/** `warm/1` runs a goal until it and what it calls have selectors. */
const PROGRAM = `
warm(Goal) :- forall(between(1, 50, _), ignore(catch(Goal, _, true))).

copy([], []).
copy([X|Xs], [X|Ys]) :- copy(Xs, Ys).
double([], []).
double([X|Xs], [Y|Ys]) :- twice(X, Y), double(Xs, Ys).
twice(many, Y) :- !, member(Y, [a, b]).
twice(stop, _) :- !, throw(stopped).
twice(wait, Y) :- !, shift(Y).
twice(X, Y) :- Y is 2*X.
size([], 0).
size([_|Xs], N) :- size(Xs, M), N is M+1.
evens([], [], 0).
evens([X|Xs], Out, N) :- ( X mod 2 =:= 0 -> Out = [X|Rest] ; Out = Rest ), evens(Xs, Rest, M), N is M+1.
split([], [], []).
split([X|Xs], [X|As], Bs) :- X < 3, !, split(Xs, As, Bs).
split([X|Xs], As, [Y|Bs]) :- twice(X, Y), split(Xs, As, Bs).

pick(X, Slot, got(Y)) :- Slot = taken, twice(X, Y), Y == b, !.
pick(_, Slot, left(Slot)).
either(X, R) :- ( twice(X, Y), Y \\== a -> R = yes(Y) ; R = no ).
looks(X, Out, Seen) :- Out = [X], ( var(X) -> Seen = free ; Seen = bound ).
colour(X) :- member(X, [red, green, blue]).
first_colour(X) :- colour(X), !.
second(X, Y) :- X = f(Y), twice(1, Y).
outputs(X, A, B, C, D, E) :- twice(X, A), B = f(A), C = g(B), D = C, E = [D].

:- det(sure/2).
sure(X, Y) :- X \\== none, twice(X, Y).
through(X, Y) :- sure(X, Y).
sign(X, S), X < 0 => S = minus.
sign(0, S) => S = zero.
shape(_, box) => true.
shape(X, S) => S = other(X).

ev(n(N), N).
${OPERATIONS}
ev(both, 1).
ev(both, 2).

:- dynamic stock/2.
stock(1, one). stock(2, two). stock(2, deux).
named(N, [Name]) :- stock(N, Name).
`;

const CASES = [
  [
    'closures of every kind meet at one call',
    'warm(maplist(twice, [1], _)), forall((member(G, [twice, succ, plus(1), lists:append([0]), [X, X]>>true]), catch(maplist(G, [1, 2], L), _, L = error)), print(L)), forall(maplist(twice, [1, many], L), print(L))',
    '[2,4][2,3][2,3][[0|1],[0|2]][1,2][2,a][2,b]',
  ],
  [
    'a long list is built across polls',
    'numlist(1, 900000, L), double(L, D), sum_list(D, S), print(S)',
    '810000900000',
  ],
  [
    'a recursion outgrows its first stack',
    'numlist(1, 300000, L), size(L, N), evens(L, E, C), size(E, M), print(N-C-M)',
    '300000-300000-150000',
  ],
  [
    'a choice point turns up inside a list',
    'warm(double([1], _)), forall(double([1, many, 2, many], D), print(D))',
    '[2,a,4,a][2,a,4,b][2,b,4,a][2,b,4,b]',
  ],
  [
    'two lists are half built at a choice point',
    'warm(split([1, 5], _, _)), forall(split([1, 4, 1e0, 5], A, B), print(A-B))',
    '[1,1.0]-[8,10]',
  ],
  [
    'a guard backtracks into a call',
    'warm(pick(1, _, _)), pick(many, S, R), pick(1, T, left(U)), print(S-R), ( T == U, var(T) -> write(undone) ; true )',
    'taken-got(b)undone',
  ],
  [
    'a condition backtracks into a call',
    'warm(either(1, _)), forall(either(many, R), print(R))',
    'yes(b)',
  ],
  [
    'a ball passes through',
    'warm(double([1], _)), catch(double([1, stop], _), Ball, print(Ball))',
    'stopped',
  ],
  [
    'a continuation is captured',
    'warm(double([1], _)), reset(double([1, wait, 2], D), x, K), call(K), print(D)',
    '[2,x,4]',
  ],
  [
    'an output that an input holds is bound in time',
    'warm(looks(_, _, _)), looks(X, X, Seen), print(Seen)',
    'bound',
  ],
  [
    'a list is copied onto its own end',
    'warm(copy([1], _)), L = [a, b|T], once((copy([a, b], T), copy(L, C))), print(C)',
    '[a,b,a,b]',
  ],
  [
    'a first solution leaves the others for other callers',
    'warm(first_colour(_)), first_colour(X), findall(Y, colour(Y), Ys), print(X-Ys)',
    'red-[red,green,blue]',
  ],
  [
    'a woken goal refuses the first solution',
    'warm(first_colour(_)), dif(X, red), first_colour(X), print(X)',
    'green',
  ],
  [
    'a goal wakes in the middle of a clause',
    'freeze(_, true), warm(second(_, _)), freeze(X, (X = f(Y), var(Y), write(early))), second(X, _)',
    'early',
  ],
  [
    'many outputs are built',
    'warm(outputs(1, _, _, _, _, _)), forall(outputs(many, A, _, _, D, E), print(A-D-E))',
    'a-g(f(a))-[g(f(a))]b-g(f(b))-[g(f(b))]',
  ],
  [
    'det/1 sees a failure and a choice point',
    'warm(through(1, _)), forall(member(X, [none, many]), catch(through(X, _), error(determinism_error(_, _, Found, _), _), print(Found)))',
    'failnondet',
  ],
  [
    'no => rule matches',
    'warm(sign(0, _)), catch(sign(1, _), error(existence_error(What, _), _), print(What))',
    'matching_rule',
  ],
  [
    'an output matches no pattern of a => rule',
    'warm(shape(1, _)), shape(1, S), print(S)',
    'other(1)',
  ],
  [
    'a predicate has too many clauses for a selector',
    'warm(ev(op7(op39(n(1))), _)), findall(V, ev(op7(op39(both)), V), Vs), \\+ ev(unknown, _), once(ev(T, 5)), print(Vs-T)',
    '[47,48]-n(5)',
  ],
  [
    'a table of facts changes',
    'warm(named(1, _)), assertz(stock(1, un)), findall(N, named(_, N), Ns), findall(N, named(1, N), Ones), print(Ns-Ones)',
    '[[one],[two],[deux],[un]]-[[one],[un]]',
  ],
];

for (const [about, goal, expected] of CASES)
  test(about, async (t) => t.is(await output(goal, { program: PROGRAM }), expected));
