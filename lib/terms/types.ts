/** The representation of terms. Atoms are strings; integers are numbers while safe, else bigints. */
export type Term = Atomic | Var | Cons | Compound;
export type Atomic = string | Numeric | Str | Blob;
export type Integer = number | bigint;
export type Numeric = Integer | Float | Rational;

/** Numbers variables by age. Only the order matters, so instances can share it. */
export const clock = { now: 1 };

/** The cells of a machine, for the variables that stand for some of them. */
export interface Cells {
  bindingOf(variable: Var): Term | undefined;
  attributesOf(variable: Var): Term | undefined;
  ageOf(variable: Var): number | undefined;
}

/** Above the age of any variable among cells. */
export const AFTER_CELLS = 2 ** 29;

/**
 * While a predicate runs, a variable that it has been given, or has passed to Prolog, stands for a
 * cell. A bound one may also stand for a part of a large term that has yet to be read.
 */
export class Var {
  /** Takes the place of what the cell holds. */
  value: Term | undefined = undefined;
  stamp: number = clock.now++;
  cells: Cells | undefined = undefined;
  /** Its number in `cells`. */
  entry = 0;

  get ref(): Term | undefined {
    return this.value ?? this.cells?.bindingOf(this);
  }

  /** Only for a moment, or for a variable that Prolog has never seen. */
  set ref(value: Term | undefined) {
    this.value = value;
  }

  /** Orders and names it. */
  get age(): number {
    return this.cells?.ageOf(this) ?? AFTER_CELLS + this.stamp;
  }
}

export class AttVar extends Var {
  private own: Term;

  constructor(attributes: Term) {
    super();
    this.own = attributes;
  }

  /** A chain `att(Module, Value, More)` that ends in `[]`. */
  get attributes(): Term {
    return this.cells?.attributesOf(this) ?? this.own;
  }

  set attributes(chain: Term) {
    this.own = chain;
  }
}

export class Float {
  readonly value: number;
  /** As in a compound, for `remembered`. */
  entry = 0;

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
  /**
   * About how many bytes it may keep alive, if many. Dead blobs are looked for sooner when these add up.
   * It becomes 0 once it has been counted.
   */
  burden = 0;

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

export const FUNCTOR_HASHES = 64;
let functorCount = 0;

/** Interned: compare with `===`. */
export class Functor {
  /** The name as a term. It differs from `name` only for `[]` and dicts. */
  readonly symbol: string | ReservedSymbol;
  readonly name: string;
  readonly arity: number;
  /** Its place in a small cache. */
  readonly hash = functorCount++ % FUNCTOR_HASHES;
  /** The functors of this name by arity. Any one of them keeps them all in the table. */
  readonly family: Functor[];
  /** Its cell in the table of symbols that has this stamp. */
  cell = 0;
  cellStamp = 0;

  constructor(symbol: string | ReservedSymbol, arity: number, family: Functor[]) {
    this.family = family;
    this.symbol = symbol;
    this.name = symbol.toString();
    this.arity = arity;
  }
}

type Name = Functor['symbol'];

/** Weak references are slow, so the latest names are held strongly. */
const MOST_RECENT_NAMES = 4096;
const recentFamilies = new Map<Name, Functor[]>();
const olderFamilies = new Map<Name, WeakRef<Functor[]>>();
const collected = new FinalizationRegistry((name: Name) => {
  if (olderFamilies.get(name)?.deref() === undefined) olderFamilies.delete(name);
});

function recentFamily(name: Name): Functor[] {
  if (recentFamilies.size === MOST_RECENT_NAMES) {
    for (const [each, family] of recentFamilies) {
      if (olderFamilies.get(each)?.deref() === family) continue;
      olderFamilies.set(each, new WeakRef(family));
      collected.register(family, each);
    }
    recentFamilies.clear();
  }
  const family = olderFamilies.get(name)?.deref() ?? [];
  recentFamilies.set(name, family);
  return family;
}

export function functor(symbol: Name, arity: number): Functor {
  const family = recentFamilies.get(symbol) ?? recentFamily(symbol);
  return (family[arity] ??= new Functor(symbol, arity, family));
}

export class Cons {
  head: Term;
  tail: Term;
  /** Its number among a machine's views, if it is one. */
  entry = 0;

  constructor(head: Term, tail: Term) {
    this.head = head;
    this.tail = tail;
  }
}

/** A compound holds this many arguments in fields of its own. */
export const INLINE_ARITY = 4;

/** The arguments of a very wide compound, which stay among a machine's cells until they are read. */
export interface UnreadArguments {
  at(index: number): Term;
  all(): Term[];
}

/**
 * Any compound but a list cell. It is one object of one shape, since collecting garbage costs by
 * the object. Above `INLINE_ARITY`, `first` holds an array of all the arguments: `compoundOf` sees
 * to that, and `structure` also to the name `'[|]'`. Until then, `second` may hold `UnreadArguments`.
 */
export class Compound {
  readonly functor: Functor;
  first: Term;
  second: Term;
  third: Term;
  fourth: Term;
  /** Its number among a machine's views, if it is one. */
  entry = 0;

