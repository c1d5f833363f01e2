import { BYTES_PER_CELL, checkLimits } from '../terms/meter.ts';
import { detach, internalize } from '../terms/text.ts';
import { compound, Float, Rational, type Numeric, type Term } from '../terms/types.ts';
import {
  afterBlockComment,
  ASCII_CLASSES,
  classOf,
  decimalWeight,
  DIGIT,
  LAYOUT,
  lineCommentEnd,
  LOWER,
  SOLO,
  SYMBOL,
  UPPER,
} from './characters.ts';
import { asciiDigits, scanNumber } from './numbers.ts';

/** A syntax error at an offset of the text being parsed. */
export class SyntaxFault {
  readonly problem: Term;
  readonly offset: number;

  constructor(problem: Term, offset: number) {
    this.problem = problem;
    this.offset = offset;
  }
}

export type TokenKind =
  | 'name'
  | 'quoted'
  | 'variable'
  | 'number'
  | 'string'
  | 'backquoted'
  | 'punctuation'
  | 'end'
  | 'eof';

const ESCAPES = new Map(
  Object.entries({
    a: '\x07',
    b: '\b',
    e: '\x1b',
    f: '\f',
    n: '\n',
    r: '\r',
    s: ' ',
    t: '\t',
    v: '\v',
    '\\': '\\',
    "'": "'",
    '"': '"',
    '`': '`',
  }),
);
const NUMERIC_ESCAPE = /x([\da-fA-F]+)\\?|([0-7]+)\\?|u([\da-fA-F]{4})|U([\da-fA-F]{8})/y;
const LINE_CONTINUATION = /\r?\n[ \t]*/y;
const FOREIGN_NUMBER = /\p{Nd}+(?:r\p{Nd}+|(?:\.\p{Nd}+)?(?:[eE][-+]?\p{Nd}+)?)/uy;
const TOKENS_PER_CHECK = 1 << 16;
const ASCII_CHARS = Array.from({ length: 128 }, (_, code) =>
  internalize(String.fromCharCode(code)),
);
const IS_PUNCTUATION = ASCII_CHARS.map((char) => '()[]{},|'.includes(char));
const QUOTED_KINDS: Record<string, TokenKind> = { "'": 'quoted', '"': 'string', '`': 'backquoted' };
const RECENT_ATOMS = 1 << 14;
const LONGEST_KEPT = 256;
/** A longer quoted atom is most often data that occurs once. */
const LONGEST_QUOTED_NAME = 12;
const recentAtoms = new Array<string>(RECENT_ATOMS).fill('');

/** One copy of each atom. It holds on to no source text, and V8 compares it by address. */
function intern(text: string, hash: number): string {
  const slot = hash & (RECENT_ATOMS - 1);
  if (recentAtoms[slot] === text) return recentAtoms[slot];
  const atom = internalize(text);
  return text.length > LONGEST_KEPT ? atom : (recentAtoms[slot] = atom);
}

export function negate(value: Numeric): Numeric {
  if (typeof value === 'number') return 0 - value;
  if (typeof value === 'bigint') return -value;
  return value instanceof Float
    ? new Float(-value.value)
    : new Rational(-value.numerator, value.denominator);
}

/** The number that the whole text spells, with an optional sign; else undefined. */
export function parseNumber(text: string): Numeric | undefined {
  const start = text[0] === '-' || text[0] === '+' ? 1 : 0;
  const first = text.codePointAt(start) ?? 32;
  if (first < 128 ? classOf(first) !== DIGIT : decimalWeight(first) === undefined) return undefined;
  const lexer = new Lexer(text);
  lexer.end = start;
  try {
    lexer.next();
  } catch (fault) {
    if (fault instanceof SyntaxFault) return undefined;
    throw fault;
  }
  if (lexer.end < text.length) return undefined;
  return text[0] === '-' ? negate(lexer.number) : lexer.number;
}

