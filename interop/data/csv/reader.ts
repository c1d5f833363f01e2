/** Reads CSV records. */
import {
  codeList,
  compound,
  deref,
  detach,
  END_OF_FILE,
  Float,
  integer,
  Var,
  type InputStream,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { Cursor } from '../scanning/cursor.ts';
import { plainNumber } from '../scanning/numbers.ts';

export interface Dialect {
  readonly separator: number;
  readonly ignoreQuotes: boolean;
  readonly strip: boolean;
  readonly convert: boolean;
  readonly case: 'preserve' | 'up' | 'down';
}

const TAB = 0x09;
const NEWLINE = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
/** What might be one of Prolog's other notations for a number. */
const PROLOG_NUMBER = /^[+-]?\d+(?:'|[xobr]\w+$|[_ ][\d_\s]+$|\.\d+(?:Inf|NaN)$)/;

const endsLine = (unit: number): boolean => unit === NEWLINE || unit === RETURN;
const isBlank = (unit: number): boolean => unit === SPACE || unit === TAB;

export class CsvReader extends Cursor {
  private readonly dialect: Dialect;

  constructor(m: Machine, input: InputStream, dialect: Dialect) {
    super(m, input);
    this.dialect = dialect;
  }

  get isAtEnd(): boolean {
    return this.peek() === END_OF_FILE;
  }

  /** Skips the lines that start with `lead`, then the empty ones. */
  skipHeader(lead: string): void {
    this.commit();
    const { length } = Array.from(lead);
    while (lead !== '' && this.input.peekText(length) === lead) this.input.readLine();
    this.skipEmptyLines();
  }

  skipEmptyLines(): void {
    while (endsLine(this.peek())) this.at++;
  }

  /** The fields of the next record, or undefined if its quotes are wrong. */
  record(): Term[] | undefined {
    const { separator, ignoreQuotes } = this.dialect;
    const fields: Term[] = [];
    for (;;) {
      const text = this.peek() === QUOTE && !ignoreQuotes ? this.quoted() : this.plain();
      if (text === undefined) return undefined;
      fields.push(this.value(text));
      const unit = this.next();
      if (unit === separator) continue;
      if (unit === RETURN && this.peek() === NEWLINE) this.at++;
      return unit === END_OF_FILE || endsLine(unit) ? fields : undefined;
    }
  }

  private plain(): string {
    const { separator, strip } = this.dialect;
    if (strip) while (isBlank(this.peek())) this.at++;
    let field = '';
    do {
      const { text, at: start } = this;
      let at = start;
      for (; at < text.length; at++) {
        const unit = text.charCodeAt(at);
        if (unit === separator || endsLine(unit)) break;
      }
      field += text.slice(start, at);
      this.at = at;
    } while (this.at === this.text.length && this.refill());
    if (!strip) return field;
    let end = field.length;
    while (end > 0 && isBlank(field.charCodeAt(end - 1))) end--;
    return field.slice(0, end);
  }

  private quoted(): string | undefined {
    this.at++;
    for (let field = ''; ;) {
      const end = this.text.indexOf('"', this.at);
      if (end < 0) {
        field += this.text.slice(this.at);
        this.at = this.text.length;
        if (!this.refill()) return undefined;
        continue;
      }
      field += this.text.slice(this.at, end);
      this.at = end + 1;
      if (this.peek() !== QUOTE) return field;
      field += '"';
      this.at++;
    }
  }

  private value(text: string): Term {
    const { convert, case: letters } = this.dialect;
    const number = convert ? this.number(text) : undefined;
    if (number !== undefined) return number;
    if (letters === 'preserve') return detach(text);
    return letters === 'up' ? text.toUpperCase() : text.toLowerCase();
  }

  private number(text: string): Term | undefined {
    if (text === '' || text.charCodeAt(0) > 0x39) return undefined;
    const plain = plainNumber(text);
    if (plain !== undefined) return plain;
    if (INTEGER.test(text)) return integer(BigInt(text));
    if (DECIMAL.test(text)) {
      const value = Number(text);
      return Number.isFinite(value) ? new Float(value) : undefined;
    }
    if (!PROLOG_NUMBER.test(text)) return undefined;
    const result = new Var();
    this.m.once(compound('name', result, codeList(text)));
    return typeof deref(result) === 'string' ? undefined : deref(result);
  }
}
