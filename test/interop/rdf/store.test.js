// The triple store, its views, and loading into it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { DefaultGraph, Literal, NamedNode, Quad } from 'n3';
import { rdfDataset, rdfSource } from '../../../dist/index.js';
import { answers, cases, createProlog, temporaryFolder } from '../../support/prolog.js';

const LIB =
  '@prefix lib: <http://www.swi-prolog.org/rdf/library/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n';
const folder = temporaryFolder({
  'a.ttl': '<s> <u:p> <u:o> .',
  'b.ttl': '<s> <u:p> <u:o> .',
  'wide.ttl': Buffer.from('\ufeff<u:s> <u:p> "é" .', 'utf16le'),
  'zipped.nq.gz': gzipSync('<u:s> <u:p> "é" <u:g> .\n'),
  'Manifest.ttl': `${LIB}<a.ttl> a lib:Schema ; owl:imports <b.ttl> . <b.ttl> a lib:Schema ; owl:imports <a.ttl> .
    <empty> a lib:Ontology, lib:Virtual .`,
  'xml/Manifest.rdf': `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <Schema xmlns="http://www.swi-prolog.org/rdf/library/" r:about="c.ttl"/></r:RDF>`,
});
const url = pathToFileURL(folder).href;

const program = `
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_library)).
:- use_module(library(semweb/sparql_client)).
:- working_directory(_, '${folder}').
store(Triples) :- rdf_reset_db, forall(member(t(S, P, O), Triples), rdf_assert(S, P, O)).
all(Triples) :- findall(t(S, P, O), rdf(S, P, O), Triples).
heard(Event) :- assertz(event(Event)).
`;

cases(
  'The store',
  [
    [
      'leaves no choice point at the last match',
      'store([t(a,p,b), t(a,q,c)]), call_cleanup(rdf(a, p, _), D = true)',
      ['D = true'],
    ],
    [
      'keeps a running query whole across compaction',
      'store([t(a,p,b), t(a,p,c), t(a,p,d)]), findall(_O, (rdf(a, p, _O), rdf_retractall(_, _, _), rdf_gc), L), all(A)',
      ['L = [b,c,d], A = []'],
    ],
    [
      'runs a goal in an old snapshot',
      'store([t(a,p,b)]), rdf_snapshot(_S), store([t(c,p,d)]), rdf_transaction(all(L), x, [snapshot(_S)]), rdf_delete_snapshot(_S)',
      ['L = [t(a,p,b)]'],
    ],
    [
      'follows a path across sub-properties, unlike SWI',
      'store([t(a,m,b), t(b,f,c)]), rdf_assert(m, rdfs:subPropertyOf, k), rdf_assert(f, rdfs:subPropertyOf, k), findall(_O, rdf_reachable(a, k, _O), L)',
      ['L = [a,b,c]'],
    ],
    [
      'compares typed numbers by value, in order',
      "store([]), forall(member(_N, ['10','9','2']), rdf_assert(a, p, literal(type(xsd:int, _N)))), findall(_V, rdf(_, p, literal(gt(type(xsd:int, '2')), type(_, _V))), L)",
      ["L = ['9','10']"],
    ],
    [
      'searches without case and diacritics',
      "store([t(a,p,literal('Café'))]), rdf(S, p, literal(icase(cafe), _))",
      ['S = a'],
    ],
    [
      'saves any term as a literal',
      `_V = f([1.5, "s", 1r3, 100000000000000000000], g()), store([t(a,p,literal(_V))]), rdf_save_db('x.trp'), rdf_reset_db, rdf_load('x.trp'), rdf(a, p, literal(_W)), _W == _V`,
      ['true'],
    ],
    [
      'refuses a file that is not a saved store',
      "catch(rdf_load_db('zipped.nq.gz'), error(domain_error(D, _), _), true)",
      ['D = rdf_db_file'],
    ],
    [
      'is as it was after a load that throws',
      "store([]), rdf_assert(a, p, b, g), catch(rdf_load(atom('<u:h> { <u:s> <u:p> 1 } ?'), [format(trig), graph(g), on_error(error)]), _, true), all(L), findall(_G, rdf_graph(_G), Gs)",
      ['L = [t(a,p,b)], Gs = [g]'],
    ],
    [
      'knows Turtle without its library, unlike SWI',
      "store([]), rdf_load('a.ttl', [graph(_G)]), rdf_graph_property(_G, triples(N)), rdf_graph_property(_G, modified(M))",
      ['N = 1, M = false'],
    ],
    [
      'loads UTF-16 that has a byte order mark',
      "store([]), rdf_load('wide.ttl'), rdf(_, _, O)",
      ['O = literal(é)'],
    ],
    [
      'loads gzipped N-Quads',
      "store([]), rdf_load('zipped.nq.gz'), rdf(_, _, O, G)",
      ["O = literal(é), G = 'u:g':1"],
    ],
    [
      'intersects the keys of a literal map',
      'rdf_new_literal_map(_M), forall(member(_K-_V, [a-1, a-2, b-2, a-3, b-3, c-3]), rdf_insert_literal_map(_M, _K, _V)), rdf_find_literal_map(_M, [a, b, not(c)], L)',
      ['L = [2]'],
    ],
    [
      'tells a monitor of committed changes only',
      'store([]), rdf_monitor(heard, []), rdf_transaction((rdf_assert(a, p, b), \\+ rdf_transaction((rdf_assert(c, p, d), fail)), rdf_update(a, p, b, object(e))), t), rdf_monitor(heard, [-all]), findall(_E, retract(event(_E)), L)',
      [
        'L = [transaction(begin(0),t),assert(a,p,b,user),update(a,p,b,user,object(e)),transaction(end(0),t)]',
      ],
    ],
  ],
  { program },
);

