// The cost of crossing between JavaScript and Prolog, and the speed of the second host.
import { Prolog } from '../../dist/index.js';
import { isSelected, printTable, usesCpuTime, wantsPeer } from '../measure.js';

const PROGRAM = `
  parent(ada, bob). parent(bob, cy). parent(cy, di).
  grandparent(A, C) :- parent(A, B), parent(B, C).
  total(0, Sum, Sum) :- !.
  total(N, Sum0, Sum) :- double(N, D), Sum1 is Sum0 + D, M is N - 1, total(M, Sum1, Sum).
  join([], Ys, Ys).
  join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).
  backwards([], []).
  backwards([X|Xs], Zs) :- backwards(Xs, Ys), join(Ys, [X], Zs).
  fibonacci(N, N) :- N < 2, !.
  fibonacci(N, F) :- A is N - 1, B is N - 2, fibonacci(A, FA), fibonacci(B, FB), F is FA + FB.`;
const CALLS = 1000;
const double = (n) => n * 2;

function clock() {
  const { user, system } = process.cpuUsage();
  return usesCpuTime ? user + system : performance.now() * 1000;
}

/** The answer, and the mean microseconds of a run in the second half-second. */
async function measure(run) {
  const answer = String(await run());
  let microseconds;
  for (let round = 0; round < 2; round++) {
    const start = clock();
    let count = 0;
    for (let batch = 1; clock() - start < 500_000; batch = Math.ceil(count / 4)) {
      for (let i = 0; i < batch; i++, count++) {
        const result = run();
        if (result instanceof Promise) await result;
      }
    }
    microseconds = (clock() - start) / count;
  }
  return { answer, microseconds };
}

async function row(workload, peer, ourRun, theirRun, operations = 1) {
  if (!isSelected(workload)) return undefined;
  const [ours, theirs] = [await measure(ourRun), await measure(theirRun)];
  if (ours.answer !== theirs.answer)
    throw new Error(`${workload}: ${ours.answer}, but ${peer} gives ${theirs.answer}`);
  return {
    workload,
    peer,
    µs: ours.microseconds / operations,
    'peer µs': theirs.microseconds / operations,
    'speed / peer': theirs.microseconds / ours.microseconds,
  };
}

/** It has no prepared queries, and calls JavaScript through `:=`. */
async function besideWasm(prolog) {
  const { default: start } = await import('swipl-wasm');
  const { prolog: wasm, FS } = await start({ arguments: ['-q'] });
  // It looks functions up in `window`, even in Node.
  globalThis.window = { double };
  FS.writeFile(
    '/program.pl',
    `:- use_module(library(wasm)). double(N, D) :- D := double(N). ${PROGRAM}`,
  );
  wasm.call("consult('/program.pl')");
  const both = (goal, inputs) => {
    const prepared = prolog.prepare(goal);
    return [() => prepared.once(inputs).X, () => wasm.query(goal, inputs).once().X];
  };
  return [
    await row('prepared small query', 'swipl-wasm', ...both('grandparent(A, X)', { A: 'ada' })),
    await row(
      'call of a defined predicate',
      'swipl-wasm',
      ...both('total(N, 0, X)', { N: CALLS }),
      CALLS,
    ),
  ];
}

async function besideTau(prolog) {
  const session = (await import('tau-prolog')).default.create();
  const step = (method, ...args) =>
    new Promise((success, error) => session[method](...args, { success, error, fail: error }));
  await step('consult', PROGRAM);
  const both = (goal) => [
    () => prolog.once(goal).X,
    () => step('query', `${goal}.`).then(async () => (await step('answer')).links.X.value),
  ];
  const numbers = Array.from({ length: 60 }, (_, i) => i).join();
  return [
    await row('naive reverse of 60', 'tau', ...both(`backwards([${numbers}], [X|_])`)),
    await row('Fibonacci of 15', 'tau', ...both('fibonacci(15, X)')),
  ];
}

export default async function () {
  const prolog = new Prolog();
  prolog.define('double(+, -)', double);
  prolog.consultText(PROGRAM);
  printTable('Embedding', [
    ...(wantsPeer('swipl-wasm') ? await besideWasm(prolog) : []),
    ...(wantsPeer('tau') ? await besideTau(prolog) : []),
  ]);
}
