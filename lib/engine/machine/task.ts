/** Tasks: generators that call Prolog and await promises on their caller's machine. */
import { permissionError, Thrown, toThrown } from '../../terms/errors.ts';
import type { Term } from '../../terms/types.ts';
import { frame, type Continuation, type Step } from './frames.ts';
import { callGoal } from '../interpreter/interpreter.ts';
import type { Machine } from './machine.ts';
import type { Module } from '../database/modules.ts';

type Request =
  { readonly goal: Term; readonly module: Module } | { readonly promise: PromiseLike<unknown> };

export type Task<Result> = Generator<Request, Result, unknown>;

/** once/1 from a task: bindings are kept on success, and a ball is thrown as `Thrown`. */
export function* solve(goal: Term, module: Module): Task<boolean> {
  return (yield { goal, module }) as boolean;
}

/** Parks the machine until the promise settles. Where `m.canPark` is false this is an error. */
export function* wait<Value>(promise: PromiseLike<Value>): Task<Value> {
  return (yield { promise }) as Value;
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
    if ('goal' in value) return callOnce(m, value.goal, value.module, k, send, fail);
    const settled = Promise.resolve(value.promise).then(
      (result) => frame(k, () => send(result)),
      (reason: unknown) => frame(k, () => fail(toThrown(reason))),
    );
    if (m.canPark)
      return m.stop(interruptibly(m, settled, (thrown) => frame(k, () => fail(thrown))));
    return fail(
      permissionError(
        'await',
        'promise',
        site.functor.name,
        'the query is synchronous, or inside a call-back; use the asynchronous API',
      ),
    );
  }

  return send(undefined);
}

/** setTimeout takes no longer delay. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

/** Lets time limits and aborts reach a parked machine. The promise is then left to settle unheard. */
function interruptibly(
  m: Machine,
  settled: Promise<Step>,
  interrupted: (thrown: Thrown) => Step,
): Promise<Step> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return new Promise<Step>((resolve, reject) => {
    const schedule = (): void => {
      clearTimeout(timer);
      const due = Math.min(...[...m.pollers].map((poller) => poller.dueIn?.() ?? Infinity));
      if (due !== Infinity) timer = setTimeout(check, Math.min(Math.max(due, 1), LONGEST_DELAY_MS));
    };
    const check = (m.nudge = () => {
      try {
        m.poll();
        schedule();
      } catch (exception) {
        if (exception instanceof Thrown) resolve(interrupted(exception));
        else reject(exception);
      }
    });
    schedule();
    settled.then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    m.nudge = undefined;
  });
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
  const { height, handler: previous } = m;
  const leave = (succeeded: boolean): Continuation =>
    frame(k, () => {
      m.cutTo(height + 1);
      m.cutTo(height);
      m.handler = previous;
      return finish(succeeded);
    });
  m.pushHandler(leave(false), (_, thrown) => recover(thrown));
  const exit = leave(true);
  return frame(exit, () => callGoal(m, goal, module, exit));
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