cases(
  'The ontology library, unlike SWI,',
  [
    [
      'attaches a file URL and ends on an import cycle',
      `rdf_attach_library('${url}/Manifest.ttl'), aggregate_all(count, rdf_library_source(a, _), N)`,
      ['N = 2'],
    ],
    [
      'uses base_uri',
      `store([]), rdf_load_library(a, [import(false), base_uri('http://b/')]), rdf(S, _, _, '${url}/a.ttl')`,
      ["S = 'http://b/s'"],
    ],
    [
      'uses any claimed source as the graph',
      "store([]), rdf_load_library(a, [import(false), claimed_source('urn:g')]), rdf_graph(G)",
      ["G = 'urn:g'"],
    ],
    [
      'resolves the sources of Manifest.rdf',
      'rdf_attach_library(xml), rdf_library_index(c, source(S))',
      [`S = '${url}/xml/c.ttl'`],
    ],
    ['loads a plan with no files', 'rdf_load_library(empty)', ['true']],
  ],
  { program },
);

cases(
  'library(semweb/rdf11)',
  [
    [
      'retracts one literal and not its tagged twin',
      'rdf_assert(a, p, "x"), rdf_assert(a, p, "x"@en), rdf_retractall(a, p, "x"), rdf(a, p, O)',
      ['O = "x"@en'],
    ],
    [
      'compares instants across time zones',
      'rdf_assert(a, t, date_time(2020,1,1,12,0,0,7200)), { _T < "2020-01-01T11:00:00Z"^^xsd:dateTime }, rdf(S, t, _T)',
      ['S = a'],
    ],
    [
      'keeps the text of an ill-typed literal',
      'rdf_db:rdf_assert(a, n, literal(type(xsd:int, x))), rdf(a, n, V^^_)',
      ['V = "x"'],
    ],
    [
      'updates an object',
      'rdf_assert(a, u, 1), rdf_update(a, u, 1, object(2.5)), rdf(a, u, V^^_)',
      ['V = 2.5'],
    ],
    ['reads back a sequence', 'rdf_assert_seq(_S, [a, b]), rdf_seq(_S, L)', ['L = [a,b]']],
    [
      'gives a circular list no length',
      'rdf_assert(c, rdf:first, x), rdf_assert(c, rdf:rest, c), rdf_length(c, _)',
      [],
    ],
    [
      'portrays IRIs with their prefix',
      'rdf_equal(_T, rdf:type), format(atom(A), "~p", [f(_T)])',
      ["A = 'f(rdf:type)'"],
    ],
  ],
  {
    program:
      ':- use_module([library(semweb/rdf11), library(semweb/rdf11_containers), library(semweb/rdf_portray)]).',
  },
);

test('a transaction is hidden from other queries until it commits', async (t) => {
  const prolog = createProlog({ program });
  prolog.define('peek(-)', () => prolog.all('rdf(S, _, _)').length);
  t.deepEqual(
    await answers('rdf_transaction((rdf_assert(a, p, b), peek(In))), peek(After)', { prolog }),
    ['In = 0, After = 1'],
  );
});

