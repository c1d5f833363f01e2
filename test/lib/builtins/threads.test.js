// Expected values are SWI-Prolog's, except under "unlike SWI-Prolog".
import test from 'ava';
import { cases, createProlog, runCommand, temporaryFolder } from '../../support/prolog.js';

const program = `
:- use_module(library(thread)).
:- use_module(library(thread_pool)).
:- use_module(library(time)).
:- thread_local note/1.
:- dynamic seen/1, ready/1.

status(Goal, Status) :- thread_create(Goal, Id), thread_join(Id, Status).
elsewhere(Template, Goal, Copy) :-
    message_queue_create(Queue),
    status(( Goal, thread_send_message(Queue, Template) ), true),
    thread_get_message(Queue, Copy).
started(Goal, Id) :-
    message_queue_create(Queue),
    thread_create(( thread_send_message(Queue, go), Goal ), Id),
    thread_get_message(Queue, go).
drain(Queue, [Message|Rest]) :- thread_get_message(Queue, Message, [timeout(0)]), !, drain(Queue, Rest).
drain(_, []).
all_seen(List) :- findall(X, retract(seen(X)), List).
spin :- spin.
% Fails if the machine was too slow for all to fall asleep within one step.
wake_order(Lengths, Step, Order) :-
    get_time(Start),
    findall(Id, ( member(N, Lengths), Seconds is N*Step, started((sleep(Seconds), assertz(seen(N))), Id) ), Ids),
    status(true, _),
    get_time(End),
    maplist(thread_join, Ids),
    all_seen(Order),
    End - Start < Step.
meet(Mine, Theirs) :- thread_send_message(Theirs, here), thread_get_message(Mine, here).
alone :- \\+ ( thread_property(Thread, status(_)), Thread \\== main ).
`;

