import test from 'ava';
import { Prolog } from '../../../dist/index.js';
import { createProlog, output, runCommand, temporaryFolder } from '../../support/prolog.js';
import { Random } from '../../support/random.js';
import { functionPrograms, plainPrograms, randomPrograms } from './random-programs.js';
import { firstDifference } from './warmth.js';

test('random programs mean the same in both tiers', async (t) => {
  const program = randomPrograms(0, 150);
  const interpreted = await output('main', { program, tier: 'interpreted' });
  t.is(interpreted.split('\n').length, 150 * 15 + 1);
  t.is(await output('main', { program, tier: 'compiled' }), interpreted);
});

test('so do random loops over lists, where no variable has attributes', async (t) => {
  const program = plainPrograms(0, 150);
  const interpreted = await output('main', { program, tier: 'interpreted' });
  t.is(interpreted.split('\n').length, 150 * 18 + 1);
  t.is(await output('main', { program, tier: 'compiled' }), interpreted);
});

test('and so do random recursions that return their outputs', async (t) => {
  const program = functionPrograms(0, 120);
  const interpreted = await output('main', { program, tier: 'interpreted' });
  t.is(interpreted.split('\n').length, 120 * 4 + 1);
  t.is(await output('main', { program, tier: 'compiled' }), interpreted);
});

test('random programs with reloads, attributes and clean-ups mean the same hot and cold', (t) => {
  for (let seed = 0; seed < 8; seed++) t.is(firstDifference(Prolog, seed, 'compiled'), undefined);
  for (let seed = 0; seed < 2; seed++) t.is(firstDifference(Prolog, seed), undefined);
});

test('and so does arithmetic that has met many floats', async (t) => {
  const random = new Random(1);
  const expression = (depth) => {
    const inner = () => expression(depth - 1);
    const binary = () => `(${inner()} ${random.pick(['+', '-', '*', '/'])} ${inner()})`;
    const unary = () => `${random.pick(['-', 'abs', 'sqrt'])}(${inner()})`;
    const leaf = () => random.pick(['X', 'X', 'Y', 'Y', '2', '(-3)', '0.5']);
    return depth === 0 ? leaf() : random.pick([leaf, binary, binary, binary, unary]);
  };
  const goal = () =>
    random.pick([
      () => `Z is ${expression(3)}`,
      () =>
        `( ${expression(2)} ${random.pick(['<', '>=', '=:='])} ${expression(1)} -> Z = y ; Z = n )`,
    ]);
  const program = `:- style_check(-singleton).
    ${Array.from({ length: 28 }, (_, i) => `f${i}(X, Y, Z) :- ${goal()}.`).join('\n')}
    value(V) :- member(V, [1.5, -0.0, 0, 3, -4.0, 1.0e308, 9007199254740991, 18446744073709551616, 1r3, 1+1.0]).
    main :- between(0, 27, I), atom_concat(f, I, F),
      forall(between(1, 200, _), catch(call(F, 2.5, 1.25, _), _, true)),
      forall((value(X), value(Y)), (catch(call(F, X, Y, Z), error(Z, _), true), print(Z), nl)),
      fail.
    main.`;
  const interpreted = await output('main', { program, tier: 'interpreted' });
  t.is(interpreted.split('\n').length, 28 * 100 + 1);
  t.is(await output('main', { program, tier: 'compiled' }), interpreted);
});

const LOOPS = `
count(N, N) :- !.
count(I, N) :- pick(I, X), X > 0, !, catch(true, _, true), J is I+1, count(J, N).
pick(_, 1).
pick(_, 2).
depth(0, 0) :- !.
depth(N, D) :- M is N-1, depth(M, E), D is E+1.
endless(N) :- M is N+1, endless(M), pick(M, _).
`;

for (const tier of ['mixed', 'interpreted']) {
  const run = (goal, heap) => {
    const file = `${temporaryFolder({ 'loops.pl': LOOPS })}/loops.pl`;
    return runCommand([`--tier=${tier}`, '-g', goal, '-t', 'halt', file], {
      nodeOptions: [`--max-old-space-size=${heap}`],
    });
  };

  test(`${tier}: a long loop runs in a small heap`, async (t) => {
    const steps = tier === 'mixed' ? 10_000_000 : 2_000_000;
    t.like(await run(`count(0, ${steps}), write(done)`, 48), { stdout: 'done', status: 0 });
  });

  test(`${tier}: recursion a million deep succeeds`, async (t) => {
    t.like(await run('depth(1000000, D), write(D)', 1024), { stdout: '1000000' });
  });

  test(`${tier}: endless recursion raises a resource error`, async (t) => {
    const goal = 'catch(endless(0), error(resource_error(_), _), depth(3, D)), write(D)';
    t.like(await run(goal, 512), { stdout: '3', status: 0 });
  });
}

test('the interpreter serves alone where generated code is forbidden', async (t) => {
  const goal = 'numlist(1, 5000, L), reverse(L, [X|_]), current_prolog_flag(tier, T), write(X-T)';
  const { stdout } = await runCommand(['-g', goal, '-t', 'halt'], {
    nodeOptions: ['--disallow-code-generation-from-strings'],
  });
  t.is(stdout, '5000-interpreted');
});

test('compiled code follows a redefinition of what it calls', (t) => {
  const prolog = createProlog({ tier: 'compiled', program: 'p(X) :- succ(1, X). q(X) :- r(X).' });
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

test('compiled code follows a change to a small predicate that it calls', (t) => {
  const prolog = createProlog({
    tier: 'compiled',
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

test('goals wake in the order of the head, in code compiled before there were any', async (t) => {
  const program =
    'p([a], [b]). go :- p(_, [b]), freeze(X, write(x)), freeze(Y, write(y)), p(X, Y).';
  t.is(await output('go', { program, tier: 'compiled' }), 'xy');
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
  for (const tier of ['mixed', 'interpreted', 'compiled']) {
    test(`${clauses} wakes a goal between its unifications, when warm and ${tier}`, async (t) => {
      const program = `${clauses}
        warm :- forall(between(1, 2000, _), ${call}).
        go :- warm, freeze(_, true), warm, probe.
        probe :- freeze(X, (${before}( var(Y) -> write(free) ; write(bound) ))), ${call}.`;
      t.is(await output('go', { program, tier }), expected);
    });
  }
}

test('predicates that share their code keep their own constants', (t) => {
  const program = Array.from(
    { length: 9 },
    (_, i) => `p${i}(k${i}, X) :- q${i}(X). q${i}(v${i}). q${i}(w).`,
  ).join('\n');
  const prolog = createProlog({ tier: 'compiled', program });
  for (let i = 0; i < 9; i++)
    t.deepEqual(prolog.all(`p${i}(K, V)`), [
      { K: `k${i}`, V: `v${i}` },
      { K: `k${i}`, V: 'w' },
    ]);
});

test('clause/2 sees each change to a predicate that it has read often', async (t) => {
  const program = `:- dynamic r/1. r(1) :- a. r(X) :- b(X), !.
    often :- forall(between(1, 5000, _), clause(r(1), a)).
    show :- often, forall(clause(r(2), Body), print(Body)), nl.`;
  const goal = `show, assertz((r(2) :- c)), show, retract((r(X) :- b(X), !)), show,
    snapshot((assertz(r(2)), show)), show, transaction(assertz((r(2) :- d))), show`;
  t.is(await output(goal, { program }), 'b(2),!\nb(2),!c\nc\nctrue\nc\ncd\n');
});
