/** Linear expressions, and how comparisons of them are written in residual goals. */
import { compound, deref, isInteger, type Term } from '../../../lib/foreign.ts';
import { add, magnitude, multiply, negate, type Bound } from './bounds.ts';

/** How a sum compares with zero. */
export type Relation = '#=' | '#\\=' | '#=<';

const MAX_TERMS_TO_SCAN = 12;

/** `constant + coefficients[0] * operands[0] + ...`. Methods that return `this` change it. */
export class Sum {
  constant: Bound;
  readonly coefficients: Bound[];
  readonly operands: Term[];

  constructor(constant: Bound, coefficients: Bound[] = [], operands: Term[] = []) {
    this.constant = constant;
    this.coefficients = coefficients;
    this.operands = operands;
  }

  static of(operand: Term): Sum {
    return isInteger(operand) ? new Sum(operand) : new Sum(0, [1], [operand]);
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
  simplified(): Sum {
    const result = new Sum(this.constant);
    const { coefficients, operands } = result;
    const places = this.operands.length > MAX_TERMS_TO_SCAN ? new Map<Term, number>() : undefined;
    for (let i = 0; i < this.operands.length; i++) {
      const term = deref(this.operands[i]!);
      const coefficient = this.coefficients[i]!;
      if (isInteger(term)) {
        result.constant = add(result.constant, multiply(coefficient, term));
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
function side({ coefficients, operands }: Sum, isPositive: boolean, wrap: Wrap): Term[] {
  return operands.flatMap((operand, i) => {
    if (coefficients[i]! > 0 !== isPositive) return [];
    const factor = magnitude(coefficients[i]!);
    return [factor === 1 ? wrap(operand) : compound('*', factor, wrap(operand))];
  });
}

export type Wrap = (operand: Term) => Term;

/** The comparison of a sum with zero, with no negative coefficient. */
export function comparisonGoal(source: Sum, relation: Relation, wrap: Wrap): Term {
  const sum = source.simplified();
  const { constant, coefficients } = sum;
  let [left, right] = [side(sum, true, wrap), side(sum, false, wrap)];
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
