// Start-up, and consulting a large file.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  compareAll,
  EMBEDDED,
  HORNBEAM,
  isSelected,
  printTable,
  runProcess,
  scratchFolder,
} from '../measure.js';
import facts from '../workloads/facts.js';

const RUNS = 21;

/** The commands take turns, so that a slow spell of the machine is shared among them. */
async function medianSeconds(commands) {
  const times = commands.map(() => []);
  for (let i = 0; i < RUNS; i++)
    for (const [n, command] of commands.entries())
      times[n].push((await runProcess(command)).seconds);
  return times.map((each) => each.sort((a, b) => a - b)[RUNS >> 1]);
}

async function startUp(folder) {
  const empty = join(folder, 'empty.cjs');
  writeFileSync(empty, '');
  const program = join(folder, 'empty.pl');
  writeFileSync(program, '');
  const command = [...HORNBEAM, '-g', 'true', '-t', 'halt'];
  const [bare, ...others] = await medianSeconds([
    [process.execPath, empty],
    command,
    [...command, program],
    [...EMBEDDED, 'swipl-wasm'],
  ]);
  const [ours, withProgram, theirs] = others.map((seconds) => (seconds - bare) * 1000);
  return {
    'bare node, ms': bare * 1000,
    'Hornbeam adds': ours,
    'with a program file': withProgram,
    'swipl-wasm adds': theirs,
    ratio: ours / theirs,
  };
}

export default async function () {
  const folder = scratchFolder();
  if (isSelected('start-up')) printTable('Start-up', [await startUp(folder)]);
  await compareAll('Consulting 200,000 facts', facts(folder, 1));
}
