/** Waiting in short steps, so that time limits and aborts get through. */
import type { Machine } from '../../engine/machine/machine.ts';
import { wait, type Task } from '../../engine/machine/task.ts';

export interface Awaited {
  /** May block for up to that many milliseconds. */
  isDone(milliseconds: number): boolean;
  /** Ends a parked step early. */
  readonly settled?: Promise<unknown>;
}

const LONGEST_STEP = 16;

function pause(milliseconds: number, settled: Promise<unknown> | undefined): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout>;
  const elapsed = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
  return settled === undefined
    ? elapsed
    : Promise.race([elapsed, settled]).then(() => clearTimeout(timer));
}

/** Parks where the machine can, else blocks. False if `limit` milliseconds passed first. */
export function* waitFor(m: Machine, awaited: Awaited, limit = Infinity): Task<boolean> {
  const { platform, streams } = m.runtime;
  const deadline = platform.now() + limit;
  streams.flushStandard();
  for (let step = 1; !awaited.isDone(0); step = Math.min(step * 2, LONGEST_STEP)) {
    const left = Math.min(step, deadline - platform.now());
    if (left <= 0) return false;
    if (m.canPark) yield* wait(pause(left, awaited.settled));
    else awaited.isDone(left);
    m.poll();
  }
  return true;
}

/** Waits for a condition that something else on this thread, or only time, can bring about. */
export function waitUntil(m: Machine, condition: () => boolean, limit?: number): Task<boolean> {
  const isDone = (milliseconds: number): boolean => {
    if (milliseconds > 0) m.runtime.platform.block(milliseconds);
    return condition();
  };
  return waitFor(m, { isDone }, limit);
}

/** For a device to call while it blocks in the middle of a built-in. */
export function pollerOf({ runtime }: Machine): () => void {
  return () => runtime.running?.poll();
}
