// The kernel gives the same answers as WebAssembly and as JavaScript, however often it collects.
import test from 'ava';
import { output, runCommand, temporaryFolder } from '../../support/prolog.js';
import { FORMS, prologIn } from '../../support/forms.js';
import { Random } from '../../support/random.js';
import { functionPrograms, plainPrograms, randomPrograms } from '../engine/random-programs.js';
import { firstDifference } from './warmth.js';
import { widePrograms } from './wide-programs.js';

const PROGRAMS = 40;

for (const [about, generate, lines] of [
  ['programs', randomPrograms, 15],
  ['loops over lists', plainPrograms, 18],
  ['clauses with many variables', widePrograms, 3],
  ['recursions with outputs', functionPrograms, 4],
])
  test(`random ${String(about)} mean the same in each form`, async (t) => {
    const program = generate(0, PROGRAMS);
    const outputs = [];
    for (const form of FORMS)
      outputs.push(await output('main', { prolog: prologIn(form, { program }) }));
    t.is(outputs[0].split('\n').length, PROGRAMS * lines + 1);
    for (const other of outputs) t.is(other, outputs[0]);
  });

test('so do those with reloads, attributes and clean-ups, on a first run and on later ones', (t) => {
  for (let seed = 0; seed < 3; seed++) t.is(firstDifference(seed, FORMS[seed]), undefined);
});

test('and so does arithmetic on numbers of every kind', async (t) => {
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
    const steps = tier === 'mixed' ? 3_000_000 : 500_000;
    t.like(await run(`count(0, ${steps}), write(done)`, 48), { stdout: 'done', status: 0 });
  });

  test(`${tier}: recursion a million deep succeeds`, async (t) => {
    t.like(await run('depth(1000000, D), write(D)', 1024), { stdout: '1000000' });
  });

  test(`${tier}: endless recursion raises a resource error`, async (t) => {
    const goal =
      'set_prolog_flag(stack_limit, 100_000_000), catch(endless(0), error(resource_error(_), _), depth(3, D)), write(D)';
    t.like(await run(goal, 512), { stdout: '3', status: 0 });
  });
}

for (const [option, tier] of [
  ['--disallow-code-generation-from-strings', 'mixed'],
  ['--jitless', 'interpreted'],
])
  test(`programs run under ${option}`, async (t) => {
    const goal = 'numlist(1, 5000, L), reverse(L, [X|_]), current_prolog_flag(tier, T), write(X-T)';
    const { stdout } = await runCommand(['-g', goal, '-t', 'halt'], { nodeOptions: [option] });
    t.is(stdout, `5000-${tier}`);
  });
