// `hornbeam validate` on many small XML files: memory by their number, and time by threads.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HORNBEAM, isSelected, printTable, runProcess, scratchFolder } from '../measure.js';

const RULES = join(import.meta.dirname, '../../examples/validate-invoices/rules.pl');
const FILES = 10_000;
const FILES_A_FOLDER = 2500;
const LINES = 20;
const WRONG_EVERY = 100;

function invoice(number) {
  const amounts = Array.from({ length: LINES }, (_, i) => 1 + ((number * 31 + i * 17) % 500));
  const total = amounts.reduce((sum, amount) => sum + amount, number % WRONG_EVERY === 0 ? 1 : 0);
  const lines = amounts.map(
    (amount, i) => `  <line><item>Item ${i}</item><amount>${amount}.00</amount></line>\n`,
  );
  return `<?xml version="1.0"?>
<invoice number="${number}" issued="2026-03-02" due="2026-04-01">
${lines.join('')}  <total>${total}.00</total>
</invoice>\n`;
}

export default async function () {
  if (!isSelected('validate')) return;
  const cwd = scratchFolder();
  for (let number = 0; number < FILES; number++) {
    const folder = join(cwd, String(Math.floor(number / FILES_A_FOLDER)));
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${number}.xml`), invoice(number));
  }
  const measure = async (folders, jobs) => {
    const words = ['validate', '--rules', RULES, '--format=json', `--jobs=${jobs}`, ...folders];
    const run = await runProcess([...HORNBEAM, ...words], { cwd });
    const files = folders.length * FILES_A_FOLDER;
    if (run.status !== 1 || JSON.parse(run.stdout).summary.errors !== files / WRONG_EVERY)
      throw new Error(`validate missed the wrong totals:\n${run.stderr}`);
    return { ...run, files, jobs };
  };
  const all = ['0', '1', '2', '3'];
  const runs = [
    await measure(['0'], 1),
    await measure(['0', '1'], 1),
    await measure(all, 1),
    await measure(all, 2),
  ];
  const [single, double] = runs.slice(-2);
  if (single.stdout !== double.stdout) throw new Error('--jobs 2 gives another report');
  printTable(
    'Validating invoices of 1.3 kB',
    runs.map(({ files, jobs, seconds, megabytes }) => ({
      files,
      jobs,
      seconds,
      MB: Math.round(megabytes),
      'speed / one job': files === FILES ? single.seconds / seconds : undefined,
    })),
  );
}
