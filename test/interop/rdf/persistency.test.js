// library(semweb/rdf_persistency): nothing committed is lost, and nothing half done is seen.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { answers, COMMAND, createProlog, temporaryFolder } from '../../support/prolog.js';

const program = `
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_persistency)).
reopened(Folder, Quads) :-
    rdf_detach_db, rdf_reset_db, rdf_attach_db(Folder, [silent(true)]),
    findall(q(S, P, O, G), rdf(S, P, O, G), All), msort(All, Quads).
count(N) :- ( rdf(counter, is, literal(N)) -> true ; N = 0 ).
step(N) :-
    count(Last), N is Last + 1,
    rdf_transaction(( rdf_retractall(counter, _, _), rdf_assert(counter, is, literal(N)),
                      forall(between(1, 20, I), ( atom_concat(s, I, S), rdf_assert(S, p, literal(N)) )) )).
churn :-
    rdf_attach_db(db, [silent(true)]),
    repeat, step(N), format('~d~n', [N]), flush_output,
    N mod 5 =:= 0, rdf_flush_journals([]), fail.
`;

test('a store in format version 1 opens', async (t) => {
  const folder = temporaryFolder({
    'snapshot.jsonl': `{"format":"hornbeam-rdf","version":1,"epoch":1}
{"nodes":["a","p",{"value":"x","language":"en"},"g","b"],"add":[0,1,2,3,7,0,1,4,3,0],"graphs":[{"name":"g"}],"commit":true}\n`,
    'journal.jsonl': `{"format":"hornbeam-rdf","version":1,"epoch":1}
{"nodes":["a","p","b","g",{"value":[["f","1.5"],null,["c","[|]",2]],"datatype":"t"}],"remove":[0,1,2,3,0],"add":[0,1,4,3,0],"commit":true}\n`,
  });
  t.deepEqual(await answers(`reopened('${folder}', Q)`, { program }), [
    'Q = [q(a,p,literal(lang(en,x)),g:7),q(a,p,literal(type(t,[1.5])),g)]',
  ]);
});

test('a later format is refused, and left as it is', async (t) => {
  const text = '{"format":"hornbeam-rdf","version":2,"epoch":0}\n';
  const folder = temporaryFolder({ 'journal.jsonl': text });
  t.regex(
    (await answers(`reopened('${folder}', _)`, { program }))[0],
    /^raises domain_error\(rdf_db_file/,
  );
  t.is(readFileSync(join(folder, 'journal.jsonl'), 'utf8'), text);
});

test('dropped and transient graphs are gone after reopening', async (t) => {
  const folder = temporaryFolder();
  const goal = `reopened('${folder}', _), forall(member(_G, [g, h, i]), rdf_assert(a, p, b, _G)),
    rdf_persistency(h, false), rdf_assert(c, p, d, h), rdf_unload_graph(i), rdf_create_graph(j),
    reopened('${folder}', Q), findall(_N, rdf_graph(_N), Gs)`;
  t.deepEqual(await answers(goal, { program }), ['Q = [q(a,p,b,g)], Gs = [g,j]']);
});

test('a journal cut at any byte shows whole transactions, and takes more', (t) => {
  const folder = temporaryFolder();
  const prolog = createProlog({ program });
  prolog.once(
    `reopened(F, _), rdf_transaction((rdf_assert(a, p, literal(é)), rdf_assert(b, p, c))), rdf_detach_db`,
    { F: folder },
  );
  const journal = join(folder, 'journal.jsonl');
  const bytes = readFileSync(journal);
  for (let length = 0; length <= bytes.length; length++) {
    writeFileSync(journal, bytes.subarray(0, length));
    const { N } = prolog.once(
      'reopened(F, _), rdf_assert(x, p, y), reopened(F, _Q), length(_Q, N), rdf_detach_db',
      { F: folder },
    );
    t.is(N, length === bytes.length ? 3 : 1);
  }
});

test('a running process locks others out, and a killed one loses nothing', async (t) => {
  const folder = temporaryFolder({ 'churn.pl': program });
  const prolog = createProlog({ program });
  for (let round = 0; round < 3; round++) {
    const child = spawn(process.execPath, [COMMAND, '-g', 'churn', 'churn.pl'], { cwd: folder });
    const closed = once(child, 'close');
    let output = '';
    child.stdout.on('data', (text) => (output += text));
    while (output.split('\n').length < 8 + round) await once(child.stdout, 'data');
    const refusal = await answers(`reopened('${folder}/db', _)`, { prolog });
    child.kill('SIGKILL');
    await closed;
    t.deepEqual(refusal, [`raises permission_error(lock,rdf_db,'${folder}/db')`]);
    const { N, Size } = prolog.once(
      `reopened('${folder}/db', _Q), length(_Q, Size), count(N), rdf_detach_db`,
    );
    t.true(N >= Number(output.trimEnd().split('\n').at(-1)));
    t.is(Size, 20 * N + 1);
  }
});
