/** The functions whose results are floats. */
import { Float, isInteger, type Numeric } from '../../terms/types.ts';
import type { Machine } from '../machine/machine.ts';
import { acos, asin, atan, atan2, cos, exp, log, sin, tan } from './elementary.ts';
import { bitLength, floatResult, toDouble, type FunctionTable } from './numbers.ts';

function unary(where: string, apply: (x: number) => number): FunctionTable {
  return {
    [where]: (m, a) => {
      const x = toDouble(m, a);
      return floatResult(m, where, apply(x));
    },
  };
}

function binary(where: string, apply: (x: number, y: number) => number): FunctionTable {
  return {
    [where]: (m, a, b) => {
      const [x, y] = [toDouble(m, a), toDouble(m, b)];
      return floatResult(m, where, apply(x, y));
    },
  };
}

function logarithm(m: Machine, where: string, value: Numeric, apply: (x: number) => number): Float {
  // An integer beyond the range of floats has a logarithm all the same.
  const excess = typeof value === 'bigint' ? Math.max(0, bitLength(value) - 1000) : 0;
  const x =
    excess > 0 && isInteger(value) ? Number(BigInt(value) >> BigInt(excess)) : toDouble(m, value);
  return floatResult(m, where, apply(x) + excess * apply(2));
}

export function nextToward(from: number, to: number): number {
  if (from === to || Number.isNaN(from) || Number.isNaN(to)) return Number.isNaN(from) ? from : to;
  if (from === 0) return Math.sign(to) * Number.MIN_VALUE;
  const double = new Float64Array([from]);
  new BigInt64Array(double.buffer)[0]! += from < to === from > 0 ? 1n : -1n;
  return double[0]!;
}

/** Stirling's series, after stepping up to where it is accurate; reflection for negative arguments. */
function logGamma(x: number): number {
  if (x === 1 || x === 2) return 0;
  if (Math.abs(x) === Infinity) return Infinity;
  if (x <= 0)
    return Number.isInteger(x)
      ? Infinity
      : Math.log(Math.PI / Math.abs(Math.sin(Math.PI * x))) - logGamma(1 - x);
  let [z, product] = [x, 1];
  for (; z < 20; z++) product *= z;
  if (Number.isInteger(x) && x < 20) return Math.log(121645100408832000 / product);
  const series =
    [1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12].reduce((sum, term) => sum / (z * z) + term) /
    z;
  return (z - 0.5) * Math.log(z) - z + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

/** A power series near zero; beyond that, the continued fraction of the complement. */
function errorFunction(x: number): number {
  if (!(Math.abs(x) < 1.5)) return Math.sign(x) * (1 - complementaryError(Math.abs(x)));
  let sum = 0;
  for (let n = 40; n >= 1; n--) sum = ((sum + 1 / (2 * n + 1)) * -x * x) / n;
  return ((sum + 1) * x * 2) / Math.sqrt(Math.PI);
}

function complementaryError(x: number): number {
  if (x < 1.5) return 1 - errorFunction(x);
  let tail = x;
  for (let n = 200; n >= 1; n--) tail = x + n / 2 / tail;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / tail;
}

const constant = (value: number) => (): Float => new Float(value);

export const FLOATS: FunctionTable = {
  ...Object.assign(
    {},
    ...Object.entries({ exp, sin, cos, tan, asin, acos, atan }).map(([name, apply]) =>
      unary(`${name}/1`, apply),
    ),
    ...(['sqrt', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'] as const).map((name) =>
      unary(`${name}/1`, Math[name]),
    ),
  ),
  ...unary('cot/1', (x) => (x === 0 ? NaN : 1 / tan(x))),
  ...unary('acot/1', (x) => atan(1 / x)),
  ...unary('acoth/1', (x) => Math.atanh(1 / x)),
  ...unary('lgamma/1', logGamma),
  ...unary('erf/1', errorFunction),
  ...unary('erfc/1', complementaryError),
  ...binary('atan2/2', atan2),
  ...binary('atan/2', atan2),

  ...binary('nexttoward/2', nextToward),
  'log/1': (m, a) => logarithm(m, 'log/1', a, log),
  'log2/1': (m, a) => logarithm(m, 'log2/1', a, Math.log2),
  'log10/1': (m, a) => logarithm(m, 'log10/1', a, Math.log10),
  'log/2': (m, base, a) =>
    floatResult(
      m,
      'log/2',
      logarithm(m, 'log/2', a, log).value / logarithm(m, 'log/2', base, log).value,
    ),
  'pi/0': constant(Math.PI),
  'e/0': constant(Math.E),
  'inf/0': constant(Infinity),
  'infinite/0': constant(Infinity),
  'nan/0': constant(NaN),
  'epsilon/0': constant(Number.EPSILON),
};
