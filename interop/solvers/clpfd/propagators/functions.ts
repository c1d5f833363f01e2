/** The functions that are not linear. Each is a rule over its arguments, then its result. */
import {
  compound,
  domainError,
  functor,
  integer,
  type Functor,
  type Machine,
  type Term,
} from '../../../../lib/foreign.ts';
import {
  bitLength,
  floorDivide,
  greatest,
  least,
  magnitude,
  modulo,
  multiply,
  negate,
  subtract,
  truncateDivide,
  type Bound,
} from '../bounds.ts';
import { union } from '../domain.ts';
import type { Store } from '../store.ts';
import { Sum } from '../sum.ts';
import {
  ON_BOUNDS,
  ON_CHANGE,
  ON_VALUE,
  Rule,
  type Operand,
  type Propagator,
  type Trigger,
  type Wrap,
} from '../rule.ts';
import { postLinear } from './linear.ts';
import { narrowPower } from './power.ts';
import { narrowBySigns, SIGNED_OPERATIONS } from './quadrants.ts';

/** The value of a function, or undefined where it has none. A unary function ignores `b`. */
type Evaluation = (a: Bound, b: Bound, m: Machine) => Bound | undefined;
/** Gets dereferenced operands, of which at least one argument is unbound. */
type Narrowing = (store: Store, operands: readonly Operand[], retire: () => true) => boolean;

/** Residual goals have the result of these on the right, and that of the others on the left. */
const RESULT_LAST = new Set(['*', '^', '//', 'div', 'mod', 'rem', 'rdiv', '<<', '>>']);

export class Operation extends Rule {
  readonly functor: Functor;
  readonly evaluate: Evaluation;
  private readonly narrow: Narrowing | undefined;

  constructor(principal: Functor, evaluate: Evaluation, narrow?: Narrowing, trigger?: Trigger) {
    super(trigger ?? (narrow === undefined ? ON_VALUE : ON_BOUNDS));
    this.functor = principal;
    this.evaluate = evaluate;
    this.narrow = narrow;
  }

  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const { arity } = this.functor;
    const a = store.valueOf(operands[0]!);
    const b = store.valueOf(operands[arity - 1]!);
    if (a === undefined || b === undefined)
      return this.narrow?.(store, operands, () => store.retire(self)) ?? true;
    const value = this.evaluate(a, b, store.m);
    return value !== undefined && store.retire(self) && store.fix(operands[arity]!, value);
  }

  goal(operands: readonly Term[], wrap: Wrap): Term {
    const { name } = this.functor;
    const result = wrap(operands.at(-1)!);
    const call = compound(name, ...operands.slice(0, -1).map(wrap));
    return RESULT_LAST.has(name) ? compound('#=', call, result) : compound('#=', result, call);
  }
}

function power(base: Bound, exponent: Bound, m: Machine): Bound | undefined {
  if (magnitude(base) === 1) return modulo(exponent, 2) === 0 ? 1 : base;
  if (exponent < 0) return undefined;
  if (base === 0) return exponent === 0 ? 1 : 0;
  reserveBits(m, bitLength(base) * Number(exponent));
  return integer(BigInt(base) ** BigInt(exponent));
}

function shift(value: Bound, places: Bound, m: Machine): Bound {
  if (value === 0) return 0;
  reserveBits(m, Number(places));
  return integer(BigInt(value) << BigInt(places));
}

function reserveBits(m: Machine, bits: number): void {
  if (bits > 1 << 20) m.reserve(bits / 8);
}

function positive(value: Bound): bigint {
  if (value < 1) throw domainError('not_less_than_one', value);
  return BigInt(value);
}

function countOnes(value: Bound): number {
  if (value < 0) throw domainError('not_less_than_zero', value);
  return value.toString(2).replaceAll('0', '').length;
}

const narrowProduct: Narrowing = (store, operands, retire) => {
  const [x, y, z] = operands as [Operand, Operand, Operand];
  if (x === y) return retire() && store.post(POWER, [x, store.operand(2), z]);
  const known = store.valueOf(x) ?? store.valueOf(y);
  const other = store.isFixed(x) ? y : x;
  if (known !== undefined)
    return retire() && postLinear(store, new Sum(0, [known, -1], [other, z]), '#=');
  if (!store.mayBe(z, 0) && !(store.exclude(x, 0) && store.exclude(y, 0))) return false;
  return narrowBySigns(store, SIGNED_OPERATIONS['*'], operands);
};

