// Reading Turtle, loading the triple store and querying it.
import { appendFileSync, copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, HORNBEAM, isSelected, printTable, scratchFolder, timeGoal } from '../measure.js';

const PREFIXES =
  '@prefix ex: <http://example.org/ns#> .\n@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n';

/** Ten triples, about 250 bytes. */
function person(i, count) {
  return `ex:p${i} a ex:Person ;
  ex:name "Person ${i}"@en ;
  ex:age ${18 + (i % 70)} ;
  ex:born "${1940 + (i % 70)}-0${1 + (i % 9)}-1${i % 10}"^^xsd:date ;
  ex:knows ex:p${(i * 7 + 1) % count}, ex:p${(i * 13 + 2) % count} ;
  ex:worksAt ex:c${i % 500} ;
  ex:home [ ex:city ex:t${i % 200} ; ex:zip "${10_000 + (i % 9000)}" ] .\n`;
}

function writePeople(file, count) {
  appendFileSync(file, PREFIXES);
  for (let start = 0; start < count; start += 10_000)
    appendFileSync(
      file,
      Array.from({ length: 10_000 }, (_, i) => person(start + i, count)).join(''),
    );
}

/** A workload that is timed in Hornbeam alone. */
async function alone(workload, options, prepare) {
  if (!isSelected(workload)) return undefined;
  prepare();
  const { seconds, megabytes } = await timeGoal(HORNBEAM, options);
  return { workload, seconds, MB: Math.round(megabytes) };
}

export default async function () {
  const cwd = scratchFolder();
  writePeople(join(cwd, 'people.ttl'), 50_000);
  const setup = 'use_module(library(semweb/rdf_db)), use_module(library(semweb/turtle))';
  const load = (source, options = '') =>
    `rdf_load(${source}, [silent(true)${options}]), rdf_statistics(triples(Answer))`;
  const ex = (name) => `'http://example.org/ns#${name}'`;
  const copies = ['a.ttl', 'b.ttl', 'c.ttl', 'd.ttl'];
  const copy = () =>
    copies.forEach((name) => copyFileSync(join(cwd, 'people.ttl'), join(cwd, name)));
  const loadCopies = (threads) =>
    alone(
      `4 files, concurrent(${threads})`,
      { cwd, setup, goal: load(JSON.stringify(copies), `, concurrent(${threads})`) },
      copy,
    );
  printTable('RDF, on 500,000 triples', [
    await compare('rdf_read_turtle', {
      cwd,
      setup,
      goal: `rdf_read_turtle('people.ttl', T, []), length(T, Answer)`,
    }),
    await compare('rdf_load', { cwd, setup, goal: load("'people.ttl'") }),
    await compare('three-pattern join', {
      cwd,
      setup: `${setup}, rdf_load('people.ttl', [silent(true)])`,
      goal: `aggregate_all(count, (rdf(A, ${ex('knows')}, B), rdf(B, ${ex('knows')}, C), rdf(C, ${ex('worksAt')}, _)), Answer)`,
    }),
    await loadCopies(1),
    await loadCopies(2),
    await alone(
      'five million triples',
      { cwd, setup, goal: `${load("'crowd.ttl'")}, Answer > 4990000` },
      () => writePeople(join(cwd, 'crowd.ttl'), 500_000),
    ),
  ]);
}
