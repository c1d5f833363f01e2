/** Exact arithmetic on integers of any size, extended with the two infinities. */
import { integer } from '../../../lib/foreign.ts';

/** An integer in its one form, so that `===` compares values; or `Infinity` or `-Infinity`. */
export type Bound = number | bigint;

const SAFE = Number.MAX_SAFE_INTEGER;

export function isFinite(a: Bound): boolean {
  return a !== Infinity && a !== -Infinity;
}

export function least(a: Bound, b: Bound): Bound {
  return a < b ? a : b;
}

export function greatest(a: Bound, b: Bound): Bound {
  return a > b ? a : b;
}

export function negate(a: Bound): Bound {
  return typeof a === 'number' ? 0 - a : -a;
}

export function magnitude(a: Bound): Bound {
  return a < 0 ? negate(a) : a;
}

/** The operands must not be opposite infinities. */
export function add(a: Bound, b: Bound): Bound {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= SAFE && sum >= -SAFE) return sum;
  }
  return addLarge(a, b);
}

function addLarge(a: Bound, b: Bound): Bound {
  if (!isFinite(a)) return a;
  return isFinite(b) ? integer(BigInt(a) + BigInt(b)) : b;
}

export function subtract(a: Bound, b: Bound): Bound {
  return add(a, negate(b));
}

/** Zero times infinity is zero. */
export function multiply(a: Bound, b: Bound): Bound {
  if (a === 0 || b === 0) return 0;
  if (typeof a === 'number' && typeof b === 'number') {
    const product = a * b;
    if (product <= SAFE && product >= -SAFE) return product;
  }
  return multiplyLarge(a, b);
}

function multiplyLarge(a: Bound, b: Bound): Bound {
  if (isFinite(a) && isFinite(b)) return integer(BigInt(a) * BigInt(b));
  return a < 0 === b < 0 ? Infinity : -Infinity;
}

/** The divisor is not zero. With an infinite operand, the result is the limit. */
export function floorDivide(a: Bound, b: Bound): Bound {
  if (a === 0) return 0;
  const isNegative = a < 0 !== b < 0;
  if (!isFinite(a)) return isNegative ? -Infinity : Infinity;
  if (!isFinite(b)) return isNegative ? -1 : 0;
  if (typeof a === 'number' && typeof b === 'number') return Math.floor(a / b);
  const [dividend, divisor] = [BigInt(a), BigInt(b)];
  const quotient = dividend / divisor;
  return integer(isNegative && quotient * divisor !== dividend ? quotient - 1n : quotient);
}

export function ceilDivide(a: Bound, b: Bound): Bound {
  return negate(floorDivide(negate(a), b));
}

export function truncateDivide(a: Bound, b: Bound): Bound {
  return a < 0 === b < 0 ? floorDivide(a, b) : ceilDivide(a, b);
}

/** The remainder with the sign of the divisor. Both operands are finite. */
export function modulo(a: Bound, b: Bound): Bound {
  return subtract(a, multiply(floorDivide(a, b), b));
}

export function greatestCommonDivisor(a: Bound, b: Bound): Bound {
  while (b !== 0) [a, b] = [b, modulo(a, b)];
  return magnitude(a);
}

export function bitLength(a: Bound): number {
  const digits = magnitude(a).toString(16);
  return digits.length * 4 - (Math.clz32(parseInt(digits[0]!, 16)) - 28);
}

/** Bounds of powers are not worked out beyond this size. */
const MAX_POWER_BITS = 1 << 16;

/** `base ** exponent` for operands that are not negative; `Infinity` if that is huge. */
export function boundedPower(base: Bound, exponent: Bound): Bound {
  if (exponent === 0) return 1;
  if (base <= 1 || exponent === 1) return base;
  if (exponent === 2 && typeof base === 'number') return multiply(base, base);
  if (!isFinite(base) || bitLength(base) * Number(exponent) > MAX_POWER_BITS) return Infinity;
  return integer(BigInt(base) ** BigInt(exponent));
}

/** Below this, rounding cannot lift a square root to the next integer. */
const EXACT_ROOTS = 2 ** 50;

/** The greatest integer whose `degree`-th power is at most `value`, which is not negative. */
export function floorRoot(value: Bound, degree: Bound): Bound {
  if (value <= 1 || !isFinite(value)) return value;
  if (degree === 2 && value < EXACT_ROOTS) return Math.floor(Math.sqrt(Number(value)));
  const bits = bitLength(value);
  if (degree >= bits) return 1;
  const [target, n] = [BigInt(value), BigInt(degree)];
  // Newton's iteration descends to the root from any start above it.
  for (let root = 1n << BigInt(Math.ceil(bits / Number(degree))); ;) {
    const next = ((n - 1n) * root + target / root ** (n - 1n)) / n;
    if (next >= root) return integer(root);
    root = next;
  }
}

export function ceilRoot(value: Bound, degree: Bound): Bound {
  return value <= 0 ? 0 : add(floorRoot(subtract(value, 1), degree), 1);
}

/** The greatest exponent that keeps the power of `base`, 2 or more, at most `value`; else -1. */
export function floorLogarithm(value: Bound, base: Bound): number {
  if (value < 1) return -1;
  if (!isFinite(value)) return Infinity;
  if (base > value) return 0;
  const squares = [BigInt(base)];
  while (squares.at(-1)! <= value) squares.push(squares.at(-1)! ** 2n);
  let rest = BigInt(value);
  return squares.reduceRight((exponent, square) => {
    if (square > rest) return exponent * 2;
    rest /= square;
    return exponent * 2 + 1;
  }, 0);
}
