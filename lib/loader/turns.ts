/** One thread at a time reads a source, so that no other takes it for loaded when it is half done. */
import type { Machine } from '../engine/machine/machine.ts';
import { transientState } from '../engine/machine/state.ts';
import type { Task } from '../engine/machine/task.ts';
import { blockersOf } from '../engine/scheduler/deadlock.ts';
import { WaitList } from '../engine/scheduler/waiting.ts';
import { compound } from '../terms/types.ts';

const readersOf = transientState(() => ({
  byFile: new Map<string, Machine>(),
  waiters: new WaitList(),
}));

/** Waits while another thread reads the file, unless that one waits for this. */
export function* awaitOtherReader(m: Machine, file: string): Task<void> {
  const { byFile, waiters } = readersOf(m);
  const blocker = () => byFile.get(file)?.fiber;
  const isFree = (): boolean => {
    const reader = byFile.get(file);
    // What an atomic load reads is hidden from those outside it.
    if (reader === undefined || (reader.stage?.isOpen && reader.stage !== m.stage)) return true;
    const { scope } = m.fiber.machine;
    return [reader.fiber, ...blockersOf(reader.fiber)].some((each) => each.machine.scope === scope);
  };
  if (!isFree()) yield* waiters.until(m, isFree, { what: compound('load_of', file), blocker });
}

export function* asReaderOf(m: Machine, file: string, reading: Task<void>): Task<void> {
  const { byFile, waiters } = readersOf(m);
  if (!byFile.has(file)) byFile.set(file, m);
  try {
    yield* reading;
  } finally {
    if (byFile.get(file) === m) byFile.delete(file);
    waiters.wakeAll();
  }
}
