// Tabling, continuations, engines and limits, in each tier. The expected values are swipl's.
import { readFileSync } from 'node:fs';
import { cases } from '../../support/prolog.js';

const program = readFileSync(new URL('control.pl', import.meta.url), 'utf8');
const rows = [
  [
    'refuses endless qualifiers on a clause',
    '_G = m:_G, catch(assertz(_G), error(type_error(T, _), _), true)',
    ['T = acyclic_term'],
  ],
  [
    'refuses a cyclic conjunction',
    '_G = (true, _G), call(_G)',
    ['raises representation_error(cyclic_term)'],
  ],
  [
    'refuses endless qualifiers',
    '_G = m:_G, catch(call(_G, 1), error(type_error(T, _), _), true)',
    ['T = acyclic_term'],
  ],
  ['tables double recursion', 'sorted(_Y, path(1, _Y), L)', ['L = [1,2,3,4]']],
  [
    'leaves a drawn game undefined',
    'findall(_X-_T, (member(_X, [a,b,c,d]), call_delays(win(_X), _D), (_D == true -> _T = true ; _T = undefined)), L)',
    ['L = [a-undefined,b-undefined,c-true]'],
  ],
  [
    'finds a negative loop false if it has no other support',
    'call_delays(p, D), \\+ q',
    ['D = true'],
  ],
  [
    'keeps the least answer of a moded table',
    'sorted(_X-_C, cheapest(_X, _C), L)',
    ['L = [1-0,2-1,3-3,4-6]'],
  ],
  ['suspends inside a called conjunction', 'sorted(_N, via_call(_N), L)', ['L = [0,1,2,3]']],
  [
    'refuses to suspend inside findall/3',
    'catch(nested(_), error(_E, _), functor(_E, Name, _))',
    ['Name = existence_error'],
  ],
  [
    'updates an incremental table',
    'assertz(amount(2)), total(A), assertz(amount(3)), total(B)',
    ['A = 2, B = 5'],
  ],
  [
    "matches a guard's unification like a head",
    'guarded(_, A), guarded(f(1), B)',
    ['A = other, B = matched'],
  ],
  ['runs a det/1 loop', 'down(100000)', ['true']],
  [
    'wakes a goal before a cut',
    'freeze(X, X > 1), woken_in_head(X, R), X = 2',
    ['X = 2, R = second'],
  ],
  [
    'backtracks into a goal woken in a condition',
    'freeze(X, member(Y, [1,2,3])), woken_in_condition(X, Y, R)',
    ['X = 1, Y = 2, R = 2'],
  ],
  [
    'undoes a condition whose woken goal fails',
    'freeze(_X, fail), woken_in_condition(_X, 5, R)',
    ['R = none'],
  ],
  [
    'keeps floats right once they are hot',
    'floats(500, 1.0, R), mixed(4, 2, I), catch(mixed(1.0e308, 10.0, _), error(E, _), true)',
    ['R = 401.0, I = 8, E = evaluation_error(float_overflow)'],
  ],
  [
    'does bit arithmetic past 32 bits',
    'bits(1099511627775, 4294967295, A), bits(-1099511627775, 255, B)',
    [
      'A = [4294967295,137438953471,157073089682,1,1152921504605798400], B = [1,-137438953472,-157073089682,6,-1152921504605798400]',
    ],
  ],
  [
    'copies a continuation with many variables',
    'reset(many(1,2,3,4,5,6,7,8,9,10,_K,_S), wait, _C), copy_term(_K-_S-_C, 11-Sum-_D), call(_D)',
    ['Sum = 66'],
  ],
  [
    'resumes a continuation that holds several resets',
    'reset(reset(reset(shift(a), b, Inner), c, Outer), a, _K), call(_K)',
    ['Inner = 0, Outer = 0'],
  ],
  [
    'keeps what follows a reset through a collection',
    'call_cleanup(reset(shift(a), Ball, _), ( garbage_collect, X = f(Ball) ))',
    ['Ball = a, X = f(a)'],
  ],
  [
    'resumes a continuation inside the catch that it was captured in',
    'reset(catch((shift(a), member(_N, [1,2]), (_N == 2 -> throw(x) ; R = _N)), x, R = caught), a, _K), call(_K)',
    ['R = 1', 'R = caught'],
  ],
  [
    'resumes a continuation inside the reset that it passed',
    'reset(reset((shift(outer), shift(inner), R = done), inner, _Rest), outer, _K), call(_K), call(_Rest)',
    ['R = done'],
  ],
  [
    'resumes a continuation that was asserted, cut and all',
    'reset((shift(a), member(_N, [1,2]), !), a, _K), assertz((resumed(_N) :- _K)), forall(between(1, 40, _), findall(_M, resumed(_M), [1]))',
    ['true'],
  ],
  [
    'captures no frame again that it has yet to resume',
    'reset(descending(1000), _, _K), reset(_K, _, _L), reset(_L, _, call_continuation([_|_Rest])), _K = call_continuation([_,_,_|_Old]), same_term(_Rest, _Old)',
    ['true'],
  ],
  [
    'refuses a frame that has been tampered with',
    'reset((shift(a), true), a, call_continuation([_F|_])), _F =.. [_Name, _Place|_], _G =.. [_Name, _Place], catch(call_continuation([_G]), error(type_error(What, _), _), true)',
    ['What = continuation'],
  ],
  [
    'forgets a catch that a shift left',
    'catch((reset(catch(shift(a), x, R = inner), a, _), throw(x)), x, R = outer)',
    ['R = outer'],
  ],
  [
    'revives a catch on backtracking',
    'catch((member(X, [1,2]), (X == 2 -> throw(two) ; true)), two, X = caught)',
    ['X = 1', 'X = caught'],
  ],
  ["keeps a clean-up's bindings on exit", 'call_cleanup(true, X = done)', ['X = done']],
  [
    'yields from an engine',
    'engine_create(_X, (engine_yield(1), engine_fetch(_X)), _E), engine_next(_E, A), engine_post(_E, 2, B)',
    ['A = 1, B = 2'],
  ],
  [
    'passes a ball out of an engine',
    'engine_create(_, throw(up), _E), engine_next(_E, _)',
    ['throws up'],
  ],
  [
    'stops a loop at a time limit',
    'call_with_time_limit(0.05, (repeat, fail))',
    ['throws time_limit_exceeded'],
  ],
  [
    'stops a sleep at a time limit',
    'call_with_time_limit(0.05, sleep(30))',
    ['throws time_limit_exceeded'],
  ],
  [
    'stops a loop at an inference limit',
    'call_with_inference_limit((repeat, fail), 5000, R)',
    ['R = inference_limit_exceeded'],
  ],
  [
    'reports the depth limit',
    'call_with_depth_limit(floats(50, 1.0, _), 10, R)',
    ['R = depth_limit_exceeded'],
  ],
];

for (const tier of ['interpreted', 'compiled']) cases(`${tier}:`, rows, { program, tier });
