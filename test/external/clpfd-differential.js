// Compares the solutions of random constraint models, and their order, with those of swipl.
// Usage: node test/external/clpfd-differential.js [COUNT] [SEED]
// At other seeds, check a difference by labeling first: swipl 9.0.4 itself loses solutions of
// some models with div, and admits false ones with a reified tuples_in/2.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Models, VARIABLES } from '../interop/solvers/clpfd/random-models.js';

const [count = 1000, seed = 1] = process.argv.slice(2).map(Number);
const models = new Models(seed);
const variables = `[${VARIABLES.join()}]`;

// Which variable these pick depends on how much was pruned, so the solutions are sorted.
const ADAPTIVE = ['[ff]', '[ffc,down]', '[min,bisect]', '[max,enum]'];
const FIXED = ['[]', '[]', '[down]', '[bisect]', '[enum,down]', '[min(A-B),max(C)]'];

const goals = Array.from({ length: count }, () => {
  const { domains, constraints } = models.model();
  const options = models.pick([...ADAPTIVE, ...FIXED]);
  const search = `${domains}, ${constraints}, labeling(${options}, ${variables})`;
  const order = ADAPTIVE.includes(options) ? 'msort(Found, All)' : 'All = Found';
  return `findall(${variables}, (${search}), Found), ${order}`;
});

const folder = mkdtempSync(join(tmpdir(), 'hornbeam-clpfd-'));
const program = join(folder, 'models.pl');
writeFileSync(
  program,
  `:- use_module(library(clpfd)).
  :- style_check(-singleton).
  main :- forall(model(Goal, All), (catch(Goal, error(All, _), true), writeq(All), nl)).
  ${goals.map((goal) => `model((${goal}), All).`).join('\n')}\n`,
);

async function solutions(command, ...args) {
  const line = [...args, '-g', 'main', '-t', 'halt', program];
  const { stdout } = await promisify(execFile)(command, line, { maxBuffer: 1 << 30 });
  return stdout.split('\n');
}

try {
  const [ours, theirs] = await Promise.all([
    solutions(process.execPath, join(import.meta.dirname, '../../dist/cli.cjs')),
    solutions('swipl'),
  ]);
  let failed = 0;
  goals.forEach((goal, i) => {
    if (ours[i] === theirs[i]) return;
    failed++;
    const brief = (line) => `${line.slice(0, 100)} (${line.length} characters)`;
    console.log(`${goal}\n  ours:  ${brief(ours[i])}\n  swipl: ${brief(theirs[i])}`);
  });
  console.log(`${count - failed} passed, ${failed} failed`);
  process.exitCode = failed === 0 ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
