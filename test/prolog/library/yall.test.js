// Lambdas that are copied at each call. The expected values come from swipl.
import test from 'ava';
import { output } from '../../support/prolog.js';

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
    'duplicate_term(count(0), S), maplist([_]>>(arg(1, S, N), M is N+1, nb_setarg(1, S, M)), L), print(S)',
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
  [
    'leaves its choice points in a loop',
    'findall(M, limit(3, maplist([X, Y]>>member(Y, [X, 0]), L, M)), Ms), maplist(sum_list, Ms, Ns), print(Ns)',
    '[210,190,191]',
  ],
  [
    'takes many ground parts',
    'foldl([X, A, B]>>(B is A+X*2+X*3+X*4+X*5+6), L, 0, N), print(N)',
    '3060',
  ],
  [
    'throws in the middle of a loop',
    'catch(maplist([X, Y]>>(Y is 1//(X-19)), L, _), error(E, _), print(E))',
    'evaluation_error(zero_divisor)',
  ],
  [
    'goes on working once variables have attributes',
    'G = [X, Y]>>(Y = f(Z), Z = X), forall(member(_, L), maplist(G, L, _)), freeze(V, write(woken)), maplist(G, [1], [V]), print(V)',
    'wokenf(1)',
  ],
  [
    'does not copy a term whose variables are free',
    'duplicate_term(count(0, _), S), maplist({S}/[_]>>(arg(1, S, N), M is N+1, nb_setarg(1, S, M)), L), arg(1, S, C), print(C)',
    '20',
  ],
  [
    'renames a variable at the end of a long list',
    'numlist(1, 300, Ns), append(Ns, [V], Long), maplist([X]>>last(Long, X), [a, b]), ( var(V) -> write(unbound) ; true )',
    'unbound',
  ],
  ['takes a cyclic term', 'C = f(C), maplist([X]>>functor(C, X, _), [N]), print(N)', 'f'],
];

for (const [about, goal, expected] of CASES)
  test(`a lambda ${about}`, async (t) => {
    const query = `numlist(1, 20, L), ${goal}`;
    t.is(await output(query), expected);
    t.is(await output(query, { tier: 'interpreted' }), expected);
    t.is(await output(`forall(between(1, 200, _), (${query}))`), expected.repeat(200));
  });
