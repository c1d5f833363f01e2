/** Derivations that wait for the answers of incomplete tables. */
import type { Delay, Table } from './table.ts';

/** A suspended derivation for `target`, resumed with each answer of `source`. */
export class Consumer {
  readonly source: Table;
  readonly target: Table;
  readonly delays: Delay | null;
  /** How many of the answers it has had. */
  seen = 0;
  /** The address of its terms and frames in the kernel. */
  readonly state: number;

  constructor(source: Table, target: Table, delays: Delay | null, state: number) {
    this.source = source;
    this.target = target;
    this.delays = delays;
    this.state = state;
  }
}

/** Tables that depend on each other, and so complete together. */
export class Component {
  /** Where its tables start on the stack of incomplete ones. */
  readonly base: number;
  /** The consumers that have not had every answer. */
  readonly queue: Consumer[] = [];
  /** Negations that wait for the component to run dry. */
  readonly negations: Consumer[] = [];

  constructor(base: number) {
    this.base = base;
  }
}
