/** Numbers as the directives of format/2 write them. Rounding is exact, and ties go to even. */
import { fraction } from '../../terms/compare.ts';
import { domainError } from '../../terms/errors.ts';
import { Float, type Integer, type Numeric } from '../../terms/types.ts';

export function grouped(digits: string, separator: string, size = 3): string {
  const first = digits[0] === '-' ? 1 : 0;
  let text = '';
  let end = digits.length;
  for (; end - size > first; end -= size) text = separator + digits.slice(end - size, end) + text;
  return digits.slice(0, end) + text;
}

/** The integer with a point before its last `decimals` digits. */
export function scaledInteger(value: Integer, decimals: number, separator = ''): string {
  const digits = String(value < 0 ? -value : value).padStart(decimals + 1, '0');
  const whole = digits.slice(0, digits.length - decimals);
  return `${value < 0 ? '-' : ''}${separator === '' ? whole : grouped(whole, separator)}${decimals > 0 ? '.' : ''}${digits.slice(whole.length)}`;
}

/** The size of the value times ten to the `shift`, as an integer. */
function rounded(value: Numeric, shift: number): bigint {
  const [signed, denominator] = fraction(value);
  const power = 10n ** BigInt(Math.abs(shift));
  const size = signed < 0n ? -signed : signed;
  const [top, bottom] = shift >= 0 ? [size * power, denominator] : [size, denominator * power];
  const [whole, twiceRest] = [top / bottom, (top % bottom) * 2n];
  const goesUp =
    twiceRest > bottom ||
    (twiceRest === bottom && (whole % 2n === 1n || !(value instanceof Float)));
  return goesUp ? whole + 1n : whole;
}

/** The power of ten of the first of `count` significant digits, and those digits. */
function significant(value: Numeric, count: number): [exponent: number, digits: bigint] {
  const [top, bottom] = fraction(value);
  if (top === 0n) return [0, 0n];
  for (
    let exponent = String(top).replace('-', '').length - String(bottom).length - 1;
    ;
    exponent++
  ) {
    const digits = rounded(value, count - 1 - exponent);
    if (digits < 10n ** BigInt(count)) return [exponent, digits];
  }
}

function scientific(value: Numeric, decimals: number): string {
  const [exponent, digits] = significant(value, decimals + 1);
  return `${scaledInteger(digits, decimals)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function shortest(value: Numeric, precision: number): string {
  const [exponent] = significant(value, precision);
  const decimals = precision - 1 - exponent;
  const text =
    exponent < -4 || decimals < 0
      ? scientific(value, precision - 1)
      : scaledInteger(rounded(value, decimals), decimals);
  return text.replace(/(\.\d*?)0+(?=e|$)/, '$1').replace(/\.(?=e|$)/, '');
}

/** Whether `toFixed`, which is exact too, has the digits and meets no tie. */
function isFixedAlike(value: number, digits: number): boolean {
  return digits < 30 && Math.abs(value) < 1e21 && Math.abs(value * (2 << digits)) % 2 !== 1;
}

/** `~Nf`, `~Ne` or `~Ng`. */
export function floatNotation(letter: string, value: Numeric, digits = 6): string {
  const double = value instanceof Float ? value.value : Number(fraction(value)[0] < 0n ? -1 : 1);
  const sign = double < 0 || Object.is(double, -0) ? '-' : '';
  if (!Number.isFinite(double)) return Number.isNaN(double) ? 'nan' : `${sign}inf`;
  if (letter === 'f' && value instanceof Float && isFixedAlike(double, digits))
    return sign + Math.abs(double).toFixed(digits);
  if (letter === 'f') return sign + scaledInteger(rounded(value, digits), digits);
  return sign + (letter === 'e' ? scientific(value, digits) : shortest(value, digits || 1));
}

/** Applies a format of one float directive, such as `~3f`. */
export function floatDirective(format: string, value: Float): string {
  const match = /^~(\d*)([efg])$/.exec(format);
  if (match === null) throw domainError('float_format', format);
  return floatNotation(match[2]!, value, match[1] === '' ? undefined : Number(match[1]));
}
