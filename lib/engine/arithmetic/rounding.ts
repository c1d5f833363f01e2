/**
 * roundtoward/2, and the flags `float_rounding` and `float_underflow`. JavaScript rounds to nearest
 * only, so a result is compared with the exact value.
 */
import { mustBeAtom } from '../../terms/checks.ts';
import { compareValues, fraction } from '../../terms/compare.ts';
import { domainError } from '../../terms/errors.ts';
import { Float, rational, type Functor, type Numeric, type Term } from '../../terms/types.ts';
import type { Machine } from '../machine/machine.ts';
import { BASIC } from './basic.ts';
import { FLOATS, nextToward } from './floats.ts';
import { exceptional, type ArithmeticFunction } from './numbers.ts';

const TARGETS = new Map([
  ['to_nearest', undefined],
  ['to_positive', Infinity],
  ['to_negative', -Infinity],
  ['to_zero', 0],
]);
export const SMALLEST_NORMAL = 2 ** -1022;
const BEYOND_FLOATS = 1n << 1024n;
const EXACT_FLOATS = ['nexttoward/2', 'epsilon/0'];

/** The float towards which results move; undefined for the nearest. */
export function mustBeRounding(mode: Term): number | undefined {
  if (!TARGETS.has(mustBeAtom(mode))) throw domainError('round', mode);
  return TARGETS.get(mode as string);
}

const isFiniteNumber = (value: Numeric): boolean =>
  !(value instanceof Float) || Number.isFinite(value.value);

/** The sign of the exact value minus `result`; undefined if that cannot be told. */
function shortfall(m: Machine, key: string, args: Numeric[], result: Float): number | undefined {
  const [a, b] = args.map((each) => rational(...fraction(each))) as [Numeric, Numeric];
  const exact = rational(...fraction(result));
  switch (key) {
    case '+/2':
    case '-/2':
    case '*/2':
      return compareValues(BASIC[key]!(m, a, b), exact);
    case '//2':
      return compareValues(BASIC['rdiv/2']!(m, a, b), exact);
    case 'float/1':
      return compareValues(a, exact);
    case 'sqrt/1':
      return compareValues(a, BASIC['*/2']!(m, exact, exact));
    case 'pi/0':
    case 'e/0':
      return 1;
    default:
      return key === '**/2' || key === '^/2' || (key in FLOATS && !EXACT_FLOATS.includes(key))
        ? undefined
        : 0;
  }
}

/** Whether a number was converted to an infinity only because that was nearer than the largest float. */
function isRoundedToInfinity(key: string, [value]: Numeric[]): boolean {
  return (
    key === 'float/1' &&
    compareValues(value!, BEYOND_FLOATS) < 0 &&
    compareValues(value!, -BEYOND_FLOATS) > 0
  );
}

function rounded(m: Machine, key: string, args: Numeric[], result: Float, target: number): Float {
  if (!args.every(isFiniteNumber)) return result;
  const error = isFiniteNumber(result) ? shortfall(m, key, args, result) : 0;
  const moves =
    error === undefined ||
    error === Math.sign(target - result.value) ||
    (!isFiniteNumber(result) && isRoundedToInfinity(key, args));
  return moves ? new Float(nextToward(result.value, target)) : result;
}

/** The function with its float results rounded towards `target`, and checked for underflow. */
export function directed(
  { name, arity }: Functor,
  apply: ArithmeticFunction,
  target: number | undefined,
): ArithmeticFunction {
  const key = `${name}/${arity}`;
  return (m, ...args) => {
    const nearest = apply(m, ...args);
    if (!(nearest instanceof Float)) return nearest;
    const { value } = target === undefined ? nearest : rounded(m, key, args, nearest, target);
    const underflows = value !== 0 && Math.abs(value) < SMALLEST_NORMAL;
    return underflows ? exceptional(m, key, value, 'float_underflow') : new Float(value);
  };
}
