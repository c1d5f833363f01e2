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
  const inside = options.noEscapes
    ? text.replaceAll(mark, mark + mark)
    : text.replace(/[^ -~]|[\\'"`]/gu, (char) => escape(char, mark, options));
  return mark + inside + mark;
}

/** The atom as writeq/1 writes it. */
export function quoteAtom(name: string, options: QuotingOptions = {}): string {
  if (/^[a-z]\w*$/.test(name) || name === '!' || name === ';' || name === '{}') return name;
  const codes = Array.from(name, (char) => char.codePointAt(0)!);
  const isWord =
    classOf(codes[0] ?? 0) === LOWER &&
    !/^[\p{M}\p{Nd}]/u.test(name) &&
    codes.every(isAlphanumeric);
  const isSymbol =
    name !== '' &&
    name !== '.' &&
    !name.startsWith('/*') &&
    codes.every((code) => classOf(code) === SYMBOL);
  const highest = Math.min(options.maxCode ?? Infinity, options.quotesNonAscii ? 255 : Infinity);
  const fits = codes.every((code) => code <= highest);
  return (isWord || isSymbol) && fits ? name : quote(name, "'", options);
}
