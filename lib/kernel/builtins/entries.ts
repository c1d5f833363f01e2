/** A stable merge sort of entries in memory. Each is the cell of a key, and then that of its item. */
import { append, entry, FOUND, truncate } from '../memory/vector.ts';
import { copyBytes, setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { orderOf } from '../terms/compare.ts';

export const ENTRY: i32 = 8;
const INSERTION_RUN: i32 = 6;

// @inline
export function moveEntry(to: i32, from: i32): void {
  setWord(to, word(from));
  setWord(to + 4, word(from + 4));
}

/** The address of that much room, until another built-in runs. */
export function scratch(bytes: i32): i32 {
  truncate(FOUND, 0);
  append(FOUND, bytes);
  return entry(FOUND, 0);
}

function sortByInsertion(start: i32, end: i32, direction: i32): void {
  for (let next = start + ENTRY; next < end; next += ENTRY) {
    const key = word(next);
    const item = word(next + 4);
    let at = next;
    for (; at > start && orderOf(word(at - ENTRY), key) === direction; at -= ENTRY)
      moveEntry(at, at - ENTRY);
    setWord(at, key);
    setWord(at + 4, item);
  }
}

/** `spare` has room for the first of the two runs. */
export function mergeEntries(start: i32, middle: i32, end: i32, spare: i32, direction: i32): void {
  if (orderOf(word(middle - ENTRY), word(middle)) !== direction) return;
  copyBytes(spare, start, middle - start);
  let left = spare;
  let right = middle;
  for (let to = start; to < right; to += ENTRY) {
    if (right < end && orderOf(word(left), word(right)) === direction) {
      moveEntry(to, right);
      right += ENTRY;
    } else {
      moveEntry(to, left);
      left += ENTRY;
    }
  }
}

/** `spare` has room for half of the entries. */
export function sortEntries(start: i32, end: i32, spare: i32, direction: i32): void {
  if (end - start <= INSERTION_RUN * ENTRY) {
    sortByInsertion(start, end, direction);
    return;
  }
  const middle = start + (((end - start) >> 4) << 3);
  sortEntries(start, middle, spare, direction);
  sortEntries(middle, end, spare, direction);
  mergeEntries(start, middle, end, spare, direction);
}
