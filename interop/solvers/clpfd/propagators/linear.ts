/** Comparisons of a linear sum with zero. */
import type { Term } from '../../../../lib/foreign.ts';
import {
  add,
  ceilDivide,
  floorDivide,
  greatestCommonDivisor,
  magnitude,
  modulo,
  multiply,
  negate,
  subtract,
  type Bound,
} from '../bounds.ts';
import { EMPTY, interval, type Domain } from '../domain.ts';
import type { Store } from '../store.ts';
import { comparisonGoal, isUnit, Sum, type Relation } from '../sum.ts';
import {
  ON_BOUNDS,
  ON_CHANGE,
  ON_VALUE,
  Rule,
  type Operand,
  type Propagator,
  type Trigger,
  type Wrap,
} from '../rule.ts';

const LARGEST_SHARED_CONSTANT = 1000;
const DIFFERENCE_RULES: Record<Relation, Map<Bound, Rule>> = {
  '#=': new Map(),
  '#\\=': new Map(),
  '#=<': new Map(),
};

abstract class Linear extends Rule {
  protected readonly relation: Relation;
  protected readonly coefficients: Bound[];
  protected readonly constant: Bound;

  constructor(trigger: Trigger, relation: Relation, { coefficients, constant }: Sum) {
    super(trigger);
    this.relation = relation;
    this.coefficients = coefficients;
    this.constant = constant;
  }

  goal(_: readonly Term[], wrap: Wrap, store: Store, self: Propagator): Term {
    return comparisonGoal(
      store,
      new Sum(this.constant, this.coefficients, store.operandsOf(self)),
      this.relation,
      wrap,
    );
  }

  override restate(store: Store, operands: readonly Operand[]): boolean {
    return postLinear(
      store,
      new Sum(this.constant, this.coefficients, [...operands]),
      this.relation,
    );
  }
}

/** `#=` and `#=<`, on bounds. */
class Balance extends Linear {
  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const { coefficients } = this;
    // The least and greatest value of the sum, its infinite terms counted apart.
    let low = this.constant;
    let high = low;
    let lowInfinities = 0;
    let highInfinities = 0;
    let unbound = 0;
    let widest: Bound = 0;
    for (let i = 0; i < operands.length; i++) {
      const term = operands[i]!;
      const value = store.heap.integerOf(term);
      const coefficient = coefficients[i]!;
      if (value !== undefined) {
        const product = multiply(coefficient, value);
        low = add(low, product);
        high = add(high, product);
        continue;
      }
      unbound++;
      const { min, max } = store.variableDomain(term);
      const from = multiply(coefficient, coefficient > 0 ? min : max);
      const to = multiply(coefficient, coefficient > 0 ? max : min);
      if (from === -Infinity) lowInfinities++;
      else low = add(low, from);
      if (to === Infinity) highInfinities++;
      else high = add(high, to);
      const width = subtract(to, from);
      if (width > widest) widest = width;
    }
    const isEquation = this.relation === '#=';
    if (lowInfinities === 0 && low > 0) return false;
    if (highInfinities === 0) {
      if (isEquation && high < 0) return false;
      if (isEquation ? unbound === 0 : high <= 0) return store.retire(self);
    }
    if (isEquation && unbound === 2 && this.isAddition)
      return store.retire(self) && this.restate(store, operands);
    if (lowInfinities <= 1 && widest > negate(low))
      if (!this.cap(store, operands, 1, negate(low), lowInfinities)) return false;
    if (!isEquation || highInfinities > 1 || widest <= high) return true;
    return this.cap(store, operands, -1, high, highInfinities);
  }

  /** `X + Y #= Z`, which passes on the holes in domains once one of the three is known. */
  private get isAddition(): boolean {
    return this.coefficients.length === 3 && this.constant === 0 && this.coefficients.every(isUnit);
  }

  /** Lets no term, times `sign`, rise more than `slack` above its least value. */
  private cap(
    store: Store,
    operands: readonly Operand[],
    sign: 1 | -1,
    slack: Bound,
    infinities: number,
  ) {
    for (let i = 0; i < operands.length; i++) {
      const term = store.heap.deref(operands[i]!);
      if (store.heap.integerOf(term) !== undefined) continue;
      const coefficient = sign > 0 ? this.coefficients[i]! : negate(this.coefficients[i]!);
      const { min, max } = store.variableDomain(term);
      const rises = coefficient > 0;
      let start = rises ? min : max;
      if (infinities > 0) {
        if (start !== (rises ? -Infinity : Infinity)) continue;
        start = 0;
      }
      const isNarrowed = rises
        ? store.within(term, min, add(start, floorDivide(slack, coefficient)))
        : store.within(term, add(start, ceilDivide(slack, coefficient)), max);
      if (!isNarrowed) return false;
    }
    return true;
  }
}

