/** Work that goes on outside this thread. */
export interface Pending<Result> {
  /** Blocks for at most this many milliseconds, and says whether the work is done. */
  isDone(milliseconds: number): boolean;
  /** Once it is done: the result, or its failure thrown. */
  result(): Result;
  /** Present if the event loop can tell when it is done. It never rejects. */
  readonly settled?: Promise<unknown>;
  /** Whether the work stands still unless the event loop runs. */
  readonly needsEventLoop?: boolean;
}

/** Work for this thread's event loop. */
export function pendingOf<Result>(promise: Promise<Result>): Pending<Result> {
  let outcome: (() => Result) | undefined;
  const settled = promise.then(
    (result) => (outcome = () => result),
    (error: unknown) =>
      (outcome = () => {
        throw error;
      }),
  );
  return {
    settled,
    needsEventLoop: true,
    isDone: () => outcome !== undefined,
    result: () => outcome!(),
  };
}
