/** The JavaScript values that stand for terms. */

/** What an answer holds, and what an input may be. */
export type Value =
  | string
  | number
  | bigint
  | boolean
  | null
  | Value[]
  | { [key: string]: Value }
  | Compound
  | Variable
  | Rational
  | Handle
  | Atom
  | PrologString
  | Float
  | Dict;

/** A compound term. A list that does not end in `[]` is a chain of `'[|]'` compounds. */
export class Compound {
  readonly name: string;
  readonly args: Value[];

  constructor(name: string, args: Value[]) {
    this.name = name;
    this.args = args;
  }
}

/** An unbound variable. The same object stands for the same variable within one answer or query. */
export class Variable {
  readonly name: string;

  constructor(name = '_') {
    this.name = name;
  }
}

export class Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: bigint | number, denominator: bigint | number) {
    this.numerator = BigInt(numerator);
    this.denominator = BigInt(denominator);
    if (this.denominator === 0n)
      throw new RangeError('The denominator of a rational must not be zero');
  }
}

/** A stream, clause reference or other blob. It can be passed back to the instance that it came from. */
export class Handle {
  /** Such as `stream`. */
  readonly type: string;

  constructor(type: string) {
    this.type = type;
  }
}

/** An atom, in an exact answer. As an input, a plain string is an atom too. */
export class Atom {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** A Prolog string, as opposed to an atom. */
export class PrologString {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** A float, even if its value is whole. */
export class Float {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

/** A dict with its tag and the types of its keys. */
export class Dict {
  readonly tag: Value;
  readonly entries: Map<string | number, Value>;

  constructor(tag: Value, entries: Iterable<readonly [string | number, Value]> = []) {
    this.tag = tag;
    this.entries = new Map(entries);
  }
}

export function compound(name: string, ...args: Value[]): Compound {
  return new Compound(name, args);
}

export function string(text: string): PrologString {
  return new PrologString(text);
}

export function float(value: number): Float {
  return new Float(value);
}
