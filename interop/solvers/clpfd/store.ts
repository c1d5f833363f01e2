/** Narrowing domains, and running the propagators that this wakes until nothing changes. */
import {
  isListCell,
  isSmallCell,
  NIL_CELL,
  onCells,
  smallCell,
  smallValue,
  type Cell,
} from '../../../lib/engine-internals.ts';
import {
  det,
  functor,
  machineState,
  type Builtin,
  type Functor,
  type Term,
} from '../../../lib/foreign.ts';
import type { Bound } from './bounds.ts';
import { INTEGERS, type Domain } from './domain.ts';
import {
  ON_BOUNDS,
  ON_CHANGE,
  ON_VALUE,
  type Operand,
  type Propagator,
  type Rule,
} from './rule.ts';
import {
  ATTRIBUTE,
  DOMAIN,
  DRIFT,
  FIRST_OPERAND,
  IDLE,
  MEMO,
  QUEUED,
  RETIRED,
  RULE,
  STATE,
  Variables,
} from './variables.ts';

/** After this many steps, an infinite domain wakes nothing more: `X #> Y, Y #> X` must end. */
const MAX_DRIFT = 8;
const COSTLY_RUN = 256;
const WORK_PER_POLL = 1 << 14;
const NO_MEMO = smallCell(0);

/** By the number of operands. */
const propagatorFunctors: Functor[] = [];
const operandArrays: Operand[][] = [];

/** First in, first out: a ring whose length is a power of two. */
class Queue {
  private items = new Array<Propagator>(256).fill(NIL_CELL);
  private first = 0;
  count = 0;

  push(propagator: Propagator): void {
    const { items, first } = this;
    if (this.count === items.length) {
      this.items = [...items.slice(first), ...items.slice(0, first), ...items];
      this.first = 0;
    }
    this.items[(this.first + this.count++) & (this.items.length - 1)] = propagator;
  }

  take(): Propagator {
    const { items, first } = this;
    this.first = (first + 1) & (items.length - 1);
    this.count--;
    return items[first]!;
  }
}

/** Methods that return a boolean return false if the constraints have no solution. */
export class Store extends Variables {
  private readonly cheap = new Queue();
  private readonly costly = new Queue();
  /** The attribute of each draft. */
  private readonly drafted: Cell[] = [];
  private draftCount = 0;
  private isPropagating = false;
  private work = 0;

  /** The attribute of an operand, made if it has none. An integer has none. */
  enrol(operand: Operand): Cell | undefined {
    const { heap } = this;
    const variable = heap.deref(operand);
    const known = this.attributeOf(variable);
    if (known !== undefined || heap.integerOf(variable) !== undefined) return known;
    this.mustBeVariable(variable);
    const attribute = heap.structure(ATTRIBUTE);
    heap.setField(attribute, DOMAIN, heap.blob(INTEGERS));
    for (let trigger = ON_VALUE; trigger <= ON_CHANGE; trigger++)
      heap.setField(attribute, trigger, NIL_CELL);
    heap.putAttribute(variable, this.module, attribute);
    return attribute;
  }

  within(operand: Operand, min: Bound, max: Bound): boolean {
    const cell = this.heap.deref(operand);
    const value = this.heap.integerOf(cell);
    if (value !== undefined) return value >= min && value <= max;
    const domain = this.variableDomain(cell);
    return (
      (min <= domain.min && max >= domain.max) || this.update(cell, domain, domain.within(min, max))
    );
  }

  fix(operand: Operand, value: Bound): boolean {
    const cell = this.heap.deref(operand);
    const known = this.heap.integerOf(cell);
    if (known !== undefined) return known === value;
    return this.variableDomain(cell).has(value) && this.bind(cell, value);
  }

  exclude(operand: Operand, value: Bound): boolean {
    const cell = this.heap.deref(operand);
    const known = this.heap.integerOf(cell);
    if (known !== undefined) return known !== value;
    const domain = this.variableDomain(cell);
    const rest = domain.without(value);
    return rest === domain || this.update(cell, domain, rest);
  }

