// One meaning, on a first call or a later one. The expected values come from swipl, which
// differs only in that its loaded code goes on calling a built-in that is overridden later.
import test from 'ava';
import { createProlog, output } from '../../support/prolog.js';

const PROGRAM = `
:- style_check(-singleton).
outcomes(Goal, X) :-
    findall(R, ( between(1, 50, _), catch(( Goal -> R = X ; R = no ), error(E, _), functor(E, R, _)) ), Rs),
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
    'down(50), outcomes(call_with_inference_limit(down(10), 8, R), R)',
    '[inference_limit_exceeded]',
  ],
  [
    'a limit on inferences counts a library predicate once, loaded or not',
    'outcomes(call_with_inference_limit(ord_empty(_), 1, R), R)',
    '[!]',
  ],
  ['a limit on depth', 'down(50), outcomes(call_with_depth_limit(down(3), 9, R), R)', '[4]'],
  [
    'a temporary module has the name of an earlier one',
    'forall(between(1, 50, N), temporary(N, N-N)), temporary(last, Seen), print(Seen)',
    'last-last',
  ],
  [
    'a called goal builds its terms once',
    'outcomes(counts(A), A), outcomes(counted(B), B)',
    '[[1,2,3]][[1,2,3]]',
  ],
  ['setarg/3 binds a variable argument', 'outcomes((T = f(X), setarg(1, T, 1)), X)', '[1]'],
];

for (const [about, goal, expected] of CASES)
  test(about, async (t) => t.is(await output(goal, { program: PROGRAM }), expected));

test('a clause follows a redefinition of what it calls', (t) => {
  const prolog = createProlog({ program: 'p(X) :- succ(1, X). q(X) :- r(X).' });
  prolog.consultText('r(old).', { name: 'r' });
  t.deepEqual(prolog.once('p(X), q(Y)'), { X: 2, Y: 'old' });
  prolog.consultText('r(new). succ(_, mine).', { name: 'r' });
  t.deepEqual(prolog.once('p(X), q(Y)'), { X: 'mine', Y: 'new' });
});

test("a transaction's changes are hidden from another query until it commits", async (t) => {
  const prolog = createProlog({ program: ':- dynamic d/1. d(1).' });
  prolog.define('seen(-)', () => prolog.all('d(X)').map(({ X }) => X));
  t.deepEqual(
    prolog.once('transaction((retract(d(1)), assertz(d(2)), seen(During))), seen(After)'),
    { During: [1], After: [2] },
  );
});

test('a clause follows a change to a small predicate that it calls', (t) => {
  const prolog = createProlog({
    program: 'p(X, Y) :- limit(X, Y), !. p(_, none).',
  });
  prolog.consultText('limit(X, low) :- X < 5.', { name: 'limit' });
  t.deepEqual(
    prolog.all('member(X, [1, 7]), p(X, Y)').map(({ Y }) => Y),
    ['low', 'none'],
  );
  prolog.consultText('limit(X, high) :- X > 5.', { name: 'limit' });
  t.deepEqual(
    prolog.all('member(X, [1, 7]), p(X, Y)').map(({ Y }) => Y),
    ['none', 'high'],
  );
});

test('goals wake in the order of the head, in a clause that ran before there were any', async (t) => {
  const program =
    'p([a], [b]). go :- p(_, [b]), freeze(X, write(x)), freeze(Y, write(y)), p(X, Y).';
  t.is(await output('go', { program }), 'xy');
});

// Whether the goal that X wakes finds Y bound, as swipl has it.
const WAKINGS = [
  ['p(X, Y) :- X = a, Y = b.', 'p(X, Y)', 'bound'],
  ['p(a, f(Y)) :- Y = b.', 'p(X, f(Y))', 'free'],
  ['p(X, Y) :- q, X = a, Y = b. q.', 'p(X, Y)', 'free'],
  ['p(a, Y, Z) :- Y = Z.', 'p(X, Y, c)', 'free'],
  ['p(X, Z) :- X = [a|Y], Y = [b|Z].', 'p(X, [])', 'free', 'X = [_|Y], '],
];
for (const [clauses, call, expected, before = ''] of WAKINGS) {
  test(`${clauses} wakes a goal between its unifications`, async (t) => {
    const program = `${clauses}
        warm :- forall(between(1, 50, _), ${call}).
        go :- warm, freeze(_, true), warm, probe.
        probe :- freeze(X, (${before}( var(Y) -> write(free) ; write(bound) ))), ${call}.`;
    t.is(await output('go', { program }), expected);
  });
}

test('clause/2 sees each change to a predicate that it has read often', async (t) => {
  const program = `:- dynamic r/1. r(1) :- a. r(X) :- b(X), !.
    often :- forall(between(1, 50, _), clause(r(1), a)).
    show :- often, forall(clause(r(2), Body), print(Body)), nl.`;
  const goal = `show, assertz((r(2) :- c)), show, retract((r(X) :- b(X), !)), show,
    snapshot((assertz(r(2)), show)), show, transaction(assertz((r(2) :- d))), show`;
  t.is(await output(goal, { program }), 'b(2),!\nb(2),!c\nc\nctrue\nc\ncd\n');
});
