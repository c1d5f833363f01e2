/**
 * How constrained variables and propagators are stored. All that changes is held in ordinary
 * compounds, updated in place, so copy_term/2 and findall/3 copy a whole network of constraints.
 */
import { AttVar } from '../../../lib/engine-internals.ts';
import {
  Blob,
  Compound,
  Cons,
  deref,
  isInteger,
  mustBeList,
  typeError,
  Var,
  type Term,
} from '../../../lib/foreign.ts';
import type { Bound } from './bounds.ts';
import { INTEGERS, interval, type Domain } from './domain.ts';
import type { Store } from './store.ts';

/** The arguments of a variable's attribute. */
export type Cell = [
  domain: Domain,
  onValue: Term,
  onBounds: Term,
  onChange: Term,
  /** When the domain was last put on the trail. */
  savedAt: number,
  /** How often propagation has narrowed the domain and left it infinite. */
  drift: number,
];

/** What wakes a propagator, as the index of the list in a cell. Each implies those after it. */
export type Trigger = 1 | 2 | 3;
export const ON_VALUE = 1;
export const ON_BOUNDS = 2;
export const ON_CHANGE = 3;

export const IDLE = 0;
export const QUEUED = 1;
export const RETIRED = 2;
/** Already listed among the residual goals. */
export const SHOWN = 3;

/** The arguments of the compound for one posted constraint. The spare makes it keep them in an array. */
export type Propagator = [rule: Rule, state: number, operands: Compound, memo: Term, spare: 0];
export const STATE = 1;
export const MEMO = 3;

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
   */
  abstract run(store: Store, operands: readonly Term[], self: Propagator): boolean;

  /** The residual goal. `wrap` marks a variable for use in an expression. */
  abstract goal(operands: readonly Term[], wrap: (operand: Term) => Term, self: Propagator): Term;

  /** Posts a simpler constraint in its place, now that two operands are the same variable. */
  restate?(store: Store, operands: readonly Term[]): boolean;
}

export function cellOf(variable: Term): Cell | undefined {
  if (!(variable instanceof AttVar)) return undefined;
  let chain = variable.attributes;
  for (; chain instanceof Compound; chain = deref(chain.at(2))) {
    if (chain.at(0) === 'clpfd') return (chain.at(1) as Compound).wide as Cell;
  }
  return undefined;
}

/** The domain of a dereferenced term that is not an integer. */
export function variableDomain(variable: Term): Domain {
  const cell = cellOf(variable);
  if (cell !== undefined) return cell[0];
  if (variable instanceof Var) return INTEGERS;
  throw typeError('integer', variable);
}

export function domainOf(operand: Term): Domain {
  const term = deref(operand);
  return isInteger(term) ? interval(term, term) : variableDomain(term);
}

export function minOf(operand: Term): Bound {
  const term = deref(operand);
  return isInteger(term) ? term : variableDomain(term).min;
}

export function maxOf(operand: Term): Bound {
  const term = deref(operand);
  return isInteger(term) ? term : variableDomain(term).max;
}

export function mayBe(operand: Term, value: Bound): boolean {
  const term = deref(operand);
  return isInteger(term) ? term === value : variableDomain(term).has(value);
}

export function isFixed(operand: Term): boolean {
  return isInteger(deref(operand));
}

export function mustBeOperand(term: Term): Term {
  if (term instanceof Var || isInteger(term)) return term;
  throw typeError('integer', term);
}

export function mustBeOperands(list: Term): Term[] {
  return mustBeList(list).map(mustBeOperand);
}

/** The propagators of a variable that are not retired, as their compounds. */
export function watchersOf(cell: Cell): Compound[] {
  const watchers: Compound[] = [];
  for (const trigger of [ON_VALUE, ON_BOUNDS, ON_CHANGE] as const) {
    for (let rest = cell[trigger]; rest instanceof Cons; rest = rest.tail) {
      const watcher = rest.head as Compound;
      if (watcher.at(STATE) !== RETIRED) watchers.push(watcher);
    }
  }
  return watchers;
}
