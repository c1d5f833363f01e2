// Start-up, and consulting a large file.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  compare,
  HORNBEAM,
  isSelected,
  printTable,
  runProcess,
  scratchFolder,
} from '../measure.js';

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
  const file = join(folder, 'facts.pl');
  const fact = (_, i) =>
    `part(${i}, 'Part ${i}', kind_${i % 100}, [${i % 7}, ${(i % 1000) / 8}]).\n`;
  writeFileSync(file, Array.from({ length: 200_000 }, fact).join(''));
  printTable('Consulting', [
    await compare('200,000 facts', { goal: `consult('${file}'), part(199999, Answer, _, _)` }),
  ]);
}
