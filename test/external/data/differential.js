// Runs seeded random goals over the data libraries here and in swipl, and compares the answers.
// Usage: node test/external/data/differential.js [SEED [GOALS_PER_FAMILY]]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { families } from './goals.js';

const [seed = 1, numRuns = 1500] = process.argv.slice(2).map(Number);
const COMMAND = join(import.meta.dirname, '../../../dist/cli.cjs');
const SHOWN_PER_FAMILY = 5;
const DRIVER = `:- encoding(utf8).
:- use_module(library(http/json)).
main :-
    set_stream(user_output, encoding(utf8)),
    forall(case(Goal, R),
           (   catch(( Goal -> Answer = R ; Answer = no ), error(E, _), functor(E, Answer, _)),
               format("~q~n", [Answer])
           )).
`;

const folder = mkdtempSync(join(tmpdir(), 'hornbeam-data-'));
const file = join(folder, 'cases.pl');

function answers(command, ...args) {
  const { stdout } = spawnSync(command, [...args, '-q', '-g', 'main', '-t', 'halt', file], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: { ...process.env, TZ: 'Europe/Berlin', LC_ALL: 'C.UTF-8' },
  });
  return stdout.split('\n');
}

let [passed, failed] = [0, 0];
for (const [name, arbitrary] of Object.entries(families)) {
  const goals = fc.sample(arbitrary, { seed, numRuns });
  writeFileSync(file, DRIVER + goals.map((goal) => `case((${goal}), R).\n`).join(''));
  const [ours, theirs] = [answers(process.execPath, COMMAND), answers('swipl')];
  const wrong = [...goals.keys()].filter((i) => !ours[i] || ours[i] !== theirs[i]);
  wrong.sort((a, b) => goals[a].length - goals[b].length);
  for (const i of wrong.slice(0, SHOWN_PER_FAMILY))
    console.log(`${name}: ${goals[i]}\n  got  ${ours[i]}\n  want ${theirs[i]}`);
  passed += goals.length - wrong.length;
  failed += wrong.length;
}
rmSync(folder, { recursive: true });
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
