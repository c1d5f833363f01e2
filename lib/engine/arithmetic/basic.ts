/** The functions that take any kind of number. */
import { compareTerms, compareValues, fraction } from '../../terms/compare.ts';
import {
  compound,
  Float,
  integer,
  isInteger,
  rational,
  Rational,
  type Integer,
  type Numeric,
} from '../../terms/types.ts';
import { negate } from '../../syntax/lexer.ts';
import type { Machine } from '../machine/machine.ts';
import { decimalProduct, decimalQuotient, decimalSum } from './decimals.ts';
import { ratio } from './divisors.ts';
import { pow } from './elementary.ts';
import {
  bitLength,
  evaluationFault,
  exceptional,
  floatResult,
  functionError,
  MAX_PRODUCT_BITS,
  mustFit,
  product,
  quotientAsDouble,
  toDouble,
  toFraction,
  widened,
  type FunctionTable,
} from './numbers.ts';

const isFloat = (value: Numeric): value is Float => value instanceof Float;

function add(m: Machine, a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b;
  if (isInteger(a) && isInteger(b)) return integer(widened(a) + widened(b));
  if (isFloat(a) || isFloat(b)) {
    const [x, y] = [toDouble(m, a), toDouble(m, b)];
    return floatResult(m, '+/2', m.runtime.hasDecimals ? decimalSum(x, y) : x + y);
  }
  const [[p, q], [r, s]] = [fraction(a), fraction(b)];
  return ratio(m, p * s + r * q, product(m, '+/2', q, s));
}

function subtract(m: Machine, a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a - b)) return a - b;
  if (isInteger(a) && isInteger(b)) return integer(widened(a) - widened(b));
  if (!isFloat(a) && !isFloat(b)) return add(m, a, negate(b));
  const [x, y] = [toDouble(m, a), toDouble(m, b)];
  return floatResult(m, '-/2', m.runtime.hasDecimals ? decimalSum(x, -y) : x - y);
}

function multiply(m: Machine, a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a * b))
    return a * b + 0;
  if (isInteger(a) && isInteger(b)) return integer(product(m, '*/2', widened(a), widened(b)));
  if (isFloat(a) || isFloat(b)) {
    const [x, y] = [toDouble(m, a), toDouble(m, b)];
    return floatResult(m, '*/2', m.runtime.hasDecimals ? decimalProduct(x, y) : x * y);
  }
  const [[p, q], [r, s]] = [fraction(a), fraction(b)];
  const [top, bottom] = [product(m, '*/2', p, r), product(m, '*/2', q, s)];
  // The square of a fraction is in lowest terms.
  return a === b ? new Rational(top, bottom) : ratio(m, top, bottom);
}

function prefersRationals(m: Machine): boolean {
  return m.runtime.flags.get('prefer_rationals') === 'true';
}

function divide(m: Machine, a: Numeric, b: Numeric): Numeric {
  if (isFloat(a) || isFloat(b) || m.runtime.flags.get('iso') === 'true') {
    const [x, y] = [toDouble(m, a), toDouble(m, b)];
    return y === 0 && x !== 0 && Number.isFinite(x)
      ? exceptional(m, '//2', x / y, 'float_zero_div')
      : floatResult(m, '//2', m.runtime.hasDecimals ? decimalQuotient(x, y) : x / y);
  }
  if (b === 0) {
    const allowed = m.runtime.flags.get(a === 0 ? 'float_undefined' : 'float_zero_div');
    if (allowed === 'error') throw evaluationFault('//2', 'zero_divisor');
    return new Float(sign(a) / 0);
  }
  if (typeof a === 'number' && typeof b === 'number') {
    if (a % b === 0) return a / b + 0;
    if (!prefersRationals(m)) return new Float(a / b);
  }
  const [[p, q], [r, s]] = [fraction(a), fraction(b)];
  if (!isInteger(a) || !isInteger(b) || prefersRationals(m)) return ratio(m, p * s, q * r);
  return p % r === 0n ? integer(p / r) : floatResult(m, '//2', toDouble(m, a) / toDouble(m, b));
}

function sign(value: Numeric): number {
  return compareValues(value, 0);
}

