// library(semweb/sparql_client) against a real server, on loopback and in a temporary folder.
import { deepStrictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Prolog } from '../../../dist/index.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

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

const folder = mkdtempSync(join(tmpdir(), 'hornbeam-virtuoso-'));
const [sqlPort, httpPort] = [await freePort(), await freePort()];
writeFileSync(
  join(folder, 'virtuoso.ini'),
  `[Parameters]\nServerPort = 127.0.0.1:${sqlPort}\nDisableUnixSocket = 1\nNumberOfBuffers = 2000\n` +
    `[HTTPServer]\nServerPort = 127.0.0.1:${httpPort}\nServerThreads = 4\nServerRoot = ${folder}\n`,
);
const server = spawn('virtuoso-t', ['+foreground', '+configfile', 'virtuoso.ini'], { cwd: folder });
const exited = once(server, 'close');
let log = '';
for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (log += text));
try {
  for (let waited = 0; !log.includes('Server online'); waited++) {
    if (waited > 1200 || server.exitCode !== null)
      throw new Error(`Virtuoso did not start:\n${log}`);
    await sleep(100);
  }
  const literal = DATA.replaceAll('\n', ' ').replace('ö', '\\\\u00F6');
  const load = spawn('isql-vt', [`127.0.0.1:${sqlPort}`], { stdio: ['pipe', 'ignore', 'inherit'] });
  load.stdin.end(`DB.DBA.TTLP('${literal}', '', 'urn:birds');\n`);
  await once(load, 'close');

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
} finally {
  server.kill('SIGKILL');
  await exited;
  rmSync(folder, { recursive: true, force: true });
}
