// Seeded generators of Prolog text: terms, token sequences and arithmetic expressions.
import { Random } from '../../support/random.js';

const words = (text) => text.trim().split(/\s+/);
const INFIX = words(String.raw`
  + - * / = is mod ^ ** : , ; -> :- --> | \= =.. < rdiv xor *-> => >> as`);
const PREFIX = words(String.raw`- + \ \+ :- ?- dynamic $ table`);
const ATOMS = words(String.raw`
  a b abc aB_1 [] '[]' {} '' 'A' '_x' '1' '\n' '\'' '\\' '\t\x20\' 'a.b' '.' '/*' '%' ! é 'É'
  日本 '🌳' '\e' # && '"' end_of_file`);
const NUMBERS = words(`
  0 1 -1 42 1.0 -0.0 -2.5 1.0e10 1.0e22 1.5e-7 0.1 1r3 -2r5 9007199254740993 1.0Inf
  -123456789012345678901234567890`);
const STRINGS = words(String.raw`"" "s" "a\"b" "'" "\n\\" "é🌳"`);
const TOKENS = words(String.raw`
  a b c X Y 1 2 -1 0.5 "s" 'q' f( g( ( ( ) ) ) [ ] { } , , | - - + * = \+ :- ; -> ^ : mod dynamic []`);

const INTEGERS = words(`
  0 1 -1 2 3 -7 10 64 255 2147483647 -2147483648 4294967296 9007199254740991 -9007199254740992
  9223372036854775807 -9223372036854775808 123456789012345678901234567890`);
const REALS = words('0.0 -0.0 1.0 -2.5 0.1 3.5 1.0e10 1.0e300 1.0e-300 1r3 -7r2 5r4');
// The transcendental functions are left out: their last digit depends on the C library.
const UNARY = words(`
  - + abs sign truncate integer ceiling floor round float float_integer_part float_fractional_part
  sqrt numerator denominator`);
const BINARY = words('+ - * / + - * / min max copysign nexttoward');
const INTEGER_UNARY = words(String.raw`- \ abs msb lsb popcount`);
const INTEGER_BINARY = words(String.raw`+ - * // mod rem div gcd lcm /\ \/ xor`);

const quoted = (name) => `'${name.replaceAll('\\', '\\\\')}'`;

export class RandomText extends Random {
  /** A term in functional notation, so that reading it involves no operator. */
  term(depth = 3) {
    const inner = () => this.term(this.below(depth));
    if (depth === 0)
      return this.pick([
        () => this.pick(ATOMS),
        () => this.pick(NUMBERS),
        () => this.pick(['a', 'X', 'Y', () => this.pick(STRINGS)]),
        () => quoted(this.pick([...INFIX, ...PREFIX])),
      ]);
    const infix = () => `${quoted(this.pick(INFIX))}(${inner()},${inner()})`;
    const prefix = () => `${quoted(this.pick(PREFIX))}(${inner()})`;
    const other = () =>
      this.pick([
        () => `${this.pick(ATOMS)}(${inner()})`,
        () => `${quoted(this.pick(INFIX))}(${inner()},a,${inner()})`,
        () => `[${inner()},${inner()}]`,
        () => `[${inner()}|${inner()}]`,
        () => `{}(${inner()})`,
        () => `t{k: ${inner()}}`,
      ]);
    return this.pick([infix, infix, infix, prefix, prefix, other, other]);
  }

  /** Text that may or may not be a term. */
  tokens() {
    return Array.from({ length: 1 + this.below(6) }, () => this.pick(TOKENS)).join(' ');
  }

  integerExpression(depth = 2) {
    const inner = () => this.integerExpression(this.below(depth));
    if (depth === 0) return this.pick(INTEGERS);
    const binary = () => `${quoted(this.pick(INTEGER_BINARY))}(${inner()},${inner()})`;
    return this.pick([
      binary,
      binary,
      () => `${quoted(this.pick(INTEGER_UNARY))}(${inner()})`,
      () => `${this.pick(['<<', '>>', '^', '**'])}(${inner()},${this.below(12) ** 2 % 70})`,
    ]);
  }

  expression(depth = 2) {
    const inner = () => this.expression(this.below(depth));
    if (depth === 0) return this.pick(this.pick([INTEGERS, REALS]));
    return this.pick([
      () => this.integerExpression(depth),
      () => `${this.pick(['rational', 'rationalize'])}(${this.pick(['0.1', '-2.5', '3.14159'])})`,
      () => `${this.pick(UNARY)}(${inner()})`,
      () => `${this.pick(BINARY)}(${inner()},${inner()})`,
    ]);
  }
}

export function randomTexts(kind, seed, count) {
  const random = new RandomText(seed);
  return Array.from({ length: count }, () => random[kind]());
}