test('threads change neither the triples nor the messages', async (t) => {
  const padding = `#${'-'.repeat(1 << 20)}\n`.repeat(4);
  const text = `@prefix : <u:> .\n${padding}<s> :p [ :q "é"@fr, 1 ], "x" .\n`;
  const large = temporaryFolder({
    'a.ttl': text,
    'b.ttl': text,
    'c.ttl': `${text}? .\n`,
    'd.ttl': text,
  });
  const load = async (threads) => {
    const prolog = createProlog({ program });
    const goal = `working_directory(_, '${large}'), rdf_load([a, b, c, d], [silent(true), concurrent(${threads})]), rdf(S, P, O, G)`;
    return [await answers(goal, { prolog }), prolog.stderr];
  };
  const [triples, messages] = await load(3);
  t.is(triples.length, 16);
  t.regex(messages, /c\.ttl:7:/);
  t.deepEqual([triples, messages], await load(1));
});

test('sources, manifests and SPARQL results arrive over HTTP', async (t) => {
  const pages = {
    '/Manifest.ttl': ['text/turtle', `${LIB}<data> a lib:Instances .`],
    '/data': ['text/turtle', '<s> <u:p> "é" .'],
    '/xml': [
      'application/sparql-results+xml',
      '<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head/><boolean>true</boolean></sparql>',
    ],
    '/json': ['application/sparql-results+json', '{"head": {}, "boolean": false}'],
  };
  const server = createServer((request, reply) => {
    const [type = 'text/plain', body] = pages[request.url.split('?')[0]] ?? [];
    reply.writeHead(body ? 200 : 404, { 'content-type': type }).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const site = `http://127.0.0.1:${server.address().port}`;
  const goal = `rdf_attach_library('${site}/'), rdf_load_library(data), rdf(S, _, O),
    sparql_query('ASK {}', X, [endpoint('${site}/xml')]), sparql_query('ASK {}', J, [endpoint('${site}/json')])`;
  t.deepEqual(await answers(goal, { program }), [
    `S = '${site}/s', O = literal(é), X = true, J = false`,
  ]);
});

test('the host reads the store as an RDF/JS dataset and source', async (t) => {
  const prolog = createProlog({ program });
  const dataset = rdfDataset(prolog);
  prolog.once('rdf_load(atom(T), [format(turtle), graph(g)])', {
    T: '<u:a> <u:p> "x"@EN,\n[] .\n<u:a> <u:p> "x"@EN .',
  });
  prolog.once(`rdf_assert('u:b', 'u:p', literal(type('u:xml', [element(b, [], [t])])))`);
  t.is(dataset.size, 3);
  t.true(
    dataset.has(
      new Quad(
        new NamedNode('u:a'),
        new NamedNode('u:p'),
        new Literal('"x"@en'),
        new NamedNode('g'),
      ),
    ),
  );
  t.false(
    dataset.has(
      new Quad(new NamedNode('u:a'), new NamedNode('u:p'), new Literal('"x"'), new NamedNode('g')),
    ),
  );
  const [, second] = dataset.match(new NamedNode('u:a'));
  t.deepEqual([second.line, second.object.termType], [2, 'BlankNode']);
  t.is(
    dataset.match(null, null, null, new NamedNode('g')).match(null, null, second.object).size,
    1,
  );
  const values = [];
  for await (const { object } of rdfSource(prolog).match(null, null, null, new DefaultGraph()))
    values.push(object.value);
  t.deepEqual(values, ['<b>t</b>']);
});

test('an RDF/JS dataset is a set, and has each of its quads', (t) => {
  const prolog = createProlog({ program });
  prolog.once(`forall(
    ( member(G, [user, default]),
      member(O, [ a, type('http://www.w3.org/2001/XMLSchema#string', a), lang('en-GB', a), lang('en-gb', a),
                  1, type('http://www.w3.org/2001/XMLSchema#integer', '1'), type('u:xml', [element(b, [], [])]) ]) ),
    rdf_assert('u:s', 'u:p', literal(O), G))`);
  const dataset = rdfDataset(prolog);
  const quads = [...dataset];
  t.deepEqual([dataset.size, quads.length], [4, 4]);
  for (const { object, graph } of quads) t.is(dataset.match(null, null, object, graph).size, 1);
});

test('blank nodes keep their identity in RDF/JS, with labels that Turtle can hold', (t) => {
  const prolog = createProlog({ program });
  const Names = ['_:b1', '_:__a', '__a', '_:file:///é 1#x', '_:_5f_', '_:a.'];
  prolog.once("forall(member(N, Names), rdf_assert(N, 'u:p', 'u:o'))", { Names });
  const dataset = rdfDataset(prolog);
  const nodes = [...dataset].map(({ subject }) => subject);
  t.is(new Set(nodes.map(({ value }) => value)).size, Names.length);
  for (const node of nodes) {
    t.regex(node.value, /^\w+$/);
    t.is(dataset.match(node).size, 1);
  }
  t.is(dataset.match(new NamedNode('_:b1')).size, 0);
});
