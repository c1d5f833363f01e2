/** An open goal on a machine of its own. */
import { Thrown } from '../../terms/errors.ts';
import type { Term } from '../../terms/types.ts';
import { frame } from './frames.ts';
import { callGoal } from '../interpreter/interpreter.ts';
import { Machine, type Outcome, type Poller } from './machine.ts';
import type { Module } from '../database/modules.ts';
import type { Runtime } from './runtime.ts';

/** How long an asynchronous query may keep the event loop waiting. */
const TIME_SLICE_MS = 10;

export class Query {
  readonly machine: Machine;
  private isOpen = true;

  constructor(runtime: Runtime, goal: Term, module: Module = runtime.user) {
    const m = (this.machine = new Machine(runtime));
    const done = m.beginRun();
    m.start = frame(done, () => callGoal(m, goal, module, done));
  }

  /** Whether another solution is possible. */
  get hasChoices(): boolean {
    return this.isOpen && this.machine.height > 1;
  }

  /** Finds the next solution, which binds the goal's variables. A ball is thrown as `Thrown`. */
  next(): boolean {
    return this.isOpen && this.conclude(this.machine.run());
  }

  /** As `next`, but the goal may await promises, and lets the event loop run. */
  async nextAsync(): Promise<boolean> {
    if (!this.isOpen) return false;
    const m = this.machine;
    const { platform } = m.runtime;
    let sliceEnd = 0;
    const shareTime: Poller = (running, next) => {
      if (!running.canPark || platform.now() < sliceEnd) return undefined;
      return frame(next, () => running.stop(platform.nextTurn().then(() => next)));
    };
    m.canPark = true;
    m.pollers.add(shareTime);
    try {
      for (;;) {
        sliceEnd = platform.now() + TIME_SLICE_MS;
        const outcome = m.run();
        if (!(outcome instanceof Promise)) return this.conclude(outcome);
        await outcome;
      }
    } finally {
      m.canPark = false;
      m.pollers.delete(shareTime);
    }
  }

  /** Discards the remaining solutions, which runs clean-up handlers. */
  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.machine.cutTo(0);
  }

  private conclude(outcome: Outcome): boolean {
    this.isOpen = outcome === true;
    if (outcome instanceof Thrown) throw outcome;
    return this.isOpen;
  }
}
