/** Tasks: generators that call Prolog and wait on their caller's machine. */
import { type Thrown } from '../../terms/errors.ts';
import type { Term } from '../../terms/types.ts';
import { frame, type Continuation, type Step } from './frames.ts';
import { callGoal } from './calls.ts';
import type { Machine } from './machine.ts';
import type { Module } from '../database/modules.ts';

/**
 * `pause` ends the machine's turn, once the scheduler knows what the next is to wait for. `machine`
 * asks for the one that runs the task.
 */
type Request = { readonly goal: Term; readonly module: Module } | 'pause' | 'machine';

export type Task<Result> = Generator<Request, Result, unknown>;

/** once/1 from a task: bindings are kept on success, and a ball is thrown as `Thrown`. */
export function* solve(goal: Term, module: Module): Task<boolean> {
  return (yield { goal, module }) as boolean;
}

/** Runs a task, then continues with the step that `finish` makes of its result. */
export function runTask<Result>(
  m: Machine,
  task: Task<Result>,
  k: Continuation,
  finish: (result: Result) => Step,
): Step {
  const { site } = m;
  const send = (value: unknown): Step => advance(() => task.next(value));
  const fail = (thrown: Thrown): Step => advance(() => task.throw(thrown));

  function advance(resume: () => IteratorResult<Request, Result>): Step {
    m.site = site;
    const { done, value } = resume();
    if (done) return finish(value);
    if (value === 'machine') return send(m);
    if (value === 'pause') return m.pause(frame(k, () => send(undefined)));
    return callOnce(m, value.goal, value.module, k, send, fail);
  }

  return send(undefined);
}

/** Runs a goal to its first solution, then continues with `finish`, or with `recover` if it throws. */
export function callOnce(
  m: Machine,
  goal: Term,
  module: Module,
  k: Continuation,
  finish: (succeeded: boolean) => Step,
  recover: (thrown: Thrown) => Step,
): Step {
  const { height } = m;
  const leave = (succeeded: boolean): Continuation =>
    frame(k, () => {
      // A clean-up that throws does so inside the goal.
      m.cutTo(height + 1);
      if (succeeded) m.popChoice();
      return finish(succeeded);
    });
  m.pushHandler(leave(false), recover);
  const exit = leave(true);
  return frame(exit, () => callGoal(m, goal, module, exit));
}

/** As `callOnce`, while signals from other threads wait. */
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
  return callOnce(
    m,
    goal,
    module,
    k,
    (succeeded) => (fiber.signalBlocks--, finish(succeeded)),
    (thrown) => (fiber.signalBlocks--, recover(thrown)),
  );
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
