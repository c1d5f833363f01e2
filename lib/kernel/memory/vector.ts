/** Arrays of words that grow. A vector is known by the fixed address of its three fields. */
import { setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { free, reallocate } from './allocator.ts';
import { FREE_LISTS } from './registers.ts';

const START: i32 = 0;
const SIZE: i32 = 4;
const CAPACITY: i32 = 8;
const VECTORS: i32 = FREE_LISTS + 4096;

/** What a walk over terms has yet to visit. */
export const PENDING: i32 = VECTORS;
/** What a built-in has found so far, or has marked and must restore. */
export const FOUND: i32 = VECTORS + 16;
/** Blocks of the database that running code may still use. */
export const RETIRED: i32 = VECTORS + 32;
// For lowering a clause.
export const SOURCE: i32 = VECTORS + 48;
export const GOALS: i32 = VECTORS + 64;
export const VARIABLES: i32 = VECTORS + 80;
export const CODE: i32 = VECTORS + 96;
export const SEEN: i32 = VECTORS + 128;
export const NESTED: i32 = VECTORS + 144;
/** The goal or answer that tabling is looking for. */
export const ROW: i32 = VECTORS + 112;
// For ordering atoms and strings.
export const SPELLINGS: i32 = VECTORS + 160;
export const SPELLING_PLACES: i32 = VECTORS + 176;

/** In bytes. */
// @inline
export function sizeOf(vector: i32): i32 {
  return word(vector + SIZE);
}

// @inline
export function truncate(vector: i32, size: i32): void {
  setWord(vector + SIZE, size);
}

/** The address of an entry, until the vector next grows. */
// @inline
export function entry(vector: i32, offset: i32): i32 {
  return word(vector + START) + offset;
}

function enlarge(vector: i32, size: i32): void {
  const capacity = size * 2 + 4096;
  const start = word(vector + START);
  setWord(vector + START, reallocate(start, word(vector + CAPACITY), sizeOf(vector), capacity));
  setWord(vector + CAPACITY, capacity);
}

/** Empties it, and frees its room. */
export function discard(vector: i32): void {
  free(word(vector + START), word(vector + CAPACITY));
  setWord(vector + SIZE, 0);
  setWord(vector + CAPACITY, 0);
}

/** Adds room at the end, and gives its address. */
// @inline
export function append(vector: i32, bytes: i32): i32 {
  const size = sizeOf(vector);
  if (size + bytes > word(vector + CAPACITY)) enlarge(vector, size + bytes);
  truncate(vector, size + bytes);
  return entry(vector, size);
}

export function push(vector: i32, value: i32): void {
  setWord(append(vector, 4), value);
}

// @inline
export function pop(vector: i32): i32 {
  const size = sizeOf(vector) - 4;
  truncate(vector, size);
  return word(entry(vector, size));
}
