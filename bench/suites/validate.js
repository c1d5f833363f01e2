// `hornbeam validate` on many small XML files: memory by their number, and time by threads.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { isSelected, printTable, scratchFolder } from '../measure.js';
import { validateInvoices, writeInvoices } from '../workloads/invoices.js';

const REPEATS = 5;
/** The lines of an invoice, and the numbers of files. */
const SIZES = new Map([
  [20, [1000, 10_000, 50_000]],
  [150, [1000, 10_000]],
]);

const median = (runs) => runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];

async function measure(cwd, files) {
  const runs = [[], []];
  for (let i = 0; i < REPEATS; i++)
    for (const jobs of [1, 2]) runs[jobs - 1].push(await validateInvoices(cwd, files, jobs));
  const [single, double] = runs.map(median);
  if (single.stdout !== double.stdout) throw new Error('--jobs 2 gives another report');
  return {
    'kB a file': statSync(join(cwd, '0/1.xml')).size / 1000,
    files,
    seconds: single.seconds,
    MB: Math.round(single.megabytes),
    'two jobs, seconds': double.seconds,
    'two jobs, MB': Math.round(double.megabytes),
    'speed-up': single.seconds / double.seconds,
  };
}

export default async function () {
  if (!isSelected('validate')) return;
  const rows = [];
  for (const [lines, counts] of SIZES) {
    const cwd = scratchFolder();
    writeInvoices(cwd, counts.at(-1), lines);
    for (const files of counts) rows.push(await measure(cwd, files));
  }
  printTable('Validating invoices', rows);
}
