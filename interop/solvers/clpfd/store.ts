/** Narrowing domains, and running the propagators that this wakes until nothing changes. */
import {
  AttVar,
  clock,
  putAttribute,
  engineOf,
  type EngineMachine,
} from '../../../lib/engine-internals.ts';
import {
  Compound,
  compoundOf,
  Cons,
  deref,
  det,
  functor,
  isInteger,
  machineState,
  NIL,
  typeError,
  Var,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import type { Bound } from './bounds.ts';
import { INTEGERS, type Domain } from './domain.ts';
import {
  cellOf,
  IDLE,
  ON_BOUNDS,
  ON_CHANGE,
  ON_VALUE,
  QUEUED,
  RETIRED,
  STATE,
  variableDomain,
  watchersOf,
  type Cell,
  type Propagator,
  type Rule,
} from './variables.ts';

const CELL = functor('fd', 6);
const PROPAGATOR = functor('propagator', 5);

/** After this many steps, an infinite domain wakes nothing more: `X #> Y, Y #> X` must end. */
const MAX_DRIFT = 8;
const COSTLY_RUN = 256;
const WORK_PER_POLL = 1 << 14;

class SlotChange {
  private readonly slots: Term[];
  private readonly index: number;
  private readonly before: Term;

  constructor(slots: Term[], index: number, before: Term) {
    this.slots = slots;
    this.index = index;
    this.before = before;
  }

  undo(): void {
    this.slots[this.index] = this.before;
  }
}

class DomainChange {
  private readonly cell: Cell;
  private readonly domain: Domain;
  private readonly savedAt: number;
  private readonly drift: number;

  constructor(cell: Cell) {
    this.cell = cell;
    this.domain = cell[0];
    this.savedAt = cell[4];
    this.drift = cell[5];
  }

  undo(): void {
    const { cell } = this;
    cell[0] = this.domain;
    cell[4] = this.savedAt;
    cell[5] = this.drift;
  }
}

/** First in, first out: a ring whose length is a power of two. */
class Queue {
  private items = new Array<Propagator | undefined>(256).fill(undefined);
  private first = 0;
  private count = 0;

  push(propagator: Propagator): void {
    const { items, first } = this;
    if (this.count === items.length) {
      this.items = [...items.slice(first), ...items.slice(0, first), ...items.map(() => undefined)];
      this.first = 0;
    }
    this.items[(this.first + this.count++) & (this.items.length - 1)] = propagator;
  }

  take(): Propagator | undefined {
    if (this.count === 0) return undefined;
    const { items, first } = this;
    const propagator = items[first];
    items[first] = undefined;
    this.first = (first + 1) & (items.length - 1);
    this.count--;
    return propagator;
  }
}

/** Methods that return a boolean return false if the constraints have no solution. */
export class Store {
  readonly m: EngineMachine;
  private readonly cheap = new Queue();
  private readonly costly = new Queue();
  private isPropagating = false;
  private work = 0;

  constructor(m: Machine) {
    this.m = engineOf(m);
  }

  /** The cell of an operand, made if it has none. An integer has none. */
  enrol(operand: Term): Cell | undefined {
    const term = deref(operand);
    if (isInteger(term)) return undefined;
    const known = cellOf(term);
    if (known !== undefined) return known;
    if (!(term instanceof Var)) throw typeError('integer', term);
    const cell: Cell = [INTEGERS, NIL, NIL, NIL, 0, 0];
    putAttribute(this.m, term, 'clpfd', compoundOf(CELL, cell));
    return cell;
  }

  /** Changes a slot of a cell or propagator until backtracking. */
  assign(slots: Term[], index: number, value: Term): void {
    this.m.onBacktrack(new SlotChange(slots, index, slots[index]!));
    slots[index] = value;
  }

  within(operand: Term, min: Bound, max: Bound): boolean {
    const term = deref(operand);
    if (isInteger(term)) return term >= min && term <= max;
    const domain = variableDomain(term);
    return this.update(term, domain, domain.within(min, max));
  }

  fix(operand: Term, value: Bound): boolean {
    return this.within(operand, value, value);
  }

  exclude(operand: Term, value: Bound): boolean {
    const term = deref(operand);
    if (isInteger(term)) return term !== value;
    const domain = variableDomain(term);
    return this.update(term, domain, domain.without(value));
  }

  restrict(operand: Term, allowed: Domain): boolean {
    const term = deref(operand);
    if (isInteger(term)) return allowed.has(term);
    const domain = variableDomain(term);
    return this.update(term, domain, domain.intersection(allowed));
  }

  /** Makes two operands one. If both are constrained, the unification hook merges them later. */
  equate(left: Term, right: Term): boolean {
    const [a, b] = [deref(left), deref(right)];
    if (isInteger(a)) return this.fix(b, a);
    if (isInteger(b)) return this.fix(a, b);
    this.m.unify(a, b);
    this.enrol(a);
    return true;
  }

  private update(term: Term, before: Domain, after: Domain): boolean {
    if (after === before) return true;
    if (after.isEmpty) return false;
    const cell = cellOf(term) ?? this.enrol(term)!;
    const variable = deref(term) as AttVar;
    if (after.min === after.max) {
      this.bind(variable, after.min);
      this.wakeAll(cell);
      return true;
    }
    // Once for each choice point is enough. A time before the variable's own is its original's.
    if (cell[4] < this.m.boundary || cell[4] < -variable.stamp) {
      this.m.onBacktrack(new DomainChange(cell));
      cell[4] = clock.now++;
    }
    cell[0] = after;
    if (this.isPropagating && !after.isFinite && ++cell[5] > MAX_DRIFT) return true;
    if (after.min !== before.min || after.max !== before.max) this.wake(cell[ON_BOUNDS]);
    this.wake(cell[ON_CHANGE]);
    return true;
  }

  /** Hooks are called only if another library has an attribute on the variable. */
  private bind(variable: AttVar, value: Bound): void {
    const { m } = this;
    if ((variable.attributes as Compound).at(2) !== NIL) return m.bind(variable, value);
    variable.ref = value;
    m.trail[m.trailTop++] = variable;
  }

  private wakeAll(cell: Cell): void {
    this.wake(cell[ON_VALUE]);
    this.wake(cell[ON_BOUNDS]);
    this.wake(cell[ON_CHANGE]);
  }

  private wake(watchers: Term): void {
    for (let rest = watchers; rest !== NIL; rest = (rest as Cons).tail)
      this.schedule(((rest as Cons).head as Compound).wide as Propagator);
  }

  schedule(propagator: Propagator): void {
    if (propagator[STATE] !== IDLE) return;
    propagator[STATE] = QUEUED;
    (propagator[0].isCostly ? this.costly : this.cheap).push(propagator);
  }

  /** Attaches a new propagator to the operands in `watched`, and schedules it. */
  post(
    rule: Rule,
    operands: readonly Term[],
    memo: Term = 0,
    watched: readonly Term[] = operands,
  ): true {
    const watcher = newPropagator(rule, operands, memo);
    for (const operand of watched) this.watch(operand, watcher);
    this.schedule(watcher.wide as Propagator);
    return true;
  }

  watch(operand: Term, watcher: Compound): void {
    const cell = this.enrol(operand);
    const { trigger } = watcher.at(0) as Rule;
    if (cell !== undefined) this.assign(cell, trigger, new Cons(watcher, cell[trigger]));
  }

  /** Stops a propagator whose constraint holds, or is about to be replaced. */
  retire(propagator: Propagator): true {
    this.m.onBacktrack(new SlotChange(propagator, STATE, IDLE));
    propagator[STATE] = RETIRED;
    return true;
  }

  /** Catches up with the unification of the variable that had this cell. */
  unified(cell: Cell, other: Term): boolean {
    if (!this.restrict(other, cell[0])) return false;
    const target = this.enrol(other);
    if (target === undefined) {
      this.wakeAll(cell);
      return true;
    }
    const survivor = deref(other);
    for (const watcher of watchersOf(cell)) {
      const propagator = watcher.wide as Propagator;
      const [rule, state, { args: operands }] = propagator;
      if (state === RETIRED) continue;
      if (rule.restate && operands.filter((operand) => deref(operand) === survivor).length > 1) {
        this.retire(propagator);
        if (!rule.restate(this, operands)) return false;
      } else {
        this.watch(survivor, watcher);
        this.schedule(propagator);
      }
    }
    return true;
  }

  propagate(): boolean {
    this.isPropagating = true;
    for (let next; (next = this.cheap.take() ?? this.costly.take()) !== undefined;) {
      if (next[STATE] !== QUEUED) continue;
      next[STATE] = IDLE;
      const rule = next[0];
      if (!rule.run(this, next[2].args, next)) return false;
      if ((this.work += rule.isCostly ? COSTLY_RUN : 1) > WORK_PER_POLL) {
        this.work = 0;
        this.m.poll();
      }
    }
    return true;
  }

  /** Forgets what a failure or an error left in the queues. */
  reset(): void {
    this.isPropagating = false;
    for (let next; (next = this.cheap.take() ?? this.costly.take()) !== undefined;)
      if (next[STATE] === QUEUED) next[STATE] = IDLE;
  }
}

export function newPropagator(rule: Rule, operands: readonly Term[], memo: Term): Compound {
  const holder = compoundOf(functor('operands', operands.length), operands);
  return compoundOf(PROPAGATOR, [rule, IDLE, holder, memo, 0]);
}

export const storeOf = machineState((m) => new Store(m));

/** A predicate of at most four arguments that changes the store, and then propagates. */
export function constraint(
  name: string,
  arity: number,
  post: (store: Store, a: Term, b: Term, c: Term, d: Term) => boolean,
): Builtin {
  return det(name, arity, (m, a, b, c, d) => {
    const store = storeOf(m);
    try {
      return post(store, a, b, c, d) && store.propagate();
    } finally {
      store.reset();
    }
  });
}
