/** The syntax of numbers, apart from `0'c`. */
import { Float, integer, rational, type Numeric } from '../terms/types.ts';
import { decimalWeight } from './characters.ts';

const DECIMAL =
  /(\d+(?:(?:_\s*| )\d+)*)(?:r(\d+)|(\.\d+(?:Inf|NaN)|(?:\.\d+)?[eE][-+]?\d+|\.\d+))?/y;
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

/** Reads the unsigned number that starts with the digit at `start`. */
export function scanNumber(source: string, start: number, readsFractions = false): Scanned {
  let [value, end] = [0, start];
  for (let digit; (digit = source.charCodeAt(end) - 48) >= 0 && digit <= 9; end++)
    value = value * 10 + digit;
  const next = source.charCodeAt(end);
  const isPlain = next === 44 || next === 41 || next === 93 || end === source.length;
  if (isPlain && end - start < 16) return { value, end };
  FRACTION.lastIndex = start;
  const parts = readsFractions ? FRACTION.exec(source) : null;
  if (parts !== null)
    return { value: rational(BigInt(parts[1]!), BigInt(parts[2]!)), end: FRACTION.lastIndex };
  const withRadix = scanWithRadix(source, start);
  if (withRadix !== undefined) return withRadix;
  DECIMAL.lastIndex = start;
  const [text, grouped, denominator, fraction] = DECIMAL.exec(source)!;
  const digits = grouped!.replace(/\D/g, '');
  end = start + text.length;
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
