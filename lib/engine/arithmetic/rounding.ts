/** roundtoward/2. JavaScript rounds to nearest only, so a result is compared with the exact value. */
import { mustBeAtom } from '../../terms/checks.ts';
import { compareValues, fraction } from '../../terms/compare.ts';
import { domainError } from '../../terms/errors.ts';
import { Float, rational, type Functor, type Numeric, type Term } from '../../terms/types.ts';
import type { Machine } from '../machine/machine.ts';
import { BASIC } from './basic.ts';
import { FLOATS, nextToward } from './floats.ts';
import type { ArithmeticFunction } from './numbers.ts';

const TARGETS = new Map([
  ['to_nearest', undefined],
  ['to_positive', Infinity],
  ['to_negative', -Infinity],
  ['to_zero', 0],
]);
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

/** The function with its float results rounded towards `target`. */
export function directed(
  { name, arity }: Functor,
  apply: ArithmeticFunction,
  target: number,
): ArithmeticFunction {
  return (m, ...args) => {
    const result = apply(m, ...args);
    if (!(result instanceof Float) || ![result, ...args].every(isFiniteNumber)) return result;
    const error = shortfall(m, `${name}/${arity}`, args, result);
    const moves = error === undefined || error === Math.sign(target - result.value);
    return moves ? new Float(nextToward(result.value, target)) : result;
  };
}
