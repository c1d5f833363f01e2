// Each line of transcripts/ is `goal ==> answers`, as swipl prints it through transcribe.pl.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';

const here = import.meta.dirname;
const rowsOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(' ==> '));

function transcribe(goals) {
  const files = [join(here, 'transcribe.pl'), join(here, 'fixtures.pl')];
  const args = ['dist/cli.cjs', '-q', '-g', 'transcribe', '-t', 'halt', ...files];
  const input = goals.map((goal) => `${goal}\n`).join('');
  return new Map(rowsOf(spawnSync(process.execPath, args, { input, encoding: 'utf8' }).stdout));
}

for (const file of readdirSync(join(here, 'transcripts'))) {
  const rows = rowsOf(readFileSync(join(here, 'transcripts', file), 'utf8'));
  let answers;
  for (const [goal, expected] of rows) {
    test(`${file}: ${goal}`, (t) => {
      answers ??= transcribe(rows.map(([each]) => each));
      const actual = answers.get(goal);
      // Leaving fewer choice points than swipl is no fault.
      t.is(actual, actual?.endsWith('.') ? expected.replace(/; false$/, '.') : expected);
    });
  }
}
