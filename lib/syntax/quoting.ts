/** Atoms and strings as text that reads back. */
import { classOf, isAlphanumeric, LOWER, SYMBOL } from './characters.ts';

export interface QuotingOptions {
  /** The highest code point that the output can hold. */
  readonly maxCode?: number | undefined;
  /** `\\uXXXX` rather than `\\xX\\` for a character that is not shown as itself. */
  readonly unicodeEscapes?: boolean | undefined;
  /** Write every character as itself, and double the quote. */
  readonly noEscapes?: boolean | undefined;
  /** Quote an atom with a character beyond Latin-1. */
  readonly quotesNonAscii?: boolean | undefined;
}

const ESCAPES = new Map(
  Object.entries({
    '\x07': 'a',
    '\b': 'b',
    '\f': 'f',
    '\n': 'n',
    '\r': 'r',
    '\t': 't',
    '\v': 'v',
    '\\': '\\',
  }),
);
const MAY_NEED_ESCAPE = /[^ -~]|[\\'"`]/gu;
const UNPRINTABLE = /[\p{C}\p{Z}]/u;

function escape(
  char: string,
  mark: string,
  { maxCode = 0x10ffff, unicodeEscapes }: QuotingOptions,
): string {
  const code = char.codePointAt(0)!;
  const letter = char === mark ? mark : ESCAPES.get(char);
  if (letter !== undefined) return `\\${letter}`;
  if (code <= maxCode && !UNPRINTABLE.test(char)) return char;
  const digits = code.toString(16).toUpperCase();
  if (!unicodeEscapes) return `\\x${digits}\\`;
  return code > 0xffff ? `\\U${digits.padStart(8, '0')}` : `\\u${digits.padStart(4, '0')}`;
}

export function quote(text: string, mark: string, options: QuotingOptions = {}): string {
  if (text.search(MAY_NEED_ESCAPE) < 0) return mark + text + mark;
  const inside = options.noEscapes
    ? text.replaceAll(mark, mark + mark)
    : text.replace(MAY_NEED_ESCAPE, (char) => escape(char, mark, options));
  return mark + inside + mark;
}

/** Whether the atom reads back without quotes, where code points up to `highest` may be written. */
function standsAlone(name: string, highest: number): boolean {
  const first = name.codePointAt(0) ?? 0;
  const kind = classOf(first);
  if (kind === SYMBOL) {
    if (name === '.' || name.startsWith('/*')) return false;
  } else if (kind !== LOWER) return name === '!' || name === ';' || name === '{}';
  else if (first > 127 && /^[\p{M}\p{Nd}]/u.test(name)) return false;
  for (let i = 0; i < name.length; i++) {
    const unit = name.charCodeAt(i);
    const code = unit < 0xd800 ? unit : name.codePointAt(i)!;
    if (code > highest || !(kind === LOWER ? isAlphanumeric(code) : classOf(code) === SYMBOL))
      return false;
    if (code > 0xffff) i++;
  }
  return true;
}

/** The atom as writeq/1 writes it. */
export function quoteAtom(name: string, options: QuotingOptions = {}): string {
  const highest = Math.min(options.maxCode ?? 0x10ffff, options.quotesNonAscii ? 255 : 0x10ffff);
  return standsAlone(name, highest) ? name : quote(name, "'", options);
}
