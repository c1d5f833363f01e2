/**
 * Chooses among the clauses of a small predicate that does not change, by a mask with a bit for each.
 * Each test looks at one argument, and then perhaps at the first argument inside it.
 */
import { allocate } from '../memory/allocator.ts';
import { ARGUMENTS, SCANNED } from '../memory/registers.ts';
import { append, CODE, entry, FOUND, push, sizeOf, truncate } from '../memory/vector.ts';
import {
  clearBytes,
  copyBytes,
  countOnes,
  leadingZeros,
  product,
  setWord,
  word,
} from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import {
  argumentsOf,
  deref,
  isHandle,
  isImmediate,
  isList,
  isStructure,
  isVariable,
  LIST,
  STRUCTURE,
} from '../terms/cells.ts';
import { arityOf, principalOf } from '../terms/functors.ts';
import { addTo } from './chains.ts';
import { isAlive, isHeld, retire, RETIRED_SELECTOR } from './clauses.ts';
import { handleKey } from './keys.ts';
import {
  CHAIN_FIRST,
  CHAIN_LIVE,
  CLAUSE_FLAGS,
  CLAUSE_HOLDERS,
  CLAUSE_KEYS,
  IS_UNCOMMITTED,
  NODE_CLAUSE,
  NODE_NEXT,
  SELECTOR_ALL,
  SELECTOR_CLAUSES,
  SELECTOR_SAVED,
  SELECTOR_SIZE,
  SELECTOR_TESTS,
  STORE_ARITY,
  STORE_SAVED,
  STORE_SELECTOR,
} from './layout.ts';

const MOST_CLAUSES: i32 = 31;
const MOST_TESTS: i32 = 4;
const MOST_DEPTH: i32 = 2;

/** Tests are known by their distance from the selector, and 0 is none. */
const TEST_NEXT: i32 = 0;
const TEST_REGISTER: i32 = 4;
/** The clauses that have a variable here. */
const TEST_OPEN: i32 = 8;
const TEST_LISTS: i32 = 12;
const TEST_INNER: i32 = 16;
/** Takes a hash to an offset in the table. */
const TEST_SHIFT: i32 = 20;
/** Pairs of a key and a mask. A search runs on to the first empty pair, and never wraps round. */
const TEST_TABLE: i32 = 24;

// @inline
function placeOfKey(test: i32, key: i32): i32 {
  let at = test + TEST_TABLE + ((product(key, 0x61c88647) >>> word(test + TEST_SHIFT)) << 3);
  while (word(at) !== key && word(at) !== 0) at += 8;
  return at;
}

function maskOfHandle(test: i32, handle: i32): i32 {
  const at = placeOfKey(test, handleKey(handle));
  return word(at) === 0 ? word(test + TEST_OPEN) : word(at + 4);
}

/** The clauses that could match the arguments. */
// @inline
export function select(selector: i32): i32 {
  let mask = word(selector + SELECTOR_ALL);
  let next = word(selector + SELECTOR_TESTS);
  while (next !== 0) {
    let test = selector + next;
    let term = word(word(test + TEST_REGISTER));
    next = word(test + TEST_NEXT);
    while (true) {
      term = deref(term);
      if (isVariable(term)) break;
      if (isList(term)) mask &= word(test + TEST_LISTS);
      else {
        const at = placeOfKey(test, isStructure(term) ? word(term - STRUCTURE) : term);
        if (word(at) !== 0) mask &= word(at + 4);
        else mask &= isHandle(term) ? maskOfHandle(test, term) : word(test + TEST_OPEN);
      }
      if ((mask & (mask - 1)) === 0) return mask;
      if (word(test + TEST_INNER) === 0 || isImmediate(term)) break;
      if (isList(term)) term = word(term - LIST);
      else if ((word(term - STRUCTURE) & 0xf0) !== 0) term = word(term + 3);
      else break;
      test = selector + word(test + TEST_INNER);
    }
  }
  return mask;
}

function addRoom(bytes: i32): i32 {
  clearBytes(append(CODE, bytes), bytes);
  return sizeOf(CODE) - bytes;
}

