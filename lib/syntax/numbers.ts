/** The syntax of numbers, apart from `0'c`. */
import { Float, integer, rational, type Numeric } from '../terms/types.ts';
import { classOf, decimalWeight, DIGIT, isAlphanumeric } from './characters.ts';

const DECIMAL =
  /(\d+(?:(?:_\s*| )\d+)*)(?:r(\d+(?:_\s*\d+)*)|(\.\d+(?:Inf|NaN)|(?:\.\d+)?[eE][-+]?\d+|\.\d+))?/y;
const WITH_RADIX = /(?:0([xob])|(\d{1,2})')([\da-zA-Z]+(?:(?:_\s*| (?=\d))[\da-zA-Z]+)*)/y;
const FRACTION = /(\d+)\/(0*[1-9]\d*)/y;
const RADIX = { x: 16, o: 8, b: 2 };

export interface Scanned {
  /** Text if the number is malformed: the name of the syntax error. */
  readonly value: Numeric | string;
  readonly end: number;
}

function scanWithRadix(source: string, start: number): Scanned | undefined {
  WITH_RADIX.lastIndex = start;
  const match = WITH_RADIX.exec(source);
  const radix =
    match === null ? 0 : match[1] === undefined ? Number(match[2]) : RADIX[match[1] as 'x'];
  if (radix < 2 || radix > 36) return undefined;
  const digits = match![3]!;
  const end = start + match![0].length;
  if (!(parseInt(digits[0]!, radix) >= 0))
    return match![1] === undefined ? undefined : { value: 'illegal_number', end };
  let value = 0n;
  for (let i = 0; i < digits.length; i++) {
    if (digits[i] === ' ' && radix > 10 && !/_\s*$/.test(digits.slice(0, i)))
      return { value: integer(value), end: end - digits.length + i };
    if (/[_\s]/.test(digits[i]!)) continue;
    const digit = parseInt(digits[i]!, radix);
    if (Number.isNaN(digit)) return { value: integer(value), end: end - digits.length + i };
    value = value * BigInt(radix) + BigInt(digit);
  }
  return { value: integer(value), end };
}

/** The text with the digits of other scripts as ASCII ones. */
export function asciiDigits(text: string): string {
  return text.replace(/\p{Nd}/gu, (digit) => String(decimalWeight(digit.codePointAt(0)!)));
}

/** Up to this many digits are exact in a double, and so is their quotient by a power of ten, once rounded. */
const MOST_PLAIN_DIGITS = 15;

const isDigitAt = (source: string, at: number): boolean =>
  at < source.length && classOf(source.charCodeAt(at)) === DIGIT;

/** Whether a character may follow digits within a number, as in `1e3`, `2'10` and `1/3`. */
const mayContinue = (code: number): boolean => code === 39 || code === 47 || isAlphanumeric(code);

/** Digits with an optional fraction, where nothing that follows could belong to the number. */
function scanPlain(source: string, start: number): Scanned | undefined {
  let digits = 0;
  let scale = 0;
  let end = start;
  for (; end < source.length && end - start <= MOST_PLAIN_DIGITS; end++) {
    const code = source.charCodeAt(end);
    if (code >= 48 && code <= 57) {
      digits = digits * 10 + (code - 48);
      scale *= 10;
    } else if (code === 46 && scale === 0 && isDigitAt(source, end + 1)) scale = 1;
    else if (code === 32 ? isDigitAt(source, end + 1) : mayContinue(code)) return undefined;
    else break;
  }
  if (end - start > MOST_PLAIN_DIGITS) return undefined;
  return { value: scale === 0 ? digits : new Float(digits / scale), end };
}

/** Reads the unsigned number that starts with the digit at `start`. */
export function scanNumber(source: string, start: number, readsFractions = false): Scanned {
  const plain = scanPlain(source, start);
  if (plain !== undefined) return plain;
  FRACTION.lastIndex = start;
  const parts = readsFractions ? FRACTION.exec(source) : null;
  if (parts !== null)
    return { value: rational(BigInt(parts[1]!), BigInt(parts[2]!)), end: FRACTION.lastIndex };
  const withRadix = scanWithRadix(source, start);
  if (withRadix !== undefined) return withRadix;
  DECIMAL.lastIndex = start;
  const [text, grouped, below, fraction] = DECIMAL.exec(source)!;
  const denominator = below?.replace(/\D/g, '');
  const digits = grouped!.replace(/\D/g, '');
  const end = start + text.length;
  if (Number(denominator) === 0 || (text === '0' && /[xob]/.test(source[end] ?? '')))
    return { value: 'illegal_number', end };
  if (fraction === undefined)
    return {
      value:
        denominator === undefined
          ? integer(BigInt(digits))
          : rational(BigInt(digits), BigInt(denominator)),
      end,
    };
  if (digits !== grouped) return { value: integer(BigInt(digits)), end: start + grouped!.length };
  if (fraction.endsWith('Inf')) return { value: new Float(Infinity), end };
  const float = Number(text);
  return { value: float === Infinity ? 'float_overflow' : new Float(float), end };
}
