/** Turning arithmetic expressions into a linear sum and the functions that it rests on. */
import {
  arg,
  Compound,
  deref,
  domainError,
  functor,
  hasFunctor,
  instantiationError,
  isCyclic,
  isInteger,
  Var,
  type Term,
} from '../../../lib/foreign.ts';
import { add, multiply } from './bounds.ts';
import { union } from './domain.ts';
import { LeastDistance, OtherDistance } from './propagators/distance.ts';
import { OPERATIONS, type Operation } from './propagators/functions.ts';
import { postLinear, solutions } from './propagators/linear.ts';
import type { Operand } from './rule.ts';
import type { Store } from './store.ts';
import { Sum, type Relation } from './sum.ts';
import { mustBeOperand } from './variables.ts';

const PLUS = functor('+', 2);
const MINUS = functor('-', 2);
const NEGATIVE = functor('-', 1);
const TIMES = functor('*', 2);
const SHIFT = functor('<<', 2);
const STEPS_PER_POLL = 1 << 14;
/** An expression that is nested this deep is checked for cycles. */
const SUSPECT_DEPTH = 1 << 12;
const MAX_TERMS_IN_ORDER = 64;

/** Each comparison as `sign * (Left - Right) + gap`, in relation to zero. */
export const COMPARISONS = new Map<string, [relation: Relation, sign: 1 | -1, gap: 0 | 1]>([
  ['#=', ['#=', 1, 0]],
  ['#\\=', ['#\\=', 1, 0]],
  ['#=<', ['#=<', 1, 0]],
  ['#<', ['#=<', 1, 1]],
  ['#>=', ['#=<', -1, 0]],
  ['#>', ['#=<', -1, 1]],
]);

export function isMonotonic(store: Store): boolean {
  return store.m.runtime.flags.get('clpfd_monotonic') === 'true';
}

/** The integer or variable that a term is, or that it marks with `#` or `?`. */
export function leafOf(store: Store, term: Term): Term | undefined {
  if (isInteger(term)) return term;
  if (term instanceof Var) {
    if (store.attributeOf(store.operand(term)) === undefined && isMonotonic(store))
      throw instantiationError();
    return term;
  }
  const isMarked = hasFunctor(term, '#', 1) || hasFunctor(term, '?', 1);
  return isMarked ? mustBeOperand(arg(term, 0)) : undefined;
}

/** Reads the expressions of one comparison. */
export class Reader {
  protected readonly store: Store;
  /** The constraints that give each new variable its value. */
  private readonly definitions: (() => boolean)[] = [];
  private readonly variables: Operand[] = [];

  constructor(store: Store) {
    this.store = store;
  }

  /** The sum to compare with zero, and how. */
  comparison(name: string, left: Sum, right: Term): [Sum, Relation] {
    const [relation, sign, gap] = COMPARISONS.get(name)!;
    const difference = left.plus(this.read(right), -1);
    const sum = sign > 0 ? difference : difference.times(-1);
    sum.constant = add(sum.constant, gap);
    return [sum, relation];
  }

  /** Call this after posting the comparison, which may have made a new variable needless. */
  postDefinitions(): boolean {
    for (const variable of this.variables) this.store.enrol(variable);
    return this.definitions.every((post) => post());
  }

  read(expression: Term): Sum {
    const sums: Sum[] = [];
    // A compound is visited twice: `undefined` above it says that its arguments have been read.
    const stack: (Term | undefined)[] = [expression];
    let isChecked = false;
    for (let steps = 1; stack.length > 0; steps++) {
      if (steps % STEPS_PER_POLL === 0) this.store.poll();
      const next = stack.pop();
      if (next === undefined) {
        sums.push(this.combine(stack.pop() as Compound, sums));
        continue;
      }
      const term = deref(next);
      const leaf = leafOf(this.store, term);
      if (leaf !== undefined) {
        sums.push(isInteger(leaf) ? new Sum(leaf) : this.variable(leaf));
        continue;
      }
      if (!isFunction(term)) throw domainError('clpfd_expression', term);
      if (stack.length > SUSPECT_DEPTH && !isChecked) {
        if (isCyclic(expression)) throw domainError('clpfd_expression', expression);
        isChecked = true;
      }
      stack.push(term, undefined);
      for (let i = term.arity - 1; i >= 0; i--) stack.push(term.at(i));
    }
    return sums[0]!;
  }

