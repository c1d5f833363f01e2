import { cases } from '../../support/prolog.js';

const program = `
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_litindex)).
:- forall(member(L, ['Café Rembrandt', lang(en, 'walking dogs 1999'), 'cafe walks 12', type(t, 'Rambrandt'), 42]),
          rdf_assert(s, p, literal(L))).
`;

const searches = {
  cafe: "['cafe walks 12']",
  'case(cafe)': "['Café Rembrandt','cafe walks 12']",
  "prefix('WAL')": "['cafe walks 12','walking dogs 1999']",
  'stem(walk)': "['cafe walks 12','walking dogs 1999']",
  'sounds(rembrandt)': "['Café Rembrandt','Rambrandt']",
  'between(1, 100)': "['cafe walks 12']",
  'and(the, or(dogs, le(5)))': "['walking dogs 1999']",
  'and(case(cafe), not(12))': "['Café Rembrandt']",
};

cases(
  'rdf_litindex',
  [
    ...Object.entries(searches).map(([query, texts]) => [
      `finds ${query}`,
      `rdf_find_literals(${query}, L)`,
      [`L = ${texts}`],
    ]),
    [
      'needs a word that must be there',
      'rdf_find_literals(not(cafe), _)',
      ['raises domain_error(keywords,[not(cafe)])'],
    ],
    [
      'tells which words it took',
      'rdf_token_expansions(and(prefix(wal), dogs), E)',
      ['E = [prefix(wal,[walking])]'],
    ],
    [
      'follows the store',
      `rdf_assert(t, p, literal('walked')), rdf_retractall(_, _, literal('cafe walks 12')),
       rdf_find_literals(stem(walk), A), rdf_find_literals(prefix(walk), A)`,
      ["A = [walked,'walking dogs 1999']"],
    ],
  ],
  { program },
);
