/** Creating, joining and inspecting threads. */
import { coroutine, det, nondet } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { mustBeAtom, mustBeCallable, mustBeNonNegative } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import {
  existenceError,
  permissionError,
  Thrown,
  uninstantiationError,
} from '../../terms/errors.ts';
import { Options } from '../../terms/options.ts';
import { compound, NIL, Var, type Term } from '../../terms/types.ts';
import { eachProperty, type Properties } from './handles.ts';
import { queuesOf } from './queues.ts';
import { EXITED, initializations, launch, prepareThread } from './starting.ts';
import { findThread, mustBeThread, selfOf, threadsOf, type Thread } from './thread.ts';

/** A goal of the caller's, to be called later. */
export function keptGoal(m: Machine, goal: Term): Term {
  mustBeCallable(m.context.strip(goal)[1]);
  return copyTerm(m.context.qualify(goal));
}

function mustBeFreeAlias(m: Machine, name: Term): string {
  const alias = mustBeAtom(name);
  if (threadsOf(m).find(alias) ?? queuesOf(m).find(alias))
    throw permissionError('create', 'thread', alias, 'Alias name already taken');
  return alias;
}

function create(m: Machine, qualified: Term, id: Term, optionList: Term = NIL): boolean {
  const [module, goal] = m.context.strip(qualified);
  mustBeCallable(goal);
  const options = new Options(m.context.strip(optionList)[1], 'thread_option');
  const alias = options.read('alias', (name) => mustBeFreeAlias(m, name));
  if (alias === undefined && !(id instanceof Var)) throw uninstantiationError(id);
  const exitHook = options.read('at_exit', (hook) => keptGoal(m, hook));
  const stackLimit = options.read('stack_limit', mustBeNonNegative);
  const maxSize = options.read('queue_max_size', mustBeNonNegative);
  const isDetached = options.boolean('detached') ?? false;
  const isDebugged = options.boolean('debug') ?? true;
  const model = options.read('inherit_from', (name) => mustBeThread(m, name));
  const copy = copyTerm(goal);
  selfOf(m);
  const creator = model === undefined ? m : model.machine;
  const thread = Object.assign(prepareThread(m.runtime, creator, alias), {
    isDetached,
    isDebugged,
  });
  thread.machine!.fiber.supervisor = m.fiber.supervisor;
  if (exitHook !== undefined) thread.exitHooks.push(exitHook);
  if (stackLimit !== undefined) thread.scope!.flags.set('stack_limit', stackLimit);
  if (maxSize !== undefined) thread.queue.maxSize = Number(maxSize);
  launch(thread, copy, { module, input: creator?.input, output: creator?.output });
  return m.unify(id, thread.term);
}

function* join(m: Machine, name: Term, status: Term): Task<boolean> {
  const thread = mustBeThread(m, name);
  if (thread === selfOf(m)) throw permissionError('join', 'thread', name, 'Cannot join self');
  if (thread.isDetached || thread.alias === 'main')
    throw permissionError('join', 'thread', name, 'Cannot join detached thread');
  yield* thread.joiners.until(m, () => thread.scope === undefined, {
    what: compound('end_of', thread.term),
    blocker: () => thread.machine?.fiber,
  });
  if (thread.serial === 0) throw existenceError('thread', name);
  threadsOf(m).remove(thread);
  return m.unify(status, copyTerm(thread.status));
}

function detach(m: Machine, name: Term): boolean {
  const thread = mustBeThread(m, name);
  thread.isDetached = true;
  if (thread.scope === undefined && thread.status !== 'running') threadsOf(m).remove(thread);
  return true;
}

function exit(m: Machine, term: Term): never {
  const thread = selfOf(m);
  if (thread.machine === undefined) throw permissionError('exit', 'thread', thread.term);
  throw new Thrown(compound(EXITED, term), false);
}

function takeAlias(m: Machine, name: Term): boolean {
  const thread = selfOf(m);
  if (thread.alias !== undefined) throw permissionError('re-alias', 'thread', thread.alias);
  threadsOf(m).name(thread, mustBeFreeAlias(m, name));
  thread.enter(thread.scope!);
  return true;
}

const PROPERTIES: Properties<Thread> = {
  id: ({ serial }) => serial,
  alias: ({ alias }) => alias,
  status: ({ status }) => copyTerm(status),
  detached: ({ isDetached }) => String(isDetached),
  debug: ({ isDebugged }) => String(isDebugged),
  engine: () => 'false',
  // These need a thread of the operating system, or an engine's own stacks.
  system_thread_id: () => undefined,
  affinity: () => undefined,
  size: () => undefined,
  thread: () => undefined,
};

export const creating = [
  det('thread_create', 2, create, { meta: [0, '?'] }),
  det('thread_create', 3, create, { meta: [0, '?', ':'] }),
  coroutine('thread_join', 2, join),
  det('thread_detach', 1, detach),
  det('thread_exit', 1, exit),
  det('thread_alias', 1, takeAlias),
  det('thread_self', 1, (m, name) =>
    name instanceof Var ? m.unify(name, selfOf(m).term) : selfOf(m) === findThread(m, name),
  ),
  det('is_thread', 1, (m, name) => findThread(m, name) !== undefined),
  nondet('thread_property', 2, (m, name, property) => {
    const threads = name instanceof Var ? threadsOf(m).all() : [mustBeThread(m, name)];
    return eachProperty(m, [name, threads], property, PROPERTIES, 'thread_property');
  }),
  det('$thread_inferences', 2, (m, name, count) => {
    const thread = mustBeThread(m, name);
    const machine = thread === selfOf(m) ? m : (thread.machine ?? thread.scope?.waiter?.machine);
    return m.unify(count, machine?.inferences ?? thread.inferences);
  }),
  det('$thread_at_exit', 1, (m, goal) => {
    const { machine, exitHooks } = selfOf(m);
    return machine !== undefined && exitHooks.push(keptGoal(m, goal)) > 0;
  }),
  det('$thread_initialization', 1, (m, goal) => initializations(m).push(keptGoal(m, goal)) > 0),
];
