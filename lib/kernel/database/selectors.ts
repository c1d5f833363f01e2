/**
 * Chooses among the clauses of a small predicate that does not change, by a mask with a bit for each.
 * Each test looks at one argument, and then perhaps at the first argument inside it.
 */
import { allocate } from '../memory/allocator.ts';
import { ARGUMENTS, SCANNED } from '../memory/registers.ts';
import { append, CODE, entry, FOUND, NESTED, push, sizeOf, truncate } from '../memory/vector.ts';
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
  ENTRY_KEY,
  ENTRY_SIZE,
  IS_UNCOMMITTED,
  NODE_CLAUSE,
  NODE_NEXT,
  SELECTOR_ALL,
  SELECTOR_CLAUSES,
  SELECTOR_HAS_MORE_TESTS,
  SELECTOR_REGISTER,
  SELECTOR_RETRY,
  SELECTOR_SAVED,
  SELECTOR_SIZE,
  SELECTOR_TEST,
  STORE_ARITY,
  STORE_SAVED,
  STORE_SELECTOR,
  TEST_INNER,
  TEST_LISTS,
  TEST_NEXT,
  TEST_OPEN,
  TEST_REGISTER,
  TEST_SHIFT,
  TEST_TABLE,
} from './layout.ts';

const MOST_CLAUSES: i32 = 31;
const MOST_TESTS: i32 = 4;
const MOST_DEPTH: i32 = 2;

// @inline
function placeOfKey(test: i32, key: i32): i32 {
  let at = test + TEST_TABLE + (product(key, 0x61c88647) >>> word(test + TEST_SHIFT)) * ENTRY_SIZE;
  if (word(at + ENTRY_KEY) === key) return at;
  while (word(at + ENTRY_KEY) !== key && word(at + ENTRY_KEY) !== 0) at += ENTRY_SIZE;
  return at;
}

function placeOfHandle(test: i32, handle: i32): i32 {
  const at = placeOfKey(test, handleKey(handle));
  return word(at + ENTRY_KEY) === 0 ? test + TEST_OPEN : at;
}

/** The address of the mask for a term that is no variable. */
// @inline
function placeOfMask(test: i32, term: i32): i32 {
  if (isList(term)) return test + TEST_LISTS;
  const at = placeOfKey(test, isStructure(term) ? word(term - STRUCTURE) : term);
  return word(at + ENTRY_KEY) !== 0
    ? at
    : isHandle(term)
      ? placeOfHandle(test, term)
      : test + TEST_OPEN;
}

/** The address of the mask that the first test alone gives. */
// @inline
export function selectQuickly(selector: i32): i32 {
  if (word(selector + SELECTOR_REGISTER) === 0) return selector + SELECTOR_ALL;
  const term = deref(word(word(selector + SELECTOR_REGISTER)));
  return isVariable(term) ? selector + SELECTOR_ALL : placeOfMask(selector + SELECTOR_TEST, term);
}

/** Narrows that mask by the other tests. */
// @inline
export function selectFurther(selector: i32, first: i32): i32 {
  let mask = first;
  for (let next = SELECTOR_TEST; next !== 0; next = word(selector + next + TEST_NEXT)) {
    let test = selector + next;
    let term = deref(word(word(test + TEST_REGISTER)));
    while (!isVariable(term)) {
      if (test !== selector + SELECTOR_TEST) mask &= word(placeOfMask(test, term));
      if ((mask & (mask - 1)) === 0) return mask;
      if (word(test + TEST_INNER) === 0 || isImmediate(term)) break;
      if (isStructure(term) && (word(term - STRUCTURE) & 0xf0) === 0) break;
      term = deref(word(argumentsOf(term)));
      test = selector + word(test + TEST_INNER);
    }
  }
  return mask;
}

/** The clauses that could match the arguments. */
export function select(selector: i32): i32 {
  const mask = word(selectQuickly(selector));
  return word(selector + SELECTOR_HAS_MORE_TESTS) === 0 ? mask : selectFurther(selector, mask);
}

