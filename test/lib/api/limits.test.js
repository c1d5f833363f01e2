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

const FORMS = `const { Prolog } = require('./dist/index.js');
  const goal = 'numlist(1, 9999, _L), sum_list(_L, Sum), current_prolog_flag(tier, Tier)';
  console.log(...Object.values(new Prolog().fork().once(goal)));
  try { new Prolog({ tier: 'compiled' }); } catch ({ message }) { console.log(message); }`;

for (const [about, refusal] of [
  ['has no WebAssembly', 'delete globalThis.WebAssembly'],
  ['refuses to compile', 'WebAssembly.Module = function () { throw new Error("policy"); }'],
  ['has no address space', 'WebAssembly.Memory = function () { throw new RangeError("full"); }'],
])
  test.serial(`a host that ${about} runs the kernel as JavaScript`, async (t) => {
    t.regex(
      await run('--disallow-code-generation-from-strings', '-e', `${refusal}; ${FORMS}`),
      /^49995000 interpreted\nThe tier compiled needs WebAssembly/,
    );
  });

test.serial('an instance and its forks keep their tier', (t) => {
  for (const [tier, other] of [
    ['compiled', 'interpreted'],
    ['interpreted', 'compiled'],
  ]) {
    const fork = new Prolog({ tier }).fork();
    t.throws(() => fork.once(`set_prolog_flag(tier, ${other})`), { message: /keeps the tier/ });
    t.deepEqual(fork.once('current_prolog_flag(tier, X), set_prolog_flag(tier, X)'), { X: tier });
  }
});

test.serial('queries in one synchronous loop leave memory flat', async (t) => {
  const growth = JSON.parse(await run('--expose-gc', 'test/lib/api/loop-growth.js'));
  t.log(growth);
  for (const [name, bytes] of Object.entries(growth)) t.true(bytes < 3e6, name);
});

test.serial(
  'dropped instances, queries, names, temporary modules and documents leave memory flat',
  async (t) => {
    const growth = JSON.parse(await run('--expose-gc', 'test/lib/api/heap-growth.js'));
    t.log(growth);
    t.true(growth.instances < 2e6);
    t.true(growth.queries < 2e6);
    t.true(growth.names < 2e6);
    t.true(growth.modules < 2e6);
    t.true(growth.documents < 2e7);
  },
);
