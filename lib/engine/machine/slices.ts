/** Long work inside a built-in, done in slices so that the event loop, and an abort, get their turn. */
import type { Machine } from './machine.ts';
import { machineState } from './runtime.ts';
import { wait, type Task } from './task.ts';

const TIME_SLICE_MS = 10;

/** Work that yields every few milliseconds. */
export type Slices<Result> = Generator<void, Result, void>;

const turn = machineState((m) => ({ endsAt: m.runtime.platform.now() + TIME_SLICE_MS }));

/** As `m.poll()`, for a coroutine: an asynchronous query also lets the event loop run. */
export function* breathe(m: Machine): Task<void> {
  const { platform } = m.runtime;
  if (m.canPark && platform.now() >= turn(m).endsAt) {
    yield* wait(platform.nextTurn());
    turn(m).endsAt = platform.now() + TIME_SLICE_MS;
  }
  m.poll();
}

export function* inSlices<Result>(m: Machine, work: Slices<Result>): Task<Result> {
  for (;;) {
    const slice = work.next();
    if (slice.done) return slice.value;
    yield* breathe(m);
  }
}
