/** Linear expressions, and how comparisons of them are written in residual goals. */
import { compound, type Term } from '../../../lib/foreign.ts';
import { add, magnitude, multiply, negate, type Bound } from './bounds.ts';
import type { Operand, Wrap } from './rule.ts';
import type { Variables } from './variables.ts';

/** How a sum compares with zero. */
export type Relation = '#=' | '#\\=' | '#=<';

const MAX_TERMS_TO_SCAN = 12;

/** `constant + coefficients[0] * operands[0] + ...`. Methods that return `this` change it. */
export class Sum {
  constant: Bound;
  readonly coefficients: Bound[];
  readonly operands: Operand[];

  constructor(constant: Bound, coefficients: Bound[] = [], operands: Operand[] = []) {
    this.constant = constant;
    this.coefficients = coefficients;
    this.operands = operands;
  }

  static of(variable: Operand): Sum {
    return new Sum(0, [1], [variable]);
  }

  get isConstant(): boolean {
    return this.operands.length === 0;
  }

  plus(other: Sum, factor: Bound = 1): this {
    this.constant = add(this.constant, multiply(other.constant, factor));
    for (let i = 0; i < other.operands.length; i++) {
      this.coefficients.push(multiply(other.coefficients[i]!, factor));
      this.operands.push(other.operands[i]!);
    }
    return this;
  }

  times(factor: Bound): Sum {
    return new Sum(0).plus(this, factor);
  }

  /** The same sum over distinct unbound variables, none with a coefficient of zero. */
  simplified(store: Variables): Sum {
    const result = new Sum(this.constant);
    const { coefficients, operands } = result;
    const places =
      this.operands.length > MAX_TERMS_TO_SCAN ? new Map<Operand, number>() : undefined;
    for (let i = 0; i < this.operands.length; i++) {
      const term = store.heap.deref(this.operands[i]!);
      const value = store.valueOf(term);
      const coefficient = this.coefficients[i]!;
      if (value !== undefined) {
        result.constant = add(result.constant, multiply(coefficient, value));
        continue;
      }
      const at = places === undefined ? operands.indexOf(term) : (places.get(term) ?? -1);
      if (at >= 0) coefficients[at] = add(coefficients[at]!, coefficient);
      else {
        places?.set(term, operands.length);
        operands.push(term);
        coefficients.push(coefficient);
      }
    }
    if (!coefficients.includes(0)) return result;
    return new Sum(
      result.constant,
      coefficients.filter((coefficient) => coefficient !== 0),
      operands.filter((_, i) => coefficients[i] !== 0),
    );
  }
}

/** The terms of one sign, as they stand on their own side of a comparison. */
function side(
  { coefficients, operands }: Sum,
  isPositive: boolean,
  wrap: (operand: Operand) => Term,
): Term[] {
  return operands.flatMap((operand, i) => {
    if (coefficients[i]! > 0 !== isPositive) return [];
    const factor = magnitude(coefficients[i]!);
    return [factor === 1 ? wrap(operand) : compound('*', factor, wrap(operand))];
  });
}

/** The comparison of a sum with zero, with no negative coefficient. */
export function comparisonGoal(
  store: Variables,
  source: Sum,
  relation: Relation,
  wrap: Wrap,
): Term {
  const sum = source.simplified(store);
  const show = (operand: Operand): Term => wrap(store.termOf(operand));
  const { constant, coefficients } = sum;
  let [left, right] = [side(sum, true, show), side(sum, false, show)];
  const isOrder = relation === '#=<';
  if (isOrder && left.length === 1 && right.length === 1 && coefficients.every(isUnit)) {
    if (constant === 0) return compound('#>=', right[0]!, left[0]!);
    return compound('#=<', left[0]!, compound('+', right[0]!, negate(constant)));
  }
  if (right.length === 0) right.push(negate(constant));
  else if (left.length === 0) [left, right] = isOrder ? [[constant], right] : [right, [constant]];
  else {
    if (constant !== 0) (constant > 0 ? left : right).push(magnitude(constant));
    // SWI-Prolog writes `X+Y #= Z` and `2*X #= Z`, but `Z #\= X+Y`.
    const isShort = left.length + right.length <= 3;
    const isLone = (terms: Term[], isPositive: boolean): boolean =>
      terms.length === 1 && coefficients.includes(isPositive ? 1 : -1);
    const isPlain = coefficients.every(isUnit) || constant === 0;
    if (relation === '#=' && isShort && isPlain && isLone(left, true) && !isLone(right, false))
      [left, right] = [right, left];
    else if (relation === '#\\=' && isShort && isLone(right, false) && !isLone(left, true))
      [left, right] = [right, left];
  }
  const total = (terms: Term[]): Term => terms.reduce((a, b) => compound('+', a, b));
  return compound(relation, total(left), total(right));
}

export function isUnit(coefficient: Bound): boolean {
  return coefficient === 1 || coefficient === -1;
}
