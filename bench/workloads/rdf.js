// Reading Turtle, loading the triple store and querying it.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';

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

export function writePeople(file, count) {
  appendFileSync(file, PREFIXES);
  for (let start = 0; start < count; start += 1000)
    appendFileSync(file, Array.from({ length: 1000 }, (_, i) => person(start + i, count)).join(''));
}

const ex = (name) => `'http://example.org/ns#${name}'`;
const TURTLE = 'use_module(library(semweb/turtle))';
export const STORE = `use_module(library(semweb/rdf_db)), ${TURTLE}`;

/** 500,000 triples, or 12 MB, at scale 1. */
export default function (cwd, scale) {
  writePeople(join(cwd, 'people.ttl'), 50_000 * scale);
  const load = "rdf_load('people.ttl', [silent(true)])";
  return {
    rdf_read_turtle: {
      cwd,
      setup: TURTLE,
      goal: "rdf_read_turtle('people.ttl', T, []), length(T, Answer)",
    },
    rdf_load: { cwd, setup: STORE, goal: `${load}, rdf_statistics(triples(Answer))` },
    'three-pattern join': {
      cwd,
      setup: `${STORE}, ${load}`,
      goal: `aggregate_all(count, (rdf(A, ${ex('knows')}, B), rdf(B, ${ex('knows')}, C), rdf(C, ${ex('worksAt')}, _)), Answer)`,
    },
  };
}
