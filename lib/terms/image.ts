/**
 * Terms as a table of texts and an array of 32-bit words, which code that has not warmed up reads
 * many times faster than Prolog text. The form may change with any release.
 */
import { permissionError } from './errors.ts';
import {
  argsOf,
  Blob,
  Compound,
  compoundOf,
  Cons,
  deref,
  DICT,
  Float,
  functor,
  INLINE_ARITY,
  integer,
  NIL,
  Rational,
  ReservedSymbol,
  Str,
  Var,
  type Atomic,
  type Functor,
  type Term,
} from './types.ts';

export interface Image {
  readonly texts: readonly string[];
  readonly words: ArrayLike<number>;
}

/** The low bits of a word of a term. The rest is a number, or the index of a text. */
const TAG_BITS = 3;
const TAG_MASK = 7;
const SYMBOL = 0;
const SMALL_INTEGER = 1;
const VARIABLE = 2;
const LIST_CELL = 3;
/** Its arity is in the word before. */
const COMPOUND = 4;
const STRING = 5;
const FLOAT = 6;
/** Any other integer or rational, as hexadecimal text. */
const EXACT = 7;

/** They have the indexes -1, -2 and so on. */
const RESERVED = [NIL, DICT];

function signedHex(value: number | bigint): string {
  return value < 0 ? `-0x${(-value).toString(16)}` : `0x${value.toString(16)}`;
}

function exactNumber(text: string): Term {
  const [top, bottom] = text
    .split('/')
    .map((part) => (part.startsWith('-') ? -BigInt(part.slice(1)) : BigInt(part)));
  return bottom === undefined ? integer(top!) : new Rational(top!, bottom);
}

export class ImageWriter implements Image {
  readonly texts: string[] = [];
  readonly words: number[] = [];
  private readonly indexes = new Map<string, number>();

  word(value: number): void {
    this.words.push(value);
  }

  text(value: string): void {
    this.word(this.indexOf(value));
  }

  functor({ symbol, arity }: Functor): void {
    this.words.push(this.indexOf(symbol), arity);
  }

  /** What `write` writes can be passed over with `ImageReader.section`. */
  section(write: () => void): void {
    const start = this.words.push(0);
    write();
    this.words[start - 1] = this.words.length - start;
  }

  /** The term must have no cycles, and its attributes are left out. A handle is an error. */
  term(root: Term): void {
    const { words } = this;
    const variables = new Map<Var, number>();
    this.section(() => {
      for (const stack = [root]; stack.length > 0;) {
        const term = deref(stack.pop()!);
        if (term instanceof Var) {
          if (!variables.has(term)) variables.set(term, variables.size);
          words.push((variables.get(term)! << TAG_BITS) | VARIABLE);
        } else if (term instanceof Cons || term instanceof Compound) {
          if (term instanceof Cons) words.push(LIST_CELL);
          else words.push(term.arity, this.tagged(term.functor.symbol, COMPOUND));
          const args = argsOf(term);
          for (let i = args.length - 1; i >= 0; i--) stack.push(args[i]!);
        } else words.push(this.atomic(term));
      }
    });
  }

  private atomic(term: Atomic): number {
    if (typeof term === 'string' || term instanceof ReservedSymbol)
      return this.tagged(term, SYMBOL);
    if (term instanceof Blob) throw permissionError('save', term.type, term);
    if (term instanceof Str) return this.tagged(term.text, STRING);
    if (term instanceof Float)
      return this.tagged(Object.is(term.value, -0) ? '-0' : String(term.value), FLOAT);
    if (term instanceof Rational)
      return this.tagged(`${signedHex(term.numerator)}/${signedHex(term.denominator)}`, EXACT);
    const isSmall = typeof term === 'number' && (term << TAG_BITS) >> TAG_BITS === term;
    return isSmall ? (term << TAG_BITS) | SMALL_INTEGER : this.tagged(signedHex(term), EXACT);
  }

  private tagged(symbol: Functor['symbol'], tag: number): number {
    return (this.indexOf(symbol) << TAG_BITS) | tag;
  }

  private indexOf(symbol: Functor['symbol']): number {
    if (typeof symbol !== 'string') return ~RESERVED.indexOf(symbol);
    let index = this.indexes.get(symbol);
    if (index === undefined) this.indexes.set(symbol, (index = this.texts.push(symbol) - 1));
    return index;
  }
}

export class ImageReader {
  private readonly image: Image;
  private at: number;
  private readonly end: number;

  constructor(image: Image, start = 0, end = image.words.length) {
    this.image = image;
    this.at = start;
    this.end = end;
  }

  get hasMore(): boolean {
    return this.at < this.end;
  }

  word(): number {
    return this.image.words[this.at++]!;
  }

  text(): string {
    return this.image.texts[this.word()]!;
  }

  functor(): Functor {
    const index = this.word();
    return functor(index < 0 ? RESERVED[~index]! : this.image.texts[index]!, this.word());
  }

  copy(): ImageReader {
    return new ImageReader(this.image, this.at, this.end);
  }

  /** Passes over a section, and gives a reader of that. */
  section(): ImageReader {
    const length = this.word();
    return new ImageReader(this.image, this.at, (this.at += length));
  }

  /** Read from its end, a term has its arguments before itself, and so needs no recursion. */
  term(): Term {
    const { texts, words } = this.image;
    const start = this.at + 1;
    this.at = start + words[this.at]!;
    const made: Term[] = [];
    const variables: Var[] = [];
    let top = 0;
    for (let i = this.at - 1; i >= start; i--) {
      const word = words[i]!;
      const value = word >> TAG_BITS;
      let term: Term;
      switch (word & TAG_MASK) {
        case SYMBOL:
          term = value < 0 ? RESERVED[~value]! : texts[value]!;
          break;
        case SMALL_INTEGER:
          term = value;
          break;
        case VARIABLE:
          while (variables.length <= value) variables.push(new Var());
          term = variables[value]!;
          break;
        case LIST_CELL:
          term = new Cons(made[--top]!, made[--top]!);
          break;
        case COMPOUND: {
          const arity = words[--i]!;
          const principal = functor(value < 0 ? RESERVED[~value]! : texts[value]!, arity);
          term =
            arity > INLINE_ARITY
              ? compoundOf(principal, made.slice(top - arity, top).reverse())
              : new Compound(
                  principal,
                  arity > 0 ? made[top - 1]! : undefined!,
                  arity > 1 ? made[top - 2] : undefined,
                  arity > 2 ? made[top - 3] : undefined,
                  arity > 3 ? made[top - 4] : undefined,
                );
          top -= arity;
          break;
        }
        case STRING:
          term = new Str(texts[value]!);
          break;
        case FLOAT:
          term = new Float(Number(texts[value]));
          break;
        default:
          term = exactNumber(texts[value]!);
      }
      made[top++] = term;
    }
    return made[0]!;
  }
}
