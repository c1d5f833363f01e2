// Every library reaches files and the network through the same checks as open/3.
import { once } from 'node:events';
import { readdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import test from 'ava';
import { answers, createProlog, temporaryFolder } from '../../support/prolog.js';

const TRIPLE = '<http://e/a> <http://e/p> "secret" .\n';
const root = temporaryFolder({
  'out/a.pl': 'fact(secret).',
  'out/a.ttl': TRIPLE,
  'out/a.xml': '<a>secret</a>',
  'out/a.dtd': '<!ELEMENT a ANY><!ATTLIST a k CDATA "secret">',
  'out/a.csv': 'secret',
  'out/a.db': 'assert(stored(secret)).\n',
  'out/Manifest.ttl': `@prefix lib: <http://www.swi-prolog.org/rdf/library/> .
    <a.ttl> a lib:Ontology ; <http://purl.org/dc/terms/title> "secret" .`,
  'in/includes.pl': ":- include('../out/a.pl').",
  'in/doctype.xml': '<!DOCTYPE a SYSTEM "../out/a.dtd"><a/>',
  'in/entity.xml': '<!DOCTYPE a [<!ENTITY e SYSTEM "../out/a.csv">]><a>&e;</a>',
  'in/parameter.xml': '<!DOCTYPE a [<!ENTITY % e SYSTEM "../out/a.dtd">%e;]><a/>',
  'in/library/Manifest.ttl': `@prefix lib: <http://www.swi-prolog.org/rdf/library/> .
    <../../out/a.ttl> a lib:Ontology .`,
});
const [inside, outside] = [join(root, 'in'), join(root, 'out')];
symlinkSync('../out', join(inside, 'link'));

const program = `
:- working_directory(_, '${inside}').
:- use_module(library(semweb/rdf_db)), use_module(library(semweb/turtle)).
:- use_module(library(semweb/rdf_library)), use_module(library(semweb/rdf_http_plugin)).
:- use_module(library(semweb/rdf_persistency)), use_module(library(semweb/sparql_client)).
:- use_module(library(http/http_open)), use_module(library(persistency)).
:- use_module(library(yaml)), use_module(library(zlib)), use_module(library(crypto)).
:- persistent stored(value:atom).
`;
const confined = () => createProlog({ program, permissions: { read: [inside], write: [inside] } });

const reads = [
  "consult('../out/a'), fact(X)",
  "consult('link/a'), fact(X)",
  'consult(includes), fact(X)',
  "load_xml('../out/a.xml', X, [])",
  "load_xml('doctype.xml', X, [])",
  "load_xml('entity.xml', X, [system_entities(true)])",
  "load_xml('parameter.xml', X, [system_entities(true)])",
  "new_dtd(a, _D), load_dtd(_D, 'link/a.dtd'), dtd_property(_D, attribute(a, k, _, X))",
  "rdf_load('link/a.ttl'), rdf(_, _, X)",
  `rdf_load('file://${outside}/a.ttl'), rdf(_, _, X)`,
  'rdf_attach_library(library), rdf_load_library(a), rdf(_, _, X)',
  "rdf_attach_library('../out'), rdf_library_index(_, title(X))",
  "csv_read_file('../out/a.csv', X)",
  "yaml_read('../out/a.csv', X)",
  "db_attach('../out/a.db', []), stored(X)",
  "copy_file('../out/a.csv', copy), read_file_to_string(copy, X, []), delete_file(copy)",
  "phrase_from_file(sequence(_Codes), '../out/a.csv'), atom_codes(X, _Codes)",
];

for (const goal of reads) {
  test.serial(`a read list holds for ${goal.replace(root, '')}`, async (t) => {
    const helper = 'sequence([]) --> []. sequence([C|Cs]) --> [C], sequence(Cs).';
    const [free, bound] = [createProlog({ program }), confined()];
    for (const prolog of [free, bound]) prolog.consultText(helper);
    t.regex((await answers(goal, { prolog: free })).join(), /secret/);
    t.notRegex((await answers(goal, { prolog: bound })).join() + bound.stderr, /secret/);
  });
}

test.serial('a write list holds for each library that writes', async (t) => {
  const prolog = confined();
  const before = readdirSync(outside);
  for (const goal of [
    "tell('../out/new')",
    "rdf_save('../out/new')",
    "rdf_save_turtle('link/new', [])",
    "rdf_save_db('../out/new')",
    "rdf_attach_db('../out/new', [access(read_write)])",
    "csv_write_file('../out/new', [row(a)])",
    "gzopen('../out/new', write, _)",
    "db_attach('../out/new', []), assert_stored(a)",
    "make_directory_path('../out/new/deep')",
    "copy_file('includes.pl', '../out/new')",
    "delete_file('link/a.csv')",
    'tmp_file_stream(text, _, _)',
  ])
    t.regex((await answers(goal, { prolog })).join(), /^raises permission_error/, goal);
  t.deepEqual(readdirSync(outside), before);
});

test.serial('without the network permission, no library sends a request', async (t) => {
  let requests = 0;
  const server = createServer((_, reply) => reply.end(String(requests++))).listen(0, '127.0.0.1');
  t.teardown(() => server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/a.ttl`;
  const prolog = confined();
  for (const goal of [
    `http_open('${url}', _, [])`,
    `rdf_load('${url}')`,
    `rdf_read_turtle('${url}', _, [])`,
    `sparql_query('ASK {}', _, [endpoint('${url}')])`,
  ])
    t.regex((await answers(goal, { prolog })).join(), /^raises permission_error\(open,url/, goal);
  await answers(`load_xml(string('<!DOCTYPE a SYSTEM "${url}"><a/>'), _, [])`, { prolog });
  t.is(requests, 0);
});

test('by default a program writes no file, starts nothing and sees no environment', async (t) => {
  const prolog = createProlog({ permissions: undefined });
  for (const goal of [
    `open('${inside}/new', write, _)`,
    'shell(true)',
    'process_create(path(true), [], [])',
    "getenv('PATH', _)",
    "setenv('A', b)",
  ])
    t.regex((await answers(goal, { prolog })).join(), /^raises permission_error/, goal);
  const [expanded = ''] = await answers("expand_file_name('$PATH', X)", { prolog });
  t.false(expanded.includes(process.env.PATH));
});
