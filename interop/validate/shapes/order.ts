/** The order of values, as the operator `<` of SPARQL has it, and XML Schema for dates and durations. */
import { compareText } from '../../../lib/foreign.ts';
import { daysTo, SECONDS_A_DAY, type Duration, type Moment, type Value } from './datatypes.ts';

/** NaN if neither is less and they are not equal. */
function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (a === b) return 0;
  if (a < b) return -1;
  return a > b ? 1 : NaN;
}

function compareExactly(a: string, b: string): number {
  const parts = [a, b].map((text) => text.split('.'));
  const scale = Math.max(...parts.map(([, fraction = '']) => fraction.length));
  const [x, y] = parts.map(([whole, fraction = '']) => BigInt(whole + fraction.padEnd(scale, '0')));
  return compareNumbers(x!, y!);
}

/** The order that holds however an open point is settled, if there is one. */
const agreed = (orders: number[]): number =>
  orders.every((order) => order === orders[0]) ? orders[0]! : NaN;

const WIDEST_OFFSET = 14 * 3600;

/** A moment without a zone may be in any. */
function compareMoments(a: Moment, b: Moment): number {
  if (a.datatype !== b.datatype) return NaN;
  const shifted = (shift: number): number =>
    Math.sign(a.seconds + shift - b.seconds || compareText(a.fraction, b.fraction));
  return a.hasZone === b.hasZone
    ? shifted(0)
    : agreed([-WIDEST_OFFSET, WIDEST_OFFSET].map(shifted));
}

/** The months that XML Schema starts from, since those after them differ most in length. */
const STARTS = [
  [1696, 9],
  [1697, 2],
  [1903, 3],
  [1903, 7],
] as const;

function compareDurations(a: Duration, b: Duration): number {
  return agreed(
    STARTS.map(([year, month]) => {
      const days = daysTo(year, month + a.months, 1) - daysTo(year, month + b.months, 1);
      return compareNumbers(days * SECONDS_A_DAY + a.seconds, b.seconds);
    }),
  );
}

/** Negative, zero or positive; NaN for values that cannot be compared, which fails every test. */
export function compareValues(a: Value | undefined, b: Value | undefined): number {
  if (a === undefined || b === undefined) return NaN;
  if (a.kind === 'decimal' && b.kind === 'decimal')
    return (
      compareNumbers(a.number, b.number) || (a.text === b.text ? 0 : compareExactly(a.text, b.text))
    );
  if (a.kind === 'string' && b.kind === 'string') return compareText(a.text, b.text);
  if (a.kind === 'moment' && b.kind === 'moment') return compareMoments(a, b);
  if (a.kind === 'duration' && b.kind === 'duration') return compareDurations(a, b);
  if (!('number' in a && 'number' in b) || (a.kind === 'boolean') !== (b.kind === 'boolean'))
    return NaN;
  // A decimal that meets a float becomes one.
  if (a.kind === 'double' || b.kind === 'double') return compareNumbers(a.number, b.number);
  return compareNumbers(Math.fround(a.number), Math.fround(b.number));
}
