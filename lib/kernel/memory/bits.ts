/** Sets of numbers, as bits from an address on. */
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';

// @inline
export function bytesForBits(count: i32): i32 {
  return ((count >> 5) + 1) << 2;
}

// @inline
export function hasBit(bits: i32, index: i32): bool {
  return ((word(bits + ((index >> 5) << 2)) >> index) & 1) !== 0;
}

// @inline
export function addBit(bits: i32, index: i32): void {
  const at = bits + ((index >> 5) << 2);
  setWord(at, word(at) | (1 << index));
}
