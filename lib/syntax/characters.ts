/** The character classes of Prolog text, by code point. */

export const LAYOUT = 0;
export const LOWER = 1;
/** Capitals and the underscore: what starts a variable. */
export const UPPER = 2;
export const DIGIT = 3;
export const SYMBOL = 4;
/** Punctuation, quotes and anything else that stands alone. */
export const SOLO = 5;

export const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const char = String.fromCharCode(code);
  if (code <= 32 || code === 127) return LAYOUT;
  if (char >= 'a' && char <= 'z') return LOWER;
  if ((char >= 'A' && char <= 'Z') || char === '_') return UPPER;
  if (char >= '0' && char <= '9') return DIGIT;
  return '#$&*+-./:<=>?@^~\\'.includes(char) ? SYMBOL : SOLO;
});

const wideClasses = new Map<number, number>();

export function classOf(code: number): number {
  return code < 128
    ? (ASCII_CLASSES[code] ?? LAYOUT)
    : (wideClasses.get(code) ?? classOfWide(code));
}

function classOfWide(code: number): number {
  const kind = classByProperties(String.fromCodePoint(code));
  if (code <= 0xffff) wideClasses.set(code, kind);
  return kind;
}

function classByProperties(char: string): number {
  if (/\p{Uppercase}/u.test(char)) return UPPER;
  if (/\p{ID_Continue}/u.test(char)) return LOWER;
  if (/[\p{White_Space}\uFEFF]/u.test(char)) return LAYOUT;
  return /[\p{S}\p{P}]/u.test(char) ? SYMBOL : SOLO;
}

/** A return ends a line only if text follows it, and so never as the first half of CRLF. */
const LINE_END = /\n|\r(?=[^\r\n])/g;

/** The offset of the line end that closes the `%` comment at `start`, or -1. */
export function lineCommentEnd(text: string, start: number): number {
  LINE_END.lastIndex = start;
  return LINE_END.test(text) ? LINE_END.lastIndex - 1 : -1;
}

const COMMENT_MARK = /\/(?=\*)|\*\//g;

/** The offset after the block comment that opens at `start`, or -1. Block comments nest. */
export function afterBlockComment(text: string, start: number): number {
  COMMENT_MARK.lastIndex = start + 2;
  // The star of `/*/` serves both marks.
  for (let depth = 1, mark; (mark = COMMENT_MARK.exec(text)) !== null;)
    if ((depth += mark[0] === '/' ? 1 : -1) === 0) return COMMENT_MARK.lastIndex;
  return -1;
}

export function isAlphanumeric(code: number): boolean {
  const kind = classOf(code);
  return kind >= LOWER && kind <= DIGIT;
}

const isDecimal = (code: number): boolean => /\p{Nd}/u.test(String.fromCodePoint(code));

/** Each script has its ten digits in a row, and some rows follow each other. */
export function decimalWeight(code: number): number | undefined {
  if (!isDecimal(code)) return undefined;
  let first = code;
  while (isDecimal(first - 1)) first--;
  return (code - first) % 10;
}
