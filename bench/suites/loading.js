// Start-up, and consulting a large file.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  compareAll,
  HORNBEAM,
  isSelected,
  printTable,
  runProcess,
  scratchFolder,
} from '../measure.js';
import facts from '../workloads/facts.js';

const RUNS = 15;

async function medianSeconds(command) {
  const times = [];
  for (let i = 0; i < RUNS; i++) times.push((await runProcess(command)).seconds);
  return times.sort((a, b) => a - b)[RUNS >> 1];
}

async function startUp(folder) {
  const empty = join(folder, 'empty.cjs');
  writeFileSync(empty, '');
  const bare = await medianSeconds([process.execPath, empty]);
  const ours = (await medianSeconds([...HORNBEAM, '-g', 'true', '-t', 'halt'])) - bare;
  const theirs =
    (await medianSeconds([
      process.execPath,
      join(import.meta.dirname, '../peers/embedded.js'),
      'swipl-wasm',
    ])) - bare;
  return {
    'bare node, ms': bare * 1000,
    'Hornbeam adds': ours * 1000,
    'swipl-wasm adds': theirs * 1000,
    ratio: ours / theirs,
  };
}

export default async function () {
  const folder = scratchFolder();
  if (isSelected('start-up')) printTable('Start-up', [await startUp(folder)]);
  await compareAll('Consulting 200,000 facts', facts(folder, 1));
}
