/**
 * A term is a tagged 32-bit cell. By its lowest bits:
 *
 *        00  the address of a variable, which holds its own address while unbound
 *        01  a structure: the address of a functor cell and the arguments
 *        10  a list cell: the address of a head and a tail
 *       011  a small integer
 *     00111  an atom, by its number
 *     10111  a handle on a JavaScript value, by kind and number; if negative, a cut barrier
 *      1111  a functor: its arity, up to 15, and its number
 */
import { word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';

export const VARIABLE: i32 = 0;
export const STRUCTURE: i32 = 1;
export const LIST: i32 = 2;
export const IMMEDIATE: i32 = 3;

export const ATOM_TAG: i32 = 7;
export const HANDLE_TAG: i32 = 23;
export const FUNCTOR_TAG: i32 = 15;
/** A functor cell with this arity has its true one in the table. */
export const WIDE: i32 = 15;

export const BLOB_HANDLE: i32 = HANDLE_TAG;
export const STRING_HANDLE: i32 = HANDLE_TAG | 32;
export const BIG_INTEGER_HANDLE: i32 = HANDLE_TAG | 64;
export const RATIONAL_HANDLE: i32 = HANDLE_TAG | 96;

export const LARGEST_SMALL: i32 = (1 << 28) - 1;
export const ZERO: i32 = 3;

// @inline
export function isVariable(cell: i32): bool {
  return (cell & 3) === VARIABLE;
}

// @inline
export function isStructure(cell: i32): bool {
  return (cell & 3) === STRUCTURE;
}

// @inline
export function isList(cell: i32): bool {
  return (cell & 3) === LIST;
}

// @inline
export function isImmediate(cell: i32): bool {
  return (cell & 3) === IMMEDIATE;
}

// @inline
export function isSmall(cell: i32): bool {
  return (cell & 7) === 3;
}

// @inline
export function areSmall(a: i32, b: i32): bool {
  return (((a ^ 3) | (b ^ 3)) & 7) === 0;
}

/** Also true of `[]`. */
// @inline
export function isSymbol(cell: i32): bool {
  return (cell & 31) === ATOM_TAG;
}

// @inline
export function isHandle(cell: i32): bool {
  return (cell & 31) === HANDLE_TAG && cell > 0;
}

// @inline
export function isString(cell: i32): bool {
  return (cell & 127) === STRING_HANDLE && cell > 0;
}

// @inline
export function small(value: i32): i32 {
  return (value << 3) | 3;
}

// @inline
export function fitsSmall(value: i32): bool {
  return (value << 3) >> 3 === value;
}

/** An offset is a multiple of 16, so this clears the tag and leaves room for a gigabyte. */
export const BARRIER_SHIFT: i32 = 1;
export const BARRIER_BITS: i32 = 0x7fffffe0;

/** For the choice point at this distance from the bottom of the stack. */
// @inline
export function barrier(offset: i32): i32 {
  return (offset << BARRIER_SHIFT) | HANDLE_TAG | (1 << 31);
}

// @inline
export function isBarrier(cell: i32): bool {
  return (cell & 31) === HANDLE_TAG && cell < 0;
}

// @inline
export function offsetOfBarrier(cell: i32): i32 {
  return (cell & BARRIER_BITS) >> BARRIER_SHIFT;
}

/** The first step is outside the loop, since entering a loop costs a check of the stack. */
// @inline
export function deref(start: i32): i32 {
  if (!isVariable(start)) return start;
  let cell = word(start);
  if (!isVariable(cell) || cell === start) return cell;
  for (let next = word(cell); next !== cell; next = word(cell)) {
    cell = next;
    if (!isVariable(cell)) break;
  }
  return cell;
}

// @inline
export function headOf(list: i32): i32 {
  return deref(word(list - LIST));
}

// @inline
export function tailOf(list: i32): i32 {
  return deref(word(list + 2));
}

/** The dereferenced argument of a structure, counted from 1. */
// @inline
export function argument(structure: i32, position: i32): i32 {
  return deref(word(structure - STRUCTURE + (position << 2)));
}

// @inline
export function hasFunctor(cell: i32, principal: i32): bool {
  return isStructure(cell) && word(cell - STRUCTURE) === principal;
}

/** The address of the first argument of a structure or list cell. */
// @inline
export function argumentsOf(compound: i32): i32 {
  return isList(compound) ? compound - LIST : compound + 3;
}

export const BOX_SIZE: i32 = 16;
