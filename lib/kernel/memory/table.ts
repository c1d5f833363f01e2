/** One scratch table from pairs of words to words, for walks that must know where they have been. */
import { product, quotient, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { noteLongWork } from './alarm.ts';
import { allocateZeros, free } from './allocator.ts';

const ENTRY: i32 = 12;
const FEWEST_ENTRIES: i32 = 64;
/** A walk starts to remember where it has been once it seems to circle, or else after this many steps. */
const UNWATCHED_STEPS: i32 = 1 << 16;
const STEPS_PER_LOOK: i32 = 32;
const MOST_RETURNS: i32 = 4;

let table: i32 = 0;
let capacity: i32 = 0;
let count: i32 = 0;

// @inline
export function mixed(hash: i32, value: i32): i32 {
  const spread = product(hash ^ value, 0x2c1b3c6d);
  return spread ^ (spread >>> 15);
}

export function clearTable(): void {
  free(table, capacity * ENTRY);
  table = capacity = count = 0;
}

function entryFor(a: i32, b: i32): i32 {
  let index = mixed(mixed(0, a), b) & (capacity - 1);
  let at = table + index * ENTRY;
  while (word(at) !== 0 && (word(at) !== a || word(at + 4) !== b)) {
    index = (index + 1) & (capacity - 1);
    at = table + index * ENTRY;
  }
  return at;
}

function enlarge(): void {
  const old = table;
  const size = capacity * ENTRY;
  const wanted = capacity === 0 ? FEWEST_ENTRIES : capacity * 2;
  table = allocateZeros(wanted * ENTRY);
  capacity = wanted;
  for (let from = old; from < old + size; from += ENTRY) {
    if (word(from) === 0) continue;
    const to = entryFor(word(from), word(from + 4));
    setWord(to, word(from));
    setWord(to + 4, word(from + 4));
    setWord(to + 8, word(from + 8));
  }
  free(old, size);
}

/** The address of the value for a pair, which is 0 at first. `a` must not be 0. */
export function valueFor(a: i32, b: i32): i32 {
  if (count * 2 >= capacity) enlarge();
  const at = entryFor(a, b);
  if (word(at) === 0) {
    setWord(at, a);
    setWord(at + 4, b);
    count++;
  }
  return at + 8;
}

/** The pair that a walk had at an earlier look, and how often it has come back to that. */
let landmarkA: i32 = 0;
let landmarkB: i32 = 0;
let returns: i32 = 0;

/** Takes a walk's looks, which count from 1. A walk that keeps meeting one pair is in a cycle, or in shared parts. */
export function seemsToCircle(a: i32, b: i32, look: i32): bool {
  if (look > 1 && a === landmarkA && b === landmarkB && ++returns === MOST_RETURNS) return true;
  if ((look & (look - 1)) !== 0) return false;
  landmarkA = a;
  landmarkB = b;
  returns = 0;
  return false;
}

let isWatched: bool = false;

function wasMet(a: i32, b: i32, step: i32): bool {
  if (step === UNWATCHED_STEPS) noteLongWork();
  if (step === STEPS_PER_LOOK) isWatched = false;
  if (!isWatched) {
    if (step < UNWATCHED_STEPS && !seemsToCircle(a, b, quotient(step, STEPS_PER_LOOK)))
      return false;
    isWatched = true;
    clearTable();
  }
  if (count > 0 && word(entryFor(a, b)) !== 0) return true;
  // Remembering one step in eight, at no fixed interval, ends any cycle.
  if (product(step, 0x61c88647) >>> 29 === 0) valueFor(a, b);
  return false;
}

/** Whether a walk, at this step, can tell that it has met the pair before. */
// @inline
export function isRepeat(a: i32, b: i32, step: i32): bool {
  return (
    step >= STEPS_PER_LOOK &&
    (isWatched || (step & (STEPS_PER_LOOK - 1)) === 0) &&
    wasMet(a, b, step)
  );
}