  restrict(operand: Operand, allowed: Domain): boolean {
    const cell = this.heap.deref(operand);
    const value = this.heap.integerOf(cell);
    if (value !== undefined) return allowed.has(value);
    const domain = this.variableDomain(cell);
    const rest = domain.intersection(allowed);
    return rest === domain || this.update(cell, domain, rest);
  }

  /** Makes two operands one. If both are constrained, the unification hook merges them later. */
  equate(left: Operand, right: Operand): boolean {
    const [a, b] = [this.valueOf(left), this.valueOf(right)];
    if (a !== undefined) return this.fix(right, a);
    if (b !== undefined) return this.fix(left, b);
    this.heap.unify(left, right);
    this.enrol(left);
    return true;
  }

  /** Gives a dereferenced variable a smaller domain. */
  private update(variable: Operand, before: Domain, after: Domain): boolean {
    if (after.isEmpty) return false;
    if (after.min === after.max) return this.bind(variable, after.min);
    const { heap } = this;
    const attribute = this.enrol(variable)!;
    let place = heap.field(attribute, DOMAIN);
    if (!isSmallCell(place)) {
      this.drafted[this.draftCount] = attribute;
      heap.assign(attribute, DOMAIN, (place = smallCell(this.draftCount++)));
    }
    this.drafts[smallValue(place)] = after;
    if (this.isPropagating && !after.isFinite) {
      const drift = smallValue(heap.field(attribute, DRIFT));
      if (drift === MAX_DRIFT) return true;
      heap.assign(attribute, DRIFT, smallCell(drift + 1));
    }
    if (after.min !== before.min || after.max !== before.max) this.wake(attribute, ON_BOUNDS);
    this.wake(attribute, ON_CHANGE);
    return true;
  }

  private bind(variable: Operand, value: Bound): boolean {
    const { heap } = this;
    const attribute = this.attributeOf(variable);
    if (attribute === undefined) return heap.unify(variable, heap.integer(value));
    heap.bindOwn(variable, heap.integer(value));
    return this.wakeAll(attribute);
  }

  private wakeAll(attribute: Cell): true {
    for (let trigger = ON_VALUE; trigger <= ON_CHANGE; trigger++) this.wake(attribute, trigger);
    return true;
  }

  private wake(attribute: Cell, trigger: number): void {
    const { heap } = this;
    for (let rest = heap.field(attribute, trigger); isListCell(rest); rest = heap.tail(rest))
      this.schedule(heap.head(rest));
  }

  schedule(propagator: Propagator): void {
    if (this.heap.field(propagator, STATE) !== IDLE) return;
    this.heap.setField(propagator, STATE, QUEUED);
    (this.ruleOf(propagator).isCostly ? this.costly : this.cheap).push(propagator);
  }

  newPropagator(rule: Rule, operands: readonly Operand[], memo = NO_MEMO): Propagator {
    const { heap } = this;
    const { length } = operands;
    const propagator = heap.structure(
      (propagatorFunctors[length] ??= functor('propagator', FIRST_OPERAND + length)),
    );
    heap.setField(propagator, RULE, heap.blob(rule));
    heap.setField(propagator, MEMO, memo);
    for (let i = 0; i < length; i++)
      heap.setField(propagator, FIRST_OPERAND + i, heap.deref(operands[i]!));
    return propagator;
  }

  /** Attaches a new propagator to the operands in `watched`, and schedules it. */
  post(rule: Rule, operands: readonly Operand[], memo = NO_MEMO, watched = operands): true {
    for (const operand of watched) this.enrol(operand);
    const propagator = this.newPropagator(rule, operands, memo);
    for (const operand of watched) this.watch(operand, propagator);
    this.schedule(propagator);
    return true;
  }

  watch(operand: Operand, propagator: Propagator): void {
    const { heap } = this;
    const attribute = this.enrol(operand);
    const { trigger } = this.ruleOf(propagator);
    if (attribute !== undefined)
      heap.assign(attribute, trigger, heap.cons(propagator, heap.field(attribute, trigger)));
  }

  /** Changes the memo of a propagator until backtracking. */
  remember(propagator: Propagator, memo: Cell): void {
    this.heap.assign(propagator, MEMO, memo);
  }

