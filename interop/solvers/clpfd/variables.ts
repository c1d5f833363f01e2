/**
 * How constrained variables and propagators are stored. All that changes is held in ordinary
 * structures, updated in place, so copy_term/2 and findall/3 copy a whole network of constraints:
 *
 *     fd(Domain, OnValue, OnBounds, OnChange, Drift)
 *     propagator(Rule, State, Memo, Operand, ...)
 */
import {
  heapOf,
  isListCell,
  isSmallCell,
  isVariableCell,
  smallCell,
  smallValue,
  type Cell,
  type Heap,
} from '../../../lib/engine-internals.ts';
import {
  functor,
  isInteger,
  mustBeList,
  typeError,
  Var,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import type { Bound } from './bounds.ts';
import { INTEGERS, interval, type Domain } from './domain.ts';
import {
  ON_BOUNDS,
  ON_CHANGE,
  ON_VALUE,
  type Operand,
  type Propagator,
  type Rule,
} from './rule.ts';

export const ATTRIBUTE = functor('fd', 5);
export const DOMAIN = 0;
/** How often propagation has narrowed the domain and left it infinite. */
export const DRIFT = 4;

export const RULE = 0;
export const STATE = 1;
export const MEMO = 2;
export const FIRST_OPERAND = 3;

export const IDLE = smallCell(0);
export const QUEUED = smallCell(1);
export const RETIRED = smallCell(2);
/** Already listed among the residual goals. */
export const SHOWN = smallCell(3);

/** Reads the constraints of one machine. */
export class Variables {
  readonly m: Machine;
  readonly heap: Heap;
  /** The module's own record keeps this atom. */
  protected readonly module: Cell;
  /**
   * The domains that the running built-in has narrowed, whose attributes hold a place in here
   * meanwhile. Most do not last, and so need no handle.
   */
  protected readonly drafts: Domain[] = [];

  constructor(m: Machine) {
    this.m = m;
    this.heap = heapOf(m);
    this.module = this.heap.cellOf('clpfd');
  }

  operand(term: Term): Operand {
    return this.heap.cellOf(term);
  }

  operands(list: Term): Operand[] {
    return mustBeOperands(list).map((term) => this.operand(term));
  }

  newVariable(): Operand {
    return this.operand(new Var());
  }

  termOf(operand: Operand): Term {
    return this.heap.termOf(operand);
  }

  /** For a dereferenced operand. */
  attributeOf(operand: Operand): Cell | undefined {
    const attribute = this.heap.attribute(operand, this.module);
    return attribute === undefined || !this.heap.hasFunctor(attribute, ATTRIBUTE)
      ? undefined
      : attribute;
  }

  domainIn(attribute: Cell): Domain {
    const cell = this.heap.field(attribute, DOMAIN);
    return isSmallCell(cell) ? this.drafts[smallValue(cell)]! : (this.heap.blobOf(cell) as Domain);
  }

  /** The domain of a dereferenced operand that is not an integer. */
  variableDomain(variable: Operand): Domain {
    const attribute = this.attributeOf(variable);
    if (attribute !== undefined) return this.domainIn(attribute);
    this.mustBeVariable(variable);
    return INTEGERS;
  }

  protected mustBeVariable(operand: Operand): void {
    if (!isVariableCell(operand)) throw typeError('integer', this.termOf(operand));
  }

  /** Undefined until the operand is an integer. */
  valueOf(operand: Operand): Bound | undefined {
    return this.heap.integerOf(this.heap.deref(operand));
  }

  isFixed(operand: Operand): boolean {
    return this.valueOf(operand) !== undefined;
  }

  areSame(a: Operand, b: Operand): boolean {
    if (this.heap.deref(a) === this.heap.deref(b)) return true;
    const value = this.valueOf(a);
    return value !== undefined && value === this.valueOf(b);
  }

  domainOf(operand: Operand): Domain {
    const cell = this.heap.deref(operand);
    const value = this.heap.integerOf(cell);
    return value === undefined ? this.variableDomain(cell) : interval(value, value);
  }

  minOf(operand: Operand): Bound {
    const cell = this.heap.deref(operand);
    return this.heap.integerOf(cell) ?? this.variableDomain(cell).min;
  }

  maxOf(operand: Operand): Bound {
    const cell = this.heap.deref(operand);
    return this.heap.integerOf(cell) ?? this.variableDomain(cell).max;
  }

  mayBe(operand: Operand, value: Bound): boolean {
    const cell = this.heap.deref(operand);
    const known = this.heap.integerOf(cell);
    return known === undefined ? this.variableDomain(cell).has(value) : known === value;
  }

  ruleOf(propagator: Propagator): Rule {
    return this.heap.blobOf(this.heap.field(propagator, RULE)) as Rule;
  }

  memoOf(propagator: Propagator): Cell {
    return this.heap.field(propagator, MEMO);
  }

  operandsOf(propagator: Propagator): Operand[] {
    const { heap } = this;
    const operands: Operand[] = [];
    for (let i = FIRST_OPERAND, end = heap.arityOf(propagator); i < end; i++)
      operands.push(heap.field(propagator, i));
    return operands;
  }

  /** The propagators in an attribute that are not retired. */
  watchersIn(attribute: Cell | undefined): Propagator[] {
    const { heap } = this;
    const watchers: Propagator[] = [];
    if (attribute === undefined) return watchers;
    for (const trigger of [ON_VALUE, ON_BOUNDS, ON_CHANGE]) {
      for (let rest = heap.field(attribute, trigger); isListCell(rest); rest = heap.tail(rest))
        if (heap.field(heap.head(rest), STATE) !== RETIRED) watchers.push(heap.head(rest));
    }
    return watchers;
  }

  watchersOf(operand: Operand): Propagator[] {
    return this.watchersIn(this.attributeOf(this.heap.deref(operand)));
  }

  degreeOf(operand: Operand): number {
    return new Set(this.watchersOf(operand)).size;
  }
}

export function mustBeOperand(term: Term): Term {
  if (term instanceof Var || isInteger(term)) return term;
  throw typeError('integer', term);
}

export function mustBeOperands(list: Term): Term[] {
  return mustBeList(list).map(mustBeOperand);
}