/** Cuts text into tokens. The fields describe the current one. */
export class Lexer {
  kind: TokenKind = 'eof';
  text = '';
  number: Numeric = 0;
  start = 0;
  /** The offset just after the token. */
  end = 0;
  /** The code unit there, or 0 at the end of the text; for a name, variable or mark. */
  following = 0;
  readonly source: string;
  private count = 0;
  readsEscapes = true;
  /** Whether `1/3` is a rational number. */
  readsFractions = false;
  /** If set, it collects each comment and its offset. */
  comments: [offset: number, text: string][] | undefined = undefined;

  constructor(source: string) {
    this.source = source;
  }

  /** The first few characters after the token. */
  get ahead(): string {
    return this.source.slice(this.end, this.end + 80);
  }

  next(): void {
    const { source } = this;
    const { length } = source;
    if (++this.count % TOKENS_PER_CHECK === 0) checkLimits(this.count * BYTES_PER_CELL);
    const start = (this.start = this.skipLayout(this.end));
    if (start >= length) return this.take('eof', '', start);
    const unit = source.charCodeAt(start);
    if (unit > 127) return this.readWide();
    const kind = ASCII_CLASSES[unit]!;
    if (kind === DIGIT) return this.readNumber();
    if (kind !== SOLO) return this.readRun(kind);
    const char = ASCII_CHARS[unit]!;
    if (IS_PUNCTUATION[unit]) this.take('punctuation', char, start + 1);
    else if (unit === 39 || unit === 34 || unit === 96) this.readQuoted(char);
    else this.take('name', char, start + 1);
  }

  private take(kind: TokenKind, text: string, end: number): void {
    const { source } = this;
    this.kind = kind;
    this.text = text;
    this.end = end;
    this.following = end < source.length ? source.charCodeAt(end) : 0;
  }

  /** Reads a token that starts outside ASCII. */
  private readWide(): void {
    if (this.readForeignNumber()) return;
    const code = this.source.codePointAt(this.start)!;
    const kind = classOf(code);
    if (kind !== SOLO && kind !== LAYOUT) return this.readRun(kind);
    const char = String.fromCodePoint(code);
    this.take('name', char, this.start + char.length);
  }

  /** Reads the letters and digits, or the symbols, that start with a character of this class. */
  private readRun(first: number): void {
    const { source, start } = this;
    const { length } = source;
    const lowest = first === SYMBOL ? SYMBOL : LOWER;
    const highest = first === SYMBOL ? SYMBOL : DIGIT;
    let end = start;
    let hash = 0;
    for (; end < length; end++) {
      const unit = source.charCodeAt(end);
      const kind = unit < 128 ? ASCII_CLASSES[unit]! : classOf(source.codePointAt(end)!);
      if (kind < lowest || kind > highest) break;
      if (unit >= 0xd800 && unit < 0xdc00) end++;
      hash = (hash * 31 + unit) & 0xffffff;
    }
    const text = intern(source.slice(start, end), hash);
    const isEnd =
      text === '.' &&
      (end === length || source[end] === '%' || classOf(source.codePointAt(end)!) === LAYOUT);
    this.take(isEnd ? 'end' : first === UPPER ? 'variable' : 'name', text, end);
  }

  /** The offset of the first token from there on. */
  skipLayout(from: number): number {
    const { source } = this;
    const { length } = source;
    let at = from;
    while (at < length) {
      const code = source.charCodeAt(at);
      if (code <= 32 || (code >= 127 && classOf(code) === LAYOUT)) at++;
      else if (code === 37)
        at = this.passComment(at, (lineCommentEnd(source, at) + 1 || length + 1) - 1);
      else if (code === 47 && source[at + 1] === '*') {
        const close = afterBlockComment(source, at);
        if (close < 0) throw new SyntaxFault('end_of_file_in_block_comment', at);
        at = this.passComment(at, close);
      } else break;
    }
    return at;
  }

