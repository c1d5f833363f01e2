// Compares the writer, reader and arithmetic with swipl's on seeded random text, and the reader on
// every source file of swipl's library. Usage: differential.js [SEED] [COUNT] [KIND...]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomTexts } from '../../lib/builtins/_random.js';

const [seed = 1, count = 10_000, ...chosen] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'hornbeam-'));
const inputFile = join(folder, 'input.txt');

function run(command, ...args) {
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  return spawnSync(command, args, { encoding: 'utf8', maxBuffer: 1 << 29, env }).stdout;
}

function reports(kind, ...command) {
  const script = join(import.meta.dirname, 'report.pl');
  return run(...command, '-q', '-g', 'main', '-t', 'halt', script, '--', kind, inputFile).split(
    '\n',
  );
}

function librarySources() {
  const home = run('swipl', '--home').trim();
  return readdirSync(home, { recursive: true })
    .filter((name) => name.endsWith('.pl'))
    .map((name) => join(home, name));
}

/** Hornbeam reads some text that swipl rejects. */
function agrees(kind, expected, actual) {
  return expected === actual || (expected.trim() === 'syntax_error' && kind !== 'term');
}

function difference(expected, actual) {
  let at = 0;
  while (expected[at] === actual[at]) at++;
  const near = (text) => text.slice(Math.max(0, at - 20), at + 30);
  return `  want ${near(expected)}\n  got  ${near(actual)}`;
}

let [passed, failed] = [0, 0];
for (const kind of chosen.length > 0 ? chosen : ['term', 'tokens', 'expression', 'source']) {
  const inputs = kind === 'source' ? librarySources() : randomTexts(kind, +seed, +count);
  writeFileSync(inputFile, inputs.join('\n'));
  const expected = reports(kind, 'swipl');
  const actual = reports(kind, process.execPath, 'dist/cli.cjs');
  let [compared, differences] = [0, 0];
  inputs.forEach((input, line) => {
    const ours = actual[line]?.split('\t') ?? [];
    (expected[line] ?? 'no answer').split('\t').forEach((want, i) => {
      compared++;
      if (!agrees(kind, want, ours[i]) && ++differences <= 40)
        console.log(`${input}
${difference(want, ours[i] ?? '')}`);
    });
  });
  console.log(`${kind}: ${inputs.length} inputs, ${compared} compared, ${differences} differ`);
  passed += compared - differences;
  failed += differences;
}
rmSync(folder, { recursive: true });
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
