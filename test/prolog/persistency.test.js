import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { pausable } from '../support/pausing.js';
import { answers, COMMAND, createProlog, runCommand, temporaryFolder } from '../support/prolog.js';

const program = ':- use_module(library(persistency)).\n:- persistent fact(key:atom, value:any).';
// As swipl writes it.
const JOURNAL = `created(1700000000.5).
assert(fact(a,"é\\n")).
asserta(fact(b,f(A,A))).
assert(fact(c,1)).
assert(fact(c,2)).
assert(fact(d,3)).
retract(fact(d,3)).
retractall(fact(c,_),2).
`;

function journal(content) {
  const file = join(temporaryFolder(content === undefined ? {} : { db: content }), 'db');
  return {
    file,
    records: () => readFileSync(file, 'utf8').replace(/^created\(.*\n/, ''),
    ask: (query, prolog = createProlog({ program })) =>
      answers(`db_attach('${file}', []), ${query}`, { prolog }),
  };
}

test('a journal is replayed', async (t) => {
  t.deepEqual(await journal(JOURNAL).ask('fact(K, V)'), [
    'K = b, V = f(_A,_A)',
    'K = a, V = "é\\n"',
  ]);
});

test('changes are logged as swipl logs them', async (t) => {
  const { ask, records } = journal();
  await ask(`assert_fact(a, "é\\n"), asserta_fact(b, f(X, X)), assert_fact(c, 1), assert_fact(c, 2),
    assert_fact(d, 3), retract_fact(d, _), retractall_fact(c, _), retractall_fact(z, _)`);
  t.is(records(), JOURNAL.replace(/.*\n/, ''));
});

test('a journal cut at any byte of its last record loads and goes on', async (t) => {
  const last = Buffer.from("assert(fact('é. x',1.5)).\n");
  const prolog = createProlog({ program });
  for (let size = 0; size <= last.length; size++) {
    const { ask } = journal(Buffer.concat([Buffer.from(JOURNAL), last.subarray(0, size)]));
    const found = await ask(
      'assert_fact(z, 0), db_sync(reload), findall(_K, fact(_K, _), Keys), db_detach',
      prolog,
    );
    t.deepEqual(found, [size < last.length - 1 ? 'Keys = [b,a,z]' : "Keys = [b,a,'é. x',z]"]);
  }
  t.is(prolog.stderr, '');
});

test('damage before the last line is an error, and the file is left alone', async (t) => {
  const { ask, records } = journal(JOURNAL.replace('fact(c,1)', 'fact(c 1)'));
  const before = records();
  t.deepEqual(await ask('assert_fact(z, 0)'), ['raises syntax_error(operator_expected)']);
  t.is(records(), before);
});

test('garbage is collected', async (t) => {
  const { ask, records } = journal(JOURNAL);
  await ask('db_sync(gc), assert_fact(z, 0)');
  t.is(records(), 'assert(fact(b,f(A,A))).\nassert(fact(a,"é\\n")).\nassert(fact(z,0)).\n');
});

test('db_sync(update) follows another writer, across a rewrite too', async (t) => {
  const { ask } = journal(JOURNAL);
  const reader = createProlog({ program });
  const keys = () => ask('db_sync(update), findall(_K, fact(_K, _), Keys)', reader);
  await keys();
  await ask('assert_fact(y, 0)');
  t.deepEqual(await keys(), ['Keys = [b,a,y]']);
  await ask('retract_fact(a, _), db_sync(gc(always))');
  t.deepEqual(await keys(), ['Keys = [b,y]']);
});

test('a value of the wrong type, or one that cannot be read back, changes nothing', async (t) => {
  const { ask } = journal();
  t.deepEqual(await ask('assert_fact(1, 1)'), ['raises type_error(atom,1)']);
  const query =
    'current_output(_S), catch(assert_fact(a, f(_S)), error(type_error(T, _), _), true), \\+ fact(_, _)';
  t.deepEqual(await ask(query), ['T = persistent_term']);
});

test('only a transaction that commits reaches the journal', async (t) => {
  const { ask, records } = journal();
  await ask(`assert_fact(a, 1), snapshot(retract_fact(a, _)), \\+ transaction((assert_fact(b, 2), fail)),
    transaction((assert_fact(c, 3), asserta_fact(d, 4), retract_fact(c, _), retractall_fact(a, _)))`);
  t.is(records(), 'assert(fact(a,1)).\nasserta(fact(d,4)).\nretract(fact(a,1)).\n');
});

test('a transaction survives what another query does to the journal meanwhile', async (t) => {
  const { ask } = journal();
  const { prolog, reach } = pausable({ program });
  await ask('assert_fact(a, 1)', prolog);
  const finish = await reach(() =>
    prolog.onceAsync('transaction((retractall_fact(_, _), pause)), transaction(assert_fact(b, 2))'),
  );
  prolog.once('retract_fact(a, _), assert_fact(a, 1), db_sync(gc(always))');
  await finish();
  for (const instance of [prolog, undefined])
    t.deepEqual(await ask('fact(K, _)', instance), ['K = a', 'K = b']);
});

test('a rewrite loses nothing that other queries add meanwhile', async (t) => {
  const { ask } = journal();
  const prolog = createProlog({ program });
  await ask('forall(between(1, 2000, _I), assert_fact(a, _I))', prolog);
  await Promise.all([
    prolog.onceAsync('db_sync(gc(always))'),
    prolog.onceAsync('forall(between(1, 20, _I), (assert_fact(b, _I), sleep(0.001)))'),
  ]);
  t.deepEqual(await ask('aggregate_all(count, fact(_, _), N)'), ['N = 2020']);
});

test('a rewrite loses nothing of another writer, before or after it', async (t) => {
  const { ask } = journal();
  const [one, other] = [createProlog({ program }), createProlog({ program })];
  await ask('assert_fact(a, 1)', one);
  await ask('assert_fact(b, 1)', other);
  await ask('db_sync(gc(always))', one);
  await ask('assert_fact(c, 1)', other);
  t.deepEqual(await ask('fact(K, _)'), ['K = a', 'K = b', 'K = c']);
});

for (const [about, change] of Object.entries({
  directly: 'retract_fact(a, _), assert_fact(b, 1)',
  'in a transaction': 'transaction((retract_fact(a, _), assert_fact(b, 1)))',
})) {
  test(`a rewrite loses nothing that a parked load has changed ${about}`, async (t) => {
    const { ask, records } = journal();
    const { prolog, reach } = pausable({ program });
    await ask('assert_fact(a, 1)', prolog);
    const finish = await reach(() => prolog.consultTextAsync(`:- ${change}, pause.`));
    prolog.once('db_sync(gc(always))');
    await finish();
    t.deepEqual(await ask('fact(K, _)'), ['K = b']);
    prolog.once('db_sync(gc(always))');
    t.is(records(), 'assert(fact(b,1)).\n');
  });
}

test('a load may rewrite the journal that it has changed', (t) => {
  const { file, records } = journal(JOURNAL);
  createProlog({ program }).consultText(
    `:- db_attach('${file}', []), retractall_fact(_, _), assert_fact(z, 0), db_sync(gc).`,
  );
  t.is(records(), 'assert(fact(z,0)).\n');
});

function command(file, sync, goal) {
  const script = join(temporaryFolder({ 'p.pl': program }), 'p.pl');
  return ['-g', `db_attach('${file}', [sync(${sync})]), ${goal}`, '-t', 'halt', script];
}

test('a rewrite loses nothing that another process has yet to flush', async (t) => {
  const { ask, file, records } = journal(JOURNAL);
  const goal = 'assert_fact(z, 0), writeln(held), flush_output, read(_)';
  const child = spawn(process.execPath, [COMMAND, ...command(file, 'none', goal)]);
  await once(child.stdout, 'data');
  await ask('db_sync(gc(always))');
  child.stdin.end('go.\n');
  await once(child, 'exit');
  t.deepEqual(await ask('db_sync(gc(always)), fact(K, _)'), ['K = b', 'K = a', 'K = z']);
  t.notRegex(records(), /retract/);
});

test('processes that write and rewrite at once lose nothing', async (t) => {
  const { ask, file } = journal();
  const goal = (key) => `forall(between(1, 60, I), (assert_fact(${key}, I), db_sync(gc(always))))`;
  await Promise.all(['a', 'b'].map((key) => runCommand(command(file, 'flush', goal(key)))));
  t.deepEqual(await ask('aggregate_all(count, fact(_, _), N)'), ['N = 120']);
});

test('a journal works where no lock can be made', async (t) => {
  const { file, records } = journal(JOURNAL);
  const goal = 'retractall_fact(_, _), assert_fact(z, 0), db_sync(gc)';
  await runCommand(command(file, 'flush', goal), { env: { TMPDIR: file } });
  t.is(records(), 'assert(fact(z,0)).\n');
});

test('the records of a parked load are not read a second time', async (t) => {
  const { ask } = journal();
  const { prolog, reach } = pausable({ program });
  await ask('true', prolog);
  const finish = await reach(() => prolog.consultTextAsync(':- assert_fact(a, 1), pause.'));
  for (const What of ['reload', 'update'])
    t.throws(() => prolog.once('db_sync(What)', { What }), { message: /still running/ });
  await finish();
  t.deepEqual(await ask('fact(K, _) ; db_sync(reload), fact(K, _)', prolog), ['K = a', 'K = a']);
});
