const FEWEST_CALLS = 3;
const MOST_CALLS = 8192;
const GROWTH = 1.03;
const LARGEST_STACKS = 1 << 18;

/**
 * The setting that collects every few calls, which shows up a term that is used after it has moved.
 * It eases off in long loops and on large stacks, which would otherwise never end.
 */
export class Stress {
  private calls = FEWEST_CALLS;

  /** The calls until the next collection. */
  nextInterval(): number {
    return Math.floor((this.calls = Math.min(this.calls * GROWTH, MOST_CALLS)));
  }

  /** For when a clause is about to run for the first time. */
  renew(): void {
    this.calls = FEWEST_CALLS;
  }

  collects(stackBytes: number): boolean {
    return stackBytes < LARGEST_STACKS;
  }
}
