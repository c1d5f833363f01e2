/** The life of a thread, from its start to its exit hooks. */
import type { Module } from '../../engine/database/modules.ts';
import { frame } from '../../engine/machine/frames.ts';
import { Machine } from '../../engine/machine/machine.ts';
import type { Runtime } from '../../engine/machine/runtime.ts';
import { transientState } from '../../engine/machine/state.ts';
import { runTask, solve, type Task } from '../../engine/machine/task.ts';
import type { Ending } from '../../engine/scheduler/fiber.ts';
import { savedState } from '../../loader/images/state.ts';
import { backtraceLines, printMessage } from '../../loader/messages.ts';
import type { InputStream } from '../../streams/input.ts';
import type { OutputStream } from '../../streams/output.ts';
import { copyTerm } from '../../terms/copy.ts';
import { Halt, permissionError, Thrown } from '../../terms/errors.ts';
import { arg, compound, hasFunctor, type Term } from '../../terms/types.ts';
import { Thread, threadsOf } from './thread.ts';

export interface StartOptions {
  /** Where the goal runs. The default is `user`. */
  readonly module?: Module | undefined;
  readonly input?: InputStream | undefined;
  readonly output?: OutputStream | undefined;
  /** Takes the status. Without it, a detached thread that fails or throws prints a warning. */
  readonly onEnd?: ((status: Term) => void) | undefined;
}

/** The goals of thread_initialization/1. */
export const initializations = savedState('thread goals', (): Term[] => []);
export const threadCounts = transientState(() => ({ peak: 1 }));

/** The ball of thread_exit/1 is `'$exited'(Term)`. */
export const EXITED = '$exited';

function statusFor(ending: Ending): Term {
  if (typeof ending === 'boolean') return String(ending);
  if (ending instanceof Halt)
    return compound('exception', compound('unwind', compound('halt', ending.status)));
  const { ball, catchable } = ending;
  return !catchable && hasFunctor(ball, EXITED, 1)
    ? compound('exited', arg(ball, 0))
    : compound('exception', ball);
}

function ballOf(exception: unknown): Thrown {
  if (exception instanceof Thrown) return exception;
  throw exception;
}

function* live(m: Machine, thread: Thread, goal: Term, options: StartOptions): Task<void> {
  const { module = m.runtime.user, onEnd } = options;
  let ending: Ending;
  try {
    // The limits may have run out already. A signal or a halt waits until the goal has begun.
    if (!m.runtime.scheduler.isClosed) for (const poller of m.pollers) poller(m);
    for (const first of initializations(m)) yield* solve(copyTerm(first), module);
    for (const hook of m.runtime.listeners.thread_start?.goals(thread.term) ?? [])
      yield* solve(hook, module);
    ending = yield* solve(goal, module);
    m.scope.poller?.(m);
  } catch (exception) {
    ending = ballOf(exception);
  }
  thread.status = copyTerm(statusFor(ending));
  m.scope.poller = undefined;
  const isSurprise = ending === false || (ending instanceof Thrown && ending.catchable);
  if (isSurprise && thread.isDetached && onEnd === undefined) {
    const cause = ending === false ? 'fail' : thread.status;
    const message = compound('abnormal_thread_completion', goal, cause);
    yield* printMessage(m, 'warning', message, backtraceLines(ending));
  }
  const listeners = [
    thread.exitListeners?.goals(),
    m.runtime.listeners.thread_exit?.goals(thread.term),
  ];
  thread.exitHooks.unshift(...listeners.flatMap((goals) => goals ?? []).reverse());
  for (let hook; (hook = thread.exitHooks.pop()) !== undefined;) {
    try {
      yield* solve(hook, module);
    } catch (exception) {
      const { ball, catchable } = ballOf(exception);
      if (catchable) yield* printMessage(m, 'warning', ball);
    }
  }
}

/** Gives a thread a machine. It has the flags of the creator, if there is one. */
export function prepareThread(
  runtime: Runtime,
  creator: Machine | undefined,
  alias: string | undefined,
): Thread {
  const { scheduler, scopes } = runtime;
  if (scheduler.isClosed)
    throw permissionError('create', 'thread', alias ?? 'anonymous', 'Prolog is shutting down');
  const m = new Machine(runtime, scopes.fork(creator?.scope ?? scopes.root));
  const thread = threadsOf(m).add(new Thread(), alias).enter(m.scope);
  thread.machine = m;
  return thread;
}

/** A thread that is stopped as soon as it is made gets as far as setting up its clean-up. */
const FIRST_CALLS = 16;

export function launch(thread: Thread, goal: Term, options: StartOptions): void {
  const m = thread.machine!;
  const { fiber, runtime, scope } = m;
  const done = m.beginRun();
  m.input = options.input ?? m.input;
  m.output = options.output ?? m.output;
  m.canPause = true;
  m.refuel(FIRST_CALLS);
  m.start = frame(done, () => runTask(m, live(m, thread, goal, options), done, () => done));
  (fiber.supervisor ??= runtime.scheduler.newSupervisor()).watch(m);
  const counts = threadCounts(m);
  counts.peak = Math.max(counts.peak, runtime.scheduler.threads.size + 2);
  runtime.scheduler.start(fiber, (ending) => {
    if (thread.status === 'running') thread.status = statusFor(ending);
    scope.end();
    m.end();
    thread.end(threadsOf(m));
    if (ending instanceof Halt) fiber.supervisor!.halt(ending);
    options.onEnd?.(thread.status);
  });
}

/**
 * Starts a detached thread for a goal, which is not copied. It gets the instance's limits afresh,
 * and the flags of `origin` if that is a machine. If no machine is running, its first turn is at once.
 */
export function startThread(
  origin: { readonly runtime: Runtime },
  goal: Term,
  options: StartOptions = {},
): Thread {
  const { runtime } = origin;
  const thread = prepareThread(runtime, origin instanceof Machine ? origin : undefined, undefined);
  thread.isDetached = true;
  launch(thread, goal, options);
  return thread;
}
