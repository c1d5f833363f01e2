/** An open goal on a machine of its own. */
import { Halt, Thrown } from '../../terms/errors.ts';
import type { Term } from '../../terms/types.ts';
import type { Module } from '../database/modules.ts';
import { callGoal } from './calls.ts';
import type { Ending } from '../scheduler/fiber.ts';
import type { Scope } from '../scheduler/scope.ts';
import { frame, PROCEED } from './frames.ts';
import { Machine } from './machine.ts';
import type { Runtime } from './runtime.ts';

const FUEL_PER_QUERY = 32;

export class Query {
  readonly machine: Machine;
  private isOpen = true;

  constructor(runtime: Runtime, goal: Term, module: Module = runtime.user, scope?: Scope) {
    const m = (this.machine = new Machine(runtime, scope));
    const done = m.beginRun();
    const call = frame(done, () => callGoal(m, goal, module, done));
    // Short queries share one grant of fuel, so that memory is tidied between them, but seldom.
    const fuel = (runtime.sharedFuel -= FUEL_PER_QUERY);
    m.refuel(Math.max(fuel, 0));
    m.start = fuel > 0 ? call : frame(call, () => (m.pushFrame(call), m.interrupt(), PROCEED));
    m.canPause = true;
  }

  /** Whether another solution is possible. */
  get hasChoices(): boolean {
    return this.isOpen && this.machine.hasChoicesAbove(1);
  }

  /** Finds the next solution, which binds the goal's variables. A ball is thrown as `Thrown`. */
  next(): boolean {
    const { runtime, fiber } = this.machine;
    return this.isOpen && this.conclude(runtime.scheduler.runNow(fiber));
  }

  /** As `next`, but the goal may await promises, and lets the event loop run. */
  async nextAsync(): Promise<boolean> {
    const { runtime, fiber } = this.machine;
    return this.isOpen && this.conclude(await runtime.scheduler.run(fiber));
  }

  /** Discards the remaining solutions, which runs clean-up handlers. */
  close({ keepsBindings = true } = {}): void {
    const m = this.machine;
    try {
      if (this.isOpen) m.cutTo(0);
    } finally {
      this.isOpen = false;
      if (!keepsBindings) m.views.releaseFrom(1);
      m.end();
      m.fiber.state = 'ended';
      m.runtime.scheduler.rest();
    }
  }

  private conclude(ending: Ending): boolean {
    if (ending instanceof Halt) throw ending;
    this.isOpen = ending === true;
    if (!this.isOpen) this.machine.end();
    if (ending instanceof Thrown) throw ending;
    return this.isOpen;
  }
}
