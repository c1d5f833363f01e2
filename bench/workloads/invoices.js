// `hornbeam validate` on small XML files, of which one in a hundred is wrong.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HORNBEAM, runProcess } from '../measure.js';

const RULES = join(import.meta.dirname, '../../examples/validate-invoices/rules.pl');
const FILES_A_FOLDER = 1000;
const WRONG_EVERY = 100;

function invoice(number, length) {
  const amounts = Array.from({ length }, (_, i) => 1 + ((number * 31 + i * 17) % 500));
  const total = amounts.reduce((sum, amount) => sum + amount, number % WRONG_EVERY === 0 ? 1 : 0);
  const lines = amounts.map(
    (amount, i) => `  <line><item>Item ${i}</item><amount>${amount}.00</amount></line>\n`,
  );
  return `<?xml version="1.0"?>
<invoice number="${number}" issued="2026-03-02" due="2026-04-01">
${lines.join('')}  <total>${total}.00</total>
</invoice>\n`;
}

/** Writes them a thousand to a folder. */
export function writeInvoices(cwd, files, lines = 20) {
  for (let number = 0; number < files; number++) {
    const folder = join(cwd, String(Math.floor(number / FILES_A_FOLDER)));
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${number}.xml`), invoice(number, lines));
  }
}

/** Validates the first so many thousands, and checks the report. */
export async function validateInvoices(cwd, files, jobs) {
  const folders = Array.from({ length: files / FILES_A_FOLDER }, (_, i) => String(i));
  const words = ['validate', '--rules', RULES, '--format=json', `--jobs=${jobs}`, ...folders];
  const run = await runProcess([...HORNBEAM, ...words], { cwd });
  if (run.status !== 1 || JSON.parse(run.stdout).summary.errors !== files / WRONG_EVERY)
    throw new Error(`validate missed the wrong totals:\n${run.stderr}`);
  return run;
}