  /** Stops a propagator whose constraint holds, or is about to be replaced. */
  retire(propagator: Propagator): true {
    const { heap } = this;
    if (heap.field(propagator, STATE) === QUEUED) heap.setField(propagator, STATE, IDLE);
    heap.assign(propagator, STATE, RETIRED);
    return true;
  }

  /** Catches up with the unification of the variable that had this attribute. */
  unified(attribute: Cell, other: Operand): boolean {
    if (!this.restrict(other, this.domainIn(attribute))) return false;
    if (this.enrol(other) === undefined) return this.wakeAll(attribute);
    for (const propagator of this.watchersIn(attribute)) {
      if (this.heap.field(propagator, STATE) === RETIRED) continue;
      const rule = this.ruleOf(propagator);
      const operands = rule.restate ? this.operandsOf(propagator) : [];
      if (operands.filter((operand) => this.areSame(operand, other)).length > 1) {
        this.retire(propagator);
        if (!rule.restate!(this, operands)) return false;
      } else {
        this.watch(other, propagator);
        this.schedule(propagator);
      }
    }
    return true;
  }

  propagate(): boolean {
    const { heap, cheap, costly } = this;
    this.isPropagating = true;
    while (cheap.count > 0 || costly.count > 0) {
      const next = (cheap.count > 0 ? cheap : costly).take();
      if (heap.field(next, STATE) !== QUEUED) continue;
      heap.setField(next, STATE, IDLE);
      const rule = this.ruleOf(next);
      const count = heap.arityOf(next) - FIRST_OPERAND;
      const operands = (operandArrays[count] ??= this.operandsOf(next));
      for (let i = 0; i < count; i++) operands[i] = heap.field(next, FIRST_OPERAND + i);
      if (!rule.run(this, operands, next)) return false;
      if ((this.work += rule.isCostly ? COSTLY_RUN : 1) > WORK_PER_POLL) this.poll();
    }
    return true;
  }

  poll(): void {
    this.work = 0;
    this.publishDrafts();
    this.heap.poll();
  }

  /** Call this before any Prolog can see the attributes. */
  private publishDrafts(): void {
    const { heap, drafted, drafts } = this;
    for (; this.draftCount > 0; this.draftCount--)
      heap.setField(drafted[this.draftCount - 1]!, DOMAIN, heap.blob(drafts[this.draftCount - 1]!));
  }

  /** Ends a built-in. A failure or an error may have left propagators in the queues. */
  finish(hasFailed: boolean): void {
    const { heap, cheap, costly } = this;
    this.isPropagating = false;
    if (hasFailed) this.draftCount = 0;
    else this.publishDrafts();
    while (cheap.count > 0 || costly.count > 0) {
      const next = (cheap.count > 0 ? cheap : costly).take();
      if (heap.field(next, STATE) === QUEUED) heap.setField(next, STATE, IDLE);
    }
  }
}

export const storeOf = machineState((m) => new Store(m));

type Post<Argument> = (store: Store, a: Argument, b: Argument, c: Argument, d: Argument) => boolean;

function settle<Argument>(
  store: Store,
  post: Post<Argument>,
  a: Argument,
  b: Argument,
  c: Argument,
  d: Argument,
): boolean {
  let hasFailed = false;
  try {
    hasFailed = !(post(store, a, b, c, d) && store.propagate());
    return !hasFailed;
  } finally {
    store.finish(hasFailed);
  }
}

/** A predicate of at most four arguments that changes the store, and then propagates. */
export function constraint(name: string, arity: number, post: Post<Term>): Builtin {
  return det(name, arity, (m, a, b, c, d) => settle(storeOf(m), post, a, b, c, d));
}

/** The same for a predicate of two arguments that search calls at each step. */
export function step(name: string, post: (store: Store, a: Cell, b: Cell) => boolean): Builtin {
  return onCells(name, 2, (m) => {
    const store = storeOf(m);
    const { heap } = store;
    return settle(store, post, heap.argument(0), heap.argument(1), NIL_CELL, NIL_CELL);
  });
}
