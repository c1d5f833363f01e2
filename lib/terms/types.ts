/** The representation of terms. Atoms are strings; integers are numbers while safe, else bigints. */
export type Term = Atomic | Var | Cons | Compound;
export type Atomic = string | Numeric | Str | Blob;
export type Integer = number | bigint;
export type Numeric = Integer | Float | Rational;

/** Numbers variables by age. Only the order matters, so instances can share it. */
export const clock = { now: 1 };

export class Var {
  ref: Term | undefined = undefined;
  /** The age. Negative if every binding must be trailed, whatever the choice points. */
  stamp: number = clock.now++;
}

export class AttVar extends Var {
  /** A chain `att(Module, Value, More)` that ends in `[]`. */
  attributes: Term;

  constructor(attributes: Term) {
    super();
    this.stamp = -this.stamp;
    this.attributes = attributes;
  }
}

export class Float {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

/** In lowest terms, with a denominator above 1. */
export class Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator: bigint) {
    this.numerator = numerator;
    this.denominator = denominator;
  }
}

export class Str {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** An atomic handle on a host object, equal only to itself. */
export abstract class Blob {
  /** The type that blob/2 reports. */
  abstract get type(): string;
  private stamp = 0;

  /** A number that orders and names the blob, given when first needed. */
  get id(): number {
    return (this.stamp ||= clock.now++);
  }

  toString(): string {
    return `<${this.type}>(0x${this.id.toString(16)})`;
  }
}

/** Prints like an atom but equals none. */
export class ReservedSymbol extends Blob {
  readonly name: string;

  constructor(name: string) {
    super();
    this.name = name;
  }

  get type(): string {
    return 'reserved_symbol';
  }

  override toString(): string {
    return this.name;
  }
}

export const NIL = new ReservedSymbol('[]');
/** Names the functor of a dict, whose arguments are the tag, then value and key in key order. */
export const DICT = new ReservedSymbol('dict');

/** Interned: compare with `===`. */
export class Functor {
  /** The name as a term. It differs from `name` only for `[]` and dicts. */
  readonly symbol: string | ReservedSymbol;
  readonly name: string;
  readonly arity: number;

  constructor(symbol: string | ReservedSymbol, arity: number) {
    this.symbol = symbol;
    this.name = symbol.toString();
    this.arity = arity;
  }
}

const functors = new Map<string | ReservedSymbol, Functor[]>();

export function functor(symbol: string | ReservedSymbol, arity: number): Functor {
  let byArity = functors.get(symbol);
  if (byArity === undefined) functors.set(symbol, (byArity = []));
  return (byArity[arity] ??= new Functor(symbol, arity));
}

export class Cons {
  head: Term;
  tail: Term;

  constructor(head: Term, tail: Term) {
    this.head = head;
    this.tail = tail;
  }
}

/** Any compound but a list cell. Where the name could be `'[|]'`, build it with `structure`. */
export class Compound {
  readonly functor: Functor;
  readonly args: Term[];

  constructor(principal: Functor, args: Term[]) {
    this.functor = principal;
    this.args = args;
  }
}

export const CONS = functor('[|]', 2);
export const QUALIFIED = functor(':', 2);

export function deref(term: Term): Term {
  while (term instanceof Var) {
    const next = term.ref;
    if (next === undefined) break;
    term = next;
  }
  return term;
}

export function structure(principal: Functor, args: Term[]): Compound | Cons {
  return principal === CONS ? new Cons(args[0]!, args[1]!) : new Compound(principal, args);
}

export function compound(name: string, ...args: Term[]): Compound | Cons {
  return structure(functor(name, args.length), args);
}

export function functorOf(term: Compound | Cons): Functor {
  return term instanceof Cons ? CONS : term.functor;
}

export function argsOf(term: Compound | Cons): Term[] {
  return term instanceof Cons ? [term.head, term.tail] : term.args;
}

/** The dereferenced argument at `index`, counted from 0. */
export function arg(term: Compound, index: number): Term {
  return deref(term.args[index]!);
}

declare const matched: unique symbol;
/** Branded so that a failed `hasFunctor` does not rule out other compounds. */
export type Matched = Compound & { readonly [matched]: true };

export function hasFunctor(term: Term | undefined, name: string, arity: number): term is Matched {
  return term instanceof Compound && term.functor.symbol === name && term.args.length === arity;
}

export function isVar(term: Term): term is Var {
  return term instanceof Var;
}

export function isInteger(term: Term): term is Integer {
  return typeof term === 'number' || typeof term === 'bigint';
}

export function isNumber(term: Term): term is Numeric {
  return isInteger(term) || term instanceof Float || term instanceof Rational;
}

export function isCompound(term: Term): term is Compound | Cons {
  return term instanceof Compound || term instanceof Cons;
}

export function isAtomic(term: Term): term is Atomic {
  return !(term instanceof Var || isCompound(term));
}

export function isCallable(term: Term): term is string | Compound | Cons {
  return (
    typeof term === 'string' ||
    term instanceof Cons ||
    (term instanceof Compound && term.functor.symbol !== DICT)
  );
}

export function isDict(term: Term): term is Matched {
  return term instanceof Compound && term.functor.symbol === DICT;
}

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The one form of an integer: a number while that is exact. */
export function integer(value: bigint): Integer {
  return value <= MAX_SAFE && value >= -MAX_SAFE ? Number(value) : value;
}

/** The quotient in lowest terms. The denominator must not be zero. */
export function rational(numerator: bigint, denominator: bigint): Integer | Rational {
  let [divisor, rest] = [numerator, denominator];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  if (divisor < 0n !== denominator < 0n) divisor = -divisor;
  const [top, bottom] = [numerator / divisor, denominator / divisor];
  return bottom === 1n ? integer(top) : new Rational(top, bottom);
}

/** Whether two atomic terms that are not `===` are still the same value. */
export function sameBoxed(a: Term, b: Term): boolean {
  if (a instanceof Float) return b instanceof Float && Object.is(a.value, b.value);
  if (a instanceof Str) return b instanceof Str && a.text === b.text;
  return (
    a instanceof Rational &&
    b instanceof Rational &&
    a.numerator === b.numerator &&
    a.denominator === b.denominator
  );
}