/** For the term of each clause in `FOUND`, where 0 stands for a variable. It gives the test, or 0. */
function addTest(count: i32, depth: i32): i32 {
  let open: i32 = 0;
  for (let i: i32 = 0; i < count; i++) if (isVariable(word(entry(FOUND, i << 2)))) open |= 1 << i;
  const keyed = count - countOnes(open);
  if (keyed === 0) return 0;
  const bits = 33 - leadingZeros(keyed);
  const offset = addRoom(TEST_TABLE + (((1 << bits) + keyed) << 3));
  const test = entry(CODE, offset);
  setWord(test + TEST_OPEN, open);
  setWord(test + TEST_LISTS, open);
  setWord(test + TEST_SHIFT, 32 - bits);
  for (let i: i32 = 0; i < count; i++) {
    const term = word(entry(FOUND, i << 2));
    if (isVariable(term)) continue;
    if (isList(term)) addTo(test + TEST_LISTS, 1 << i);
    else {
      const key = isStructure(term)
        ? word(term - STRUCTURE)
        : isHandle(term)
          ? handleKey(term)
          : term;
      const at = placeOfKey(test, key);
      setWord(at, key);
      setWord(at + 4, word(at + 4) | open | (1 << i));
    }
    const hasInner = !isImmediate(term) && arityOf(principalOf(term)) > 0;
    setWord(entry(FOUND, i << 2), hasInner ? word(argumentsOf(term)) : 0);
  }
  const inner = depth < MOST_DEPTH ? addTest(count, depth + 1) : 0;
  setWord(entry(CODE, offset + TEST_INNER), inner);
  return offset;
}

function addTests(count: i32, arity: i32): void {
  let place = SELECTOR_TESTS;
  let tests: i32 = 0;
  for (let position: i32 = 0; position < arity && tests < MOST_TESTS; position++) {
    truncate(FOUND, 0);
    for (let i: i32 = 0; i < count; i++) {
      const keys = word(word(entry(CODE, SELECTOR_CLAUSES + (i << 2))) + CLAUSE_KEYS);
      push(FOUND, word(argumentsOf(keys) + (position << 2)));
    }
    const test = addTest(count, 0);
    if (test === 0) continue;
    setWord(entry(CODE, test + TEST_REGISTER), ARGUMENTS + (position << 2));
    setWord(entry(CODE, place), test);
    place = test + TEST_NEXT;
    tests++;
  }
}

/** Gives the store a selector, if it is small and every machine sees the same clauses in it. */
export function makeSelector(store: i32): void {
  if (word(store + CHAIN_LIVE) > MOST_CLAUSES) return;
  truncate(CODE, 0);
  addRoom(SELECTOR_CLAUSES);
  for (let node = word(store + CHAIN_FIRST); node !== 0; node = word(node + NODE_NEXT)) {
    const clause = word(node + NODE_CLAUSE);
    if (!isHeld(clause)) continue;
    if (!isAlive(clause) || (word(clause + CLAUSE_FLAGS) & IS_UNCOMMITTED) !== 0) return;
    push(CODE, clause);
  }
  const count = (sizeOf(CODE) - SELECTOR_CLAUSES) >> 2;
  if (count > 1) addTests(count, word(store + STORE_ARITY));
  const selector = allocate(sizeOf(CODE), SCANNED);
  copyBytes(selector, entry(CODE, 0), sizeOf(CODE));
  setWord(selector + SELECTOR_SIZE, sizeOf(CODE));
  setWord(selector + SELECTOR_ALL, ~(-1 << count));
  setWord(selector + SELECTOR_SAVED, word(store + STORE_SAVED));
  for (let i: i32 = 0; i < count; i++)
    addTo(word(selector + SELECTOR_CLAUSES + (i << 2)) + CLAUSE_HOLDERS, 1);
  setWord(store + STORE_SELECTOR, selector);
}

export function discardSelector(store: i32): void {
  const selector = word(store + STORE_SELECTOR);
  if (selector !== 0) retire(selector, RETIRED_SELECTOR, word(selector + SELECTOR_SIZE));
  setWord(store + STORE_SELECTOR, 0);
}