function exactPower(m: Machine, where: string, base: Numeric, exponent: Integer): Numeric {
  if (base === 1 || exponent === 0) return 1;
  if (base === -1) return BigInt(exponent) % 2n === 0n ? 1 : -1;
  if (base === 0) return exponent > 0 ? 0 : exceptional(m, where, Infinity, 'float_zero_div');
  if (typeof base === 'number' && typeof exponent === 'number' && exponent > 0) {
    let [result, left] = [base, exponent - 1];
    for (; left > 0 && Number.isSafeInteger(result * base); left--) result *= base;
    if (left === 0) return result;
  }
  const [top, bottom] = fraction(base);
  const size = exponent < 0 ? -BigInt(exponent) : BigInt(exponent);
  const [a, b] = [wholePower(m, where, top, size), wholePower(m, where, bottom, size)];
  const [numerator, denominator] = exponent > 0 ? [a, b] : a < 0n ? [-b, -a] : [b, a];
  return denominator === 1n ? integer(numerator) : new Rational(numerator, denominator);
}

function wholePower(m: Machine, where: string, base: bigint, exponent: bigint): bigint {
  if (base === 1n) return base;
  const size = base < 0n ? -base : base;
  const bits = bitLength(size);
  const isShift = (size & (size - 1n)) === 0n;
  const logarithm = bits > 1000 ? bits : Math.log2(Number(size));
  mustFit(m, where, logarithm * Number(exponent), isShift ? undefined : MAX_PRODUCT_BITS);
  if (!isShift) return base ** exponent;
  return (base < 0n && exponent % 2n === 1n ? -1n : 1n) << (BigInt(bits - 1) * exponent);
}

function power(where: string, m: Machine, base: Numeric, exponent: Numeric): Numeric {
  const isIso = m.runtime.flags.get('iso') === 'true';
  if (!isFloat(base) && isInteger(exponent) && !(isIso && where === '**/2')) {
    const staysExact =
      exponent >= 0 ||
      base instanceof Rational ||
      base === 1 ||
      base === -1 ||
      base === 0 ||
      prefersRationals(m);
    if (staysExact) return exactPower(m, where, base, exponent);
    if (isIso) throw functionError(where, compound('type_error', 'float', base));
  }
  if (!isIso && (base === 1 || sign(exponent) === 0)) return 1;
  if (!isFloat(base) && exponent instanceof Rational) {
    const roots = fraction(base).map((part) => integerRoot(part, exponent.denominator));
    const [top, bottom] = roots as [bigint | undefined, bigint | undefined];
    const isExact =
      top !== undefined &&
      compareValues(
        exactPower(m, where, rational(top, bottom!), integer(exponent.denominator)),
        base,
      ) === 0;
    if (isExact) return exactPower(m, where, rational(top, bottom!), integer(exponent.numerator));
  }
  const [x, y] = [toDouble(m, base), toDouble(m, exponent)];
  // A negative number has real roots of odd degree.
  if (x < 0 && exponent instanceof Rational && exponent.denominator % 2n === 1n)
    return floatResult(m, where, (exponent.numerator % 2n === 0n ? 1 : -1) * pow(-x, y));
  return x === 0 && y < 0
    ? exceptional(m, where, x ** y, 'float_zero_div')
    : floatResult(m, where, x === 1 ? 1 : pow(x, y));
}

/** The root rounded towards zero; undefined for an even root of a negative number. */
export function integerRoot(value: bigint, degree: bigint): bigint | undefined {
  if (value < 0n) return degree % 2n === 0n ? undefined : -integerRoot(-value, degree)!;
  if (value === 0n || degree >= bitLength(value)) return value === 0n ? 0n : 1n;
  let root = 1n << BigInt(Math.ceil(bitLength(value) / Number(degree)));
  for (;;) {
    const better = ((degree - 1n) * root + value / root ** (degree - 1n)) / degree;
    if (better >= root) return root;
    root = better;
  }
}

function extreme(direction: 1 | -1, a: Numeric, b: Numeric): Numeric {
  const order = compareValues(a, b);
  if (Number.isNaN(order)) return isFloat(a) && Number.isNaN(a.value) ? a : b;
  if (order !== 0) return order === direction ? a : b;
  const isMinusZero = [a, b].some((each) => isFloat(each) && Object.is(each.value, -0));
  if (isFloat(a) !== isFloat(b) && !isMinusZero) return isFloat(a) ? a : b;
  return compareTerms(a, b) === direction ? a : b;
}

/** maxr/2 and minr/2 ignore NaN, and prefer the exact one of equal numbers. */
function exactExtreme(direction: 1 | -1, a: Numeric, b: Numeric): Numeric {
  const order = compareValues(a, b);
  if (Number.isNaN(order)) return isFloat(a) && Number.isNaN(a.value) ? b : a;
  return order === 0 && isFloat(a) !== isFloat(b) ? (isFloat(a) ? b : a) : extreme(direction, a, b);
}

function finiteFraction(where: string, value: Numeric): [bigint, bigint] {
  if (isFloat(value) && !Number.isFinite(value.value))
    throw evaluationFault(where, Number.isNaN(value.value) ? 'undefined' : 'rational_overflow');
  return fraction(value);
}

