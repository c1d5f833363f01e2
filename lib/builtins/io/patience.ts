/**
 * Reading from the network without holding up other machines. A built-in that runs out of bytes
 * cannot park halfway, so it puts back what it has read, waits for more, and starts again.
 */
import { det, type Builtin, type Shortcut } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { postpone } from '../../engine/machine/postponing.ts';
import { STARVED, type Feed } from '../../streams/feed.ts';
import type { ByteInput, InputStream } from '../../streams/input.ts';
import { mustBeInput } from '../../streams/table.ts';
import type { Term } from '../../terms/types.ts';
import { waitFor } from '../../engine/scheduler/waiting.ts';

/** A parser that cannot start again blocks for what comes after this much. */
const LARGEST_GATHERED = 2 ** 28;
/** How long a parser with call-backs waits for the end, which an endless reply never reaches. */
const CALL_BACK_DELAY_MS = 1000;

/** Waits until `size` bytes are at hand, the input has ended, or `limit` milliseconds have passed. */
export function* gather(m: Machine, feed: Feed, size: number, limit = Infinity): Task<void> {
  const { platform } = m.runtime;
  for (const deadline = platform.now() + limit; !feed.has(size);) {
    const [left, { timeout }] = [deadline - platform.now(), feed];
    if (yield* waitFor(m, feed.arrival, Math.min(left, timeout))) m.poll();
    else if (timeout < left) throw feed.timeoutError();
    else return;
  }
}

/** For a parser that cannot start again: parks until the whole of a reply has come. */
export function* gatherDocument(m: Machine, { feed }: InputStream, callsBack = false): Task<void> {
  if (feed?.isDocument === true && m.canPause)
    yield* gather(m, feed, LARGEST_GATHERED, callsBack ? CALL_BACK_DELAY_MS : Infinity);
}

function mustBePatient(m: Machine, { feed }: InputStream): boolean {
  return feed !== undefined && !feed.isComplete && !feed.isPatient && m.canPause;
}

/** Begins a read. The function that it gives ends it, and says whether the read must be repeated. */
function beginRead(input: InputStream): (error?: unknown) => boolean {
  const putBack = (input as ByteInput).hold();
  input.feed!.isPatient = true;
  return (error) => {
    input.feed!.isPatient = false;
    putBack(error === STARVED);
    return error === STARVED;
  };
}

/** Waiting longer than the attempt took keeps a long read from taking quadratic time. */
function* awaitMore(m: Machine, feed: Feed, wasted: number): Task<void> {
  if (wasted > 1) yield* gather(m, feed, LARGEST_GATHERED, 2 * wasted);
  yield* gather(m, feed, 1);
}

function* retry<Result>(m: Machine, input: InputStream, attempt: () => Task<Result>): Task<Result> {
  const { platform } = m.runtime;
  for (;;) {
    const [started, endRead] = [platform.now(), beginRead(input)];
    try {
      const result = yield* attempt();
      endRead();
      return result;
    } catch (error) {
      if (!endRead(error)) throw error;
    }
    yield* awaitMore(m, input.feed!, platform.now() - started);
  }
}

/** Runs a task whose only effect, until it has read all it needs, is to read from `input`. */
export function patientTask<Result>(
  m: Machine,
  input: InputStream,
  attempt: () => Task<Result>,
): Task<Result> {
  return mustBePatient(m, input) ? retry(m, input, attempt) : attempt();
}

/** The same for a function. */
export function patientStep<Result>(
  m: Machine,
  input: InputStream,
  attempt: () => Result,
): Task<Result> {
  // oxlint-disable-next-line require-yield -- It is a task that never waits.
  return patientTask(m, input, function* () {
    return attempt();
  });
}

/** The same for a deterministic built-in, whose result this is. */
export function patiently(m: Machine, input: InputStream, attempt: () => boolean): boolean {
  if (!mustBePatient(m, input)) return attempt();
  const endRead = beginRead(input);
  try {
    const succeeded = attempt();
    endRead();
    return succeeded;
  } catch (error) {
    if (!endRead(error)) throw error;
  }
  return postpone(m, tryAgain(m, input, attempt));
}

function* tryAgain(m: Machine, input: InputStream, attempt: () => boolean): Task<boolean> {
  yield* gather(m, input.feed!, 1);
  return yield* patientStep(m, input, attempt);
}

/** A deterministic predicate that reads from its first argument. */
export function inputPredicate(
  name: string,
  arity: number,
  read: (m: Machine, input: InputStream, a: Term, b: Term, c: Term, d: Term) => boolean,
  isAtHand?: (input: InputStream) => boolean,
): Builtin {
  const run = (m: Machine, handle: Term, a: Term, b: Term, c: Term, d: Term): boolean => {
    const input = mustBeInput(m, handle);
    return input.feed === undefined ? read(m, input, a, b, c, d) : readFed(m, input, a, b, c, d);
  };
  const shortcut: Shortcut = (m, handle, a, b, c, d) => {
    const input = mustBeInput(m, handle);
    return isAtHand!(input) ? read(m, input, a, b, c, d) : undefined;
  };
  return det(name, arity, run, isAtHand === undefined ? {} : { shortcut });

  function readFed(m: Machine, input: InputStream, a: Term, b: Term, c: Term, d: Term): boolean {
    return patiently(m, input, () => read(m, input, a, b, c, d));
  }
}
