// `hornbeam validate` on many small XML files: memory by their number, and time by threads.
import { isSelected, printTable, scratchFolder } from '../measure.js';
import { validateInvoices, writeInvoices } from '../workloads/invoices.js';

const SIZES = [1000, 10_000, 50_000];
const REPEATS = 3;

const median = (runs) => runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];

export default async function () {
  if (!isSelected('validate')) return;
  const cwd = scratchFolder();
  writeInvoices(cwd, SIZES.at(-1));
  const rows = [];
  for (const files of SIZES) {
    const runs = [[], []];
    for (let i = 0; i < (files === SIZES.at(-1) ? 1 : REPEATS); i++)
      for (const jobs of [1, 2]) runs[jobs - 1].push(await validateInvoices(cwd, files, jobs));
    const [single, double] = runs.map(median);
    if (single.stdout !== double.stdout) throw new Error('--jobs 2 gives another report');
    rows.push({
      files,
      seconds: single.seconds,
      MB: Math.round(single.megabytes),
      'two jobs, seconds': double.seconds,
      'two jobs, MB': Math.round(double.megabytes),
      'speed-up': single.seconds / double.seconds,
    });
  }
  printTable('Validating invoices of 1.3 kB', rows);
}