  constructor(principal: Functor, first: Term, second?: Term, third?: Term, fourth?: Term) {
    this.functor = principal;
    this.first = first;
    this.second = second!;
    this.third = third!;
    this.fourth = fourth!;
  }

  get arity(): number {
    return this.functor.arity;
  }

  /** The arguments of a compound that is too wide for its fields. */
  get wide(): Term[] {
    return (this.first ??= this.unread.all() as never) as unknown as Term[];
  }

  get hasUnreadArguments(): boolean {
    return this.functor.arity > INLINE_ARITY && this.first === undefined;
  }

  private get unread(): UnreadArguments {
    return this.second as unknown as UnreadArguments;
  }

  /** All the arguments. For a narrow compound this makes an array: prefer `at` where time counts. */
  get args(): readonly Term[] {
    switch (this.functor.arity) {
      case 0:
        return [];
      case 1:
        return [this.first];
      case 2:
        return [this.first, this.second];
      case 3:
        return [this.first, this.second, this.third];
      case 4:
        return [this.first, this.second, this.third, this.fourth];
      default:
        return this.wide;
    }
  }

  /** The argument at `index`, which counts from 0 and is below the arity. */
  at(index: number): Term {
    if (this.functor.arity <= INLINE_ARITY) return this.narrowAt(index);
    return this.first === undefined ? this.unread.at(index) : this.wide[index]!;
  }

  narrowAt(index: number): Term {
    if (index < 2) return index === 0 ? this.first : this.second;
    return index === 2 ? this.third : this.fourth;
  }

  set(index: number, value: Term): void {
    if (this.functor.arity > INLINE_ARITY) this.wide[index] = value;
    else this.setNarrow(index, value);
  }

  setNarrow(index: number, value: Term): void {
    if (index === 0) this.first = value;
    else if (index === 1) this.second = value;
    else if (index === 2) this.third = value;
    else this.fourth = value;
  }

  /** A compound of its own with the same arguments. */
  shallowCopy(): Compound {
    const { functor: principal } = this;
    return principal.arity > INLINE_ARITY
      ? compoundOf(principal, this.wide.slice())
      : new Compound(principal, this.first, this.second, this.third, this.fourth);
  }
}

/** A compound of any arity. A wide one takes over the array. */
export function compoundOf(principal: Functor, args: readonly Term[]): Compound {
  const { length } = args;
  if (length > INLINE_ARITY) return new Compound(principal, args as unknown as Term);
  // V8 is slow to read beyond the end of an array.
  return new Compound(
    principal,
    length > 0 ? args[0]! : undefined!,
    length > 1 ? args[1] : undefined,
    length > 2 ? args[2] : undefined,
    length > 3 ? args[3] : undefined,
  );
}

// A failing `instanceof` walks the whole prototype chain.
for (const type of [Var, Cons, Compound, Blob, Float]) Object.setPrototypeOf(type.prototype, null);

// V8 specialises a field to the values it has seen, and discards optimised code when another comes.
for (const sample of [NIL, 0, '']) {
  const variable = new Var();
  variable.ref = new AttVar(sample).ref = sample;
  variable.ref = new Cons(sample, sample);
  variable.ref = new Compound(functor('', 4), sample, sample, sample, sample);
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

/** The `entry` of a term that is `remembered` is this or more. */
export const REMEMBERED = 2 ** 29;

/**
 * Asks that a ground term, and each part of it, comes back from Prolog as the same object; a copy does not.
 * It is then converted once, however often it crosses. Its objects must never change afterwards.
 */
export function remembered<Given extends Term>(term: Given): Given {
  if ((isCompound(term) || term instanceof Float) && term.entry === 0) term.entry = REMEMBERED;
  return term;
}

export function structure(principal: Functor, args: readonly Term[]): Compound | Cons {
  return principal === CONS ? new Cons(args[0]!, args[1]!) : compoundOf(principal, args);
}

export function compound(name: string, ...args: Term[]): Compound | Cons {
  return structure(functor(name, args.length), args);
}

export function shallowCopy(term: Compound | Cons): Compound | Cons {
  return term instanceof Cons ? new Cons(term.head, term.tail) : term.shallowCopy();
}

export function functorOf(term: Compound | Cons): Functor {
  return term instanceof Cons ? CONS : term.functor;
}

export function argsOf(term: Compound | Cons): readonly Term[] {
  return term instanceof Cons ? [term.head, term.tail] : term.args;
}

/** The dereferenced argument at `index`, counted from 0. */
export function arg(term: Compound, index: number): Term {
  return deref(term.at(index));
}

declare const matched: unique symbol;
/** Branded so that a failed `hasFunctor` does not rule out other compounds. */
export type Matched = Compound & { readonly [matched]: true };

export function hasFunctor(term: Term | undefined, name: string, arity: number): term is Matched {
  return term instanceof Compound && term.functor.symbol === name && term.arity === arity;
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
const MIN_SAFE = -MAX_SAFE;

/** The one form of an integer: a number while that is exact. */
export function integer(value: bigint): Integer {
  return value <= MAX_SAFE && value >= MIN_SAFE ? Number(value) : value;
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
