// A lambda that is called often gets a predicate. The expected values come from swipl.
import test from 'ava';
import { output } from '../support/prolog.js';

const CASES = [
  [
    'takes new values of the same form',
    'forall(member(K, [1, f(2)]), (maplist([X, Y]>>(Y = X-K), L, M), last(M, Z), print(Z)))',
    '20-120-f(2)',
  ],
  [
    'renames a variable that is not free',
    'maplist([X]>>(Y = X), L), ( var(Y) -> write(unbound) ; true )',
    'unbound',
  ],
  ['shares a free variable', 'maplist({Y}/[X]>>(X > 15 -> Y = late ; true), L), print(Y)', 'late'],
  [
    'sees a variable that is bound between calls',
    'G = [X]>>(var(Y) -> X = free ; X = Y), forall(member(_, L), call(G, free)), Y = now, call(G, R), print(R)',
    'now',
  ],
  [
    'sees a binding that is undone',
    'G = [X]>>(var(Y) -> X = free ; X = Y), ( Y = then, forall(member(_, L), call(G, then)), fail ; call(G, R) ), print(R)',
    'free',
  ],
  [
    'does not copy a ground term',
    'S = count(0), maplist([_]>>(arg(1, S, N), M is N+1, nb_setarg(1, S, M)), L), print(S)',
    'count(20)',
  ],
  [
    'keeps its cut to itself',
    'findall(Y, (member(X, L), call([A, B]>>(member(B, [A, no]), !), X, Y)), Ys), sum_list(Ys, N), print(N)',
    '210',
  ],
  [
    'matches patterns, and gives each solution',
    'findall(B, (member(X, L), call([A-A, C]>>member(C, [A, 0]), X-X, B)), Bs), length(Bs, N), print(N)',
    '40',
  ],
];

for (const [about, goal, expected] of CASES)
  test(`a compiled lambda ${about}`, async (t) =>
    t.is(await output(`numlist(1, 20, L), ${goal}`), expected));
