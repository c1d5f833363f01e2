/** Conversions and checks that the arithmetic functions share. */
import { fraction } from '../../terms/compare.ts';
import { errorIn, type Thrown } from '../../terms/errors.ts';
import { willAllocate } from '../../terms/meter.ts';
import {
  compound,
  Float,
  isInteger,
  Rational,
  Var,
  type Integer,
  type Numeric,
  type Term,
} from '../../terms/types.ts';
import type { Machine } from '../machine/machine.ts';

/** The machine comes first: flags and the random state belong to the instance. */
export type ArithmeticFunction = (m: Machine, ...args: Numeric[]) => Numeric;
/** Functions by `name/arity`. */
export type FunctionTable = Record<string, ArithmeticFunction>;

/** An error in the function `name/arity`. */
export function functionError(where: string, formal: Term, detail: Term = new Var()): Thrown {
  const slash = where.lastIndexOf('/');
  const culprit = compound(
    ':',
    'system',
    compound('/', where.slice(0, slash), Number(where.slice(slash + 1))),
  );
  return errorIn(formal, compound('context', culprit, detail));
}

export function evaluationFault(where: string, what: string): Thrown {
  return functionError(where, compound('evaluation_error', what));
}

/** `BigInt()` is a slow call even for a bigint. */
export function widened(value: Integer): bigint {
  return typeof value === 'bigint' ? value : BigInt(value);
}

export function toBig(where: string, value: Numeric): bigint {
  if (isInteger(value)) return widened(value);
  throw functionError(where, compound('type_error', 'integer', value));
}

export function toFraction(where: string, value: Numeric): [bigint, bigint] {
  if (value instanceof Float) throw functionError(where, compound('type_error', 'rational', value));
  return fraction(value);
}

/** Integers below this are quick to multiply and to write out. */
const LARGE = 1n << 65536n;
const NEGATIVE_LARGE = -LARGE;

export function bitLength(value: bigint): number {
  let rest = value < 0n ? -value : value;
  let dropped = 0;
  for (let step = MAX_INTEGER_BITS / 2; rest >= LARGE; step /= 2) {
    const top = rest >> BigInt(step);
    if (top !== 0n) [rest, dropped] = [top, dropped + step];
  }
  const digits = rest.toString(16);
  return dropped + (digits.length - 1) * 4 + 32 - Math.clz32(parseInt(digits[0]!, 16));
}

/** The nearest double to a quotient, whatever the size of its parts. */
export function quotientAsDouble(numerator: bigint, denominator: bigint): number {
  const shift = 66 - bitLength(numerator) + bitLength(denominator);
  const [top, bottom] =
    shift > 0
      ? [numerator << BigInt(shift), denominator]
      : [numerator, denominator << BigInt(-shift)];
  // The extra low bit records that the division was inexact, which decides ties.
  const scaled = Number(
    (top / bottom) * 2n + (top % bottom === 0n ? 0n : top < 0n === bottom < 0n ? 1n : -1n),
  );
  const half = Math.trunc((shift + 1) / 2);
  return scaled * 2 ** -half * 2 ** (half - shift - 1);
}

export function toDouble(m: Machine, value: Numeric): number {
  if (typeof value === 'number') return value;
  if (value instanceof Float) return value.value;
  const result =
    value instanceof Rational
      ? quotientAsDouble(value.numerator, value.denominator)
      : Number(value);
  return Number.isFinite(result)
    ? result
    : exceptional(m, 'float/1', result, 'float_overflow').value;
}

const FAULTS = {
  float_overflow: 'float_overflow',
  float_undefined: 'undefined',
  float_underflow: 'float_underflow',
  float_zero_div: 'zero_divisor',
};

/** A result that is an error, unless the flag allows it. */
export function exceptional(
  m: Machine,
  where: string,
  result: number,
  flag: keyof typeof FAULTS,
): Float {
  if (m.runtime.flags.get(flag) === 'error') throw evaluationFault(where, FAULTS[flag]);
  return new Float(result);
}

/**  Infinity and NaN pass only if the flags allow. */
export function floatResult(m: Machine, where: string, result: number): Float {
  if (result - result === 0) return new Float(result);
  if (Number.isNaN(result)) return exceptional(m, where, result, 'float_undefined');
  return exceptional(m, where, result, 'float_overflow');
}

/** V8's own limit. */
const MAX_INTEGER_BITS = 2 ** 30;
/** Nothing interrupts a multiplication, and a larger one takes seconds. */
export const MAX_PRODUCT_BITS = 2 ** 27;

/** The flag `max_integer_size`, if it is set, replaces the usual limit. */
export function mustFit(m: Machine, where: string, bits: number, usual = MAX_INTEGER_BITS): void {
  const bytes = m.runtime.flags.get('max_integer_size');
  const limit = Math.min(typeof bytes === 'number' ? bytes * 8 : usual, MAX_INTEGER_BITS);
  if (bits > limit)
    throw functionError(
      where,
      compound('resource_error', 'max_integer_size'),
      `the result would have more than ${limit} bits`,
    );
  willAllocate(bits / 8);
}

const isLarge = (value: bigint): boolean => value > LARGE || value < NEGATIVE_LARGE;

export function product(m: Machine, where: string, a: bigint, b: bigint): bigint {
  if (isLarge(a) || isLarge(b)) {
    const isSlow = isLarge(a) && isLarge(b);
    mustFit(m, where, bitLength(a) + bitLength(b) - 1, isSlow ? MAX_PRODUCT_BITS : undefined);
  }
  return a * b;
}
