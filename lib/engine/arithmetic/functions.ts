/** The arithmetic functions. Compiled code calls them directly when its integer shortcut fails. */
import { evaluationError, typeError } from '../../terms/errors.ts';
import {
  Float,
  functor,
  integer,
  isInteger,
  Rational,
  type Functor,
  type Numeric,
} from '../../terms/types.ts';
import type { Machine } from '../machine.ts';

/** The machine comes first: flags and the random state belong to the instance. */
export type ArithmeticFunction = (m: Machine, ...args: Numeric[]) => Numeric;

function toDouble(value: Numeric): number {
  if (value instanceof Float) return value.value;
  return value instanceof Rational
    ? Number(value.numerator) / Number(value.denominator)
    : Number(value);
}

function toBig(value: Numeric): bigint {
  if (isInteger(value)) return BigInt(value);
  throw typeError('integer', value);
}

function divisor(value: Numeric): bigint {
  if (value === 0) throw evaluationError('zero_divisor');
  return toBig(value);
}

function mixed(
  onDoubles: (a: number, b: number) => number,
  onBig: (a: bigint, b: bigint) => bigint,
): ArithmeticFunction {
  return (_, a, b) => {
    if (!isInteger(a) || !isInteger(b)) return new Float(onDoubles(toDouble(a), toDouble(b)));
    const quick = typeof a === 'number' && typeof b === 'number' ? onDoubles(a, b) : NaN;
    return Number.isSafeInteger(quick) ? quick + 0 : integer(onBig(BigInt(a), BigInt(b)));
  };
}

const subtract = mixed(
  (a, b) => a - b,
  (a, b) => a - b,
);

export const FUNCTIONS = new Map<Functor, ArithmeticFunction>([
  [
    functor('+', 2),
    mixed(
      (a, b) => a + b,
      (a, b) => a + b,
    ),
  ],
  [functor('-', 2), subtract],
  [
    functor('*', 2),
    mixed(
      (a, b) => a * b,
      (a, b) => a * b,
    ),
  ],
  [functor('-', 1), (m, a) => (a instanceof Float ? new Float(-a.value) : subtract(m, 0, a))],
  [functor('//', 2), (_, a, b) => integer(toBig(a) / divisor(b))],
  [functor('mod', 2), (_, a, b) => integer(((toBig(a) % divisor(b)) + toBig(b)) % toBig(b))],
  [functor('cputime', 0), (m) => new Float(m.runtime.platform.cpuTime())],
]);
