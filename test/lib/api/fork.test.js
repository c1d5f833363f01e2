import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { pausable } from '../../support/pausing.js';
import { createProlog, temporaryFolder } from '../../support/prolog.js';

/** @type {[about: string, program: string, look: string, change: string, before: unknown, after: unknown][]} */
const kinds = [
  [
    'listeners',
    ':- dynamic p/0. no(_, _) :- fail. :- prolog_listen(p/0, no).',
    'ignore(assertz(p)), ( p -> X = added ; X = refused )',
    'prolog_unlisten(p/0, no)',
    'refused',
    'added',
  ],
  [
    'clauses',
    ':- dynamic p/1. p(1). p(2). q(X) :- p(X).',
    'findall(_Y, q(_Y), X)',
    'retract(p(1))',
    [1, 2],
    [2],
  ],
  [
    'imported rules',
    ':- module(m, [p/1]). :- dynamic q/1. p(X), q(Y) => X = Y. p(X) => X = no.',
    'p(X)',
    'assertz(m:q(yes))',
    'no',
    'yes',
  ],
  [
    'thread_local clauses',
    ':- thread_local p/1. p(1).',
    'findall(_Y, p(_Y), X)',
    'assertz(p(2))',
    [1],
    [1, 2],
  ],
  [
    'tables',
    ':- dynamic e/1 as incremental. :- table t/1 as incremental. e(1). t(X) :- t(X) ; e(X).',
    'setof(_Y, t(_Y), X)',
    'assertz(e(2))',
    [1],
    [1, 2],
  ],
  ['operators', ':- op(700, xfx, is_a).', 'current_op(X, _, is_a)', 'op(200, xfx, is_a)', 700, 200],
  [
    'flags',
    ':- create_prolog_flag(f, 1, []).',
    'current_prolog_flag(f, X)',
    'set_prolog_flag(f, 2)',
    1,
    2,
  ],
  [
    'the flags of a module',
    '',
    'term_to_atom(X, \'"a"\')',
    'set_prolog_flag(double_quotes, codes)',
    'a',
    [97],
  ],
  [
    'globals',
    ':- nb_setval(k, f(1)).',
    'nb_getval(k, f(X))',
    'nb_getval(k, _T), nb_setarg(1, _T, 2)',
    1,
    2,
  ],
  ['counters', ':- flag(k, _, 1).', 'get_flag(k, X)', 'flag(k, _, 2)', 1, 2],
  [
    'records',
    ':- recordz(k, 1).',
    'findall(_Y, recorded(k, _Y), X)',
    'recorded(k, _, _R), erase(_R)',
    [1],
    [],
  ],
  [
    'a clause that a fact refers to',
    ':- assertz(p(1), R), assertz(ref(f(R))).',
    'findall(_Y, p(_Y), X)',
    'ref(f(_R)), erase(_R)',
    [1],
    [],
  ],
  [
    'a trie in a fact',
    ':- trie_new(T), trie_insert(T, k, 1), assertz(t(T)).',
    't(_T), trie_lookup(_T, k, X)',
    't(_T), trie_update(_T, k, 2)',
    1,
    2,
  ],
  [
    'queues',
    ':- message_queue_create(q), thread_send_message(q, 1).',
    'message_queue_property(q, size(X))',
    'thread_get_message(q, 1)',
    1,
    0,
  ],
  [
    'wrappers',
    'p(1). :- wrap_predicate(p(X), w, _, X = 2).',
    'p(X)',
    'unwrap_predicate(p/1, w)',
    2,
    1,
  ],
  [
    'constraints',
    ':- use_module(library(clpfd)). :- dynamic top/1. top(3). p(X) :- top(T), X #> 1, X #< T, label([X]).',
    'findall(_Y, p(_Y), X)',
    'asserta(top(4))',
    [2],
    [2, 3, 2],
  ],
  [
    'triples',
    ':- use_module(library(semweb/rdf_db)). :- rdf_assert(a, p, b).',
    'findall(_O, rdf(a, p, _O), X)',
    'rdf_assert(a, p, c), rdf_retractall(a, p, b)',
    ['b'],
    ['c'],
  ],
  [
    'prefixes',
    ":- use_module(library(semweb/rdf_db)). :- rdf_register_prefix(ex, 'a#').",
    'rdf_current_prefix(ex, X)',
    "rdf_register_prefix(ex, 'b#', [force(true)])",
    'a#',
    'b#',
  ],
  [
    'files in memory',
    '',
    'read_file_to_string(note, X, [])',
    'open(note, update, _S), write(_S, n), close(_S)',
    'old',
    'nld',
  ],
  [
    'the working directory',
    ':- make_directory(sub), working_directory(_, sub).',
    'working_directory(X, X)',
    "working_directory(_, '..')",
    '/sub/',
    '/',
  ],
];
for (const [about, program, look, change, before, after] of kinds)
  test(`a fork has its own ${about}`, (t) => {
    const original = createProlog({ program, files: { note: 'old' } });
    const seenBy = (...instances) => instances.map((prolog) => prolog.once(look).X);
    t.deepEqual(seenBy(original), [before]);
    const [changed, unused] = [original.fork(), original.fork().fork()];
    t.truthy(changed.once(change));
    t.deepEqual(seenBy(original, changed, changed.fork()), [before, after, after]);
    t.truthy(original.once(change));
    t.deepEqual(seenBy(unused, original, original.fork()), [before, after, after]);
  });

