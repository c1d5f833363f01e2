// Every data workload on ten times the input: how much more time and memory it takes.
import { HORNBEAM, isSelected, printTable, scratchFolder, timeGoal } from '../measure.js';
import data from '../workloads/data.js';
import facts from '../workloads/facts.js';
import { validateInvoices, writeInvoices } from '../workloads/invoices.js';
import markup from '../workloads/markup.js';
import rdf from '../workloads/rdf.js';
import streams from '../workloads/streams.js';
import updates from '../workloads/updates.js';

/** The smaller input, as a part of that in the other suites. */
const SCALE = 0.4;
const INVOICES = 2000;

function rowOf(workload, small, large) {
  return {
    workload,
    seconds: small.seconds,
    'tenfold seconds': large.seconds,
    'time ratio': large.seconds / small.seconds,
    MB: Math.round(small.megabytes),
    'tenfold MB': Math.round(large.megabytes),
    'memory ratio': large.megabytes / small.megabytes,
  };
}

export default async function () {
  const rows = [];
  for (const workloads of [facts, markup, rdf, data, streams, updates]) {
    if (!Object.keys(workloads(scratchFolder(), 0)).some(isSelected)) continue;
    const [small, large] = [SCALE, 10 * SCALE].map((scale) => workloads(scratchFolder(), scale));
    for (const name of Object.keys(small).filter(isSelected))
      rows.push(
        rowOf(name, await timeGoal(HORNBEAM, small[name]), await timeGoal(HORNBEAM, large[name])),
      );
  }
  if (isSelected('validate')) {
    const cwd = scratchFolder();
    writeInvoices(cwd, 10 * INVOICES);
    const run = (files) => validateInvoices(cwd, files, 1);
    rows.push(rowOf('validate', await run(INVOICES), await run(10 * INVOICES)));
  }
  printTable('Ten times the input', rows);
}
