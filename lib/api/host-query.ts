/** A query that the host runs, under its limits. */
import type { Poller } from '../engine/machine/machine.ts';
import { Query } from '../engine/machine/query.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import { Halt, Thrown } from '../terms/errors.ts';
import type { Term } from '../terms/types.ts';
import { hostError } from './failures.ts';
import type { QueryOptions } from './types.ts';

const ABORTED = '$aborted';
const CLEAN_UP_MS = 50;
const CLEAN_UP_INFERENCES = 100_000;

export class HostQuery {
  private readonly runtime: Runtime;
  private readonly query: Query;
  private readonly signal: AbortSignal | undefined;
  private timeLeft: number;
  private deadline = Infinity;

  constructor(
    runtime: Runtime,
    goal: Term,
    { signal, timeout = Infinity, inferences }: QueryOptions,
  ) {
    signal?.throwIfAborted();
    this.runtime = runtime;
    this.query = new Query(runtime, goal);
    this.signal = signal;
    this.timeLeft = timeout;
    const m = this.query.machine;
    if (signal !== undefined || timeout !== Infinity) m.pollers.add(this.watchdog());
    if (inferences === undefined) return;
    m.inferenceLimit = inferences;
    m.onInferenceLimit = () => {
      m.inferenceLimit = m.inferences + CLEAN_UP_INFERENCES;
      throw new Thrown('inference_limit_exceeded', false);
    };
  }

  next(): boolean {
    try {
      this.begin();
      return this.query.next();
    } catch (exception) {
      throw this.failure(exception);
    } finally {
      this.end();
    }
  }

  async nextAsync(): Promise<boolean> {
    const nudge = (): void => this.query.machine.nudge?.();
    this.signal?.addEventListener('abort', nudge);
    try {
      this.begin();
      return await this.query.nextAsync();
    } catch (exception) {
      throw this.failure(exception);
    } finally {
      this.signal?.removeEventListener('abort', nudge);
      this.end();
    }
  }

  close(): void {
    try {
      this.deadline =
        this.timeLeft === Infinity
          ? Infinity
          : this.runtime.platform.now() + Math.max(this.timeLeft, CLEAN_UP_MS);
      this.query.close();
    } catch (exception) {
      throw this.failure(exception);
    } finally {
      this.runtime.streams.flushStandard();
    }
  }

  /** After a limit is reached, clean-up handlers get a little more of it, again and again. */
  private watchdog(): Poller {
    const { platform } = this.runtime;
    let isStopping = false;
    const check = (): void => {
      const isAborted = this.signal?.aborted === true;
      if (platform.now() < this.deadline && (!isAborted || isStopping)) return;
      isStopping = true;
      this.deadline = platform.now() + CLEAN_UP_MS;
      throw new Thrown(isAborted ? ABORTED : 'time_limit_exceeded', false);
    };
    return Object.assign(check, { dueIn: () => this.deadline - platform.now() });
  }

  private begin(): void {
    this.signal?.throwIfAborted();
    if (this.timeLeft !== Infinity) this.deadline = this.runtime.platform.now() + this.timeLeft;
  }

  private end(): void {
    if (this.timeLeft !== Infinity) this.timeLeft = this.deadline - this.runtime.platform.now();
    this.runtime.streams.flushStandard();
  }

  private failure(exception: unknown): unknown {
    if (exception instanceof Halt) this.query.close();
    if (exception instanceof Thrown && exception.ball === ABORTED && this.signal?.aborted)
      return this.signal.reason;
    return hostError(this.runtime, exception);
  }
}
