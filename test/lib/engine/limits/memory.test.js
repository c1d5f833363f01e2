import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Worker } from 'node:worker_threads';
import test from 'ava';
import fc from 'fast-check';
import { answers, createProlog, runCommand, temporaryFolder } from '../../../support/prolog.js';

const RUNAWAY = join(import.meta.dirname, 'runaway.pl');
const SMALL_HEAP = '--max-old-space-size=96';
const MEGABYTE = 1 << 20;

function limited(megabytes) {
  const prolog = createProlog({ limits: { memory: megabytes * MEGABYTE } });
  prolog.consult(RUNAWAY);
  return prolog;
}
const NAMES = limited(64)
  .all('runaway(Name, _)')
  .map(({ Name }) => Name);

test('the command outlives each runaway program on a small heap', async (t) => {
  const { stdout, stderr, status } = await runCommand(['-g', 'main', '-t', 'halt', RUNAWAY], {
    nodeOptions: [SMALL_HEAP],
  });
  const resources = { length: 'stack', power: 'max_integer_size' };
  const lines = NAMES.map((name) => `${name}-${resources[name] ?? 'memory'}\n`);
  t.deepEqual({ stdout, stderr, status }, { stdout: lines.join(''), stderr: '', status: 0 });
});

test('the command outlives documents that are too big for its heap', async (t) => {
  const count = 2_000_000;
  const cwd = temporaryFolder({
    json: `[${'{"a":[1]},'.repeat(count)}1]`,
    xml: `<a>${'<b c="d"/>'.repeat(count)}</a>`,
    csv: 'a,b,c\n'.repeat(3 * count),
    yaml: '- a\n'.repeat(count),
    ttl: `<a> <b> ${'[],'.repeat(4 * count)}1 .`,
    pl: `a([${'f(x),'.repeat(count)}1]).`,
  });
  const goals = [
    '( open(json, read, In), json_read_dict(In, _) )',
    'load_xml(xml, _, [])',
    'csv_read_file(csv, _)',
    'yaml_read(yaml, _)',
    'rdf_read_turtle(ttl, _, [])',
    'read_file_to_terms(pl, _, [])',
  ];
  const goal = `use_module([library(http/json), library(yaml), library(semweb/turtle)]),
    forall(member(G, [${goals.join()}]), catch(G, error(resource_error(R), _), writeln(R)))`;
  const { stdout } = await runCommand(['-g', goal, '-t', 'halt'], {
    cwd,
    nodeOptions: [SMALL_HEAP],
  });
  t.is(stdout, 'memory\n'.repeat(goals.length));
});

test('large integers that only dead terms hold are freed beside a large heap', async (t) => {
  const cwd = temporaryFolder({
    'sums.pl': `
      sums(0, _) :- !.
      sums(N, Large) :- Sum is Large+N, ignored(f(Sum)), M is N-1, sums(M, Large).
      ignored(_).
      main :- numlist(1, 400000, List), Large is 7**10000, sums(100000, Large), length(List, N), print(N).`,
  });
  const options = { cwd, nodeOptions: [SMALL_HEAP] };
  t.is((await runCommand(['-g', 'main', '-t', 'halt', 'sums.pl'], options)).stdout, '400000');
});

test('a host outlives a database that many short queries fill', async (t) => {
  const script = `
    import { Prolog } from ${JSON.stringify(import.meta.resolve('../../../../dist/index.js'))};
    const prolog = new Prolog();
    const add = prolog.prepare('numlist(1, 500, _List), assertz(fact(_List))');
    try {
      for (;;) add.once();
    } catch (error) {
      console.log(error.message);
    }
    console.log(prolog.once('retractall(fact(_)), numlist(1, 200000, _L), length(_L, N)').N);`;
  for (const young of [[], ['--max-semi-space-size=64']]) {
    const options = [SMALL_HEAP, ...young, '--input-type=module', '-e', script];
    const { stdout } = await promisify(execFile)(process.execPath, options);
    t.regex(stdout, /the JavaScript heap of 96 MB is nearly full.*\n200000\n$/);
  }
});

for (const name of NAMES) {
  test.serial(`limits.memory ends runaway ${name}`, (t) => {
    const prolog = limited(8);
    const goal =
      'runaway(Name, _Goal), catch(_Goal, error(resource_error(_), context(_, Why)), true)';
    const { Why } = prolog.once(goal, { Name: name });
    if (name !== 'power') t.regex(Why, /limit of 8 MB is exceeded/);
    t.is(prolog.once('retractall(fact(_)), numlist(1, 20000, _L), length(_L, N)').N, 20000);
  });
}

