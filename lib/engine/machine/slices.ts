/** Long work inside a built-in, done in slices so that the event loop, and an abort, get their turn. */
import type { Machine } from './machine.ts';
import { giveWay } from '../scheduler/waiting.ts';
import type { Task } from './task.ts';

/** Work that yields every few milliseconds. */
export type Slices<Result> = Generator<void, Result, void>;

/** As `m.poll()`, for a coroutine: other machines and the event loop also get their turns. */
export function* breathe(m: Machine): Task<void> {
  if (m.runtime.scheduler.isTurnOver(m)) yield* giveWay(m);
  m.poll();
}

export function* inSlices<Result>(m: Machine, work: Slices<Result>): Task<Result> {
  for (;;) {
    const slice = work.next();
    if (slice.done) return slice.value;
    yield* breathe(m);
  }
}