/** The address of the word that holds a clause of the selector. */
// @inline
export function placeOfClause(selector: i32, index: i32): i32 {
  return selector + word(selector + SELECTOR_CLAUSES) + (index << 2);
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
  const offset = addRoom(TEST_TABLE + ((1 << bits) + keyed) * ENTRY_SIZE);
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
      setWord(at + ENTRY_KEY, key);
      setWord(at, word(at) | open | (1 << i));
    }
    const hasInner = !isImmediate(term) && arityOf(principalOf(term)) > 0;
    setWord(entry(FOUND, i << 2), hasInner ? word(argumentsOf(term)) : 0);
  }
  const inner = depth < MOST_DEPTH ? addTest(count, depth + 1) : 0;
  setWord(entry(CODE, offset + TEST_INNER), inner);
  return offset;
}

function addTests(count: i32, arity: i32): void {
  let place = 0;
  let tests: i32 = 0;
  for (let position: i32 = 0; position < arity && tests < MOST_TESTS; position++) {
    truncate(FOUND, 0);
    for (let i: i32 = 0; i < count; i++) {
      const keys = word(word(entry(NESTED, i << 2)) + CLAUSE_KEYS);
      push(FOUND, word(argumentsOf(keys) + (position << 2)));
    }
    const test = addTest(count, 0);
    if (test === 0) continue;
    setWord(entry(CODE, test + TEST_REGISTER), ARGUMENTS + (position << 2));
    if (place === 0) setWord(entry(CODE, SELECTOR_REGISTER), ARGUMENTS + (position << 2));
    else setWord(entry(CODE, place), test);
    if (place !== 0 || word(entry(CODE, test + TEST_INNER)) !== 0)
      setWord(entry(CODE, SELECTOR_HAS_MORE_TESTS), 1);
    place = test + TEST_NEXT;
    tests++;
  }
}

/** Gives the store a selector, if it is small and every machine sees the same clauses in it. */
export function makeSelector(store: i32): void {
  if (word(store + CHAIN_LIVE) > MOST_CLAUSES) return;
  truncate(CODE, 0);
  truncate(NESTED, 0);
  addRoom(SELECTOR_TEST);
  for (let node = word(store + CHAIN_FIRST); node !== 0; node = word(node + NODE_NEXT)) {
    const clause = word(node + NODE_CLAUSE);
    if (!isHeld(clause)) continue;
    if (!isAlive(clause) || (word(clause + CLAUSE_FLAGS) & IS_UNCOMMITTED) !== 0) return;
    push(NESTED, clause);
  }
  const count = sizeOf(NESTED) >> 2;
  if (count > 1) addTests(count, word(store + STORE_ARITY));
  setWord(entry(CODE, SELECTOR_CLAUSES), sizeOf(CODE));
  copyBytes(append(CODE, count << 2), entry(NESTED, 0), count << 2);
  const selector = allocate(sizeOf(CODE), SCANNED);
  copyBytes(selector, entry(CODE, 0), sizeOf(CODE));
  setWord(selector + SELECTOR_SIZE, sizeOf(CODE));
  setWord(selector + SELECTOR_ALL, ~(-1 << count));
  setWord(selector + SELECTOR_SAVED, word(store + STORE_SAVED));
  for (let i: i32 = 0; i < count; i++) addTo(word(placeOfClause(selector, i)) + CLAUSE_HOLDERS, 1);
  setWord(store + STORE_SELECTOR, selector);
}

export function discardSelector(store: i32): void {
  const selector = word(store + STORE_SELECTOR);
  if (selector === 0) return;
  retire(selector, RETIRED_SELECTOR, word(selector + SELECTOR_SIZE));
  // Its choice points must not go straight to code that may be discarded.
  setWord(selector + SELECTOR_RETRY, 0);
  setWord(store + STORE_SELECTOR, 0);
}
