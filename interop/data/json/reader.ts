/** Reads one JSON value and nothing after it. Open arrays and objects are kept on the heap. */
import {
  breathe,
  compound,
  Compound,
  Cons,
  detach,
  END_OF_FILE,
  Float,
  functor,
  integer,
  ITEMS_PER_PIECE,
  LongList,
  NIL,
  Str,
  syntaxError,
  takeDict,
  Var,
  type InputStream,
  type Machine,
  type Task,
  type Term,
  type Thrown,
} from '../../../lib/foreign.ts';
import { Cursor } from '../scanning/cursor.ts';
import { plainNumber } from '../scanning/numbers.ts';
import type { Dialect } from './dialect.ts';

const QUOTE = 0x22;
const COMMA = 0x2c;
const MINUS = 0x2d;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

const OBJECT = functor('json', 1);
const MEMBER = functor('=', 2);
const ESCAPES = new Map(Array.from('"\\/bfnrt', (name, i) => [name, '"\\/\b\f\n\r\t'[i]!]));
const VALUES_PER_POLL = 0x3fff;

const isDigit = (unit: number): boolean => unit >= 0x30 && unit <= 0x39;
/** Digits, signs, the point and the exponent's letter. */
const continuesNumber = (unit: number): boolean =>
  isDigit(unit) || unit === 0x2e || unit === MINUS || unit === 0x2b || (unit | 0x20) === 0x65;

export class JsonReader extends Cursor {
  private readonly dialect: Dialect;
  /** The elements, or keys and values, of all that is open. */
  private readonly values: Term[] = [];
  /** For each open container, its closing bracket and where its contents start in `values`. */
  private readonly open = [0, 0];
  /** By the length of `open`, the earlier items of an array that has many. */
  private readonly longArrays: (LongList | undefined)[] = [];

  constructor(m: Machine, input: InputStream, dialect: Dialect) {
    super(m, input);
    this.dialect = dialect;
  }

  *read(): Task<Term> {
    const isEmpty = this.peekToken() === END_OF_FILE;
    if (isEmpty && this.dialect.endOfFile === 'error') throw this.fault('unexpected_end_of_file');
    let value = isEmpty ? this.dialect.endOfFile : undefined;
    while ((value ??= this.advance()) === undefined) yield* breathe(this.m);
    this.commit();
    return value;
  }

  /** Reads for a few milliseconds, and gives the value if that was enough. */
  private advance(): Term | undefined {
    const { values, open } = this;
    let start = open.pop()!;
    let closer = open.pop()!;
    for (let count = 1; ; count++) {
      if ((count & VALUES_PER_POLL) === 0) return void open.push(closer, start);
      let unit = this.peekToken();
      // A closing bracket here ends an empty container, or follows a last comma.
      if (closer === 0 || unit !== closer) {
        if (closer === CLOSE_OBJECT) unit = this.key();
        if (unit === OPEN_ARRAY || unit === OPEN_OBJECT) {
          this.at++;
          open.push(closer, start);
          closer = unit === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT;
          start = values.length;
          continue;
        }
        values.push(this.scalar(unit));
      }
      for (;;) {
        if (closer === 0) return values[0]!;
        this.peekToken();
        unit = this.next();
        if (unit === COMMA) {
          if (closer === CLOSE_ARRAY && values.length - start >= ITEMS_PER_PIECE) this.spill(start);
          break;
        }
        if (unit !== closer)
          throw this.fault(closer === CLOSE_ARRAY ? 'illegal_array' : 'illegal_object');
        values.push(closer === CLOSE_ARRAY ? this.closeArray(start) : this.closeObject(start));
        start = open.pop()!;
        closer = open.pop()!;
      }
    }
  }

  /** Reads a key and its colon, and peeks at what follows. */
  private key(): number {
    if (this.next() !== QUOTE) throw this.fault('illegal_json');
    this.values.push(this.string());
    this.peekToken();
    if (this.next() !== COLON) throw this.fault('illegal_json');
    return this.peekToken();
  }

  private spill(start: number): LongList {
    const items = (this.longArrays[this.open.length] ??= new LongList(this.m));
    for (const item of this.values.splice(start)) items.add(item);
    return items;
  }

  private closeArray(start: number): Term {
    const { values, longArrays, open } = this;
    if (open.length < longArrays.length && longArrays[open.length] !== undefined) {
      const whole = this.spill(start).finish();
      longArrays.length = open.length;
      return whole;
    }
    let elements: Term = NIL;
    while (values.length > start) elements = new Cons(values.pop()!, elements);
    return elements;
  }