function division(name: '//' | 'div' | 'mod' | 'rem', evaluate: Evaluation): Operation {
  const isQuotient = name === '//' || name === 'div';
  return new Operation(
    functor(name, 2),
    (a, b, m) => (b === 0 ? undefined : evaluate(a, b, m)),
    (store, operands, retire) => {
      const [x, y, z] = operands as [Operand, Operand, Operand];
      if (x === y) return retire() && store.exclude(y, 0) && store.fix(z, isQuotient ? 1 : 0);
      const isDecided = store.isFixed(y) && store.isFixed(z);
      if (!store.exclude(y, 0) || !narrowBySigns(store, SIGNED_OPERATIONS[name], operands))
        return false;
      if (!isDecided) return true;
      // The dividends that give one quotient are an interval, to which X is now narrowed.
      return !isQuotient || !store.domainOf(x).isFinite || retire();
    },
  );
}

const narrowExactQuotient: Narrowing = (store, [x, y, z], retire) =>
  retire() && store.exclude(y!, 0) && store.post(PRODUCT, [z!, y!, x!]);

const narrowMagnitude: Narrowing = (store, operands, retire) => {
  const [x, z] = operands as [Operand, Operand];
  const values = store.domainOf(x);
  if (!store.restrict(z, union([values, values.negated()]).within(0, Infinity))) return false;
  const magnitudes = store.domainOf(z);
  if (magnitudes.size === 1) retire();
  return store.restrict(x, union([magnitudes, magnitudes.negated()]));
};

function extreme(name: 'min' | 'max'): Operation {
  const pick = name === 'min' ? least : greatest;
  return new Operation(functor(name, 2), pick, (store, operands, retire) => {
    const [x, y, z] = operands as [Operand, Operand, Operand];
    if (
      !store.within(z, pick(store.minOf(x), store.minOf(y)), pick(store.maxOf(x), store.maxOf(y)))
    )
      return false;
    const [min, max] = name === 'min' ? [store.minOf(z), Infinity] : [-Infinity, store.maxOf(z)];
    if (!store.within(x, min, max) || !store.within(y, min, max)) return false;
    const misses = (operand: Operand): boolean =>
      store.maxOf(operand) < store.minOf(z) || store.minOf(operand) > store.maxOf(z);
    const [loser, winner] = misses(x) ? [x, y] : [y, x];
    if (x !== y && !misses(loser)) return true;
    return retire() && store.equate(winner, z);
  });
}

function bitwise(name: string, combine: (a: bigint, b: bigint) => bigint): Operation {
  return new Operation(functor(name, 2), (a, b) => integer(combine(BigInt(a), BigInt(b))));
}

const POWER: Operation = new Operation(functor('^', 2), power, narrowPower);
const PRODUCT: Operation = new Operation(functor('*', 2), multiply, narrowProduct);

export const OPERATIONS = new Map(
  [
    POWER,
    PRODUCT,
    division('//', truncateDivide),
    division('div', floorDivide),
    division('mod', modulo),
    division('rem', (a, b) => subtract(a, multiply(truncateDivide(a, b), b))),
    new Operation(
      functor('rdiv', 2),
      (a, b) => (b === 0 || modulo(a, b) !== 0 ? undefined : floorDivide(a, b)),
      narrowExactQuotient,
    ),
    new Operation(functor('abs', 1), magnitude, narrowMagnitude, ON_CHANGE),
    extreme('min'),
    extreme('max'),
    bitwise('/\\', (a, b) => a & b),
    bitwise('\\/', (a, b) => a | b),
    bitwise('xor', (a, b) => a ^ b),
    new Operation(functor('<<', 2), shift),
    new Operation(functor('>>', 2), (a, b, m) => shift(a, negate(b), m)),
    new Operation(functor('\\', 1), (a) => subtract(-1, a)),
    new Operation(functor('msb', 1), (a) => bitLength(positive(a)) - 1),
    new Operation(functor('lsb', 1), (a) => bitLength(positive(a) & -BigInt(a)) - 1),
    new Operation(functor('popcount', 1), countOnes),
  ].map((operation) => [operation.functor, operation]),
);
