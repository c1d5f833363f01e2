import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import test from 'ava';
import { Prolog } from '../../../dist/index.js';
import { createProlog, temporaryFolder } from '../../support/prolog.js';

const program = `
:- dynamic done/1.
spin :- catch((repeat, fail), _, spin).
breed :- thread_create(breed, _, [detached(true)]).

% Returns once the thread is inside its call_cleanup/2.
guarded_thread(Goal, Cleanup, Options) :-
    message_queue_create(Queue),
    thread_create(call_cleanup((thread_send_message(Queue, in), Goal), Cleanup), _, Options),
    thread_get_message(Queue, in).
`;

async function until(condition) {
  while (!condition()) await delay(5);
}

const statusOf = (prolog) => prolog.once('thread_join(w, X)').X.args[0];

test('threads run inside a synchronous query, and on the event loop after it', async (t) => {
  const prolog = createProlog({ program });
  prolog.define('later(-)', () => delay(1, 'late'));
  prolog.once(
    'thread_create((assertz(done(1)), later(_X), assertz(done(_X))), _), once((repeat, done(1)))',
  );
  await until(() => prolog.once('done(late)'));
  t.deepEqual(prolog.all('done(X)'), [{ X: 1 }, { X: 'late' }]);
});

test('threads run while the host makes only short synchronous queries', (t) => {
  const prolog = createProlog({ program });
  prolog.once('thread_create((sleep(0.01), assertz(done(1))), _)');
  while (prolog.once('done(_)') === undefined);
  t.deepEqual(prolog.all('done(X)'), [{ X: 1 }]);
});

test('a busy thread lets the event loop run', async (t) => {
  const prolog = createProlog({ program });
  prolog.once('thread_create(spin, _, [alias(w)])');
  await delay(20);
  t.truthy(prolog.once('thread_property(w, status(running))'));
  prolog.close();
});

for (const method of ['once', 'onceAsync'])
  test(`${method} reports a deadlock, and the instance goes on`, async (t) => {
    const prolog = createProlog();
    const goal = 'thread_create(thread_get_message(_), _, [alias(w)]), thread_join(w)';
    await t.throwsAsync(async () => prolog[method](goal), {
      message: /Deadlock: thread main waits for the end of w; thread w waits for a message in w/,
    });
    t.truthy(prolog.once('thread_send_message(w, go), thread_join(w)'));
  });

test('a query that is about to start can end a wait', async (t) => {
  const prolog = createProlog();
  const receiver = prolog.onceAsync('thread_get_message(main, X)');
  await prolog.onceAsync('thread_send_message(main, hello)');
  t.deepEqual(await receiver, { X: 'hello' });
});

const ended = (prolog) =>
  until(() => prolog.once('\\+ (thread_property(_T, status(running)), _T == w)'));

function startsWithin(prolog, work, timeout) {
  try {
    return prolog.once(`thread_create(${work}, _, [alias(w)])`, {}, { timeout });
  } catch (error) {
    if (error.term !== 'time_limit_exceeded') throw error;
    return false;
  }
}

for (const work of ['spin', 'sleep(1000)', 'thread_get_message(_)']) {
  test(`the time-out of a query ends its thread in ${work}`, async (t) => {
    const prolog = createProlog({ program });
    // The query itself must end in time, however slow the machine.
    for (let timeout = 100; !startsWithin(prolog, work, timeout); timeout *= 2) {
      await ended(prolog);
      prolog.once('catch(thread_join(w, _), error(existence_error(_, _), _), true)');
    }
    await ended(prolog);
    t.is(statusOf(prolog), 'time_limit_exceeded');
  });

  test(`the signal of a query ends its thread in ${work}`, async (t) => {
    const [prolog, controller] = [createProlog({ program }), new AbortController()];
    const start = `guarded_thread(${work}, assertz(done(1)), [alias(w)])`;
    prolog.once(start, {}, { signal: controller.signal });
    controller.abort();
    await ended(prolog);
    t.is(statusOf(prolog), '$aborted');
    t.truthy(prolog.once('done(1)'));
  });
}

test('a query and its threads share their inferences', async (t) => {
  const prolog = createProlog({ program });
  await t.throwsAsync(prolog.onceAsync('breed, sleep(1000)', {}, { inferences: 5000 }), {
    message: 'Inference limit exceeded',
  });
  await until(() => prolog.once('statistics(threads, 1)'));
});

test('a clean-up after an exception can wait for a promise', async (t) => {
  const prolog = createProlog({ program });
  prolog.define('later(-)', () => delay(1, 'late'));
  const goal = 'catch(call_cleanup(throw(x), (later(_X), assertz(done(_X)))), x, done(X))';
  t.deepEqual(await prolog.onceAsync(goal), { X: 'late' });
});

test('a thread has the permissions of its instance', (t) => {
  const goal = 'thread_create(shell(true), _T), thread_join(_T, exception(error(X, _)))';
  t.is(new Prolog().once(goal).X.name, 'permission_error');
});

test('halt/1 in a thread ends the query that started it', (t) => {
  t.throws(() => createProlog().once('thread_create(halt(3), _), sleep(1000)'), {
    message: /halt\(3\)/,
  });
});

test('close() ends threads, queries, streams and child processes', async (t) => {
  const File = join(temporaryFolder(), 'log');
  const prolog = createProlog({ program });
  const { Pid } = prolog.once(
    `open(File, write, _, [alias(log)]),
    guarded_thread(spin, write(log, cleaned), [at_exit(write(log, ' left'))]),
    guarded_thread(sleep(1000), spin, []),
    process_create(path(node), ['-e', 'setInterval(() => {}, 1000)'], [process(Pid)])`,
    { File },
  );
  const query = prolog.onceAsync('sleep(1000)');
  prolog[Symbol.dispose]();
  t.is(readFileSync(File, 'utf8'), 'cleaned left');
  await t.throwsAsync(query, { message: 'The Prolog instance is closed' });
  t.throws(() => prolog.once('true'), { message: 'The Prolog instance is closed' });
  t.notThrows(() => prolog.close());
  await until(() => {
    try {
      return !process.kill(Pid, 0);
    } catch {
      return true;
    }
  });
});
