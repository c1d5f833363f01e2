/** Floats, and the integers up to 2^53 that are not small, are boxed as doubles. */
import { DOUBLE, HEAP_TOP } from '../memory/registers.ts';
import { double, setDouble, setWord, toDouble, toWord, word } from '../primitives.ts';
import type { bool, f64, i32 } from '../primitives.ts';
import {
  BIG_INTEGER_HANDLE,
  BOX_SIZE,
  hasFunctor,
  isSmall,
  LARGEST_SMALL,
  small,
  STRUCTURE,
} from './cells.ts';
import { isBox } from './functors.ts';
import { FLOAT_BOX, INTEGER_BOX } from './names.ts';

export const LARGEST_EXACT: f64 = 9007199254740991.0;

/** The bits are spread over small integers, so that only arithmetic need know a box from a term. */
export function box(principal: i32, value: f64): i32 {
  const at = word(HEAP_TOP);
  setDouble(DOUBLE, value);
  // Every NaN is the same term, whatever its sign.
  const isNan = !(value <= Infinity);
  const low = isNan ? 0 : word(DOUBLE);
  const high = isNan ? 0x7ff80000 : word(DOUBLE + 4);
  setWord(at, principal);
  setWord(at + 4, (high & ~7) | 3);
  setWord(at + 8, (low & ~7) | 3);
  setWord(at + 12, small((low & 7) | ((high & 7) << 3)));
  setWord(HEAP_TOP, at + BOX_SIZE);
  return at + STRUCTURE;
}

export function unbox(cell: i32): f64 {
  const rest = word(cell + 11) >> 3;
  setWord(DOUBLE, (word(cell + 7) & ~7) | (rest & 7));
  setWord(DOUBLE + 4, (word(cell + 3) & ~7) | (rest >> 3));
  return double(DOUBLE);
}

/** The value must be whole, and exact. */
export function integerCell(value: f64): i32 {
  return value <= toDouble(LARGEST_SMALL) && value >= toDouble(~LARGEST_SMALL)
    ? small(toWord(value))
    : box(INTEGER_BOX, value);
}

// @inline
export function isFloat(cell: i32): bool {
  return hasFunctor(cell, FLOAT_BOX);
}

/** Whether `valueOf` applies. */
// @inline
export function isPlainNumber(cell: i32): bool {
  return isSmall(cell) || isBox(cell);
}

// @inline
export function isPlainInteger(cell: i32): bool {
  return isSmall(cell) || hasFunctor(cell, INTEGER_BOX);
}

// @inline
export function valueOf(cell: i32): f64 {
  return isSmall(cell) ? toDouble(cell >> 3) : unbox(cell);
}

// @inline
export function isNumber(cell: i32): bool {
  return isPlainNumber(cell) || ((cell & 95) === BIG_INTEGER_HANDLE && cell > 0);
}

// @inline
export function isInteger(cell: i32): bool {
  return (
    isSmall(cell) ||
    hasFunctor(cell, INTEGER_BOX) ||
    ((cell & 127) === BIG_INTEGER_HANDLE && cell > 0)
  );
}
