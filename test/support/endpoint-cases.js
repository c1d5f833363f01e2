// Shapes and graphs on which an endpoint must give the findings of the file.
import { randomCase } from './random-shapes.js';

const PREFIXES = `@prefix : <http://example.org/> . @prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n`;

const person = (
  _,
  i,
) => `<http://example.org/${i % 3 === 0 ? 'é' : 'p'}${i}> a :${i % 2 ? 'Person' : 'Pupil'} ;
  :age ${i % 90} ; :name "n${i}"@${i % 50 ? 'en' : 'de'} ; :knows :p${(i * 7) % 700} ;
  :home [ a :Home ; :zip "${i % 97}" ; :rooms ( 1 ${i % 89} ) ] .\n`;

const PEOPLE = {
  data: `${PREFIXES} :Pupil rdfs:subClassOf :Person .\n${Array.from({ length: 700 }, person).join('')}`,
  shapes: `${PREFIXES}
    :P sh:targetClass :Person ; sh:targetNode :p1, :nobody ;
      sh:property [ sh:path :age ; sh:maxInclusive 87 ; sh:minCount 1 ], [ sh:path :name ; sh:languageIn ("en") ],
        [ sh:path :knows ; sh:class :Person ], [ sh:path :home ; sh:node :H ] ;
      sh:sparql [ sh:select "SELECT $this ?value { $this :knows ?value ; :age ?a . ?value :age ?a }" ] .
    :H sh:targetClass :Home ; sh:closed true ; sh:ignoredProperties ( rdf:type :rooms ) ;
      sh:property [ sh:path :zip ; sh:pattern "^[1-9]" ],
        [ sh:path ( :rooms [ sh:zeroOrMorePath rdf:rest ] rdf:first ) ; sh:maxExclusive 88 ] .
    :Z sh:targetObjectsOf :zip ; sh:property [ sh:path [ sh:inversePath :zip ] ; sh:minCount 8 ] .
    :T sh:target [ sh:select "SELECT ?this { ?this :age 5 }" ] ; sh:class :Pupil .`,
};

/** `count` random ones follow a graph of many pages. */
export const endpointCases = (count) => [
  PEOPLE,
  ...Array.from({ length: count }, (_, seed) => randomCase(seed)),
];

/** What must agree: all but the places, and the labels of blank nodes. */
export const comparable = ({ findings, summary }) => ({
  findings: findings
    .filter(({ shacl, severity }) => shacl !== undefined || severity === 'error')
    .map(({ rule, message }) => `${rule} ${message.replace(/_:[^\s:]*(?::\/\/\w+)?/g, '_:')}`)
    .sort((a, b) => a.localeCompare(b)),
  checks: Object.entries(summary.rules).filter(([name]) => name.startsWith(':')),
});
