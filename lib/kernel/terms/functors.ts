/** The table of functors, and the tests that need it. */
import { FUNCTOR_NAME, FUNCTOR_ARITY } from './layout.ts';
import { allocateZeros, free } from '../memory/allocator.ts';
import { FUNCTOR_COUNT, FUNCTOR_TABLE, NEW_FUNCTORS } from '../memory/registers.ts';
import { mixed } from '../memory/table.ts';
import { copyBytes, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { FUNCTOR_TAG, isList, isStructure, isSymbol, STRUCTURE, WIDE } from './cells.ts';
import { AND, CONS, DICT, INTEGER_BOX, NOT } from './names.ts';

/** The next with the same hash, or the next free entry. */
const FUNCTOR_NEXT: i32 = 8;
const ENTRY: i32 = 16;

let buckets: i32 = 0;
let capacity: i32 = 0;
let firstUnused: i32 = 0;

// @inline
export function functorEntry(principal: i32): i32 {
  return word(FUNCTOR_TABLE) + ((principal >>> 8) << 4);
}

// @inline
export function arityOf(principal: i32): i32 {
  const arity = (principal >> 4) & 15;
  return arity < WIDE ? arity : word(functorEntry(principal) + FUNCTOR_ARITY);
}

// @inline
export function nameOf(principal: i32): i32 {
  return word(functorEntry(principal) + FUNCTOR_NAME);
}

// @inline
function cellFor(index: i32, arity: i32): i32 {
  return (index << 8) | ((arity < WIDE ? arity : WIDE) << 4) | FUNCTOR_TAG;
}

// @inline
function bucketFor(name: i32, arity: i32): i32 {
  return buckets + ((mixed(name, arity << 24) & (capacity - 1)) << 2);
}

/** Makes the hash chains and the list of unused entries again. */
export function rehashFunctors(): void {
  const fresh = allocateZeros(capacity * 4);
  if (buckets !== 0) free(buckets, capacity * 4);
  buckets = fresh;
  firstUnused = 0;
  for (let index = word(FUNCTOR_COUNT) - 1; index > 0; index--) {
    const at = word(FUNCTOR_TABLE) + index * ENTRY;
    if (word(at + FUNCTOR_NAME) === 0) {
      setWord(at + FUNCTOR_NEXT, firstUnused << 2);
      firstUnused = index;
    } else if (index << 8 > INTEGER_BOX + 256) {
      // The boxes and the mark of attributes stay out, so that no program can name them.
      const bucket = bucketFor(word(at + FUNCTOR_NAME), word(at + FUNCTOR_ARITY));
      setWord(at + FUNCTOR_NEXT, word(bucket));
      setWord(bucket, index << 2);
    }
  }
}

function enlarge(): void {
  const wanted = capacity === 0 ? 1024 : capacity * 2;
  const table = allocateZeros(wanted * ENTRY);
  copyBytes(table, word(FUNCTOR_TABLE), capacity * ENTRY);
  free(word(FUNCTOR_TABLE), capacity * ENTRY);
  free(buckets, capacity * 4);
  setWord(FUNCTOR_TABLE, table);
  if (capacity === 0) setWord(FUNCTOR_COUNT, 1);
  buckets = 0;
  capacity = wanted;
  rehashFunctors();
}

/** A new entry, even if there is one of that name. */
export function addFunctor(name: i32, arity: i32): i32 {
  if (firstUnused === 0 && word(FUNCTOR_COUNT) >= capacity) enlarge();
  const index = firstUnused === 0 ? word(FUNCTOR_COUNT) : firstUnused;
  const at = word(FUNCTOR_TABLE) + index * ENTRY;
  if (firstUnused === 0) setWord(FUNCTOR_COUNT, index + 1);
  else firstUnused = word(at + FUNCTOR_NEXT) >> 2;
  setWord(NEW_FUNCTORS, word(NEW_FUNCTORS) + 1);
  const bucket = bucketFor(name, arity);
  setWord(at + FUNCTOR_NAME, name);
  setWord(at + FUNCTOR_ARITY, arity);
  setWord(at + FUNCTOR_NEXT, word(bucket));
  setWord(bucket, index << 2);
  return cellFor(index, arity);
}

export function functorFor(name: i32, arity: i32): i32 {
  for (let next = word(bucketFor(name, arity)); next !== 0;) {
    const at = word(FUNCTOR_TABLE) + (next << 2);
    if (word(at + FUNCTOR_NAME) === name && word(at + FUNCTOR_ARITY) === arity)
      return cellFor(next >> 2, arity);
    next = word(at + FUNCTOR_NEXT);
  }
  return addFunctor(name, arity);
}

// @inline
export function isBoxFunctor(principal: i32): bool {
  return principal >>> 8 <= INTEGER_BOX >> 8;
}

/** Whether the cell is a float, or an integer that is neither small nor big. */
// @inline
export function isBox(cell: i32): bool {
  return isStructure(cell) && isBoxFunctor(word(cell - STRUCTURE));
}

// @inline
export function isCompound(cell: i32): bool {
  return isList(cell) || (isStructure(cell) && !isBoxFunctor(word(cell - STRUCTURE)));
}

/** Of a list cell or a structure. */
// @inline
export function principalOf(compound: i32): i32 {
  return isList(compound) ? CONS : word(compound - STRUCTURE);
}

// @inline
export function isControl(principal: i32): bool {
  return principal >= AND && principal <= NOT;
}

/** Also true of an atom, and of `[]`. */
export function isGoal(cell: i32): bool {
  return isSymbol(cell) || (isCompound(cell) && nameOf(principalOf(cell)) !== DICT);
}

export function goalFunctor(goal: i32): i32 {
  return isSymbol(goal) ? functorFor(goal, 0) : principalOf(goal);
}
