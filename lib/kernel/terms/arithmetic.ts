/** Arithmetic whose operands and result are ordinary. The host has all other cases, and the errors. */
import { applyFunction, compareNumbers, evaluateTerm } from '../host.ts';
import { IS_EQUAL, IS_GREATER, IS_LESS, IS_UNORDERED } from '../machine/instructions.ts';
import { HAS_FLOAT_MODES, HEAP_END, HEAP_TOP, MODE } from '../memory/registers.ts';
import { quotient, setWord, toDouble, word } from '../primitives.ts';
import type { bool, f64, i32 } from '../primitives.ts';
import { structure } from './building.ts';
import { areSmall, argument, deref, isStructure, small, STRUCTURE } from './cells.ts';
import { arityOf } from './functors.ts';
import {
  ABSOLUTE,
  ADD,
  BIT_AND,
  BIT_OR,
  BIT_XOR,
  CEILING,
  DIVIDE,
  FLOAT_BOX,
  FLOAT_POWER,
  FLOOR,
  FLOORED_QUOTIENT,
  LAST_KNOWN_FUNCTOR,
  MAXIMUM,
  MINIMUM,
  MODULO,
  MULTIPLY,
  NEGATE,
  PAIR,
  POWER,
  QUOTIENT,
  REMAINDER,
  ROUND,
  SHIFT_LEFT,
  SHIFT_RIGHT,
  SQUARE_ROOT,
  TO_FLOAT,
  TO_INTEGER,
  TRUNCATE,
} from './names.ts';
import {
  box,
  integerCell,
  isFloat,
  isNumber,
  isPlainInteger,
  isPlainNumber,
  LARGEST_EXACT,
  valueOf,
} from './numbers.ts';
import { IS_WHOLE, isPostponed, isReduction, NO_RESIDUE, reduce } from './residues.ts';

const UNKNOWN: i32 = 0;
const LARGEST_FLOAT: f64 = 1.7976931348623157e308;
/** The host takes what is left of a larger or deeper expression, which may be cyclic. */
const MOST_OPERATIONS: i32 = 1 << 16;
const DEEPEST: i32 = 1500;

let operationsLeft: i32 = 0;

// @inline
export function isKnownFunction(principal: i32): bool {
  return principal === PAIR || (principal >= ADD && principal <= LAST_KNOWN_FUNCTOR);
}

function exactResult(value: f64): i32 {
  return Math.abs(value) <= LARGEST_EXACT ? integerCell(value) : UNKNOWN;
}

function floatResult(value: f64): i32 {
  return Math.abs(value) <= LARGEST_FLOAT ? box(FLOAT_BOX, value) : UNKNOWN;
}

function onSmall(principal: i32, a: i32, b: i32): i32 {
  if (principal === BIT_AND) return small(a & b);
  if (principal === BIT_OR) return small(a | b);
  if (principal === BIT_XOR) return small(a ^ b);
  if (b <= 0) return UNKNOWN;
  if (principal === MODULO) return small(a % b < 0 ? (a % b) + b : a % b);
  if (principal === QUOTIENT) return small(quotient(a, b));
  return principal === SHIFT_RIGHT && b < 31 ? small(a >> b) : UNKNOWN;
}

/** In two halves, each of which is a small integer. */
function bitwise(principal: i32, a: f64, b: f64): i32 {
  const HALF: f64 = 134217728.0;
  const highA = Math.floor(a / HALF);
  const highB = Math.floor(b / HALF);
  const high = onSmall(principal, integerCell(highA) >> 3, integerCell(highB) >> 3);
  const low = onSmall(
    principal,
    integerCell(a - highA * HALF) >> 3,
    integerCell(b - highB * HALF) >> 3,
  );
  return exactResult(toDouble(high >> 3) * HALF + toDouble(low >> 3));
}

/** Exact while the dividend and divisor are below 2^52. */
function divided(principal: i32, a: f64, b: f64): i32 {
  if (b === 0 || Math.abs(a) + Math.abs(b) > LARGEST_EXACT / 2) return UNKNOWN;
  const isFloored = principal === MODULO || principal === FLOORED_QUOTIENT;
  const whole = isFloored ? Math.floor(a / b) : Math.trunc(a / b);
  return integerCell(principal === MODULO || principal === REMAINDER ? a - whole * b : whole);
}

function shifted(value: f64, places: f64): i32 {
  if (Math.abs(places) > 52) return UNKNOWN;
  const count = integerCell(Math.abs(places)) >> 3;
  const scale = toDouble(1 << (count >> 1)) * toDouble(1 << (count - (count >> 1)));
  return exactResult(places < 0 ? Math.floor(value / scale) : value * scale);
}

function raised(base: f64, exponent: f64): i32 {
  if (exponent < 0 || exponent > 64) return UNKNOWN;
  let result: f64 = 1;
  for (let left = exponent; left > 0; left--) result *= base;
  return exactResult(result);
}

/** The quotient is an integer only if it is exact. */
function ratio(a: f64, b: f64): i32 {
  if (b === 0 || Math.abs(a) + Math.abs(b) > LARGEST_EXACT / 2) return UNKNOWN;
  return Math.trunc(a / b) * b === a ? integerCell(a / b) : floatResult(a / b);
}

