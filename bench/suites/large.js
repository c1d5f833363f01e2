// Inputs that take minutes. This suite runs only when it is named.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, HORNBEAM, isSelected, printTable, scratchFolder, timeGoal } from '../measure.js';
import markup, { generate } from '../workloads/markup.js';
import rdf, { STORE } from '../workloads/rdf.js';

export const isOptional = true;

async function alone(workload, prepare) {
  if (!isSelected(workload)) return undefined;
  const { seconds, megabytes } = await timeGoal(HORNBEAM, prepare(scratchFolder()));
  return { workload, seconds, MB: Math.round(megabytes) };
}

function copies(cwd, threads) {
  const names = ['a.ttl', 'b.ttl', 'c.ttl', 'd.ttl'];
  rdf(cwd, 1);
  for (const name of names) copyFileSync(join(cwd, 'people.ttl'), join(cwd, name));
  const load = `rdf_load(${JSON.stringify(names)}, [silent(true), concurrent(${threads})])`;
  return { cwd, setup: STORE, goal: `${load}, rdf_statistics(triples(Answer))` };
}

export default async function () {
  printTable('Loading the store', [
    await alone('4 files of 500,000 triples, concurrent(1)', (cwd) => copies(cwd, 1)),
    await alone('4 files of 500,000 triples, concurrent(2)', (cwd) => copies(cwd, 2)),
    await alone('five million triples', (cwd) => {
      const workload = rdf(cwd, 10).rdf_load;
      return { ...workload, goal: `${workload.goal}, Answer > 4990000` };
    }),
  ]);
  if (!isSelected('gigabyte')) return;
  const cwd = scratchFolder();
  const workload = markup(cwd, 0)['call-backs'];
  generate(cwd, 'xml', 1024);
  printTable('Markup: 1 GB through call-backs', [await compare('gigabyte', workload)]);
}
