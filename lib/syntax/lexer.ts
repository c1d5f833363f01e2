import { Float, integer, rational, type Numeric } from '../terms/types.ts';
import { classOf, DIGIT, isAlphanumeric, LAYOUT, LOWER, SYMBOL, UPPER } from './characters.ts';

/** A syntax error at an offset of the text being parsed. */
export class SyntaxFault {
  readonly problem: string;
  readonly offset: number;

  constructor(problem: string, offset: number) {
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
    '\n': '',
  }),
);
const NUMERIC_ESCAPE = /x([\da-fA-F]+)\\?|([0-7]+)\\?|u([\da-fA-F]{4})|U([\da-fA-F]{8})/y;
const NUMBER =
  /0x[\da-fA-F]+|0o[0-7]+|0b[01]+|(\d+)r(0*[1-9]\d*)|(\d+\.\d+(?:Inf|NaN)|\d+(?:\.\d+)?[eE][-+]?\d+|\d+\.\d+)|\d+(?:_\d+)*/y;

/** Cuts text into tokens. The fields describe the current one. */
export class Lexer {
  kind: TokenKind = 'eof';
  text = '';
  number: Numeric = 0;
  start = 0;
  /** The offset just after the token. */
  end = 0;
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }

  /** The code unit right after the token. */
  get following(): number {
    return this.source.charCodeAt(this.end);
  }

  next(): void {
    const { source } = this;
    const start = (this.start = this.skipLayout(this.end));
    const code = source.codePointAt(start);
    if (code === undefined) return this.take('eof', start);
    const kind = classOf(code);
    if (kind === DIGIT) return this.readNumber();
    let end = start + (code > 0xffff ? 2 : 1);
    if (kind === LOWER || kind === UPPER || kind === SYMBOL) {
      for (let next; (next = source.codePointAt(end)) !== undefined; end += next > 0xffff ? 2 : 1) {
        if (kind === SYMBOL ? classOf(next) !== SYMBOL : !isAlphanumeric(next)) break;
      }
      const isEnd =
        code === 46 &&
        end === start + 1 &&
        (source[end] === '%' || classOf(source.codePointAt(end) ?? 32) === LAYOUT);
      return this.take(isEnd ? 'end' : kind === UPPER ? 'variable' : 'name', end);
    }
    const char = source[start]!;
    if (char === "'") return this.readQuoted('quoted');
    if (char === '"') return this.readQuoted('string');
    if (char === '`') return this.readQuoted('backquoted');
    return this.take('()[]{},|'.includes(char) ? 'punctuation' : 'name', end);
  }

  private take(kind: TokenKind, end: number): void {
    this.kind = kind;
    this.end = end;
    this.text = this.source.slice(this.start, end);
  }

  private skipLayout(from: number): number {
    const { source } = this;
    let at = from;
    while (at < source.length) {
      const code = source.charCodeAt(at);
      if (classOf(code) === LAYOUT) at++;
      else if (code === 37) at = source.indexOf('\n', at) + 1 || source.length;
      else if (code === 47 && source[at + 1] === '*') {
        const close = source.indexOf('*/', at + 2);
        if (close < 0) throw new SyntaxFault('end_of_file_in_block_comment', at);
        at = close + 2;
      } else break;
    }
    return at;
  }

  private readNumber(): void {
    const { source, start } = this;
    if (source.startsWith("0'", start) && start + 2 < source.length) {
      this.kind = 'number';
      this.end = start + 2;
      const char =
        source[this.end] === '\\'
          ? this.readEscape()
          : String.fromCodePoint(source.codePointAt(this.end)!);
      if (this.end === start + 2) this.end += source.startsWith("''", this.end) ? 2 : char.length;
      this.number = char.codePointAt(0)!;
      return;
    }
    NUMBER.lastIndex = start;
    const [text, numerator, denominator, float] = NUMBER.exec(source)!;
    this.take('number', start + text.length);
    if (numerator !== undefined) this.number = rational(BigInt(numerator), BigInt(denominator!));
    else if (float !== undefined)
      this.number = new Float(float.endsWith('Inf') ? Infinity : Number(float));
    else this.number = integer(BigInt(text.replaceAll('_', '')));
  }

  private readQuoted(kind: TokenKind): void {
    const { source } = this;
    const quote = source[this.start];
    this.kind = kind;
    this.text = '';
    for (this.end = this.start + 1; ;) {
      const char = source[this.end];
      if (char === undefined) throw new SyntaxFault('end_of_file_in_quoted', this.start);
      if (char === '\\') {
        this.text += this.readEscape();
        continue;
      }
      this.end++;
      if (char === quote) {
        if (source[this.end] !== quote) return;
        this.end++;
      }
      this.text += char;
    }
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
    const simple = ESCAPES.get(source[at] ?? '');
    if (simple !== undefined) return simple;
    NUMERIC_ESCAPE.lastIndex = at;
    const match = NUMERIC_ESCAPE.exec(source);
    const code =
      match &&
      (match[2] === undefined
        ? parseInt((match[1] ?? match[3] ?? match[4])!, 16)
        : parseInt(match[2], 8));
    if (code === null || code > 0x10ffff) throw new SyntaxFault('undefined_char_escape', at);
    this.end = NUMERIC_ESCAPE.lastIndex;
    return String.fromCodePoint(code);
  }
}
