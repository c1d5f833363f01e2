/**
 * The remainders of sums, products and powers that are too large for a double, as random generators,
 * hashes and ciphers take them. Such a part is left as a term, and worked out modulo the divisor.
 */
import { HAS_FLOAT_MODES, MODE } from '../memory/registers.ts';
import { productModulo, word } from '../primitives.ts';
import type { bool, f64, i32 } from '../primitives.ts';
import { argument, isStructure, STRUCTURE } from './cells.ts';
import { ADD, BIT_AND, FLOAT_POWER, MODULO, MULTIPLY, PAIR, POWER } from './names.ts';
import { isPlainInteger, valueOf } from './numbers.ts';

/** An instruction's goal lacks this bit if only the remainder of its result is needed. */
export const IS_WHOLE: i32 = 1;
export const NO_RESIDUE: f64 = -1;
const LARGEST_MODULUS: f64 = 4503599627370496.0;
const DEEPEST_PART: i32 = 6;

// @inline
export function isReduction(principal: i32): bool {
  return principal === MODULO || principal === BIT_AND;
}

// @inline
export function isPower(principal: i32): bool {
  return principal === POWER || principal === FLOAT_POWER;
}

/** Whether the remainder of the function's result follows from that of its first operand. */
// @inline
export function keepsResidues(principal: i32): bool {
  return principal === ADD || principal === PAIR || principal === MULTIPLY || isPower(principal);
}

// @inline
export function isPostponed(cell: i32): bool {
  return isStructure(cell) && keepsResidues(word(cell - STRUCTURE));
}

function powerModulo(base: f64, exponent: f64, modulus: f64): f64 {
  let result = productModulo(1, 1, modulus);
  let square = base;
  for (let rest = exponent; rest > 0; rest = Math.floor(rest / 2)) {
    if (Math.floor(rest / 2) * 2 !== rest) result = productModulo(result, square, modulus);
    square = productModulo(square, square, modulus);
  }
  return result;
}

function residueOf(cell: i32, modulus: f64, depth: i32): f64 {
  if (isPlainInteger(cell)) return productModulo(valueOf(cell), 1, modulus);
  if (!isPostponed(cell) || depth > DEEPEST_PART) return NO_RESIDUE;
  const principal = word(cell - STRUCTURE);
  const right = argument(cell, 2);
  const a = residueOf(argument(cell, 1), modulus, depth + 1);
  if (a < 0) return NO_RESIDUE;
  if (isPower(principal))
    return isPlainInteger(right) && valueOf(right) >= 0 && (word(MODE) & HAS_FLOAT_MODES) === 0
      ? powerModulo(a, valueOf(right), modulus)
      : NO_RESIDUE;
  const b = residueOf(right, modulus, depth + 1);
  if (b < 0) return NO_RESIDUE;
  if (principal === MULTIPLY) return productModulo(a, b, modulus);
  return productModulo(principal === ADD ? a + b : a - b, 1, modulus);
}

/** `mod`, or `/\` with a mask of low bits. */
export function reduce(principal: i32, expression: i32, divisor: i32): f64 {
  if (!isPlainInteger(divisor)) return NO_RESIDUE;
  const modulus = principal === MODULO ? valueOf(divisor) : valueOf(divisor) + 1;
  if (modulus < 1 || modulus > LARGEST_MODULUS) return NO_RESIDUE;
  if (principal === BIT_AND && productModulo(LARGEST_MODULUS, 1, modulus) !== 0) return NO_RESIDUE;
  return residueOf(expression, modulus, 0);
}
