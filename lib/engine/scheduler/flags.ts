import type { Term } from '../../terms/types.ts';
import type { Runtime } from '../machine/runtime.ts';

/** The values of the Prolog flags, as the running thread or query sees them. */
export class Flags {
  private readonly runtime: Runtime;
  private readonly defaults = new Map<string, Term>();

  constructor(runtime: Runtime) {
    this.runtime = runtime;
  }

  get(name: string): Term | undefined {
    return this.runtime.scope.flags.get(name) ?? this.defaults.get(name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  keys(): Set<string> {
    const own = this.runtime.scope.flags.entries().map(([name]) => name);
    return new Set([...this.defaults.keys(), ...own]);
  }

  /** While no machine runs, this is `setDefault`. */
  set(name: string, value: Term): this {
    const { running } = this.runtime;
    if (running === undefined) this.setDefault(name, value);
    else if (this.get(name) !== value) running.scope.flags.set(name, value);
    return this;
  }

  /** Sets the value for this thread, and for every other that has none of its own. */
  setDefault(name: string, value: Term): void {
    this.defaults.set(name, value);
    this.delete(name);
  }

  deleteDefault(name: string): void {
    this.defaults.delete(name);
  }

  delete(name: string): void {
    const { flags } = this.runtime.scope;
    if (flags.get(name) !== undefined) flags.set(name, undefined);
  }
}
