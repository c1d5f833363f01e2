// One meaning, hot or cold. The expected values come from swipl, which
// differs only in that its loaded code goes on calling a built-in that is overridden later.
import test from 'ava';
import { output } from '../../support/prolog.js';

const PROGRAM = `
:- style_check(-singleton).
outcomes(Goal, X) :-
    findall(R, ( between(1, 5000, _), catch(( Goal -> R = X ; R = no ), error(E, _), functor(E, R, _)) ), Rs),
    sort(Rs, Sorted), print(Sorted).
last(Goal, Last) :- call_cleanup(Goal, Done = true), ( Done == true -> Last = det ; Last = nondet ).
load(Text) :- open_string(Text, In), load_files(policy, [stream(In)]), close(In).

may_read(User) :- anyone(User).
anyone(_).
decide(Before, R) :- call(Before), ( allowed(bob) -> R = allow ; R = deny ).
retried(Before, _) :- call(Before), fail.
retried(_, R) :- succ(1, R).
pair(X, Y) :- X = 1, Y = 2.
kept(X, Y, X) :- X = f(_), Y = 2.
late(Make, X, Y) :- call(Make, X, Y), X = 1, Y = 2.
plain(_, _).
frozen(X, Y) :- freeze(X, var(Y)).
sign(X, pos) :- X > 0.
sign(X, neg) :- X =< 0.
:- det(classify/2).
classify(X, R) :- sign(X, R).
word([a|_]).
word([b|_]).
shape(X, X) :- X = f(_).
shape(X, X) :- X = g(_).
asked(D) :- sign(1, _), deterministic(D).
sure(D) :- word([a]), deterministic(D), true.
sure(later).
temporary(Value, Seen) :-
    in_temporary_module(scratch, assertz(scratch:value(Value)), ( named(A), maplist(scratch:value, [B]) )),
    Seen = A-B.
named(Value) :- scratch:value(Value).
bump(Counter, N) :- arg(1, Counter, M), N is M+1, nb_setarg(1, Counter, N).
counts(Ns) :- findall(N, ( between(1, 3, _), bump(count(0), N) ), Ns).
counted(Ns) :- findall(N, call([M]>>( between(1, 3, _), bump(count(0, _), M) ), N), Ns).
down(0) :- !.
down(N) :- M is N-1, down(M).
`;

const CASES = [
  ['a body that is always true', 'outcomes(may_read(bob), yes)', '[yes]'],
  [
    'a reload reaches a running caller',
    'load("allowed(bob)."), outcomes(decide(true, A), A), decide(load("allowed(ann)."), B), print(B)',
    '[allow]deny',
  ],
  [
    'and a later clause that overrides a built-in',
    'outcomes(retried(true, A), A), retried(load("succ(_, mine)."), B), print(B)',
    '[2]mine',
  ],
  [
    'and a loop that is itself replaced',
    'load("l(0, _, []) :- !. l(N, G, [old|T]) :- call(G), M is N-1, l(M, true, T)."), outcomes(l(1, true, A), A), l(2, load("l(_, _, [new])."), B), print(B)',
    '[[old]][old,new]',
  ],
  [
    'no goal wakes between leading unifications',
    'outcomes((freeze(X, nonvar(Y)), pair(X, Y)), yes), outcomes((freeze(A, nonvar(B)), kept(A, B, _)), yes)',
    '[yes][yes]',
  ],
  [
    'the first attribute reaches a running clause',
    'outcomes(late(plain, _, _), yes), outcomes(late(frozen, _, _), yes)',
    '[yes][yes]',
  ],
  ['det/1 sees past a guard', 'outcomes(classify(1, R), R)', '[determinism_error]'],
  ['so does a clean-up', 'outcomes(last(sign(1, _), L), L)', '[nondet]'],
  ['and findnsols/4', 'outcomes(findall(L, findnsols(1, S, sign(1, S), L), A), A)', '[[[pos],[]]]'],
  ['the inside of an argument selects a clause', 'outcomes(last(word([a]), L), L)', '[det]'],
  ['so does a leading unification', 'outcomes(last(shape(f(1), _), L), L)', '[det]'],
  ['deterministic/1', 'outcomes(asked(A), A), outcomes(sure(B), B)', '[false][true]'],
  [
    'a limit on inferences',
    'down(9000), outcomes(call_with_inference_limit(down(10), 8, R), R)',
    '[inference_limit_exceeded]',
  ],
  ['a limit on depth', 'down(9000), outcomes(call_with_depth_limit(down(3), 9, R), R)', '[4]'],
  [
    'a temporary module has the name of an earlier one',
    'forall(between(1, 600, N), temporary(N, N-N)), temporary(last, Seen), print(Seen)',
    'last-last',
  ],
  [
    'a called goal builds its terms once',
    'outcomes(counts(A), A), outcomes(counted(B), B)',
    '[[1,2,3]][[1,2,3]]',
  ],
  ['setarg/3 binds a variable argument', 'outcomes((T = f(X), setarg(1, T, 1)), X)', '[1]'],
];

for (const tier of ['mixed', 'compiled'])
  for (const [about, goal, expected] of CASES)
    test(`${tier}: ${about}`, async (t) =>
      t.is(await output(goal, { program: PROGRAM, tier }), expected));
