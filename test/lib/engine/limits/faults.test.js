// A fault gives an error, leaves no stream open, and leaves the data as they were.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import test from 'ava';
import { answers, COMMAND, createProlog, temporaryFolder } from '../../../support/prolog.js';

const PROGRAM = `
:- use_module(library(semweb/rdf_db)), use_module(library(semweb/turtle)).
:- use_module(library(semweb/rdf_http_plugin)), use_module(library(http/http_open)).
:- use_module(library(persistency)), use_module(library(prolog_stream)).
:- persistent stored(value:integer).

outcome(Goal, Outcome) :-
    findall(S, stream_property(S, mode(_)), Before),
    catch(( Goal, Ended = succeeded ), Ball, ( Ball = error(Formal, _) -> functor(Formal, Ended, _) ; Ended = Ball )),
    findall(S, ( stream_property(S, mode(_)), \\+ memberchk(S, Before) ), Left),
    Outcome = Ended-Left.

report(Goal) :- outcome(Goal, Outcome), writeq(Outcome), nl.
many_triples :- forall(between(1, 3000, N), ( atom_concat('http://e/', N, S), rdf_assert(S, 'http://e/p', S) )).
refuse(_, _) :- throw(refused).
refuse(_, _, _) :- throw(refused).
stream_read(_, Text) :- ( flag(reads, 0, 1) -> Text = "<http://e/a> <http://e/p> 1 .\\n" ; throw(refused) ).
stream_close(_).
`;
const folder = temporaryFolder({
  'program.pl': PROGRAM,
  'a.xml': '<a><b/></a>',
  'a.ttl': '<http://e/a> <http://e/p> 1 .',
  'a.rdf': `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><r:Bag r:about="http://e/a"/></r:RDF>`,
});

function inShell(script, goal) {
  const command = [process.execPath, COMMAND, '-g', goal, '-t', 'halt', 'program.pl'];
  return spawnSync('sh', ['-c', script, 'sh', ...command], { cwd: folder, encoding: 'utf8' });
}

/** A limit on the size of files makes writes fail as a full disk does. */
const onFullDisk = (goal) => inShell('ulimit -f 4; exec "$@"', goal);

test('a full disk is an error in each library that writes', (t) => {
  const goals = [
    'setup_call_cleanup(open(out, write, S), tab(S, 9000), close(S))',
    "rdf_save('out.rdf')",
    "rdf_save_db('out.db')",
    "rdf_save_turtle('out.ttl', [silent(true)])",
    '( findall(row(N), between(1, 9000, N), Rows), csv_write_file(out, Rows) )',
  ];
  const { stdout } = onFullDisk(`many_triples, maplist(report, [${goals.join()}])`);
  t.is(stdout, 'io_error-[]\n'.repeat(goals.length));
});

test('a file that cannot be flushed at halt gives a message and a failing status', (t) => {
  const { stderr, status } = onFullDisk('open(out, write, S), tab(S, 3000)');
  t.regex(stderr, /File too large/);
  t.is(status, 1);
});

test('after a full disk, a journal holds the facts that the program saw', (t) => {
  const count = 'aggregate_all(count, stored(_), Count), write(Count)';
  const fill =
    'catch(forall(between(1, inf, N), assert_stored(N)), error(io_error(_, _), _), true)';
  const { stdout } = onFullDisk(`db_attach(journal, []), ${fill}, ${count}`);
  t.true(Number(stdout) > 50);
  t.is(inShell('"$@"', `db_attach(journal, []), ${count}`).stdout, stdout);
});

test('a closed pipe ends the command without a stack trace', (t) => {
  const { stdout, stderr } = inShell('"$@" | head -n 1', 'repeat, writeln(a), fail');
  t.is(stdout, 'a\n');
  t.notRegex(stderr, /node:|\.cjs/);
});

test('halt/1 flushes all output, to a slow pipe and to files', (t) => {
  const goal = 'open(kept, write, S), write(S, last), tab(300000), halt(3)';
  t.is(inShell('"$@" | (sleep 1; wc -c)', goal).stdout.trim(), '300000');
  t.is(readFileSync(join(folder, 'kept'), 'utf8'), 'last');
});

for (const [about, goal] of [
  [
    'the XML parser',
    "setup_call_cleanup(open('a.xml', read, _In), ( new_sgml_parser(_P, []), sgml_parse(_P, [source(_In), call(begin, refuse)]) ), close(_In))",
  ],
  ['the Turtle parser', "rdf_process_turtle('a.ttl', refuse, [])"],
  ['the RDF/XML parser', "process_rdf('a.rdf', refuse, [])"],
  ['an RDF transaction', "rdf_transaction(( rdf_load('a.ttl'), refuse(_, _) ))"],
  ['a transaction', 'transaction(( assertz(fact(1)), refuse(_, _) ))'],
  [
    'a stream that rdf_load/2 reads',
    'setup_call_cleanup(open_prolog_stream(user, read, _In, []), rdf_load(stream(_In), [format(turtle), graph(g)]), close(_In))',
  ],
]) {
  test(`a call-back that throws in ${about} leaves nothing behind`, async (t) => {
    const prolog = createProlog({
      program: `${PROGRAM} :- dynamic fact/1. :- working_directory(_, '${folder}').`,
    });
    const query = `outcome((${goal}), X), \\+ rdf(_, _, _), \\+ fact(_)`;
    t.deepEqual(await answers(query, { prolog }), ['X = refused-[]']);
  });
}

test('a connection that drops in a document keeps the graph that was loaded before', async (t) => {
  const documents = ['<http://e/a> <http://e/p> "old" .\n', '<http://e/a> <http://e/p> "new" .\n'];
  const server = createServer((_, reply) => {
    reply.setHeader('content-type', 'text/turtle');
    if (documents.length === 2) reply.end(documents.shift());
    else reply.write(documents[0], () => reply.destroy());
  }).listen(0, '127.0.0.1');
  t.teardown(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const load = `rdf_load('http://127.0.0.1:${server.address().port}/a.ttl', [if(true)])`;
  const query = `${load}, outcome(${load}, _Error-Left), _Error \\== succeeded, rdf(_, _, X)`;
  t.deepEqual(await answers(query, { program: PROGRAM }), ['Left = [], X = literal(old)']);
});

test('a host function or output that throws is an error, and the instance goes on', (t) => {
  const fail = () => {
    throw new Error('out of order');
  };
  const prolog = createProlog({ stdout: fail });
  prolog.define('broken', fail);
  t.throws(() => prolog.once('broken'), { message: /out of order/ });
  t.throws(() => prolog.once('writeln(a)'), { message: /out of order/ });
  t.deepEqual(prolog.once('X is 1+1'), { X: 2 });
});
