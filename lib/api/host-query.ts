/** A query that the host runs, under its limits and with state of its own. */
import type { Stage } from '../engine/database/stage.ts';
import type { Machine } from '../engine/machine/machine.ts';
import { Query } from '../engine/machine/query.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import { ABORTED } from '../engine/scheduler/closing.ts';
import type { Scope } from '../engine/scheduler/scope.ts';
import { Halt, Thrown } from '../terms/errors.ts';
import type { Term } from '../terms/types.ts';
import { Allowance } from './allowance.ts';
import { hostError } from './failures.ts';
import type { QueryOptions } from './types.ts';

export function mustBeOpen({ scheduler }: Runtime): void {
  if (scheduler.isClosed) throw closedError();
}

function closedError(): Error {
  return new Error('The Prolog instance is closed');
}

export class HostQuery {
  private readonly runtime: Runtime;
  private readonly query: Query;
  private readonly allowance: Allowance;
  private readonly ownScope: Scope | undefined;

  /** A synchronous query that a defined predicate makes is a part of the query that called that. */
  constructor(runtime: Runtime, goal: Term, options: QueryOptions, isAsynchronous: boolean) {
    mustBeOpen(runtime);
    options.signal?.throwIfAborted();
    this.runtime = runtime;
    this.ownScope = isAsynchronous || !runtime.running ? runtime.scopes.open() : undefined;
    this.query = new Query(runtime, goal, runtime.user, this.ownScope);
    this.allowance = new Allowance(runtime, options);
    this.allowance.cover(this.query.machine);
  }

  get machine(): Machine {
    return this.query.machine;
  }

  /** Call this before it starts, to run it inside a stage that is open. */
  join(stage: Stage): void {
    this.query.machine.stage = stage;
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
    this.allowance.join(this.query.machine);
    try {
      this.begin();
      return await this.query.nextAsync();
    } catch (exception) {
      throw this.failure(exception);
    } finally {
      this.allowance.leave(this.query.machine);
      this.end();
    }
  }

  close(options?: Parameters<Query['close']>[0]): void {
    try {
      this.allowance.startCleanUp();
      this.query.close(options);
    } catch (exception) {
      throw this.failure(exception);
    } finally {
      if (this.ownScope !== undefined) this.runtime.scopes.close(this.ownScope);
      this.runtime.streams.flushStandard();
    }
  }

  private begin(): void {
    this.allowance.startClock();
    mustBeOpen(this.runtime);
    this.allowance.signal?.throwIfAborted();
  }

  private end(): void {
    this.allowance.stopClock();
    this.runtime.streams.flushStandard();
  }

  private failure(exception: unknown): unknown {
    const { signal } = this.allowance;
    if (exception instanceof Halt) this.query.close();
    if (exception instanceof Thrown && exception.ball === ABORTED) {
      if (signal?.aborted) return signal.reason;
      if (this.runtime.scheduler.isClosed) return closedError();
    }
    return hostError(this.runtime, exception);
  }
}