/** `X + constant #= Y` or `X + constant #= -Y`, on whole domains. */
class Offset extends Linear {
  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const x = operands[0]!;
    const y = operands[1]!;
    const a = store.heap.integerOf(x);
    const b = store.heap.integerOf(y);
    const { constant, coefficients } = this;
    const isMirror = coefficients[1] === 1;
    if (a !== undefined) {
      const value = add(a, constant);
      return store.retire(self) && store.fix(y, isMirror ? negate(value) : value);
    }
    if (b !== undefined)
      return store.retire(self) && store.fix(x, subtract(isMirror ? negate(b) : b, constant));
    const shifted = store.domainOf(x).shifted(constant);
    const image = isMirror ? shifted.negated() : shifted;
    if (!store.restrict(y, image)) return false;
    const reached = store.domainOf(y);
    return (
      image.isSubsetOf(reached) ||
      store.restrict(x, (isMirror ? reached.negated() : reached).shifted(negate(constant)))
    );
  }
}

/** `X + constant #=< Y`. */
class Precedence extends Linear {
  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const x = operands[0]!;
    const y = operands[1]!;
    const { constant } = this;
    if (!store.within(x, -Infinity, subtract(store.maxOf(y), constant))) return false;
    if (!store.within(y, add(store.minOf(x), constant), Infinity)) return false;
    return add(store.maxOf(x), constant) > store.minOf(y) || store.retire(self);
  }
}

/** `X + constant #\= Y`. */
class Apart extends Linear {
  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const x = operands[0]!;
    const y = operands[1]!;
    const a = store.heap.integerOf(x);
    const b = store.heap.integerOf(y);
    if (a !== undefined) return store.retire(self) && store.exclude(y, add(a, this.constant));
    if (b !== undefined) return store.retire(self) && store.exclude(x, subtract(b, this.constant));
    const xs = store.variableDomain(x);
    const ys = store.variableDomain(y);
    const mayMeet = add(xs.min, this.constant) <= ys.max && add(xs.max, this.constant) >= ys.min;
    return mayMeet || store.retire(self);
  }
}

/** Any other `#\=`: it waits for all variables but one. */
class Imbalance extends Linear {
  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    let unbound = 0;
    for (const operand of operands) if (!store.isFixed(operand) && ++unbound > 1) return true;
    return store.retire(self) && this.restate(store, operands);
  }
}

/** The values of X that put `coefficient * X + constant` in this relation to zero. */
export function solutions(coefficient: Bound, constant: Bound, relation: Relation): Domain {
  const target = negate(constant);
  if (relation === '#=<') {
    return coefficient > 0
      ? interval(-Infinity, floorDivide(target, coefficient))
      : interval(ceilDivide(target, coefficient), Infinity);
  }
  const root = floorDivide(target, coefficient);
  const roots = multiply(root, coefficient) === target ? interval(root, root) : EMPTY;
  return relation === '#=' ? roots : roots.complement();
}

export function holds(value: Bound, relation: Relation): boolean {
  return relation === '#=<' ? value <= 0 : (value === 0) === (relation === '#=');
}

/** A rule for `X + constant` and `Y`. Search posts the same few again and again. */
function differenceRule(relation: Relation, constant: Bound): Rule {
  const rules = DIFFERENCE_RULES[relation];
  let rule = rules.get(constant);
  if (rule !== undefined) return rule;
  const difference = new Sum(constant, [1, -1]);
  if (relation === '#=<') rule = new Precedence(ON_BOUNDS, relation, difference);
  else if (relation === '#=') rule = new Offset(ON_CHANGE, relation, difference);
  else rule = new Apart(ON_VALUE, relation, difference);
  if (magnitude(constant) <= LARGEST_SHARED_CONSTANT) rules.set(constant, rule);
  return rule;
}

function postPair(store: Store, sum: Sum, relation: Relation): boolean {
  const [x, y] = sum.operands as [Operand, Operand];
  const [a, b] = sum.coefficients as [Bound, Bound];
  if (a === b && relation !== '#=') return postGeneral(store, sum, relation);
  if (a === b) return store.post(new Offset(ON_CHANGE, relation, sum.times(a)), [x, y]);
  if (relation === '#=' && sum.constant === 0) return store.equate(x, y);
  return store.post(differenceRule(relation, sum.constant), a > 0 ? [x, y] : [y, x]);
}

function postGeneral(store: Store, sum: Sum, relation: Relation): boolean {
  const rule =
    relation === '#\\='
      ? new Imbalance(ON_VALUE, relation, sum)
      : new Balance(ON_BOUNDS, relation, sum);
  return store.post(rule, sum.operands);
}

export function postLinear(store: Store, source: Sum, relation: Relation): boolean {
  const sum = source.simplified(store);
  const { coefficients, constant, operands } = sum;
  if (sum.isConstant) return holds(constant, relation);
  if (operands.length === 1)
    return store.restrict(operands[0]!, solutions(coefficients[0]!, constant, relation));
  if (operands.length === 2 && coefficients.every(isUnit)) return postPair(store, sum, relation);
  if (relation === '#=' && modulo(constant, coefficients.reduce(greatestCommonDivisor)) !== 0)
    return false;
  return postGeneral(store, sum, relation);
}