  private variable(term: Term): Sum {
    const variable = this.store.operand(term);
    this.variables.push(variable);
    return Sum.of(variable);
  }

  private combine({ functor: principal }: Compound, sums: Sum[]): Sum {
    const right = sums.pop()!;
    if (principal === NEGATIVE) return right.times(-1);
    const left = principal.arity === 2 ? sums.pop()! : right;
    if (principal === MINUS) return left.plus(right, -1);
    if (principal === PLUS)
      return right.operands.length > MAX_TERMS_IN_ORDER ? right.plus(left) : left.plus(right);
    if (principal === TIMES && left.isConstant) return right.times(left.constant);
    if (principal === TIMES && right.isConstant) return left.times(right.constant);
    const operation = OPERATIONS.get(principal)!;
    const { m } = this.store;
    if (left.isConstant && right.isConstant) {
      const value = operation.evaluate(left.constant, right.constant, m);
      if (value !== undefined) return new Sum(value);
    } else if (principal === SHIFT && right.isConstant && right.constant >= 0)
      return left.times(operation.evaluate(1, right.constant, m)!);
    const operands = (principal.arity === 2 ? [left, right] : [right]).map((sum) => this.name(sum));
    return Sum.of(this.apply(operation, operands));
  }

  /** A new variable for the result. */
  protected apply(operation: Operation, operands: readonly Operand[]): Operand {
    for (const operand of operands) this.store.enrol(operand);
    const result = this.store.newVariable();
    this.definitions.push(() => this.store.post(operation, [...operands, result]));
    return result;
  }

  /** An operand that equals the sum. */
  protected name(sum: Sum): Operand {
    if (sum.isConstant) return this.store.operand(sum.constant);
    if (sum.operands.length === 1 && sum.coefficients[0] === 1 && sum.constant === 0)
      return sum.operands[0]!;
    const result = this.store.newVariable();
    this.definitions.push(() => postLinear(this.store, sum.plus(Sum.of(result), -1), '#='));
    return result;
  }
}

function isFunction(term: Term): term is Compound {
  if (!(term instanceof Compound)) return false;
  const principal = term.functor;
  return (
    principal === PLUS || principal === MINUS || principal === NEGATIVE || OPERATIONS.has(principal)
  );
}

/** Posts `abs(X)` or `abs(X-Y)`, on the side `sign` of an integer, if there is a short way. */
function postMagnitude(
  store: Store,
  name: string,
  call: Term,
  limit: Term,
  sign: 1 | -1,
): boolean | undefined {
  if (!isInteger(limit) || !hasFunctor(call, 'abs', 1)) return undefined;
  const [relation, direction, gap] = COMPARISONS.get(name)!;
  const inner = arg(call, 0);
  const factor = direction * sign;
  if (inner instanceof Var) {
    const constant = add(multiply(-factor, limit), gap);
    const allowed = solutions(factor, constant, relation).within(0, Infinity);
    const operand = store.operand(leafOf(store, inner)!);
    store.enrol(operand);
    return store.restrict(operand, union([allowed, allowed.negated()]));
  }
  if (!hasFunctor(inner, '-', 2) || limit < 1) return undefined;
  const [x, y] = [leafOf(store, arg(inner, 0)), leafOf(store, arg(inner, 1))];
  if (x === undefined || y === undefined) return undefined;
  const operands = [store.operand(x), store.operand(y)];
  if (relation === '#\\=') return store.post(new OtherDistance(limit), operands);
  if (relation === '#=' || factor > 0) return undefined;
  return store.post(new LeastDistance(add(limit, gap)), operands);
}

export function postComparison(store: Store, name: string, left: Term, right: Term): boolean {
  const outcome =
    postMagnitude(store, name, left, right, 1) ?? postMagnitude(store, name, right, left, -1);
  if (outcome !== undefined) return outcome;
  const reader = new Reader(store);
  return postSum(store, reader, name, reader.read(left), right);
}

export function postSum(
  store: Store,
  reader: Reader,
  name: string,
  sum: Sum,
  right: Term,
): boolean {
  return postLinear(store, ...reader.comparison(name, sum, right)) && reader.postDefinitions();
}
