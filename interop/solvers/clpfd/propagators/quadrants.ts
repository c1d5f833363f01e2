/** Bounds of products, quotients and remainders, worked out for each pair of signs in turn. */
import {
  add,
  ceilDivide,
  floorDivide,
  greatest,
  isFinite,
  least,
  modulo,
  multiply,
  negate,
  subtract,
  type Bound,
} from '../bounds.ts';
import type { Domain } from '../domain.ts';
import type { Store } from '../store.ts';
import type { Operand } from '../rule.ts';

type Sign = 1 | -1;

/** The bounds of the part of a domain that has one sign, as magnitudes. */
class Span {
  min: Bound;
  max: Bound;
  readonly sign: Sign;

  constructor(domain: Domain, sign: Sign, smallest: Bound) {
    const part =
      sign > 0 ? domain.within(smallest, Infinity) : domain.within(-Infinity, negate(smallest));
    this.min = sign > 0 ? part.min : negate(part.max);
    this.max = sign > 0 ? part.max : negate(part.min);
    this.sign = sign;
  }

  get isEmpty(): boolean {
    return this.min > this.max;
  }

  /** Returns whether anything is left. */
  narrow(min: Bound, max: Bound): boolean {
    this.min = greatest(this.min, min);
    this.max = least(this.max, max);
    return this.min <= this.max;
  }
}

/** Narrows the magnitudes in `x op y = z`; false if these signs give no solution. */
type Narrowing = (x: Span, y: Span, z: Span) => boolean;

export interface SignedOperation {
  resultSign(x: Sign, y: Sign): Sign;
  readonly likeSigns: Narrowing;
  readonly unlikeSigns: Narrowing;
}

function factor(x: Span, y: Span, z: Span): boolean {
  if (y.max === 0) return true;
  return x.narrow(ceilDivide(z.min, y.max), y.min > 0 ? floorDivide(z.max, y.min) : Infinity);
}

const product: Narrowing = (x, y, z) =>
  z.narrow(multiply(x.min, y.min), multiply(x.max, y.max)) && factor(x, y, z) && factor(y, x, z);

const quotientDown: Narrowing = (x, y, z) =>
  z.narrow(floorDivide(x.min, y.max), floorDivide(x.max, y.min)) &&
  x.narrow(multiply(z.min, y.min), subtract(multiply(add(z.max, 1), y.max), 1)) &&
  y.narrow(
    add(floorDivide(x.min, add(z.max, 1)), 1),
    z.min > 0 ? floorDivide(x.max, z.min) : Infinity,
  );

const quotientUp: Narrowing = (x, y, z) =>
  z.narrow(ceilDivide(x.min, y.max), ceilDivide(x.max, y.min)) &&
  x.narrow(z.min > 0 ? add(multiply(subtract(z.min, 1), y.min), 1) : 0, multiply(z.max, y.max)) &&
  y.narrow(
    z.max > 0 ? ceilDivide(x.min, z.max) : 1,
    z.min > 1 ? floorDivide(subtract(x.max, 1), subtract(z.min, 1)) : Infinity,
  );

/** The nearest number from `start` upwards whose residue lies in `from..to`. */
function nextWithResidue(start: Bound, modulus: Bound, from: Bound, to: Bound): Bound {
  if (!isFinite(start)) return start;
  const past = modulo(subtract(start, from), modulus);
  return past <= subtract(to, from) ? start : add(start, subtract(modulus, past));
}

/** `(sign * x) mod modulus = z`. */
function residue(x: Span, sign: Sign, modulus: Bound, z: Span): boolean {
  const [from, to] = sign > 0 ? [z.min, z.max] : [negate(z.max), negate(z.min)];
  const isPossible = x.narrow(
    nextWithResidue(x.min, modulus, from, to),
    negate(nextWithResidue(negate(x.max), modulus, negate(to), negate(from))),
  );
  if (!isPossible || !isFinite(x.max)) return isPossible;
  const [first, last] = sign > 0 ? [x.min, x.max] : [negate(x.max), negate(x.min)];
  const wrapsAround = floorDivide(first, modulus) !== floorDivide(last, modulus);
  return wrapsAround || z.narrow(modulo(first, modulus), modulo(last, modulus));
}

const belowDivisor = (y: Span, z: Span): boolean =>
  z.narrow(0, subtract(y.max, 1)) && y.narrow(add(z.min, 1), Infinity);

const remainder: Narrowing = (x, y, z) => {
  if (!(z.narrow(0, x.max) && belowDivisor(y, z) && x.narrow(z.min, Infinity))) return false;
  if (x.max < y.min) return z.narrow(x.min, x.max) && x.narrow(z.min, z.max);
  if (x.min > z.max && !y.narrow(1, subtract(x.max, z.min))) return false;
  return y.min !== y.max || residue(x, 1, y.min, z);
};

const shortfall: Narrowing = (x, y, z) =>
  belowDivisor(y, z) && (y.min !== y.max || residue(x, -1, y.min, z));

const productSign = (x: Sign, y: Sign): Sign => (x === y ? 1 : -1);

export const SIGNED_OPERATIONS = {
  '*': { resultSign: productSign, likeSigns: product, unlikeSigns: product },
  '//': { resultSign: productSign, likeSigns: quotientDown, unlikeSigns: quotientDown },
  div: { resultSign: productSign, likeSigns: quotientDown, unlikeSigns: quotientUp },
  rem: { resultSign: (x) => x, likeSigns: remainder, unlikeSigns: remainder },
  mod: { resultSign: (_, y) => y, likeSigns: remainder, unlikeSigns: shortfall },
} satisfies Record<string, SignedOperation>;

const SIGNS = [1, -1] as const;

/** Narrows each operand of `x op y = z` to the hull of what the four pairs of signs allow. */
export function narrowBySigns(
  store: Store,
  operation: SignedOperation,
  operands: readonly Operand[],
): boolean {
  const [xs, ys, zs] = operands.map((operand) => store.domainOf(operand)) as [
    Domain,
    Domain,
    Domain,
  ];
  const mins: Bound[] = [Infinity, Infinity, Infinity];
  const maxes: Bound[] = [-Infinity, -Infinity, -Infinity];
  const cover = (i: number, { min, max, sign }: Span): void => {
    mins[i] = least(mins[i]!, sign > 0 ? min : negate(max));
    maxes[i] = greatest(maxes[i]!, sign > 0 ? max : negate(min));
  };
  for (const xSign of SIGNS) {
    if (xSign > 0 ? xs.max < 0 : xs.min >= 0) continue;
    for (const ySign of SIGNS) {
      if (ySign > 0 ? ys.max < 0 : ys.min >= 0) continue;
      const x = new Span(xs, xSign, xSign > 0 ? 0 : 1);
      const y = new Span(ys, ySign, ySign > 0 ? 0 : 1);
      const z = new Span(zs, operation.resultSign(xSign, ySign), 0);
      const narrow = xSign === ySign ? operation.likeSigns : operation.unlikeSigns;
      if (z.isEmpty || !narrow(x, y, z)) continue;
      cover(0, x);
      cover(1, y);
      cover(2, z);
    }
  }
  return operands.every((operand, i) => store.within(operand, mins[i]!, maxes[i]!));
}
