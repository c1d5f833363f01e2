// Balls, clean-ups and promises of determinism, in each tier. The expected values are swipl's.
import { cases } from '../../support/prolog.js';

const program = `
:- dynamic noted/1.
note(Term) :- assertz(noted(Term)).
notes(Goal, Notes) :- \\+ \\+ ignore(catch(Goal, _, true)), findall(Term, retract(noted(Term)), Notes).
why(Goal) :- setup_call_catcher_cleanup(true, Goal, Why, note(Why)).
nested(0) :- throw(a).
nested(N) :- M is N-1, call_cleanup(nested(M), flag(ended, Ended, Ended+1)).

:- det((one/1, countdown/1)).
one(X) :- member(X, [a, b]).
countdown(0) :- !, fail.
countdown(N) :- M is N-1, countdown(M).
sure(Xs, X) :- $, member(X, Xs), X > 1.

:- module_transparent inner:where/1.
inner:(where(Module) :- context_module(Module)).
`;

const rows = [
  [
    'keeps a ball while it undoes its bindings',
    'catch(( X = f(Y), Y = 1, throw(X) ), B, true)',
    ['X = _A, Y = _B, B = f(1)'],
  ],
  [
    'keeps what a ball shares',
    '_A = f(_A, _V, _V), catch(throw(_A), _B, true), _B = f(_C, _X, _Y), _B == _C, _X == _Y',
    ['true'],
  ],
  [
    'keeps the attributes in a ball',
    'freeze(_X, Y = woken), catch(throw(_X-Y), 1-Z, true)',
    ['Y = _A, Z = woken'],
  ],
  [
    'passes a catcher that does not fit',
    'catch(catch(throw(f(1, 2)), f(_X, _X), true), B, true)',
    ['B = f(1,2)'],
  ],
  [
    'passes a catcher whose woken goal fails',
    'dif(_X, a), catch(catch(throw(a), _X, true), B, true)',
    ['B = a'],
  ],
  [
    'passes a catch whose goal has exited',
    'catch(( catch(member(_, [1, 2]), _, W = inner), throw(a) ), _, W = outer)',
    ['W = outer'],
  ],
  [
    'leaves an inner findall/3 behind',
    'findall(_B, ( member(_N, [1, 2]), catch(findall(_X, ( _X = 0 ; throw(_N) ), _), _B, true) ), L)',
    ['L = [1,2]'],
  ],
  ['throws a large ball', 'numlist(1, 300000, _L), catch(throw(_L), _B, true), _B == _L', ['true']],
  ['cleans up on exit', 'notes(( why(true), note(after) ), N)', ['N = [exit,after]']],
  ['cleans up on failure', 'notes(why(fail), N)', ['N = [fail]']],
  [
    'cleans up on a cut',
    'notes(( once(why(member(_, [1, 2]))), note(after) ), N)',
    ['N = [!,after]'],
  ],
  [
    'cleans up at the last solution',
    'notes(( why(member(_X, [1, 2])), note(_X), fail ), N)',
    ['N = [1,exit,2]'],
  ],
  [
    'cleans up for a ball from inside',
    'notes(why(why(throw(a))), N)',
    ['N = [exception(a),exception(a)]'],
  ],
  [
    'cleans up for a ball from outside',
    'notes(( why(member(_, [1, 2])), throw(a) ), N)',
    ['N = [external_exception(a)]'],
  ],
  [
    'is inside again after a redo',
    'notes(( why(( true ; throw(a) )), fail ), N)',
    ['N = [exception(a)]'],
  ],
  [
    'cleans up around a built-in that is cut',
    'notes(once(why(( sub_atom(abc, _, 1, _, _), why(repeat) ))), N)',
    ['N = [!,!]'],
  ],
  [
    'shows a cut clean-up the bindings',
    'notes(once(call_cleanup(( member(_X, [1, 2]), garbage_collect ), note(_X))), N)',
    ['N = [1]'],
  ],
  ['passes many clean-ups', 'catch(nested(100000), a, true), flag(ended, N, N)', ['N = 100000']],
  [
    'has no clean-up for a set-up that fails',
    'notes(setup_call_cleanup(fail, true, note(a)), N)',
    ['N = []'],
  ],
  [
    'lets only a more urgent ball from a clean-up replace the one in flight',
    'findall(_E, ( member(_A-_B, [a-b, a-error(b,c), error(a,c)-b, error(a,c)-time_limit_exceeded]), catch(call_cleanup(throw(_A), throw(_B)), _E, true) ), L)',
    ['L = [a,error(b,c),error(a,c),time_limit_exceeded]'],
  ],
  [
    'refuses a clean-up that is no goal',
    'setup_call_cleanup(true, true, _)',
    ['raises instantiation_error'],
  ],
  [
    'names a predicate that leaves a choice',
    'one(_)',
    ['raises determinism_error(one/1,det,nondet,property)'],
  ],
  [
    'names a predicate that fails',
    'countdown(300000)',
    ['raises determinism_error(countdown/1,det,fail,property)'],
  ],
  ['keeps a promise', 'one(b), $(true)', ['true']],
  ['checks the rest of a clause as a whole', 'sure([1, 2], X)', ['X = 2']],
  ['names a rest that fails', 'sure([1], _)', ['raises determinism_error(sure/2,det,fail,guard)']],
  [
    'names a rest that leaves a choice',
    'sure([2, 3], _)',
    ['raises determinism_error(sure/2,det,nondet,guard)'],
  ],
  [
    'calls as if from a module',
    '@(inner:where(M), lists), @(context_module(N), inner)',
    ['M = lists, N = inner'],
  ],
];

for (const tier of ['interpreted', 'compiled']) cases(`${tier}:`, rows, { program, tier });