function onIntegers(principal: i32, a: f64, b: f64): i32 {
  switch (principal >> 8) {
    case ADD >> 8:
      return exactResult(a + b);
    case PAIR >> 8:
      return exactResult(a - b);
    case MULTIPLY >> 8:
      return exactResult(a * b);
    case QUOTIENT >> 8:
    case MODULO >> 8:
    case REMAINDER >> 8:
    case FLOORED_QUOTIENT >> 8:
      return divided(principal, a, b);
    case DIVIDE >> 8:
      return (word(MODE) & HAS_FLOAT_MODES) === 0 ? ratio(a, b) : UNKNOWN;
    case POWER >> 8:
    case FLOAT_POWER >> 8:
      return (word(MODE) & HAS_FLOAT_MODES) === 0 ? raised(a, b) : UNKNOWN;
    case MINIMUM >> 8:
      return integerCell(a < b ? a : b);
    case MAXIMUM >> 8:
      return integerCell(a > b ? a : b);
    case SHIFT_LEFT >> 8:
      return shifted(a, b);
    case SHIFT_RIGHT >> 8:
      return shifted(a, -b);
    case BIT_AND >> 8:
    case BIT_OR >> 8:
    case BIT_XOR >> 8:
      return bitwise(principal, a, b);
    case NEGATE >> 8:
      return integerCell(-a);
    case ABSOLUTE >> 8:
      return integerCell(Math.abs(a));
    default:
      return UNKNOWN;
  }
}

function onFloats(principal: i32, a: f64, b: f64): i32 {
  switch (principal >> 8) {
    case ADD >> 8:
      return floatResult(a + b);
    case PAIR >> 8:
      return floatResult(a - b);
    case MULTIPLY >> 8:
      return floatResult(a * b);
    case DIVIDE >> 8:
      return floatResult(a / b);
    case NEGATE >> 8:
      return floatResult(-a);
    case ABSOLUTE >> 8:
      return floatResult(Math.abs(a));
    case SQUARE_ROOT >> 8:
      return floatResult(Math.sqrt(a));
    case TO_FLOAT >> 8:
      return floatResult(a);
    case TRUNCATE >> 8:
      return exactResult(Math.trunc(a));
    case ROUND >> 8:
    case TO_INTEGER >> 8:
      return exactResult(Math.trunc(a) + Math.trunc(2 * (a - Math.trunc(a))));
    case FLOOR >> 8:
      return exactResult(Math.floor(a));
    case CEILING >> 8:
      return exactResult(Math.ceil(a));
    default:
      return UNKNOWN;
  }
}

/** Of two numbers. A function of one is given it twice. */
function applyToNumbers(principal: i32, a: i32, b: i32, goal: i32): i32 {
  let result = areSmall(a, b) ? onSmall(principal, a >> 3, b >> 3) : UNKNOWN;
  if (result === UNKNOWN && isPlainNumber(a) && isPlainNumber(b)) {
    if (!isFloat(a) && !isFloat(b) && principal < SQUARE_ROOT)
      result = onIntegers(principal, valueOf(a), valueOf(b));
    else if ((word(MODE) & HAS_FLOAT_MODES) === 0)
      result = onFloats(principal, valueOf(a), valueOf(b));
  }
  return result === UNKNOWN ? applyFunction(principal, a, b, goal) : result;
}

function evaluatePart(cell: i32, goal: i32, depth: i32): i32 {
  if (isNumber(cell)) return cell;
  const top = word(HEAP_TOP);
  const isOurs = isStructure(cell) && isKnownFunction(word(cell - STRUCTURE));
  if (!isOurs || --operationsLeft < 0 || depth > DEEPEST || top > word(HEAP_END) + 256)
    return evaluateTerm(cell, goal);
  const principal = word(cell - STRUCTURE);
  const a = evaluatePart(argument(cell, 1), goal, depth + 1);
  const b = arityOf(principal) === 1 ? a : evaluatePart(argument(cell, 2), goal, depth + 1);
  // The operands are read before the result takes the place of their boxes.
  setWord(HEAP_TOP, top);
  return applyToNumbers(principal, a, b, goal);
}

// @inline
export function evaluate(expression: i32, goal: i32): i32 {
  const cell = deref(expression);
  if (isPlainNumber(cell)) return cell;
  operationsLeft = MOST_OPERATIONS;
  return evaluatePart(cell, goal, 0);
}

/** For a part of which only the remainder is needed. */
function applyOrPostpone(principal: i32, a: i32, b: i32, goal: i32): i32 {
  if (isPlainInteger(a) && isPlainInteger(b)) {
    const result = onIntegers(principal, valueOf(a), valueOf(b));
    if (result !== UNKNOWN) return result;
  } else if (!isPostponed(a) && !isPostponed(b)) return apply(principal, a, b, goal);
  return structure(principal, a, b, 0);
}

/** With no function, the value of `a`. The operands are dereferenced. */
export function apply(principal: i32, a: i32, b: i32, goal: i32): i32 {
  if ((goal & IS_WHOLE) === 0) return applyOrPostpone(principal, a, b, goal | IS_WHOLE);
  if (isReduction(principal) && isPostponed(a)) {
    const residue = reduce(principal, a, b);
    if (residue !== NO_RESIDUE) return integerCell(residue);
  }
  const x = evaluate(a, goal);
  if (principal === 0) return x;
  return applyToNumbers(principal, x, arityOf(principal) === 1 ? x : evaluate(b, goal), goal);
}

/** The bit for the order of the values of two expressions. */
export function orderOfValues(a: i32, b: i32, goal: i32): i32 {
  const left = evaluate(a, goal);
  const right = evaluate(b, goal);
  if (!isPlainNumber(left) || !isPlainNumber(right)) return 1 << (compareNumbers(left, right) + 1);
  const x = valueOf(left);
  const y = valueOf(right);
  return x < y ? IS_LESS : x > y ? IS_GREATER : x === y ? IS_EQUAL : IS_UNORDERED;
}
