/** Gives each asynchronous run a program of its own, so that runs overlap and see nothing of each other. */
import type { Checker } from './checker.ts';

const MOST_IDLE = 8;

export class Forks {
  private readonly original: Checker;
  /** Whether the host has the instance, and so may have changed it since a fork was made. */
  private readonly isShared: boolean;
  /** A fork that has been used has its compiled code. */
  private readonly idle: Checker[] = [];
  private queue: Promise<unknown> = Promise.resolve();

  constructor(original: Checker, isShared: boolean) {
    this.original = original;
    this.isShared = isShared;
  }

  async use<Result>(run: (checker: Checker) => Promise<Result>): Promise<Result> {
    const fork = this.idle.pop() ?? this.original.fork();
    if (fork === undefined) return this.inTurn(run);
    try {
      return await run(fork);
    } finally {
      if (this.isShared || this.idle.length === MOST_IDLE) fork.close();
      else this.idle.push(fork);
    }
  }

  private inTurn<Result>(run: (checker: Checker) => Promise<Result>): Promise<Result> {
    const result = this.queue.then(() => run(this.original));
    this.queue = result.catch(() => {});
    return result;
  }
}
