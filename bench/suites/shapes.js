// `hornbeam validate --shapes` on 500,000 triples, beside shacl-engine. Both are whole processes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HORNBEAM, isSelected, printTable, runProcess, scratchFolder } from '../measure.js';
import { writePeople } from '../workloads/rdf.js';

const PEER = new URL('../../test/external/validate/shacl-engine.js', import.meta.url);

/** About one person in twenty fails. */
const SHAPES = `@prefix ex: <http://example.org/ns#> . @prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
ex:PersonShape sh:targetClass ex:Person ;
  sh:property [ sh:path ex:name ; sh:minCount 1 ; sh:languageIn ("en") ; sh:uniqueLang true ],
    [ sh:path ex:age ; sh:datatype xsd:integer ; sh:maxCount 1 ; sh:maxInclusive 85 ],
    [ sh:path ex:born ; sh:datatype xsd:date ; sh:minInclusive "1941-01-01"^^xsd:date ],
    [ sh:path ex:knows ; sh:class ex:Person ],
    [ sh:path ex:worksAt ; sh:nodeKind sh:IRI ; sh:minCount 1 ],
    [ sh:path ex:home ; sh:node ex:HomeShape ] .
ex:HomeShape sh:closed true ;
  sh:property [ sh:path ex:city ; sh:minCount 1 ], [ sh:path ex:zip ; sh:pattern "^1[0-8][0-9]{3}$" ] .`;

export default async function () {
  if (!isSelected('shapes')) return;
  const { ourResults } = await import(PEER.href);
  const cwd = scratchFolder();
  writePeople(join(cwd, 'people.ttl'), 50_000);
  writeFileSync(join(cwd, 'shapes.ttl'), SHAPES);
  const files = ['shapes.ttl', 'people.ttl'];
  const ours = await runProcess([...HORNBEAM, 'validate', '--format=json', '--shapes', ...files], {
    cwd,
  });
  const theirs = await runProcess([process.execPath, PEER.pathname, ...files], { cwd });
  const [found, expected] = [
    ourResults(JSON.parse(ours.stdout).findings),
    JSON.parse(theirs.stdout),
  ];
  const sorted = (lines) => lines.toSorted((a, b) => a.localeCompare(b)).join('\n');
  if (sorted(found) !== sorted(expected)) throw new Error('shacl-engine has other findings');
  printTable('SHACL on 500,000 triples', [
    {
      findings: found.length,
      seconds: ours.seconds,
      MB: Math.round(ours.megabytes),
      'shacl-engine seconds': theirs.seconds,
      'shacl-engine MB': Math.round(theirs.megabytes),
      'times as fast': theirs.seconds / ours.seconds,
    },
  ]);
}
