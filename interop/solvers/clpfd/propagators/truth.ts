/** Rules that tie a constraint to its truth value, which is always their last operand. */
import { smallValue } from '../../../../lib/engine-internals.ts';
import { compound, type Term } from '../../../../lib/foreign.ts';
import { add, multiply, negate, subtract, type Bound } from '../bounds.ts';
import { rangeTerm } from '../domain-terms.ts';
import type { Domain } from '../domain.ts';
import type { Store } from '../store.ts';
import { comparisonGoal, isUnit, Sum, type Relation } from '../sum.ts';
import {
  ON_BOUNDS,
  ON_CHANGE,
  ON_VALUE,
  Rule,
  type Operand,
  type Propagator,
  type Wrap,
} from '../rule.ts';
import { holds, postLinear, solutions } from './linear.ts';

export class Membership extends Rule {
  private readonly inside: Domain;
  private readonly outside: Domain;

  constructor(inside: Domain) {
    super(inside.ends.length === 2 && !inside.isFinite ? ON_BOUNDS : ON_CHANGE);
    this.inside = inside;
    this.outside = inside.complement();
  }

  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const x = operands[0]!;
    const truth = operands[1]!;
    const value = store.heap.integerOf(x);
    const verdict = store.heap.integerOf(truth);
    const { inside, outside } = this;
    if (value !== undefined)
      return store.retire(self) && store.fix(truth, inside.has(value) ? 1 : 0);
    if (verdict !== undefined)
      return store.retire(self) && store.restrict(x, verdict === 1 ? inside : outside);
    const domain = store.variableDomain(x);
    if (!domain.intersects(inside)) return store.retire(self) && store.fix(truth, 0);
    return domain.intersects(outside) || (store.retire(self) && store.fix(truth, 1));
  }

  goal([x, truth]: Term[], wrap: Wrap): Term {
    return compound('#<==>', this.condition(x!, wrap), wrap(truth!));
  }

  private condition(x: Term, wrap: Wrap): Term {
    const { inside, outside } = this;
    if (inside.size === 1) return compound('#=', wrap(x), inside.min);
    if (outside.size === 1) return compound('#\\=', wrap(x), outside.min);
    if (this.trigger === ON_CHANGE) return compound('in', x, rangeTerm(inside));
    return inside.max === Infinity
      ? compound('#>=', wrap(x), inside.min)
      : compound('#>=', inside.max, wrap(x));
  }
}

class ReifiedLinear extends Rule {
  private readonly relation: Relation;
  private readonly coefficients: Bound[];
  private readonly constant: Bound;

  constructor(relation: Relation, { coefficients, constant }: Sum) {
    super(relation === '#=<' ? ON_BOUNDS : ON_CHANGE);
    this.relation = relation;
    this.coefficients = coefficients;
    this.constant = constant;
  }

  private sum(operands: readonly Operand[]): Sum {
    return new Sum(this.constant, this.coefficients, operands.slice(0, -1));
  }

  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const truth = operands[operands.length - 1]!;
    if (store.isFixed(truth)) return store.retire(self) && this.restate(store, operands);
    const verdict = this.verdict(store, operands);
    return verdict === undefined || (store.retire(self) && store.fix(truth, verdict ? 1 : 0));
  }

  private verdict(store: Store, operands: readonly Operand[]): boolean | undefined {
    const { coefficients, relation } = this;
    let known = this.constant;
    let low: Bound = 0;
    let high: Bound = 0;
    let unbound = 0;
    let last = 0;
    for (let i = 0; i < coefficients.length; i++) {
      const term = operands[i]!;
      const value = store.heap.integerOf(term);
      const coefficient = coefficients[i]!;
      if (value !== undefined) {
        known = add(known, multiply(coefficient, value));
        continue;
      }
      const { min, max } = store.variableDomain(term);
      low = add(low, multiply(coefficient, coefficient > 0 ? min : max));
      high = add(high, multiply(coefficient, coefficient > 0 ? max : min));
      unbound++;
      last = i;
    }
    if (unbound === 0) return holds(known, relation);
    const target = negate(known);
    if (relation === '#=<') return high <= target ? true : low > target ? false : undefined;
    let mayBeZero = low <= target && high >= target;
    if (mayBeZero && unbound === 1) {
      const roots = solutions(coefficients[last]!, known, '#=');
      mayBeZero = !roots.isEmpty && store.mayBe(operands[last]!, roots.min);
    } else if (mayBeZero && this.isDifference) {
      const image = store.domainOf(operands[0]!).shifted(multiply(known, coefficients[0]!));
      mayBeZero = image.intersects(store.domainOf(operands[1]!));
    }
    return mayBeZero ? undefined : relation === '#\\=';
  }

  private get isDifference(): boolean {
    const { coefficients } = this;
    const first = coefficients[0]!;
    return coefficients.length === 2 && isUnit(first) && coefficients[1] === negate(first);
  }

  override restate(store: Store, operands: readonly Operand[]): boolean {
    return postReified(store, this.sum(operands), this.relation, operands.at(-1)!);
  }

  goal(terms: readonly Term[], wrap: Wrap, store: Store, self: Propagator): Term {
    const comparison = comparisonGoal(store, this.sum(store.operandsOf(self)), this.relation, wrap);
    return compound('#<==>', comparison, wrap(terms.at(-1)!));
  }
}

