/** What a propagator does. */
import type { Cell } from '../../../lib/engine-internals.ts';
import { Blob, type Term } from '../../../lib/foreign.ts';
import type { Store } from './store.ts';

/** An integer or a variable, which may have been bound since it was read. */
export type Operand = Cell;
/** The structure for one posted constraint. */
export type Propagator = Cell;
/** Marks a variable for use in an expression. */
export type Wrap = (operand: Term) => Term;

/** What wakes a propagator, as the field of its list in a variable's attribute. Each implies those after it. */
export type Trigger = 1 | 2 | 3;
export const ON_VALUE = 1;
export const ON_BOUNDS = 2;
export const ON_CHANGE = 3;

/** The immutable part of a propagator: its algorithm and its constants. */
export abstract class Rule extends Blob {
  readonly trigger: Trigger;
  /** Costly rules wait until the cheap ones have nothing left to do. */
  readonly isCostly: boolean;

  constructor(trigger: Trigger, isCostly = false) {
    super();
    this.trigger = trigger;
    this.isCostly = isCostly;
  }

  get type(): string {
    return 'fd_rule';
  }

  /**
   * Narrows domains; false if there is no solution. On integers alone, it must decide. It cannot
   * rely on earlier narrowing: one unification binds many variables before any of them is checked.
   * The operands come dereferenced, in an array that the next run uses again.
   */
  abstract run(store: Store, operands: readonly Operand[], self: Propagator): boolean;

  /** The residual goal, given the operands as terms. */
  abstract goal(terms: readonly Term[], wrap: Wrap, store: Store, self: Propagator): Term;

  /** Posts a simpler constraint in its place, now that two operands are the same variable. */
  restate?(store: Store, operands: readonly Operand[]): boolean;
}
