import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';
import { Prolog } from '../../../dist/index.js';
import { createProlog } from '../../support/prolog.js';

const LOOPS = `spin :- spin.
  stubborn :- catch(spin, _, true), stubborn.
  deep(N) :- M is N + 1, deep(M), deep(M).`;

for (const goal of [
  'repeat, fail',
  'spin',
  'stubborn',
  'sleep(100)',
  'setup_call_cleanup(true, spin, spin)',
])
  test.serial(`a time limit stops ${goal}, and the instance goes on`, async (t) => {
    const prolog = createProlog({ program: LOOPS });
    t.is(t.throws(() => prolog.once(goal, {}, { timeout: 30 })).term, 'time_limit_exceeded');
    t.is(
      (await t.throwsAsync(prolog.onceAsync(goal, {}, { timeout: 30 }))).term,
      'time_limit_exceeded',
    );
    t.deepEqual(prolog.once('X = 1'), { X: 1 });
  });

test.serial('the instance’s limits hold unless a query gives its own', (t) => {
  const prolog = new Prolog({ limits: { inferences: 1000 } });
  const goal = 'forall(between(1, 5000, _X), succ(_X, _))';
  t.is(t.throws(() => prolog.once(goal)).term, 'inference_limit_exceeded');
  t.throws(() => prolog.once(goal, {}, { inferences: undefined }));
  t.deepEqual(prolog.once(goal, {}, { inferences: Infinity }), {});
});

test.serial('a limit that strikes while a library loads leaves that library usable', (t) => {
  for (const inferences of [5, 20, 60, 200, 1000]) {
    const prolog = createProlog();
    const goal = 'atom_json_dict(\'{"a": 1}\', X, [])';
    t.throws(() =>
      prolog.once(`use_module(library(http/json)), ${goal}, repeat, fail`, {}, { inferences }),
    );
    t.deepEqual(prolog.once(`use_module(library(http/json)), ${goal}`), { X: { a: 1 } });
  }
});

test.serial('the memory limit stops recursion and huge results, and cannot be raised', (t) => {
  const prolog = createProlog({ program: LOOPS, limits: { memory: 8e6 } });
  for (const goal of [
    'deep(0)',
    'length(_, 50000000)',
    'set_prolog_flag(stack_limit, 9000000000), deep(0)',
  ])
    t.is(t.throws(() => prolog.once(goal)).term.args[0].name, 'resource_error');
});

test.serial('a long asynchronous query lets timers run, and a signal ends it', async (t) => {
  const prolog = createProlog({ program: LOOPS });
  prolog.define('never', () => new Promise(() => {}));
  for (const goal of ['stubborn', 'never']) {
    const controller = new AbortController();
    const reason = new Error('enough');
    setTimeout(() => controller.abort(reason), 20);
    const guarded = `setup_call_cleanup(true, ${goal}, write(x))`;
    await t.throwsAsync(prolog.onceAsync(guarded, {}, { signal: controller.signal }), {
      is: reason,
    });
    t.throws(() => prolog.once('true', {}, { signal: controller.signal }), { is: reason });
  }
  t.is(prolog.stdout, 'xx');
});

const run = async (flag, ...args) =>
  (
    await promisify(execFile)(process.execPath, [flag, ...args], {
      cwd: join(import.meta.dirname, '../../..'),
    })
  ).stdout;

test.serial('where eval is forbidden, the interpreter runs hot code', async (t) => {
  const script = `const { Prolog } = require('./dist/index.js');
    console.log(new Prolog().once('numlist(1, 9999, _L), foldl([_X, _A, _B]>>(_B is _A + _X), _L, 0, S)').S)`;
  t.regex(await run('--disallow-code-generation-from-strings', '-e', script), /49995000/);
});

test.serial(
  'dropped instances, queries, names and temporary modules leave memory flat',
  async (t) => {
    const growth = JSON.parse(await run('--expose-gc', 'test/lib/api/heap-growth.js'));
    t.log(growth);
    t.true(growth.instances < 2e6);
    t.true(growth.queries < 2e6);
    t.true(growth.names < 2e6);
    t.true(growth.modules < 2e6);
  },
);
