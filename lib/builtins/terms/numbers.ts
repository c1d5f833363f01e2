/** Relations on numbers, other than evaluation. */
import { BASIC, integerRoot } from '../../engine/arithmetic/basic.ts';
import { ROUND_TOWARD } from '../../engine/arithmetic/evaluate.ts';
import { FUNCTIONS } from '../../engine/arithmetic/functions.ts';
import { INTEGERS } from '../../engine/arithmetic/integers.ts';
import { evaluationFault, toDouble } from '../../engine/arithmetic/numbers.ts';
import { nextToward } from '../../engine/arithmetic/floats.ts';
import { randomSource } from '../../engine/arithmetic/random.ts';
import { SMALLEST_NORMAL } from '../../engine/arithmetic/rounding.ts';
import { control, det, eachOf, inProlog, leaf, nondet } from '../../engine/machine/builtin.ts';
import { goalFunctor, mostGeneralHead } from '../../engine/database/clause.ts';
import { callLink } from '../../engine/machine/calls.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { expected, mustBeInteger } from '../../terms/checks.ts';
import { compareValues, fraction } from '../../terms/compare.ts';
import { domainError, instantiationError, typeError } from '../../terms/errors.ts';
import { mustBeText } from '../../terms/text.ts';
import {
  arg,
  compound,
  deref,
  Float,
  functor,
  hasFunctor,
  integer,
  isInteger,
  isNumber,
  Rational,
  isDict,
  Var,
  type Integer,
  type Numeric,
  type Term,
} from '../../terms/types.ts';

const { '+/2': add, '-/2': subtract } = BASIC;

const COUNT = `
'$count'(Low, High, Value) :-
    ( Low == High -> Value = Low ; Value = Low ; Next is Low + 1, '$count'(Next, High, Value) )`;
const COUNTER = functor('$count', 3);

function between(m: Machine, k: Continuation, from: Term, to: Term, given: Term): Step {
  const low = mustBeInteger(deref(from));
  const limit = deref(to);
  const high = limit === 'inf' || limit === 'infinite' ? Infinity : mustBeInteger(limit);
  const value = deref(given);
  if (value instanceof Var)
    return low > high ? null : callLink(m, m.runtime.system.link(COUNTER), [low, limit, value], k);
  return mustBeInteger(value) >= low && mustBeInteger(value) <= high ? k : null;
}

function mustBeNatural(term: Term): Integer {
  if (mustBeInteger(term) < 0) throw domainError('not_less_than_zero', term);
  return term as Integer;
}

function mustBeNumber(term: Term): Numeric {
  if (isNumber(term)) return term;
  throw expected('integer', term);
}

function mustBeFloat(term: Term): number {
  if (term instanceof Float) return term.value;
  throw expected('float', term);
}

function floatClass(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : 'infinite';
  return value === 0 ? 'zero' : Math.abs(value) < SMALLEST_NORMAL ? 'subnormal' : 'normal';
}

/** Tests the bounds that are given, and makes the others the closest that there are. */
function boundedNumber(m: Machine, low: Term, high: Term, value: Term): boolean {
  if (!isNumber(value)) throw expected('number', value);
  if (value instanceof Float && !Number.isFinite(value.value)) return false;
  const bounds = (bound: Term, side: 1 | -1): boolean => {
    if (isNumber(bound)) return compareValues(bound, value) === side;
    if (!(bound instanceof Var)) throw typeError('number', bound);
    if (isInteger(value)) return m.unify(bound, add!(m, value, side));
    return m.unify(bound, new Float(nextToward(toDouble(m, value), side * Infinity)));
  };
  return bounds(low, -1) && bounds(deref(high), 1);
}

