/** The standard order of terms. */
import {
  argsOf,
  Blob,
  Compound,
  Cons,
  deref,
  Float,
  functorOf,
  isNumber,
  Rational,
  ReservedSymbol,
  Str,
  Var,
  type Numeric,
  type Term,
} from './types.ts';
import { isTimeToWatch, PairWatch } from './walk.ts';

/** Orders by code point, which differs from JavaScript's order beyond the 16-bit range. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return a.codePointAt(i)! < b.codePointAt(i)! ? -1 : 1;
  }
  return Math.sign(a.length - b.length);
}

/** The exact value of a finite number, as numerator and denominator. */
export function fraction(value: Numeric): [bigint, bigint] {
  if (value instanceof Rational) return [value.numerator, value.denominator];
  if (!(value instanceof Float)) return [BigInt(value), 1n];
  let [scaled, denominator] = [value.value, 1n];
  for (; !Number.isInteger(scaled); scaled *= 2) denominator *= 2n;
  return [BigInt(scaled), denominator];
}

/** Compares by exact value: -1, 0, 1, or NaN if either is not a number. */
export function compareValues(a: Numeric, b: Numeric): number {
  const x = a instanceof Float ? a.value : a;
  const y = b instanceof Float ? b.value : b;
  if (!(x instanceof Rational || y instanceof Rational))
    return x < y ? -1 : x > y ? 1 : x <= y ? 0 : NaN;
  if (typeof x === 'number' && !Number.isFinite(x)) return Math.sign(x);
  if (typeof y === 'number' && !Number.isFinite(y)) return -Math.sign(y);
  const [[p, q], [r, s]] = [fraction(a), fraction(b)];
  return compareValues(p * s, r * q);
}

function compareNumbers(a: Numeric, b: Numeric): number {
  const order = compareValues(a, b);
  if (order === 1 || order === -1) return order;
  return Math.sign(tieRank(a) - tieRank(b));
}

/** Among equal or unordered numbers: NaN, then -0.0, then other floats, then the rest. */
function tieRank(value: Numeric): number {
  if (!(value instanceof Float)) return 3;
  return Number.isNaN(value.value) ? 0 : Object.is(value.value, -0) ? 1 : 2;
}

function typeRank(term: Term): number {
  if (typeof term === 'string') return 5;
  if (term instanceof Compound || term instanceof Cons) return 6;
  if (term instanceof Var) return 0;
  if (isNumber(term)) return 1;
  if (term instanceof Str) return 2;
  return term instanceof ReservedSymbol ? 4 : 3;
}

/** Compares dereferenced terms without looking at arguments. */
function compareShallow(a: Term, b: Term): number {
  if (typeof a === 'number' && typeof b === 'number') return a < b ? -1 : a > b ? 1 : 0;
  if (typeof a === 'string' && typeof b === 'string') return a === b ? 0 : compareText(a, b);
  const rankA = typeRank(a);
  const rankB = typeRank(b);
  if (rankA !== rankB) return rankA < rankB ? -1 : 1;
  if (a instanceof Compound || a instanceof Cons) {
    const [f, g] = [functorOf(a), functorOf(b as Compound | Cons)];
    if (f === g) return 0;
    return f.arity === g.arity ? compareShallow(f.symbol, g.symbol) : f.arity < g.arity ? -1 : 1;
  }
  if (a instanceof Var) return Math.sign(a.age - (b as Var).age);
  if (a instanceof Str) return compareText(a.text, (b as Str).text);
  if (a instanceof ReservedSymbol) return compareText(a.name, (b as ReservedSymbol).name);
  if (a instanceof Blob) return Math.sign(a.id - (b as Blob).id);
  return compareNumbers(a as Numeric, b as Numeric);
}

const MAX_DEPTH = 400;
const TOO_BIG = 2;

function compareParts(a: Term, b: Term, depth: number): number {
  if (typeof a === 'number' && typeof b === 'number') return a < b ? -1 : a > b ? 1 : 0;
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b);
  return compareRecursively(a, b, depth);
}

function compareRecursively(a: Term, b: Term, depth: number): number {
  while (!isTimeToWatch()) {
    a = deref(a);
    b = deref(b);
    if (typeof a !== 'object' || typeof b !== 'object') return compareShallow(a, b);
    if (a === b) return 0;
    if (a instanceof Compound && b instanceof Compound && a.functor === b.functor) {
      const last = a.arity - 1;
      if (last < 0) return 0;
      if (depth > MAX_DEPTH) break;
      for (let i = 0; i < last; i++) {
        const order = compareParts(a.at(i), b.at(i), depth + 1);
        if (order !== 0) return order;
      }
      a = a.at(last);
      b = b.at(last);
    } else if (a instanceof Cons && b instanceof Cons) {
      if (depth > MAX_DEPTH) break;
      const order = compareParts(a.head, b.head, depth + 1);
      if (order !== 0) return order;
      a = a.tail;
      b = b.tail;
    } else return compareShallow(a, b);
  }
  return TOO_BIG;
}

function compareIteratively(left: Term, right: Term): number {
  const stack = [right, left];
  const watch = new PairWatch();
  while (stack.length > 0) {
    const a = deref(stack.pop()!);
    const b = deref(stack.pop()!);
    if (a === b) continue;
    const order = compareShallow(a, b);
    if (order !== 0) return order;
    if (!(a instanceof Compound || a instanceof Cons) || watch.isRepeat(a, b)) continue;
    const [xs, ys] = [argsOf(a), argsOf(b as Compound | Cons)];
    for (let i = xs.length - 1; i >= 0; i--) stack.push(ys[i]!, xs[i]!);
  }
  return 0;
}

/** -1, 0 or 1. */
export function compareTerms(a: Term, b: Term): number {
  const order = compareParts(a, b, 0);
  return order === TOO_BIG ? compareIteratively(a, b) : order;
}