test.serial('limits.memory counts a shared term once, and no garbage', async (t) => {
  const query = `numlist(1, 50000, _L), length(_Many, 1000), maplist(=(_L), _Many),
    forall(between(1, 100, _), msort(_L, _)), length(_Many, N)`;
  t.deepEqual(await answers(query, { prolog: limited(8) }), ['N = 1000']);
});

test.serial("limits.memory does not count the host's memory", (t) => {
  const prolog = limited(8);
  const kept = [];
  prolog.define('grow', () => kept.push(Array.from({ length: 100_000 }, () => 0)) > 0);
  t.truthy(prolog.once('forall(between(1, 40, _), (grow, numlist(1, 30000, _)))'));
  t.is(kept.length, 40);
});

test.serial('a program cannot raise limits.memory', async (t) => {
  const query = 'set_prolog_flag(stack_limit, 4000000000), length(_, 1000000)';
  t.deepEqual(await answers(query, { prolog: limited(8) }), ['raises resource_error(stack)']);
});

test('--stack-limit ends recursion, and the message names it', async (t) => {
  const { stderr, status } = await runCommand(['--stack-limit=16m', '-g', 'deeper(0)', RUNAWAY]);
  t.regex(stderr, /the stack limit of 16 MB is exceeded/);
  t.is(status, 2);
});

test.serial('endless squaring ends at max_integer_size', async (t) => {
  const prolog = createProlog({ program: 'squares(X) :- Y is X*X, squares(Y).' });
  const refused = ['raises resource_error(max_integer_size)'];
  const large = '_X is (1 << 70000000) + 1';
  t.deepEqual(await answers(`${large}, _ is _X*_X`, { prolog }), refused);
  t.deepEqual(await answers('_ is 3**100000000', { prolog }), refused);
  t.deepEqual(await answers('N is msb(4**100000000 * 3)', { prolog }), ['N = 200000001']);
  prolog.once('set_prolog_flag(max_integer_size, 100000)');
  t.deepEqual(await answers('squares(3)', { prolog }), refused);
  t.deepEqual(await answers('squares(3r7)', { prolog }), refused);
});

test.serial('huge fractions are reduced', (t) => {
  const prolog = createProlog();
  const factor = fc.bigInt({ min: -(2n ** 2000n), max: 2n ** 2000n }).filter((n) => n !== 0n);
  const euclid = (a, b) => (b === 0n ? (a < 0n ? -a : a) : euclid(b, a % b));
  const agrees = fc.property(factor, factor, factor, (a, b, common) => {
    const [A, B] = [a * common, b * common];
    const { G, D } = prolog.once('G is gcd(A, B), D is denominator(A rdiv B)', { A, B });
    t.is(BigInt(G), euclid(A, B));
    t.is(BigInt(D) * BigInt(G), B < 0n ? -B : B);
  });
  fc.assert(agrees, { seed: 1, numRuns: 200 });
});

test.serial('counting memory leaves the terms as they were', async (t) => {
  const query = `findall(f(_N, _, [_N|_], g(_N, 2, 3, 4, 5)), between(1, 15000, _N), _L), copy_term(_L, _Copy),
    recordz(kept, _L), runaway(assertz, _Goal), catch(_Goal, error(resource_error(R), _), true),
    retractall(fact(_)), recorded(kept, _Kept), _L =@= _Copy, _Kept =@= _Copy`;
  t.deepEqual(await answers(query, { prolog: limited(48) }), ['R = memory']);
});

test('a worker with resource limits outlives a database that grows without end', async (t) => {
  const source = `import(${JSON.stringify(import.meta.resolve('../../../../dist/index.js'))}).then(({ Prolog }) => {
    const goal = 'catch((between(1, inf, _N), assertz(row(_N, [_N])), fail), error(resource_error(What), _), true)';
    require('node:worker_threads').parentPort.postMessage(new Prolog().once(goal).What);
  });`;
  const resourceLimits = { maxOldGenerationSizeMb: 64, maxYoungGenerationSizeMb: 96 };
  t.deepEqual(await once(new Worker(source, { eval: true, resourceLimits }), 'message'), [
    'memory',
  ]);
});
