/** Hash indexes, made on demand for any argument, for arguments inside those, and for several at once. */
import { allocate, allocateZeros, free } from '../memory/allocator.ts';
import { ARGUMENTS, SCANNED } from '../memory/registers.ts';
import { mixed } from '../memory/table.ts';
import { setWord, toDouble, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { argumentsOf, deref, isImmediate, isVariable } from '../terms/cells.ts';
import { arityOf, isCompound, principalOf } from '../terms/functors.ts';
import { addAll, addTo, addToChain, emptyChain, noteDeathInChain } from './chains.ts';
import { isHeld } from './clauses.ts';
import { deepKey, keyAt, keyOf, NO_KEY } from './keys.ts';
import {
  CHAIN_FIRST,
  CHAIN_KEY,
  CHAIN_LIVE,
  CHAIN_NEXT,
  CHAIN_SIZE,
  CLAUSE_KEYS,
  FIRST_STEP_BITS,
  INDEX_CAPACITY,
  INDEX_COUNT,
  INDEX_DEBT,
  INDEX_NEXT,
  INDEX_PATH,
  INDEX_SIZE,
  INDEX_TABLE,
  JOINT_PATH,
  NODE_CLAUSE,
  NODE_NEXT,
  STEP_BITS,
  STORE_ARITY,
  STORE_BEST_POSITION,
  STORE_INDEXES,
} from './layout.ts';

/** A chain this short is quicker to scan than to narrow further. */
const SHORT_CHAIN: i32 = 6;
/** One longer than this is worth an index on several arguments. */
const LONG_CHAIN: i32 = 24;
const MOST_JOINT_INDEXES: i32 = 6;
const MOST_JOINT_ARGUMENTS: i32 = 30;
const MOST_INNER_ARGUMENTS: i32 = 4;
const LAST_STEP: i32 = FIRST_STEP_BITS + 2 * STEP_BITS;
/** Clauses without a key are copied into every chain, so many of them make an index too big. */
const MOST_OPEN_COPIES: i32 = 1 << 20;
const MOST_DEBT: i32 = 1 << 17;

// @inline
function keyOfClause(index: i32, clause: i32): i32 {
  return keyAt(argumentsOf(word(clause + CLAUSE_KEYS)), word(index + INDEX_PATH));
}

/** The address of the word that holds the key's chain, or that would. */
// @inline
function placeOfChain(index: i32, key: i32): i32 {
  let place =
    word(index + INDEX_TABLE) + ((mixed(0, key) & (word(index + INDEX_CAPACITY) - 1)) << 2);
  while (word(place) !== 0 && word(word(place) + CHAIN_KEY) !== key)
    place = word(place) + CHAIN_NEXT;
  return place;
}

function resizeTable(index: i32, capacity: i32): void {
  const old = word(index + INDEX_TABLE);
  const size = word(index + INDEX_CAPACITY) << 2;
  setWord(index + INDEX_TABLE, allocateZeros(capacity << 2));
  setWord(index + INDEX_CAPACITY, capacity);
  for (let at = old; at < old + size; at += 4) {
    for (let chain = word(at); chain !== 0;) {
      const next = word(chain + CHAIN_NEXT);
      setWord(chain + CHAIN_NEXT, 0);
      setWord(placeOfChain(index, word(chain + CHAIN_KEY)), chain);
      chain = next;
    }
  }
  free(old, size);
}

const ADD_FIRST: i32 = 0;
const ADD_LAST: i32 = 1;
const NOTE_DEATH: i32 = 2;
const DISCARD: i32 = 3;

function change(chain: i32, action: i32, clause: i32): void {
  if (action === NOTE_DEATH) noteDeathInChain(chain);
  else if (action === DISCARD) emptyChain(chain);
  else addToChain(chain, clause, action === ADD_LAST);
}

function changeEveryChain(index: i32, action: i32, clause: i32): void {
  change(index, action, clause);
  for (let i: i32 = 0; i < word(index + INDEX_CAPACITY); i++) {
    for (let chain = word(word(index + INDEX_TABLE) + (i << 2)); chain !== 0;) {
      const next = word(chain + CHAIN_NEXT);
      change(chain, action, clause);
      if (action === DISCARD) free(chain, CHAIN_SIZE);
      chain = next;
    }
  }
}

function addToIndex(index: i32, clause: i32, atEnd: bool): void {
  const key = keyOfClause(index, clause);
  if (key === NO_KEY) {
    changeEveryChain(index, atEnd ? ADD_LAST : ADD_FIRST, clause);
    addTo(index + INDEX_DEBT, word(index + INDEX_COUNT));
    return;
  }
  let chain = word(placeOfChain(index, key));
  if (chain === 0) {
    if (word(index + INDEX_COUNT) >= word(index + INDEX_CAPACITY))
      resizeTable(index, word(index + INDEX_CAPACITY) << 2);
    chain = allocate(CHAIN_SIZE, SCANNED);
    setWord(chain + CHAIN_KEY, key);
    setWord(placeOfChain(index, key), chain);
    addTo(index + INDEX_COUNT, 1);
    addAll(chain, word(index + CHAIN_FIRST));
    addTo(index + INDEX_DEBT, word(index + CHAIN_LIVE));
  }
  addToChain(chain, clause, atEnd);
}

export function noteDeathInIndex(index: i32, clause: i32): void {
  const key = keyOfClause(index, clause);
  if (key === NO_KEY) {
    changeEveryChain(index, NOTE_DEATH, clause);
    return;
  }
  const place = placeOfChain(index, key);
  const chain = word(place);
  if (chain === 0) return;
  noteDeathInChain(chain);
  if (word(chain + CHAIN_LIVE) > word(index + CHAIN_LIVE)) return;
  setWord(place, word(chain + CHAIN_NEXT));
  addTo(index + INDEX_COUNT, -1);
  emptyChain(chain);
  free(chain, CHAIN_SIZE);
}

/** Empties it. It gets another look once the store has this many clauses, where each search counts as one. */
function refuse(index: i32, until: i32): void {
  changeEveryChain(index, DISCARD, 0);
  free(word(index + INDEX_TABLE), word(index + INDEX_CAPACITY) << 2);
  setWord(index + INDEX_TABLE, 0);
  setWord(index + INDEX_CAPACITY, 0);
  setWord(index + INDEX_COUNT, until);
}

export function discardIndex(index: i32): void {
  refuse(index, 0);
  free(index, INDEX_SIZE);
}

function isTooBig(open: i32, keys: i32, size: i32): bool {
  return toDouble(open) * toDouble(keys) > toDouble(MOST_OPEN_COPIES) + 4 * toDouble(size);
}

/** For a clause that has just been added to the store. */
export function updateIndex(index: i32, store: i32, clause: i32, atEnd: bool): void {
  const size = word(store + CHAIN_LIVE);
  const isWasteful =
    word(index + INDEX_DEBT) > MOST_DEBT ||
    isTooBig(word(index + CHAIN_LIVE), word(index + INDEX_COUNT), size);
  if (isWasteful) refuse(index, 2 * size + MOST_DEBT);
  else addToIndex(index, clause, atEnd);
}

/** Builds the index, unless too few clauses have a key. */
function fill(index: i32, store: i32): void {
  const size = word(store + CHAIN_LIVE);
  let open: i32 = 0;
  for (let node = word(store + CHAIN_FIRST); node !== 0; node = word(node + NODE_NEXT))
    if (isHeld(word(node + NODE_CLAUSE)) && keyOfClause(index, word(node + NODE_CLAUSE)) === NO_KEY)
      open++;
  if (open * 4 > size * 3 || isTooBig(open, size - open, size)) {
    refuse(index, 2 * size);
    return;
  }
  setWord(index + INDEX_COUNT, 0);
  resizeTable(index, 16);
  for (let node = word(store + CHAIN_FIRST); node !== 0; node = word(node + NODE_NEXT))
    if (isHeld(word(node + NODE_CLAUSE))) addToIndex(index, word(node + NODE_CLAUSE), true);
  setWord(index + INDEX_DEBT, 0);
}

/** 0 if there is to be no index for the path. */
function indexFor(store: i32, path: i32): i32 {
  let place = store + STORE_INDEXES;
  let joint: i32 = 0;
  for (
    ;
    word(place) !== 0 && word(word(place) + INDEX_PATH) !== path;
    place = word(place) + INDEX_NEXT
  )
    if (word(word(place) + INDEX_PATH) < 0) joint++;
  if (word(place) === 0) {
    if (path < 0 && joint >= MOST_JOINT_INDEXES) return 0;
    setWord(place, allocate(INDEX_SIZE, SCANNED));
    setWord(word(place) + INDEX_PATH, path);
  }
  const index = word(place);
  if (word(index + INDEX_TABLE) !== 0) return index;
  if (word(store + CHAIN_LIVE) >= word(index + INDEX_COUNT)) fill(index, store);
  else addTo(index + INDEX_COUNT, -1);
  return word(index + INDEX_TABLE) === 0 ? 0 : index;
}

// @inline
function shorterChain(best: i32, index: i32, key: i32): i32 {
  const found = word(placeOfChain(index, key));
  const chain = found === 0 ? index : found;
  const spared = word(best + CHAIN_LIVE) - word(chain + CHAIN_LIVE);
  if (spared <= 0) return best;
  // A copy costs as much as passing several clauses.
  if (word(index + INDEX_DEBT) > 0) addTo(index + INDEX_DEBT, -(spared >> 3));
  return chain;
}

/** `shift` is the place in the path for the next step. */
function narrow(store: i32, widest: i32, term: i32, path: i32, shift: i32): i32 {
  const index = indexFor(store, path);
  if (index === 0) return widest;
  let best = shorterChain(widest, index, keyOf(term));
  if (shift > LAST_STEP || !isCompound(term)) return best;
  const arity = arityOf(principalOf(term));
  for (
    let i: i32 = 0;
    i < arity && i < MOST_INNER_ARGUMENTS && word(best + CHAIN_LIVE) > SHORT_CHAIN;
    i++
  ) {
    const inner = deref(word(argumentsOf(term) + (i << 2)));
    if (!isVariable(inner))
      best = narrow(store, best, inner, path | ((i + 1) << shift), shift + STEP_BITS);
  }
  return best;
}

function narrowJointly(store: i32, best: i32): i32 {
  let path = JOINT_PATH;
  let weight: i32 = 0;
  for (let i: i32 = 0; i < word(store + STORE_ARITY) && i < MOST_JOINT_ARGUMENTS; i++) {
    const term = word(ARGUMENTS + (i << 2));
    if (!isImmediate(term) && deepKey(term, 1) === NO_KEY) continue;
    path |= 1 << i;
    weight += isImmediate(term) ? 1 : 2;
  }
  const index = weight > 1 ? indexFor(store, path) : 0;
  return index === 0 ? best : shorterChain(best, index, keyAt(ARGUMENTS, path));
}

/** The start of a short chain that holds every clause that could match the dereferenced arguments. */
export function candidates(store: i32): i32 {
  const arity = word(store + STORE_ARITY);
  let best = store;
  let position = word(store + STORE_BEST_POSITION);
  for (let left = arity; left > 0 && word(best + CHAIN_LIVE) > SHORT_CHAIN; left--) {
    const term = word(ARGUMENTS + (position << 2));
    const chain = isVariable(term) ? best : narrow(store, best, term, position, FIRST_STEP_BITS);
    if (chain !== best) setWord(store + STORE_BEST_POSITION, position);
    best = chain;
    position = position + 1 === arity ? 0 : position + 1;
  }
  return word(
    (word(best + CHAIN_LIVE) > LONG_CHAIN ? narrowJointly(store, best) : best) + CHAIN_FIRST,
  );
}
