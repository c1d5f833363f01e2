// Start-up, and consulting a large file.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  compareAll,
  EMBEDDED,
  HORNBEAM,
  isSelected,
  printTable,
  scratchFolder,
  takeTurns,
} from '../measure.js';
import facts from '../workloads/facts.js';

const RUNS = 21;

async function startUp(folder) {
  const empty = join(folder, 'empty.cjs');
  writeFileSync(empty, '');
  const program = join(folder, 'empty.pl');
  writeFileSync(program, '');
  const command = [...HORNBEAM, '-g', 'true', '-t', 'halt'];
  const { bare, ...others } = await takeTurns(
    {
      bare: [process.execPath, empty],
      ours: command,
      withProgram: [...command, program],
      theirs: [...EMBEDDED, 'swipl-wasm'],
    },
    RUNS,
  );
  const [ours, withProgram, theirs] = Object.values(others).map(
    ({ seconds }) => (seconds - bare.seconds) * 1000,
  );
  return {
    'bare node, ms': bare.seconds * 1000,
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