test('a fork reloads a text, and hot code follows', (t) => {
  const original = createProlog();
  original.consultText('p(1). hot(X) :- forall(between(1, 5000, _), p(_)), p(X).', {
    name: 'rules',
  });
  original.define('double(+, -)', (n) => n * 2);
  original.once('hot(_)');
  const fork = original.fork();
  fork.consultText('p(2). hot(X) :- p(Y), double(Y, X).', { name: 'rules' });
  t.deepEqual([fork.all('hot(X)'), original.all('hot(X)')], [[{ X: 4 }], [{ X: 1 }]]);
});

test('a fork has nothing of the queries that are running', async (t) => {
  const { prolog, reach } = pausable({
    program: ':- dynamic p/1. :- thread_local q/1. p(1). q(1).',
  });
  const finishLoad = await reach(() => prolog.consultTextAsync('loaded. :- pause.'));
  const finish = await reach(() =>
    prolog.onceAsync(
      'retract(q(1)), with_mutex(m, transaction((retract(p(1)), assertz(p(2)), pause)))',
    ),
  );
  const fork = prolog.fork();
  await Promise.all([finish(), finishLoad()]);
  t.deepEqual(fork.all('with_mutex(m, true), \\+ current_predicate(loaded/0), p(P), q(Q)'), [
    { P: 1, Q: 1 },
  ]);
  t.deepEqual(prolog.fork().all('loaded, p(P)'), [{ P: 2 }]);
});

test('a fork takes options, and otherwise keeps the limits and permissions', (t) => {
  let printed = '';
  const original = createProlog({ permissions: { read: false }, limits: { inferences: 10_000 } });
  const fork = original.fork({ stdout: (text) => (printed += text) });
  fork.once('write(own)');
  t.deepEqual([printed, original.stdout], ['own', '']);
  t.throws(() => fork.once('repeat, fail'), { message: 'Inference limit exceeded' });
  t.throws(() => fork.once('open(notes, read, _)'), { message: /permission/ });
  t.throws(() => original.fork({ tier: 'mixed' }), { instanceOf: TypeError });
  t.not(fork.once('X is random(1 << 52)').X, original.once('X is random(1 << 52)').X);
  fork.close();
  t.truthy(original.once('true'));
});

test('an open stream stays with the original', (t) => {
  const program = ':- open(log, write, S), assertz(log(S)).';
  const original = createProlog({ program, files: {} });
  t.throws(() => original.fork().once('log(S), nl(S)'), { message: /does not exist/ });
  t.truthy(original.once('log(S), nl(S)'));
});

test('an instance that keeps a journal cannot be forked', (t) => {
  const Folder = temporaryFolder();
  for (const [goal, message] of [
    [
      "use_module(library(persistency)), atom_concat(Folder, '/db', _F), db_attach(_F, [])",
      /db_attach/,
    ],
    [
      "use_module(library(semweb/rdf_persistency)), atom_concat(Folder, '/rdf', _F), rdf_attach_db(_F, [])",
      /forked while/,
    ],
  ]) {
    const prolog = createProlog();
    prolog.once(goal, { Folder });
    t.throws(() => prolog.fork(), { message });
    prolog.close();
  }
});

test('an instance with every library can be forked', (t) => {
  const folder = join(import.meta.dirname, '../../../prolog/library');
  const original = createProlog();
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.pl')))
    original.once('use_module(library(Name), [])', { Name: file.slice(0, -3) });
  const census =
    'findall(_M:_P, (current_module(_M), current_predicate(_M:_P)), _All), length(_All, X)';
  const fork = original.fork();
  t.deepEqual(fork.once(census), original.once(census));
  t.deepEqual(fork.once('load_html(string("<p>a&amp;b"), [element(p, _, X)], [])'), { X: ['a&b'] });
});