cases(
  'threads:',
  [
    [
      'join tells how a goal ended',
      'maplist(status, [true, fail, throw(x), catch(thread_exit(y), _, true), abort], X)',
      ["X = [true,false,exception(x),exited(y),exception('$aborted')]"],
    ],
    [
      'join/1 wants success',
      'thread_create(fail, _T, [alias(w)]), thread_join(_T)',
      ['raises thread_error(w,false)'],
    ],
    ['nobody joins itself', 'thread_join(main, _)', ['raises permission_error(join,thread,main)']],
    [
      'a joined thread is gone',
      'thread_create(true, _, [alias(w)]), thread_join(w), thread_join(w)',
      ['raises existence_error(thread,w)'],
    ],
    [
      'an alias is not also a queue',
      'message_queue_create(taken), thread_create(true, _, [alias(taken)])',
      ['raises permission_error(create,thread,taken)'],
    ],
    ['a goal must be callable', 'thread_create(1, _)', ['raises type_error(callable,1)']],
    [
      'a thread has a number',
      'elsewhere(_A-_B, (thread_self(_A), thread_property(_A, id(_N)), thread_property(_N, status(_B))), _-X)',
      ['X = running'],
    ],
    [
      'exit hooks run from the latest on',
      'thread_create(thread_at_exit(assertz(seen(1))), _T, [at_exit(assertz(seen(2)))]), thread_join(_T), all_seen(X)',
      ['X = [1,2]'],
    ],
    [
      'a stack limit is its own',
      'thread_create(length(_, 1000000), _T, [stack_limit(100000)]), thread_join(_T, exception(error(resource_error(_), _))), length(_, 1000000)',
      ['true'],
    ],
    [
      'a busy thread lets others run',
      'started(spin, _T), elsewhere(1, true, X), thread_signal(_T, throw(x)), thread_join(_T, Y)',
      ['X = 1, Y = exception(x)'],
    ],
    [
      'a busy query lets threads run',
      'thread_create(assertz(ready(a)), _T), once((repeat, retract(ready(X)))), thread_join(_T)',
      ['X = a'],
    ],
    [
      'sleepers wake in order of time',
      'between(0, inf, _Try), _Step is 0.02 * 2**_Try, wake_order([3,1,4,2], _Step, X), !',
      ['X = [1,2,3,4]'],
    ],
    [
      'a signal waits for the end of a set-up',
      'message_queue_create(_Q), thread_create(setup_call_cleanup((thread_send_message(_Q, in), sleep(0.05), assertz(seen(setup))), sleep(100), assertz(seen(cleanup))), _T), thread_get_message(_Q, in), thread_signal(_T, throw(x)), thread_join(_T, Y), all_seen(X)',
      ['Y = exception(x), X = [setup,cleanup]'],
    ],
    [
      'signals can be listed and removed',
      'sig_atomic((thread_signal(main, assertz(seen(1))), thread_signal(main, fail), sig_remove(fail, X), sig_pending(Y))), all_seen(Z)',
      ['X = [fail], Y = [assertz(seen(1))], Z = [1]'],
    ],
    [
      'a signal can be blocked',
      'sig_block(assertz(_)), thread_signal(main, assertz(seen(1))), all_seen(X), sig_unblock(assertz(_)), all_seen(Y)',
      ['X = [], Y = [1]'],
    ],
    [
      'an alarm ends a wait',
      'call_with_time_limit(0.01, thread_get_message(never))',
      ['throws time_limit_exceeded'],
    ],
    [
      'a clean-up after a cut can join',
      'once(setup_call_cleanup(thread_create((sleep(0.01), assertz(seen(1))), _T), member(_, [a, b]), thread_join(_T))), all_seen(X)',
      ['X = [1]'],
    ],
    [
      'many clean-ups after a cut can sleep at once',
      'findall(_T, (between(1, 400, _), thread_create(once(call_cleanup(member(_, [a, b]), sleep(0.01))), _T)), _Ts), maplist(thread_join, _Ts)',
      ['true'],
    ],
    [
      'receiving selects',
      'message_queue_create(_Q), forall(member(_M, [a(1), b(2), a(3)]), thread_send_message(_Q, _M)), thread_get_message(_Q, b(X)), thread_peek_message(_Q, Y), drain(_Q, Z)',
      ['X = 2, Y = a(1), Z = [a(1),a(3)]'],
    ],
    [
      'receiving obeys constraints',
      'message_queue_create(_Q), forall(between(1, 3, _N), thread_send_message(_Q, _N)), freeze(X, X > 1), thread_get_message(_Q, X)',
      ['X = 2'],
    ],
    [
      'a reader that is stopped leaves its message to the next',
      'message_queue_create(_Q), started(thread_get_message(_Q, _), _A), started(thread_get_message(_Q, _), _B), thread_signal(_A, throw(x)), thread_send_message(_Q, m), thread_join(_A, X), thread_join(_B, Y)',
      ['X = exception(x), Y = true'],
    ],
    [
      'a full queue holds back',
      'message_queue_create(_Q, [max_size(1)]), thread_send_message(_Q, 1), \\+ thread_send_message(_Q, 2, [timeout(0.01)]), thread_create(thread_send_message(_Q, 3), _T), maplist(thread_get_message(_Q), [X, Y]), thread_join(_T)',
      ['X = 1, Y = 3'],
    ],
    [
      'a queue describes itself',
      'message_queue_create(_, [alias(jobs), max_size(3)]), findall(_P, message_queue_property(jobs, _P), X)',
      ['X = [alias(jobs),size(0),max_size(3)]'],
    ],
    [
      'an ended thread takes no message',
      'thread_create(true, _, [alias(done)]), once((repeat, thread_property(done, status(true)))), sleep(0.01), call_cleanup(thread_send_message(done, m), thread_join(done))',
      ['raises existence_error(thread,done)'],
    ],
    ['a mutex excludes', 'with_mutex(m, status(mutex_trylock(m), X))', ['X = false']],
    [
      'a mutex is not kept from a waiter',
      'started((repeat, with_mutex(m, numlist(1, 1000, _)), fail), _T), forall(between(1, 20, _), with_mutex(m, true)), thread_signal(_T, abort), thread_join(_T, _)',
      ['true'],
    ],
    [
      'clauses, globals and flags are private',
      'assertz(note(1)), nb_setval(k, 1), create_prolog_flag(f, 1, []), elsewhere(_V, (\\+ note(_), \\+ nb_current(k, _), current_prolog_flag(f, _V), set_prolog_flag(f, 2), assertz(note(2))), X), current_prolog_flag(f, Y), findall(_N, note(_N), Z)',
      ['X = 1, Y = 1, Z = [1]'],
    ],
    [
      'so is the occurs check',
      'started((set_prolog_flag(occurs_check, true), thread_get_message(go), \\+ _A = f(_A)), _T), sleep(0.01), _B = f(_B), set_prolog_flag(occurs_check, false), thread_send_message(_T, go), thread_join(_T)',
      ['true'],
    ],
    [
      'so is user_output',
      'status(set_stream(user_error, alias(user_output)), true), stream_property(_A, alias(user_output)), stream_property(_B, alias(user_error)), _A \\== _B',
      ['true'],
    ],
    [
      'threads share an engine',
      'engine_create(_N, (between(1, 2, _N), sleep(0.01)), _E), concurrent(2, [engine_next(_E, _A), engine_next(_E, _B)], []), msort([_A, _B], X)',
      ['X = [1,2]'],
    ],
    [
      'thread_wait/2 sees a change',
      'thread_create((sleep(0.01), assertz(ready(b))), _T), thread_wait(retract(ready(X)), [wait_preds([ready/1])]), thread_join(_T), \\+ thread_wait(fail, [timeout(0.01)])',
      ['X = b'],
    ],
    [
      'concurrent/3 overlaps its goals',
      'maplist(message_queue_create, [_A, _B]), concurrent(2, [meet(_A, _B), meet(_B, _A), X = 1], []), alone',
      ['X = 1'],
    ],
    [
      'concurrent/3 stops the rest',
      '\\+ concurrent(2, [spin, fail], []), catch(concurrent(2, [spin, throw(x)], []), X, true), alone',
      ['X = x'],
    ],
    [
      'concurrent_forall/3 finds a failure',
      '\\+ concurrent_forall(between(1, 100, _N), _N < 99, [threads(3)]), concurrent_forall(between(1, 100, _N), _N > 0, [threads(3)]), alone',
      ['true'],
    ],
    [
      'concurrent_and/3 has every solution',
      'setof(_A-_B, concurrent_and(between(1, 2, _A), member(_B, [x, y]), [threads(2)]), X), once(concurrent_and(repeat, true)), alone',
      ['X = [1-x,1-y,2-x,2-y]'],
    ],
    [
      'first_solution/3 takes the quickest',
      'first_solution(X, [spin, fail, (sleep(0.01), X = 1)], [on_fail(continue)]), alone',
      ['X = 1'],
    ],
    [
      'call_in_thread/2 calls there',
      'thread_create(thread_get_message(stop), _T, [alias(host)]), call_in_thread(host, thread_self(X)), thread_send_message(host, stop), thread_join(host)',
      ['X = host'],
    ],
    [
      'a pool makes the third wait',
      'thread_pool_create(p, 2, []), findall(_T, (between(1, 3, _), thread_create_in_pool(p, (thread_pool_property(p, running(_N)), assertz(seen(_N)), sleep(0.01)), _T, [])), _Ts), maplist(thread_join, _Ts), all_seen(_Ns), max_list(_Ns, _Most), _Most =< 2, length(_Ns, X), thread_pool_destroy(p)',
      ['X = 3'],
    ],
  ],
  { program },
);

