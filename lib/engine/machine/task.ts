/** Tasks: generators that call Prolog and wait on their caller's machine. */
import { type Thrown } from '../../terms/errors.ts';
import type { Term } from '../../terms/types.ts';
import { frame, type Continuation, type Step } from './frames.ts';
import { callGoal } from './calls.ts';
import type { Machine } from './machine.ts';
import type { Module } from '../database/modules.ts';

interface Call {
  readonly goal: Term;
  readonly module: Module;
  readonly keepsBindings: boolean;
}

/**
 * `pause` ends the machine's turn, once the scheduler knows what the next is to wait for. `machine`
 * asks for the one that runs the task.
 */
type Request = Call | 'pause' | 'machine' | { readonly inner: Task<unknown> };

export type Task<Result> = Generator<Request, Result, unknown>;

/** once/1 from a task: bindings are kept on success, and a ball is thrown as `Thrown`. */
export function* solve(goal: Term, module: Module): Task<boolean> {
  return (yield { goal, module, keepsBindings: true }) as boolean;
}

/** As `solve`, but the bindings are undone, as by `\+ \+`. */
export function* prove(goal: Term, module: Module): Task<boolean> {
  return (yield { goal, module, keepsBindings: false }) as boolean;
}

/** As `yield* task`, for one that calls many goals: each result then need not pass through all its callers. */
export function* apart<Result>(inner: Task<Result>): Task<Result> {
  return (yield { inner }) as Result;
}

/** Runs a task, then continues with the step that `finish` makes of its result. */
export function runTask<Result>(
  m: Machine,
  task: Task<Result>,
  k: Continuation,
  finish: (result: Result) => Step,
): Step {
  const { site } = m;
  let call: ReturnType<typeof onceCaller> | undefined;
  let current: Task<unknown> = task;
  /** Those that wait for `current`. */
  let callers: Task<unknown>[] | undefined;
  const send = (value: unknown): Step => resume(value, false);

  function resume(value: unknown, isThrown: boolean): Step {
    let result: IteratorResult<Request>;
    m.site = site;
    if (current === task) return serve(isThrown ? task.throw(value) : task.next(value));
    try {
      result = isThrown ? current.throw(value) : current.next(value);
    } catch (exception) {
      current = callers!.pop()!;
      return resume(exception, true);
    }
    if (result.done !== true) return serve(result);
    current = callers!.pop()!;
    return send(result.value);
  }

  function serve({ done, value }: IteratorResult<Request, Result>): Step {
    if (done) return finish(value);
    if (value === 'machine') return send(m);
    if (value === 'pause') return m.pause(frame(k, () => send(undefined)));
    if ('goal' in value)
      return (call ??= onceCaller(m, k, send, (thrown) => resume(thrown, true)))(value);
    (callers ??= []).push(current);
    current = value.inner;
    return frame(k, () => send(undefined));
  }

  return send(undefined);
}

/**
 * Gives a function that runs a goal to its first solution, then continues with `finish`, or with `recover`
 * if it throws. It may be called again from those, and makes no new frames.
 */
function onceCaller(
  m: Machine,
  k: Continuation,
  finish: (succeeded: boolean) => Step,
  recover: (thrown: Thrown) => Step,
): (call: Call) => Step {
  let call: Call;
  let height: number;
  const failure = frame(k, () => finish(false));
  const exit = frame(k, () => {
    // A clean-up that throws does so inside the goal.
    m.cutTo(height + 1);
    if (!call.keepsBindings) m.undoAbove(height);
    m.popChoice();
    return finish(true);
  });
  const start = frame(exit, () => callGoal(m, call.goal, call.module, exit));
  return (next) => {
    call = next;
    height = m.height;
    m.pushHandler(failure, recover);
    return start;
  };
}

/** Runs a goal as `onceCaller` does, while signals from other threads wait. */
export function callAtomically(
  m: Machine,
  goal: Term,
  module: Module,
  k: Continuation,
  finish: (succeeded: boolean) => Step,
  recover = (thrown: Thrown): Step => m.raise(thrown),
): Step {
  const { fiber } = m;
  fiber.signalBlocks++;
  return onceCaller(
    m,
    k,
    (succeeded) => (fiber.signalBlocks--, finish(succeeded)),
    (thrown) => (fiber.signalBlocks--, recover(thrown)),
  )({ goal, module, keepsBindings: true });
}

/** Runs a task to its end in the middle of a built-in, where it cannot park. */
export function runTaskNow<Result>(m: Machine, task: Task<Result>): Result {
  let result: Result | undefined;
  m.runNested((k) =>
    runTask(m, task, k, (value) => {
      result = value;
      return k;
    }),
  );
  return result as Result;
}