  private closeObject(start: number): Term {
    if (this.dialect.style === 'dict') return this.closeDict(start);
    const { values } = this;
    let members: Term = NIL;
    while (values.length > start) {
      const value = values.pop()!;
      members = new Cons(new Compound(MEMBER, values.pop()!, value), members);
    }
    return new Compound(OBJECT, members);
  }

  private closeDict(start: number): Term {
    const tag = this.takeTag(start) ?? this.dialect.defaultTag ?? new Var();
    try {
      return takeDict(tag, this.values, start);
    } catch (duplicate) {
      this.commit();
      throw duplicate;
    }
  }

  private takeTag(start: number): string | undefined {
    const { values, dialect } = this;
    if (dialect.tag === '') return undefined;
    for (let i = start; i < values.length; i += 2) {
      const value = values[i + 1]!;
      const tag = value instanceof Str ? value.text : value;
      if (values[i] !== dialect.tag || typeof tag !== 'string') continue;
      values.splice(i, 2);
      return tag;
    }
    return undefined;
  }

  private scalar(unit: number): Term {
    if (isDigit(unit) || unit === MINUS) return this.number();
    this.next();
    if (unit === QUOTE) return this.dialect.stringsAsAtoms ? this.string() : new Str(this.string());
    if (unit === 0x74) return this.constant('true');
    if (unit === 0x66) return this.constant('false');
    if (unit === 0x6e) return this.constant('null');
    throw this.fault('illegal_json');
  }

  private constant(name: 'true' | 'false' | 'null'): Term {
    for (let i = 1; i < name.length; i++)
      if (this.next() !== name.charCodeAt(i)) throw this.fault(compound('json_expected', name));
    return this.dialect[name];
  }

  private number(): Term {
    let digits = '';
    do {
      const { text, at: start } = this;
      let at = start;
      while (at < text.length && continuesNumber(text.charCodeAt(at))) at++;
      this.at = at;
      const plain = digits === '' && at < text.length ? plainNumber(text, start, at) : undefined;
      if (plain !== undefined) return plain;
      digits += text.slice(start, at);
    } while (this.at === this.text.length && this.refill());

    // SWI-Prolog lets a full stop follow a number.
    if (digits.endsWith('.')) digits = digits.slice(0, -1);
    if (/^-?\d+$/.test(digits)) return integer(BigInt(digits));
    const value = Number(digits);
    if (Number.isFinite(value) && /^-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(digits))
      return new Float(value);
    throw this.located('illegal_number');
  }

  /** The rest of a string whose opening quote has been read. */
  private string(): string {
    for (let result = ''; ;) {
      const { text, at: start } = this;
      let at = start;
      let unit = 0;
      while (at < text.length && (unit = text.charCodeAt(at)) !== QUOTE && unit !== BACKSLASH) at++;
      result += text.slice(start, at);
      if (at === text.length) {
        this.at = at;
        if (!this.refill()) throw this.fault('eof_in_string');
        continue;
      }
      this.at = at + 1;
      if (unit === QUOTE) return detach(result);
      result += this.escape();
    }
  }

  private escape(): string {
    const name = String.fromCharCode(this.next());
    const simple = ESCAPES.get(name);
    if (simple !== undefined) return simple;
    if (name !== 'u') throw this.fault('illegal_string_escape');
    let unit = 0;
    for (let i = 0; i < 4; i++) {
      unit = unit * 16 + Number.parseInt(String.fromCharCode(this.next()), 16);
      if (Number.isNaN(unit)) throw this.fault('illegal_string_escape');
    }
    return String.fromCharCode(unit);
  }

  /** Skips white space and peeks at what follows. */
  private peekToken(): number {
    do {
      const { text } = this;
      for (let { at } = this; at < text.length; at++) {
        const unit = text.charCodeAt(at);
        if (unit === 0x20 || unit === 0x0a || unit === 0x09 || unit === 0x0d) continue;
        this.at = at;
        return unit;
      }
      this.at = text.length;
    } while (this.refill());
    return END_OF_FILE;
  }

  private fault(problem: Term): Thrown {
    return this.located(compound('json', problem));
  }

  private located(problem: Term): Thrown {
    this.commit();
    const { input } = this;
    return syntaxError(
      problem,
      compound('stream', input, input.line, input.column, input.charCount),
    );
  }
}