cases(
  'threads, unlike SWI-Prolog:',
  [
    [
      'a deadlock is an error that names the threads',
      'with_mutex(m, (thread_create(with_mutex(m, true), _, [alias(w)]), catch(thread_join(w), error(X, _), true))), thread_join(w)',
      ['X = deadlock([main-end_of(w),w-mutex(m)])'],
    ],
    [
      'a thread that ends gives up its mutexes',
      'status(mutex_lock(left), true), mutex_property(left, X), X = status(_)',
      ['X = status(unlocked)'],
    ],
    [
      'thread_exit/1 runs clean-up handlers',
      'status(call_cleanup(thread_exit(a), assertz(seen(1))), X), all_seen(Y)',
      ['X = exited(a), Y = [1]'],
    ],
  ],
  { program },
);

test('a detached thread that goes wrong says so', (t) => {
  const prolog = createProlog({ program });
  prolog.once('thread_create(fail, _, [alias(w), detached(true)]), repeat, alone');
  t.is(prolog.stderr, 'Warning: [Thread w] Thread running "fail" died due to failure\n');
});

test('the command shows the calls that led a detached thread to an error', async (t) => {
  const cwd = temporaryFolder({
    'work.pl': 'work :- measure(_), atom(a).\nmeasure(N) :- atom_length(_, N), atom(a).',
  });
  const goal = 'thread_create(work, _, [detached(true)]), repeat, statistics(threads, 1)';
  const { stderr } = await runCommand(['-g', goal, '-t', 'halt', 'work.pl'], { cwd });
  t.regex(stderr, /died on exception.*In:.*measure.*work\.pl:2.*work\.pl:1/s);
});