export function postReified(
  store: Store,
  source: Sum,
  relation: Relation,
  truth: Operand,
): boolean {
  const value = store.valueOf(truth);
  if (value === 1) return postLinear(store, source, relation);
  if (value === 0) {
    if (relation !== '#=<') return postLinear(store, source, relation === '#=' ? '#\\=' : '#=');
    const opposite = source.times(-1);
    opposite.constant = subtract(1, source.constant);
    return postLinear(store, opposite, relation);
  }
  if (value !== undefined) return false;
  const sum = source.simplified(store);
  const { coefficients, constant, operands } = sum;
  if (sum.isConstant) return store.fix(truth, holds(constant, relation) ? 1 : 0);
  const rule =
    operands.length === 1
      ? new Membership(solutions(coefficients[0]!, constant, relation))
      : new ReifiedLinear(relation, sum);
  return store.post(rule, [...operands, truth]);
}

/** The rows of a truth table are numbered `2 * P + Q`, and a set of them is a bit mask. */
const ALL_ROWS = 0b1111;
const P_TRUE = 0b1100;
const Q_TRUE = 0b1010;
const ALIKE = 0b1001;

function rowsWith(store: Store, operand: Operand, whenTrue: number): number {
  const value = store.heap.integerOf(operand);
  return value === 1 ? whenTrue : value === 0 ? ALL_ROWS & ~whenTrue : ALL_ROWS;
}

function settle(store: Store, operand: Operand, rows: number, whenTrue: number): boolean {
  if ((rows & whenTrue) === 0) return store.fix(operand, 0);
  return (rows & ~whenTrue) !== 0 || store.fix(operand, 1);
}

/** Retires what is undecided below a connective that holds whatever the outcome. */
function dropParts(store: Store, root: Propagator): boolean {
  for (const stack = [root]; stack.length > 0;) {
    const propagator = stack.pop()!;
    if (!(store.ruleOf(propagator) instanceof Connective)) continue;
    const ownOperands = smallValue(store.memoOf(propagator));
    const operands = store.operandsOf(propagator);
    for (let i = 0; i < 2; i++) {
      if ((ownOperands & (1 << i)) === 0 || store.isFixed(operands[i]!)) continue;
      for (const watcher of store.watchersOf(operands[i]!)) {
        store.retire(watcher);
        stack.push(watcher);
      }
      store.fix(operands[i]!, 0);
    }
  }
  return true;
}

/**
 * A connective of two truth values, given by the rows in which it is true. The memo has a bit for
 * each of the two that stands for a part of the formula, and so is known to nothing else.
 */
export class Connective extends Rule {
  private readonly name: string;
  private readonly table: number;

  constructor(name: string, table: number) {
    super(ON_VALUE);
    this.name = name;
    this.table = table;
  }

  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const p = operands[0]!;
    const q = operands[1]!;
    const truth = operands[2]!;
    const open =
      rowsWith(store, p, P_TRUE) & rowsWith(store, q, Q_TRUE) & (p === q ? ALIKE : ALL_ROWS);
    const rows = open & rowsWith(store, truth, this.table);
    if (rows === 0) return false;
    if (rows === open && store.isFixed(truth)) return store.retire(self) && dropParts(store, self);
    return (
      settle(store, p, rows, P_TRUE) &&
      settle(store, q, rows, Q_TRUE) &&
      settle(store, truth, rows, this.table)
    );
  }

  goal([p, q, truth]: Term[], wrap: Wrap): Term {
    const formula =
      this === NEGATION ? compound('#\\', wrap(p!)) : compound(this.name, wrap(p!), wrap(q!));
    const isAsserted = truth === 1 && this.name === '#==>';
    return isAsserted ? formula : compound('#<==>', formula, wrap(truth!));
  }
}

/** It ignores its second operand. */
export const NEGATION: Connective = new Connective('#\\', 0b0011);

export const CONNECTIVES = new Map(
  Object.entries({
    '#/\\': 0b1000,
    '#\\/': 0b1110,
    '#\\': 0b0110,
    '#==>': 0b1011,
    '#<==>': ALIKE,
  }).map(([name, table]) => [name, new Connective(name, table)]),
);

const ORDERS = ['<', '=', '>'] as const;

/** zcompare/3, from the integers to the order, which is no integer and is not watched. */
class Order extends Rule {
  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const [order, x, y] = operands as [Operand, Operand, Operand];
    if (typeof store.termOf(order) === 'string') return store.retire(self);
    const [a, b] = [store.domainOf(x), store.domainOf(y)];
    const outcome = ORDERS[[a.max < b.min, store.areSame(x, y), a.min > b.max].indexOf(true)];
    return (
      outcome === undefined || (store.retire(self) && store.m.unify(store.termOf(order), outcome))
    );
  }

  goal(operands: readonly Term[]): Term {
    return compound('zcompare', ...operands);
  }
}

export const ORDER = new Order(ON_BOUNDS);
