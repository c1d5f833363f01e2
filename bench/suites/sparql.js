// The SPARQL engine that Hornbeam uses, beside the one that it does not.
import { join } from 'node:path';
import { printTable, runProcess, scratchFolder } from '../measure.js';
import { writePeople } from '../workloads/rdf.js';

export const isOptional = true;

export default async function () {
  const file = join(scratchFolder(), 'people.ttl');
  writePeople(file, 10_000);
  const script = join(import.meta.dirname, '../peers/sparql-engine.js');
  const rows = [];
  const answers = new Set();
  for (const engine of ['oxigraph', 'comunica']) {
    const { stdout, megabytes } = await runProcess([process.execPath, script, engine, file]);
    const { seconds, counts } = JSON.parse(stdout);
    answers.add(counts.join());
    rows.push({ engine, ...seconds, MB: Math.round(megabytes) });
  }
  if (answers.size > 1) throw new Error('The engines give different numbers of rows');
  printTable('SPARQL engines on 100,000 triples, in seconds of processor time', rows);
}
