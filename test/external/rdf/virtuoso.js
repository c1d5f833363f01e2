// library(semweb/sparql_client) against a real server.
import { deepStrictEqual } from 'node:assert';
import { Prolog } from '../../../dist/index.js';
import { withVirtuoso } from './virtuoso-server.js';

const DATA = `@prefix : <http://example.org/> .
:wren :eats :spider ; :name "Zaunkönig"@de ; :grams 9 .
:spider :eats :fly . :hawk :eats :wren ; :nests [ :in :oak ] .`;

const PROGRAM = `
:- use_module(library(semweb/sparql_client)).
query(Text, Result, Options) :-
    atom_concat('PREFIX : <http://example.org/> ', Text, Query),
    sparql_query(Query, Result, [search(['default-graph-uri'='urn:birds'])|Options]).
results(Text, Options, Written) :-
    findall(Result, query(Text, Result, Options), All),
    msort(All, Sorted),
    format(atom(Written), '~q', [Sorted]).
eats(Eater, Food) :-
    format(atom(Text), 'SELECT ?f { <~w> :eats ?f }', [Eater]),
    query(Text, row(Food), []).
above(Eater, Food) :- eats(Eater, Next), ( Food = Next ; above(Next, Food) ).
`;

const ex = (name) => `'http://example.org/${name}'`;
const accept = (type) => `[request_header('Accept'='${type}')]`;
const SELECT = 'SELECT ?n ?g ?x { :wren :name ?n ; :grams ?g OPTIONAL { :wren :nests ?x } }';
const ROW = `[row(literal(lang(de,'Zaunkönig')),literal(type('http://www.w3.org/2001/XMLSchema#integer','9')),'$null$')]`;
const CONSTRUCT = 'CONSTRUCT { ?f :feeds :hawk } { :hawk :eats ?f }';
const TRIPLES = `[rdf(${ex('wren')},${ex('feeds')},${ex('hawk')})]`;
const TRUE_ROW = `[row(literal(type('http://www.w3.org/2001/XMLSchema#integer','1')))]`;

const queries = [
  ['select', SELECT, '[]', ROW],
  ['select as JSON', SELECT, accept('application/sparql-results+json'), ROW],
  ['a query long enough to be posted', `${SELECT} #${'-'.repeat(5000)}`, '[]', ROW],
  ['no rows', 'SELECT ?x { :fly :eats ?x }', '[]', '[]'],
  ['ask, which this server answers with a row', 'ASK { :wren :eats :spider }', '[]', TRUE_ROW],
  ['construct', CONSTRUCT, '[]', TRIPLES],
  ['construct as RDF/XML', CONSTRUCT, accept('application/rdf+xml'), TRIPLES],
];

function checks(prolog) {
  return [
    ...queries.map(([about, Text, options, expected]) => [
      about,
      () =>
        deepStrictEqual(
          prolog.once(`results(Text, ${options}, Written)`, { Text }).Written,
          expected,
        ),
    ]),
    [
      'rules over the remote store',
      () =>
        deepStrictEqual(
          prolog.all(`above(${ex('hawk')}, Food)`).map(({ Food }) => Food.split('/').at(-1)),
          ['wren', 'spider', 'fly'],
        ),
    ],
    [
      'a faulty query raises',
      () =>
        deepStrictEqual(prolog.once(`catch(query('SELECT {', _, []), error(_, _), Raised = yes)`), {
          Raised: 'yes',
        }),
    ],
  ];
}

await withVirtuoso(async ({ httpPort, load }) => {
  await load('urn:birds', DATA);
  const prolog = new Prolog({ permissions: { read: true, network: ['127.0.0.1'] } });
  prolog.consultText(PROGRAM);
  prolog.once(`sparql_set_server([host('127.0.0.1'), port(Port), path('/sparql')])`, {
    Port: httpPort,
  });
  let failed = 0;
  const all = checks(prolog);
  for (const [about, check] of all) {
    try {
      check();
    } catch (error) {
      failed++;
      console.log(`FAILED ${String(about)}: ${error.message}`);
    }
  }
  console.log(`${all.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
});
