/** The limits of one query, which the threads that it starts share with it. */
import type { Machine } from '../engine/machine/machine.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import { ABORTED, CLEAN_UP_MS, watchdog } from '../engine/scheduler/closing.ts';
import type { Supervisor } from '../engine/scheduler/fiber.ts';
import { Thrown, type Halt } from '../terms/errors.ts';
import type { Term } from '../terms/types.ts';
import type { QueryOptions } from './types.ts';

const CLEAN_UP_INFERENCES = 100_000;
const TOO_MANY_INFERENCES = 'inference_limit_exceeded';

export class Allowance implements Supervisor {
  readonly signal: AbortSignal | undefined;
  private readonly runtime: Runtime;
  private readonly inferences: number;
  private timeLeft: number;
  private deadline = Infinity;
  private query: Machine | undefined = undefined;
  /** The machines that must hear at once of an abort. */
  private members: Set<Machine> | undefined = undefined;
  private spentByThreads = 0;
  private isSpent = false;

  constructor(
    runtime: Runtime,
    { signal, timeout = Infinity, inferences = Infinity }: QueryOptions,
  ) {
    this.runtime = runtime;
    this.signal = signal;
    this.timeLeft = timeout;
    this.inferences = inferences;
  }

  private get isLimited(): boolean {
    return this.signal !== undefined || this.timeLeft !== Infinity || this.inferences !== Infinity;
  }

  cover(query: Machine): void {
    this.query = query;
    query.fiber.supervisor = this;
    if (!this.isLimited) return;
    this.guard(query, () => {});
    query.inferenceLimit = this.inferences;
    query.interrupt();
    query.onInferenceLimit = () => {
      query.inferenceLimit = query.inferences + CLEAN_UP_INFERENCES;
      throw new Thrown(TOO_MANY_INFERENCES, false);
    };
  }

  watch(thread: Machine): void {
    if (!this.isLimited) return;
    let counted = 0;
    const count = (): void => {
      this.spentByThreads += thread.inferences - counted;
      counted = thread.inferences;
    };
    this.guard(thread, count);
    this.join(thread);
    thread.scope.atEnd(() => {
      count();
      this.leave(thread);
    });
  }

  halt(halt: Halt): void {
    if (this.query !== undefined) this.runtime.scheduler.raiseIn(this.query.fiber, halt);
  }

  /** The time between answers does not count. */
  startClock(least = 0): this {
    if (this.timeLeft !== Infinity)
      this.deadline = this.runtime.platform.now() + Math.max(this.timeLeft, least);
    return this;
  }

  startCleanUp(): void {
    this.startClock(CLEAN_UP_MS);
  }

  stopClock(): void {
    if (this.timeLeft !== Infinity) this.timeLeft = this.deadline - this.runtime.platform.now();
  }

  join(m: Machine): void {
    if (!this.isLimited) return;
    if ((this.members ??= new Set()).add(m).size === 1)
      this.signal?.addEventListener('abort', this);
  }

  leave(m: Machine): void {
    if (this.members?.delete(m) && this.members.size === 0)
      this.signal?.removeEventListener('abort', this);
  }

  /** Wakes the members, to see that they must end. */
  handleEvent(): void {
    for (const m of this.members ?? []) m.nudge();
    this.query?.nudge();
  }

  private guard(m: Machine, count: () => void): void {
    const cause = (): Term | undefined => {
      count();
      const ball = this.cause();
      // The others may be waiting, and no timer rings for a count.
      if (ball === TOO_MANY_INFERENCES && !this.isSpent) this.handleEvent();
      this.isSpent ||= ball === TOO_MANY_INFERENCES;
      return ball;
    };
    m.pollers.add(watchdog(m, cause, () => this.deadline));
  }

  private cause(): Term | undefined {
    if (this.signal?.aborted) return ABORTED;
    if (this.runtime.platform.now() >= this.deadline) return 'time_limit_exceeded';
    const spent = this.spentByThreads + (this.query?.inferences ?? 0);
    return this.spentByThreads > 0 && spent > this.inferences ? TOO_MANY_INFERENCES : undefined;
  }
}
