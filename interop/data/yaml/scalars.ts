/** What an unquoted, untagged scalar stands for. */
import { Float, integer, type Term } from '../../../lib/foreign.ts';
import { plainNumber } from '../scanning/numbers.ts';

/** The package and the conversions recurse, so deeper documents are refused. */
export const NESTING_LIMIT = 500;
export const STANDARD_TAGS = 'tag:yaml.org,2002:';

const NINE = 0x39;
const WORDS = new Map(
  'null Null NULL true True TRUE false False FALSE'
    .split(' ')
    .map((word) => [word, word.toLowerCase()]),
).set('~', 'null');

/** Undefined for text. A number with leading zeros or a plus sign stays text, as in SWI-Prolog. */
export function implicitValue(text: string): Term | undefined {
  if (text.charCodeAt(0) > NINE) return text.length > 'false'.length ? undefined : WORDS.get(text);
  const plain = plainNumber(text);
  if (plain !== undefined || !/^[\d.+-]/.test(text)) return plain;
  if (/^(?:-?(?:0|[1-9]\d*)|0o[0-7]+|0x[\dA-Fa-f]+)$/.test(text)) return integer(BigInt(text));
  if (/^-?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/.test(text))
    return new Float(Number(text));
  if (/^[+-]?\.(?:inf|Inf|INF)$/.test(text))
    return new Float(text.startsWith('-') ? -Infinity : Infinity);
  return /^\.(?:nan|NaN|NAN)$/.test(text) ? new Float(NaN) : undefined;
}