  private passComment(start: number, end: number): number {
    const text = this.comments && this.source.slice(start, end);
    const last = this.comments?.at(-1);
    // Line comments that follow each other directly are one comment.
    if (
      last?.[1].startsWith('%') &&
      text!.startsWith('%') &&
      last[0] + last[1].length + 1 === start
    )
      last[1] += `\n${text}`;
    else this.comments?.push([start, text!]);
    return end;
  }

  private readNumber(): void {
    const { source, start } = this;
    this.kind = 'number';
    if (source.charCodeAt(start) !== 48 || source[start + 1] !== "'") {
      const { value, end } = scanNumber(source, start, this.readsFractions);
      if (typeof value === 'string') throw new SyntaxFault(value, start);
      this.number = value;
      this.end = end;
      return;
    }
    this.end = start + 2;
    if (this.end === source.length) throw new SyntaxFault('end_of_file', start);
    const char =
      source[this.end] === '\\'
        ? this.readEscape()
        : String.fromCodePoint(source.codePointAt(this.end)!);
    if (char === '') throw new SyntaxFault('illegal_number', start);
    if (this.end === start + 2) this.end += source.startsWith("''", this.end) ? 2 : char.length;
    this.number = char.codePointAt(0)!;
  }

  private readForeignNumber(): boolean {
    FOREIGN_NUMBER.lastIndex = this.start;
    const text = FOREIGN_NUMBER.exec(this.source)?.[0];
    if (text === undefined) return false;
    const { value } = scanNumber(asciiDigits(text), 0);
    if (typeof value === 'string') throw new SyntaxFault(value, this.start);
    this.number = value;
    this.take('number', text, this.start + text.length);
    return true;
  }

  private readQuoted(quote: string): void {
    const { source } = this;
    const quoteCode = source.charCodeAt(this.start);
    let text = '';
    let hash = 0;
    for (this.end = this.start + 1; ;) {
      let at = this.end;
      let hasReturn = false;
      for (; at < source.length; at++) {
        const code = source.charCodeAt(at);
        if (code === quoteCode || (code === 92 && this.readsEscapes)) break;
        hasReturn ||= code === 13;
        hash = (hash * 31 + code) & 0xffffff;
      }
      if (at === source.length)
        throw new SyntaxFault(compound('end_of_file_in_quoted', quote), this.start);
      const part = source.slice(this.end, at);
      text += hasReturn ? part.replaceAll('\r\n', '\n') : part;
      this.end = source[at] === quote ? at + 1 : at;
      if (source[at] !== quote) text += this.readEscape();
      else if (source[this.end] === quote) text += source[this.end++]!;
      else break;
    }
    const isName = quote === "'" && text.length <= LONGEST_QUOTED_NAME;
    this.take(QUOTED_KINDS[quote]!, isName ? intern(text, hash) : detach(text), this.end);
  }

  /** Reads the escape sequence whose backslash is at `end`. */
  private readEscape(): string {
    const { source } = this;
    const at = this.end + 1;
    this.end = at + 1;
    if (source[at] === 'c') {
      while (this.end < source.length && classOf(source.charCodeAt(this.end)) === LAYOUT)
        this.end++;
      return '';
    }
    LINE_CONTINUATION.lastIndex = at;
    if (LINE_CONTINUATION.test(source)) {
      this.end = LINE_CONTINUATION.lastIndex;
      return '';
    }
    const simple = ESCAPES.get(source[at] ?? '');
    if (simple !== undefined) return simple;
    NUMERIC_ESCAPE.lastIndex = at;
    const match = NUMERIC_ESCAPE.exec(source);
    const code =
      match &&
      (match[2] === undefined
        ? parseInt((match[1] ?? match[3] ?? match[4])!, 16)
        : parseInt(match[2], 8));
    if (code === null)
      throw new SyntaxFault(compound('undefined_char_escape', source[at] ?? ''), at);
    if (code > 0x10ffff) throw new SyntaxFault('Illegal character code', at);
    this.end = NUMERIC_ESCAPE.lastIndex;
    return String.fromCodePoint(code);
  }
}