test('the error of thread_join/1 words the exception of the thread', (t) => {
  t.throws(() => createProlog().once('thread_create(absent, _, [alias(w)]), thread_join(w)'), {
    message: /Thread w raised an exception: .*Unknown procedure: absent\/0/,
  });
});

test('a thread does not use a module that another is still loading', (t) => {
  const files = { 'slow.pl': ':- module(slow, [p/1]).\np(1).\n:- sleep(0.02).\np(2).' };
  const goal = '(use_module(slow), findall(_N, p(_N), $))';
  const goals = ['A', 'B'].map((name) => goal.replace('$', name)).join();
  t.deepEqual(createProlog({ files }).once(`concurrent(2, [${goals}], [])`), {
    A: [1, 2],
    B: [1, 2],
  });
});

test('plunit runs tests side by side with jobs/1', (t) => {
  const prolog = createProlog({
    program: `${program}
      :- use_module(library(plunit)).
      :- message_queue_create(left), message_queue_create(right).
      :- begin_tests(pair).
      test(one) :- meet(left, right).
      test(other) :- meet(right, left).
      :- end_tests(pair).`,
  });
  t.truthy(prolog.once('run_tests(pair, [jobs(2)])'));
});

test('halt/1 in a thread ends the command, after the clean-ups of the others', async (t) => {
  const goal = `thread_create(call_cleanup((thread_send_message(main, in), sleep(100)), writeln(cleaned)), _),
    thread_get_message(in), thread_create(halt(3), _), sleep(100)`;
  t.deepEqual(await runCommand(['-g', goal]), { stdout: 'cleaned\n', stderr: '', status: 3 });
});

test('threads run while the command waits for a child process', async (t) => {
  const cwd = temporaryFolder();
  const script = 'const t = setInterval(() => fs.existsSync(`sign`) && clearInterval(t), 5)';
  const goal = `thread_create((sleep(0.05), open(sign, write, S), close(S)), _),
    process_create(path(node), ['-e', '${script}'], [stdout(pipe(Out))]), read_string(Out, _, _)`;
  t.is((await runCommand(['-g', goal, '-t', 'halt'], { cwd, timeout: 60_000 })).status, 0);
});

test('threads keep their own clauses while they take turns inside retract/1', (t) => {
  const prolog = createProlog({
    program: `:- thread_local item/2.
      work(Name) :-
          forall(between(1, 50, N), assertz(item(N, Name))),
          findall(N, ( retract(item(N, Name)), sleep(0.0001) ), Taken),
          numlist(1, 50, Taken),
          asserta(item(0, Name)),
          findall(N-Who, item(N, Who), [0-Name]),
          predicate_property(item(_, _), number_of_clauses(1)).`,
  });
  t.truthy(prolog.once('concurrent(3, [work(a), work(b), work(c)], []), \\+ item(_, _)'));
});
