/** The ways for a task to wait, while other machines take their turns. */
import { permissionError, toThrown } from '../../terms/errors.ts';
import type { Machine } from '../machine/machine.ts';
import type { Task } from '../machine/task.ts';
import type { Wait } from './fiber.ts';

const FOR_A_PROMISE: Wait = { needsEventLoop: true };
const LONGEST_STEP_MS = 16;

/**
 * Waits until `condition` holds, which is tried again after each `m.nudge()`. Limits, alarms and
 * signals get through meanwhile. False if the time-out came first.
 */
export function* waitUntil(m: Machine, condition: () => boolean, wait: Wait): Task<boolean> {
  if (condition()) return true;
  const { platform, scheduler } = m.runtime;
  const { timeout = Infinity } = wait;
  if (timeout <= 0) return false;
  const deadline = timeout === Infinity ? timeout : platform.now() + timeout;
  for (;;) {
    m.runPollers();
    if (condition()) return true;
    const [ownDue, limitDue] = [m.dueIn(false), m.dueIn(true)];
    let wakeAt = Math.min(deadline, ownDue, limitDue);
    if (wakeAt !== Infinity) {
      const now = platform.now();
      if (now >= deadline) return false;
      wakeAt = Math.min(deadline, now + Math.min(ownDue, limitDue));
    }
    scheduler.beginWait(m.fiber, wait, wakeAt, wait.timeout !== undefined || ownDue !== Infinity);
    if (m.canPause) yield 'pause';
    else scheduler.serve(m.fiber);
  }
}

/** Parks the machine until the promise settles. In a query, this is an error unless `m.canPark`. */
export function* wait<Value>(promise: PromiseLike<Value>): Task<Value> {
  const m = (yield 'machine') as Machine;
  let outcome: (() => Value) | undefined;
  const settle = (result: () => Value): void => {
    outcome = result;
    m.nudge();
  };
  Promise.resolve(promise).then(
    (value) => settle(() => value),
    (reason: unknown) =>
      settle(() => {
        throw toThrown(reason);
      }),
  );
  // A thread can outlast the synchronous query that has given it this turn.
  if (!m.canPark && !(m.canPause && m.fiber.onEnd !== undefined))
    throw permissionError(
      'await',
      'promise',
      m.site.functor.name,
      'the query is synchronous, or inside a call-back; use the asynchronous API',
    );
  yield* waitUntil(m, () => outcome !== undefined, FOR_A_PROMISE);
  return outcome!();
}

/** Work outside this JavaScript thread. */
export interface Awaited {
  /** May block for up to that many milliseconds. */
  isDone(milliseconds: number): boolean;
  /** Spares looking again and again while the event loop runs. */
  readonly settled?: Promise<unknown> | undefined;
  /** Whether the work stands still unless the event loop runs. */
  readonly needsEventLoop?: boolean | undefined;
}

/** Waits for it wherever the machine is. False if `limit` milliseconds passed first. */
export function* waitFor(m: Machine, awaited: Awaited, limit = Infinity): Task<boolean> {
  const { platform } = m.runtime;
  const deadline = platform.now() + limit;
  const { settled, needsEventLoop } = awaited;
  const isDone = (milliseconds: number): boolean => awaited.isDone(milliseconds);
  let mustLook = settled === undefined;
  const notice = (): void => {
    mustLook = true;
    m.nudge();
  };
  settled?.then(notice, notice);
  for (let step = 1; !isDone(0); step = Math.min(step * 2, LONGEST_STEP_MS)) {
    const left = deadline - platform.now();
    if (left <= 0) return false;
    const wasLooking = mustLook;
    const timeout = mustLook ? Math.min(step, left) : left === Infinity ? undefined : left;
    yield* waitUntil(m, () => isDone(0) || mustLook !== wasLooking, {
      timeout,
      isDone,
      needsEventLoop,
    });
  }
  return true;
}

/** The machines that wait for one thing. */
export class WaitList {
  private waiters: Set<Machine> | undefined = undefined;

  /** As `waitUntil`; `wakeAll` has the condition tried again. */
  *until(m: Machine, condition: () => boolean, wait: Wait = FOR_A_PROMISE): Task<boolean> {
    (this.waiters ??= new Set()).add(m);
    try {
      return yield* waitUntil(m, condition, wait);
    } finally {
      this.waiters.delete(m);
    }
  }

  wakeAll(): void {
    if (this.waiters !== undefined) for (const m of this.waiters) m.nudge();
  }
}

/** Ends the machine's turn, if others can run. */
export function* giveWay(m: Machine): Task<void> {
  const { scheduler } = m.runtime;
  if (!m.canPause) return;
  scheduler.giveWay(m);
  yield 'pause';
}