function setRandom(m: Machine, option: Term): boolean {
  const source = randomSource(m);
  const value =
    hasFunctor(option, 'seed', 1) || hasFunctor(option, 'state', 1) ? arg(option, 0) : undefined;
  if (value === undefined) throw domainError('random_option', option);
  if (hasFunctor(option, 'state', 1))
    source.words.set(
      [0n, 32n, 64n, 96n].map((shift) =>
        Number((BigInt(mustBeInteger(value)) >> shift) & 0xffffffffn),
      ),
    );
  else source.seed(value === 'random' ? crypto.randomUUID() : mustBeText(value));
  return true;
}

export const numbers = [
  control('between', 3, between),
  inProlog('$count', 3, COUNT, { isHidden: true }),
  det('succ', 2, (m, a, b) => {
    if (!(b instanceof Var)) mustBeNatural(b);
    if (!(a instanceof Var)) return m.unify(b, add!(m, mustBeNatural(a), 1));
    return mustBeNatural(b) > 0 && m.unify(a, subtract!(m, b as Integer, 1));
  }),
  det('plus', 3, (m, a, b, sum) => {
    if ([a, b, sum].filter((term) => term instanceof Var).length > 1) throw instantiationError();
    if (a instanceof Var) return m.unify(a, subtract!(m, mustBeNumber(sum), mustBeNumber(b)));
    return b instanceof Var
      ? m.unify(b, subtract!(m, mustBeNumber(sum), mustBeNumber(a)))
      : m.unify(sum, add!(m, mustBeNumber(a), mustBeNumber(b)));
  }),
  leaf('divmod', 4, (m, a, b, quotient, remainder) => {
    const [x, y] = [mustBeInteger(a), mustBeInteger(b)];
    return (
      m.unify(quotient, INTEGERS['div/2']!(m, x, y)) &&
      m.unify(remainder, INTEGERS['mod/2']!(m, x, y))
    );
  }),
  det('nth_integer_root_and_remainder', 4, (m, n, of, root, remainder) => {
    const [degree, value] = [BigInt(mustBeInteger(n)), BigInt(mustBeInteger(of))];
    if (degree < 1n) throw typeError('not_less_than_one', n);
    const found = integerRoot(value, degree);
    if (found === undefined) throw evaluationFault('nth_integer_root_and_remainder/4', 'undefined');
    return m.unify(root, integer(found)) && m.unify(remainder, integer(value - found ** degree));
  }),
  det(
    'rational',
    3,
    (m, value, top, bottom) =>
      (isInteger(value) || value instanceof Rational) &&
      fraction(value).every((part, i) => m.unify(i === 0 ? top : bottom, integer(part))),
  ),
  det('float_class', 2, (m, value, kind) => m.unify(kind, floatClass(mustBeFloat(value)))),
  det('float_parts', 4, (m, given, mantissa, base, exponent) => {
    const value = mustBeFloat(given);
    const radix = typeof base === 'number' ? base : 2;
    const power =
      value === 0 || !Number.isFinite(value)
        ? 0
        : Math.floor(
            radix === 2 ? Math.log2(Math.abs(value)) : Math.log(Math.abs(value)) / Math.log(radix),
          ) + 1;
    return (
      m.unify(base, radix) &&
      m.unify(exponent, power) &&
      m.unify(mantissa, new Float(value / radix ** power))
    );
  }),
  det('bounded_number', 3, boundedNumber),
  det('set_random', 1, setRandom),
  det('random_property', 1, (m, property) =>
    m.unify(
      property,
      compound(
        'state',
        integer(randomSource(m).words.reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n)),
      ),
    ),
  ),
  nondet(
    'current_arithmetic_function',
    1,
    (m, qualified) => {
      const [, head] = m.context.strip(qualified);
      if (isDict(head)) return false;
      return head instanceof Var
        ? eachOf([...FUNCTIONS.keys(), ROUND_TOWARD], (principal) =>
            m.unify(head, mostGeneralHead(principal)),
          )
        : FUNCTIONS.has(goalFunctor(head)) || goalFunctor(head) === ROUND_TOWARD;
    },
    { meta: [':'] },
  ),
];
