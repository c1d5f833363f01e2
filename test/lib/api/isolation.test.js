import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as delay } from 'node:timers/promises';
import test from 'ava';
import { pausable } from '../../support/pausing.js';
import { createProlog } from '../../support/prolog.js';

const program = ':- thread_local note/1.  notes(L) :- findall(X, note(X), L).';
const notes = (prolog) => prolog.once('notes(L)').L;

/** @type {[about: string, change: string, look: string, before: unknown, after: unknown][]} */
const changes = [
  ['a global', 'nb_setval(k, f(new))', 'nb_getval(k, f(X))', 'old', 'new'],
  [
    'a part of a global',
    'nb_getval(k, _T), nb_setarg(1, _T, new)',
    'nb_getval(k, f(X))',
    'old',
    'new',
  ],
  ['a removed global', 'nb_delete(k)', 'findall(k, nb_current(k, _), X)', ['k'], []],
  ['a clause', 'asserta(note(0)), retract(note(1))', 'notes(X)', [1, 2], [0, 2]],
  [
    'a flag',
    'set_prolog_flag(prefer_rationals, true)',
    '_Y is 1/2, term_to_atom(_Y, X)',
    '0.5',
    '1r2',
  ],
  [
    'a style check',
    'style_check(-singleton)',
    '( style_check(?(singleton)) -> X = on ; X = off )',
    'on',
    'off',
  ],
];
for (const [about, change, look, before, after] of changes)
  test(`${about} is hidden while its query runs, and from those that began before its end`, async (t) => {
    const { prolog, reach } = pausable({ program });
    prolog.once('nb_setval(k, f(old)), assertz(note(1)), assertz(note(2))');
    const finishWriter = await reach(() => prolog.onceAsync(`${change}, pause, (${look})`));
    const finishReader = await reach(() => prolog.onceAsync(`pause, (${look})`));
    t.deepEqual(prolog.once(look).X, before);
    t.deepEqual((await finishWriter()).X, after);
    t.deepEqual((await finishReader()).X, before);
    t.deepEqual(prolog.once(look).X, after);
  });

test('added thread_local clauses add up, and a query that retracts leaves its own', async (t) => {
  const { prolog, reach } = pausable({ program });
  const overlap = async (...goals) => {
    const finishers = [];
    for (const goal of goals) finishers.push(await reach(() => prolog.onceAsync(`${goal}, pause`)));
    for (const finish of finishers) await finish();
    return notes(prolog);
  };
  const login = (user) => `retractall(note(_)), assertz(note(${user}))`;
  t.deepEqual(await overlap(login('ada'), login('bob')), ['bob']);
  t.deepEqual(await overlap('assertz(note(z))', 'asserta(note(a))'), ['a', 'bob', 'z']);
});

test('a load that fails leaves the thread_local clauses as they were', (t) => {
  const prolog = createProlog();
  prolog.consultText(`${program} note(1).`, { name: 'notes' });
  t.throws(() => prolog.consultText(`${program} note(2). a b.`, { name: 'notes' }));
  t.deepEqual(notes(prolog), [1]);
});

test('a synchronous query inside a defined predicate is a part of its caller', async (t) => {
  const prolog = createProlog();
  prolog.define('inner(-)', () => prolog.once('with_mutex(m, nb_getval(k, X))').X);
  t.deepEqual(await prolog.onceAsync('nb_setval(k, 1), with_mutex(m, inner(X))'), { X: 1 });
});

test('queries that overlap get the replies of their own threads', async (t) => {
  const prolog = createProlog();
  const goal = `thread_self(_Me), thread_create((sleep(Wait), thread_send_message(_Me, Wait)), _T),
    thread_get_message(X), thread_join(_T)`;
  const answers = await Promise.all([0.05, 0.01].map((Wait) => prolog.onceAsync(goal, { Wait })));
  t.deepEqual(answers, [{ X: 0.05 }, { X: 0.01 }]);
  t.deepEqual(prolog.once('thread_self(X)'), { X: 'main' });
});

test('a synchronous query lets the holder of a mutex finish, or says why it cannot', async (t) => {
  const { prolog, reach } = pausable({ program: ':- dynamic done/0.' });
  const holder = prolog.onceAsync('with_mutex(m, (sleep(0.02), assertz(done)))');
  t.truthy(prolog.once('with_mutex(m, done)'));
  t.truthy(await holder);
  const finish = await reach(() => prolog.onceAsync('with_mutex(m, pause)'));
  t.throws(() => prolog.once('with_mutex(m, true)'), {
    message: /waits for mutex m.*synchronous/s,
  });
  t.truthy(await finish());
});

test('a query between its answers keeps its mutex, and one that is stopped does not', async (t) => {
  const prolog = createProlog({ program: ':- dynamic done/0.' });
  const holder = prolog.query('mutex_lock(m), member(_, [1, 2])');
  holder.next();
  const waiter = prolog.onceAsync('with_mutex(m, done)');
  await delay(20);
  prolog.once('assertz(done)');
  holder.return();
  t.truthy(await waiter);
  t.throws(() => prolog.once('mutex_lock(m), repeat, fail', {}, { timeout: 5 }));
  t.truthy(prolog.once('mutex_trylock(m)'));
});

test('gensym/2 goes on after a time-out', (t) => {
  const prolog = createProlog();
  const next = () => Number(prolog.once('gensym(n, X)').X.slice(1));
  for (let round = 0, last = next(); round < 30; round++) {
    t.throws(() => prolog.once('repeat, gensym(n, _), fail', {}, { timeout: 2 }));
    t.true(last < (last = next()));
  }
});

test('a query keeps its asynchronous context across waits', async (t) => {
  const [prolog, storage] = [createProlog(), new AsyncLocalStorage()];
  prolog.define('request(-)', () => storage.getStore());
  const ask = (id) =>
    storage.run(id, () => prolog.onceAsync('with_mutex(m, sleep(0.01)), request(X)'));
  t.deepEqual(await Promise.all([1, 2, 3].map(ask)), [{ X: 1 }, { X: 2 }, { X: 3 }]);
});
