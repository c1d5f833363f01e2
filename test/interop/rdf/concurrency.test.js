// Queries that use the store at the same time.
import fs from 'node:fs';
import test from 'ava';
import { pausable } from '../../support/pausing.js';
import { createProlog, temporaryFolder } from '../../support/prolog.js';

const program = `
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_persistency)).
contents(Quads-Graphs) :-
    findall(q(S, P, O, G), rdf(S, P, O, G), All), msort(All, Quads),
    findall(G, rdf_graph(G), Names), msort(Names, Graphs).
survives(Folder, Text) :-
    contents(Before), rdf_flush_journals([min_size(1000)]),
    rdf_detach_db, rdf_reset_db, rdf_attach_db(Folder, [silent(true)]), contents(Before),
    rdf_flush_journals([]), rdf_detach_db, rdf_reset_db, rdf_attach_db(Folder, [silent(true)]), contents(Before),
    rdf_detach_db, format(atom(Text), '~q', [Before]).
load(Text, Options) :-
    setup_call_cleanup(open_string(Text, In), rdf_load(stream(In), [silent(true)|Options]), close(In)).
`;

for (const [slow, quick, expected] of [
  ['rdf_assert(b, p, o, g)', 'rdf_assert(b, p, o, g)', '[q(a,p,o,g),q(b,p,o,g)]-[g]'],
  [
    'rdf_retractall(a, p, o)',
    'rdf_retractall(a, p, o), rdf_assert(a, p, o, g)',
    '[q(a,p,o,g)]-[g]',
  ],
  [
    'rdf_assert(b, p, o, g), rdf_retractall(b, p, o)',
    'rdf_assert(b, p, o, g)',
    '[q(a,p,o,g),q(b,p,o,g)]-[g]',
  ],
  ['rdf_assert(b, p, o, g)', 'rdf_unload_graph(g)', '[q(b,p,o,g)]-[g]'],
  ['rdf_unload_graph(g)', 'rdf_assert(b, p, o, g)', '[q(b,p,o,g)]-[g]'],
]) {
  test(`the folder agrees with memory after ${quick} during ${slow}`, async (t) => {
    const { prolog, reach } = pausable({ program });
    const Folder = temporaryFolder();
    prolog.once('rdf_attach_db(Folder, [silent(true)]), rdf_assert(a, p, o, g)', { Folder });
    const finish = await reach(() => prolog.onceAsync(`rdf_transaction((${slow}, pause))`));
    prolog.once(quick);
    await finish();
    t.deepEqual(prolog.once('survives(Folder, Text)', { Folder }), { Text: expected });
  });
}

test.serial(
  'a transaction is synced before it returns, and lone changes before their query does',
  (t) => {
    const prolog = createProlog({ program });
    prolog.once('rdf_attach_db(F, [silent(true)]), rdf_assert(a, p, a)', { F: temporaryFolder() });
    const { fsyncSync } = fs;
    let count = 0;
    fs.fsyncSync = (descriptor) => (count++, fsyncSync(descriptor));
    t.teardown(() => (fs.fsyncSync = fsyncSync));
    prolog.define('syncs(-)', () => count);
    t.deepEqual(prolog.once('rdf_transaction(rdf_assert(a, p, b)), syncs(N)'), { N: 1 });
    prolog.once('rdf_assert(a, p, c), rdf_assert(a, p, d)');
    t.is(count, 2);
  },
);

test('documents with one base share no blank node, and a reload keeps its names', (t) => {
  const prolog = createProlog({ program });
  const load = (graph, more = '') =>
    prolog.once(
      `load("_:x <urn:p> _:x .", [format(turtle), base_uri('urn:b'), graph(${graph})${more}])`,
    );
  const nodes = () => prolog.all('rdf(S, _, S, _)').map(({ S }) => S);
  load('g');
  load('g');
  t.deepEqual(nodes(), ['_:urn:b1']);
  load('h');
  load('h', ', multifile(true)');
  t.is(new Set(nodes()).size, 3);
});

test('RDF/XML documents that are read at once keep their blank nodes apart', async (t) => {
  const { prolog, reach } = pausable({
    program:
      ':- use_module(library(rdf)).\n:- dynamic node/2.\nkeep(Key, Goal, [rdf(S, _, _)], _) :- assertz(node(Key, S)), ( Goal, aggregate_all(count, node(Key, _), 1) -> pause ; true ).',
  });
  const element = '<rdf:Description rdf:nodeID="n"><rdf:value>1</rdf:value></rdf:Description>';
  const Text = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">${element}${element}</rdf:RDF>`;
  const read = 'open_string(Text, _In), process_rdf(stream(_In), keep(Key, Goal), [])';
  const finish = await reach(() => prolog.onceAsync(read, { Text, Key: 'slow', Goal: 'true' }));
  prolog.once(read, { Text, Key: 'quick', Goal: 'fail' });
  await finish();
  t.deepEqual(prolog.all('setof(_S, node(Key, _S), _Nodes), length(_Nodes, N)'), [
    { Key: 'quick', N: 1 },
    { Key: 'slow', N: 1 },
  ]);
  t.is(prolog.once('node(slow, _S), node(quick, _S)'), undefined);
});