/** The first convergent of the float's continued fraction that reads back as the same float. */
function rationalize(value: Numeric): Numeric {
  let [top, bottom] = finiteFraction('rationalize/1', value);
  if (!isFloat(value)) return value;
  for (let [p0, q0, p, q] = [0n, 1n, 1n, 0n]; ;) {
    const whole = top / bottom;
    [p0, q0, p, q] = [p, q, whole * p + p0, whole * q + q0];
    [top, bottom] = [bottom, top - whole * bottom];
    if (bottom === 0n || (p !== 0n && quotientAsDouble(p, q) === value.value))
      return rational(p, q);
  }
}

function rounding(
  where: string,
  onDouble: (x: number) => number,
  onFraction: (top: bigint, bottom: bigint) => bigint,
): FunctionTable {
  return {
    [where]: (_, value) => {
      if (value instanceof Rational) return integer(onFraction(value.numerator, value.denominator));
      if (!isFloat(value)) return value;
      const result = onDouble(value.value);
      if (!Number.isFinite(result)) return value;
      return Number.isSafeInteger(result) ? result + 0 : BigInt(result);
    },
  };
}

const halfAway = (x: number): number => (x < 0 ? -Math.round(-x) : Math.round(x));
const nearest = (top: bigint, bottom: bigint): bigint =>
  (2n * top + (top < 0n ? -bottom : bottom)) / (2n * bottom);
const truncated = (top: bigint, bottom: bigint): bigint => top / bottom;
const ceiling = (top: bigint, bottom: bigint): bigint => top / bottom + (top > 0n ? 1n : 0n);

function integerPart(value: Numeric): Numeric {
  if (isFloat(value)) return new Float(Math.trunc(value.value));
  return integer(truncated(...fraction(value)));
}

export const BASIC: FunctionTable = {
  '+/2': add,
  '-/2': subtract,
  '*/2': multiply,
  '//2': divide,
  '**/2': (m, a, b) => power('**/2', m, a, b),
  '^/2': (m, a, b) => power('^/2', m, a, b),
  '-/1': (_, a) => negate(a),
  '+/1': (_, a) => a,
  'eval/1': (_, a) => a,
  'abs/1': (_, a) => (isFloat(a) ? new Float(Math.abs(a.value)) : sign(a) < 0 ? negate(a) : a),
  'sign/1': (_, a) => (isFloat(a) ? new Float(Math.sign(a.value) + 0) : sign(a)),
  'copysign/2': (_, size, model) => {
    const isNegative = (value: Numeric): boolean =>
      sign(value) < 0 || (isFloat(value) && Object.is(value.value, -0));
    return isNegative(size) === isNegative(model) ? size : negate(size);
  },
  'max/2': (_, a, b) => extreme(1, a, b),
  'min/2': (_, a, b) => extreme(-1, a, b),
  'maxr/2': (_, a, b) => exactExtreme(1, a, b),
  'minr/2': (_, a, b) => exactExtreme(-1, a, b),
  'cmpr/2': (_, a, b) => (Number.isNaN(compareValues(a, b)) ? new Float(NaN) : compareValues(a, b)),
  'rdiv/2': (m, a, b) => {
    const [[p, q], [r, s]] = [toFraction('rdiv/2', a), toFraction('rdiv/2', b)];
    if (r === 0n) throw evaluationFault('//2', 'zero_divisor');
    return ratio(m, p * s, q * r);
  },
  'numerator/1': (_, a) => integer(toFraction('numerator/1', a)[0]),
  'denominator/1': (_, a) => integer(toFraction('denominator/1', a)[1]),
  'rational/1': (_, a) => rational(...finiteFraction('rational/1', a)),
  'rationalize/1': (_, a) => rationalize(a),
  'float/1': (m, a) => (isFloat(a) ? a : new Float(toDouble(m, a))),
  'float_integer_part/1': (_, a) => integerPart(a),
  'float_fractional_part/1': (m, a) =>
    isFloat(a)
      ? new Float(Number.isFinite(a.value) ? a.value % 1 : 1 / a.value)
      : subtract(m, a, integerPart(a)),
  ...rounding('integer/1', halfAway, nearest),
  ...rounding('round/1', halfAway, nearest),
  ...rounding('truncate/1', Math.trunc, truncated),
  ...rounding('trunc/1', Math.trunc, truncated),
  ...rounding('ceiling/1', Math.ceil, ceiling),
  ...rounding('ceil/1', Math.ceil, ceiling),
  ...rounding('floor/1', Math.floor, (top, bottom) => -ceiling(-top, bottom)),
};
