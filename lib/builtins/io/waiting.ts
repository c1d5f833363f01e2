/** Waiting for what gives no word when it happens. */
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { waitFor } from '../../engine/scheduler/waiting.ts';

/** Tries a condition every few milliseconds. False if `limit` milliseconds passed first. */
export function waitForCondition(
  m: Machine,
  condition: () => boolean,
  limit?: number,
): Task<boolean> {
  const isDone = (milliseconds: number): boolean => {
    if (milliseconds > 0) m.runtime.platform.block(milliseconds);
    return condition();
  };
  return waitFor(m, { isDone }, limit);
}

/** For a device to call while it blocks in the middle of a built-in. Threads then get a turn. */
export function pollerOf({ runtime }: Machine): () => void {
  return () => {
    const m = runtime.running;
    if (m?.canPause === true) runtime.scheduler.serveOneRound(m.fiber);
    m?.poll();
  };
}
