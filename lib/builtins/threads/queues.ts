/** The predicates on message queues. */
import { control, det, nondet, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { instanceState } from '../../engine/machine/state.ts';
import { runTask, type Task } from '../../engine/machine/task.ts';
import { expected, mustBeNonNegative } from '../../terms/checks.ts';
import { domainError, existenceError, permissionError } from '../../terms/errors.ts';
import { Options } from '../../terms/options.ts';
import { arg, hasFunctor, NIL, Var, type Term } from '../../terms/types.ts';
import { currentTime, mustBeSeconds } from '../io/clock.ts';
import { eachProperty, Handles, type Properties } from './handles.ts';
import { MessageQueue } from './message-queue.ts';
import { findThread, selfOf, Thread, threadsOf } from './thread.ts';

export const queuesOf = instanceState(() => new Handles<MessageQueue>());

function mustBeQueue(m: Machine, name: Term): MessageQueue {
  const queue = queuesOf(m).find(name);
  if (queue !== undefined) return queue;
  const thread = findThread(m, name);
  if (thread === undefined) {
    const isName =
      typeof name === 'string' || name instanceof MessageQueue || name instanceof Thread;
    throw isName ? existenceError('message_queue', name) : expected('message_queue', name);
  }
  if (thread.status !== 'running' && thread.scope === undefined)
    throw existenceError('thread', name);
  return thread.queue;
}

function create(m: Machine, handle: Term, alias: string | undefined, maxSize = 0): boolean {
  if (alias !== undefined && (queuesOf(m).find(alias) ?? threadsOf(m).find(alias)))
    throw permissionError('create', 'message_queue', alias);
  const queue = queuesOf(m).add(new MessageQueue(), alias);
  queue.maxSize = maxSize;
  return m.unify(handle, queue.term);
}

function createWith(m: Machine, handle: Term, optionList: Term = NIL): boolean {
  if (typeof handle !== 'string' && !(handle instanceof Var))
    throw expected('message_queue', handle);
  const options = new Options(optionList, 'queue_option');
  const alias = typeof handle === 'string' ? handle : options.atom('alias');
  return create(m, handle, alias, Number(options.read('max_size', mustBeNonNegative) ?? 0));
}

function destroy(m: Machine, name: Term): boolean {
  const queue = mustBeQueue(m, name);
  if (queue.serial === 0)
    throw permissionError('destroy', 'message_queue', name, 'is a thread-queue');
  queuesOf(m).remove(queue);
  queue.destroy();
  return true;
}

/** Milliseconds, from the options timeout(Seconds) and deadline(Time). */
function timeoutIn(optionList: Term | undefined): number | undefined {
  if (optionList === undefined) return undefined;
  const options = new Options(optionList, 'timeout_option');
  const seconds = Math.min(
    options.read('timeout', mustBeSecondsOrInfinite) ?? Infinity,
    (options.read('deadline', mustBeSecondsOrInfinite) ?? Infinity) - currentTime(),
  );
  return seconds === Infinity ? undefined : seconds * 1000;
}

function mustBeSecondsOrInfinite(term: Term): number {
  return term === 'inf' || term === 'infinite' ? Infinity : mustBeSeconds(term);
}

/** A predicate that needs a task only if it must wait. */
function waiting(
  name: string,
  arity: number,
  start: (m: Machine, ...args: Term[]) => true | Task<boolean>,
): Builtin {
  return control(name, arity, (m, k, ...args) => {
    const task = start(m, ...args);
    return task === true ? k : runTask(m, task, k, (succeeded) => (succeeded ? k : null));
  });
}

function send(m: Machine, name: Term, term: Term, options?: Term): true | Task<boolean> {
  const [queue, timeout] = [mustBeQueue(m, name), timeoutIn(options)];
  if (queue.isFull) return queue.send(m, term, timeout);
  queue.add(term);
  return true;
}

function receive(
  m: Machine,
  queue: MessageQueue,
  term: Term,
  options?: Term,
): true | Task<boolean> {
  const timeout = timeoutIn(options);
  return queue.take(m, term) || queue.receive(m, term, timeout);
}

const PROPERTIES: Properties<MessageQueue> = {
  alias: ({ alias }) => alias,
  size: ({ size }) => size,
  max_size: ({ maxSize }) => maxSize || undefined,
  waiting: ({ readers }) => readers.length || undefined,
};

export const queues = [
  det('message_queue_create', 1, createWith),
  det('message_queue_create', 2, createWith),
  det('message_queue_destroy', 1, destroy),
  waiting('thread_send_message', 2, send),
  waiting('thread_send_message', 3, send),
  waiting('thread_get_message', 1, (m, term) => receive(m, selfOf(m).queue, term)),
  ...[2, 3].map((arity) =>
    waiting('thread_get_message', arity, (m, name, term, options) =>
      receive(m, mustBeQueue(m, name), term, options),
    ),
  ),
  det('thread_peek_message', 1, (m, term) => selfOf(m).queue.peek(m, term)),
  det('thread_peek_message', 2, (m, name, term) => mustBeQueue(m, name).peek(m, term)),
  nondet('message_queue_property', 2, (m, name, property) => {
    const chosen = name instanceof Var ? queuesOf(m).all() : [mustBeQueue(m, name)];
    return eachProperty(m, [name, chosen], property, PROPERTIES, 'message_queue_property');
  }),
  det('message_queue_set', 2, (m, name, property) => {
    const queue = mustBeQueue(m, name);
    if (!hasFunctor(property, 'max_size', 1)) throw domainError('message_queue_property', property);
    queue.maxSize = Number(mustBeNonNegative(arg(property, 0)));
    queue.senders.wakeAll();
    return true;
  }),
];
