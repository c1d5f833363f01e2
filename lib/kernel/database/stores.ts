/** The clauses of a predicate. */
import { SCANNED } from '../memory/registers.ts';
import { allocate, free } from '../memory/allocator.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { addTo, addToChain, emptyChain, noteDeathInChain } from './chains.ts';
import { discardCode, isFact } from './clauses.ts';
import { discardIndex, noteDeathInIndex, updateIndex } from './indexes.ts';
import {
  CHAIN_FIRST,
  CLAUSE_HEAD,
  CLAUSE_KEYS,
  CLAUSE_STORE,
  INDEX_NEXT,
  INDEX_TABLE,
  NODE_CLAUSE,
  NODE_NEXT,
  STORE_ARITY,
  STORE_HAS_JOINS,
  STORE_HAS_RULES,
  STORE_INDEXES,
  STORE_PATIENCE,
  STORE_SAVED,
  STORE_SIZE,
  STORE_VERSION,
} from './layout.ts';
import { discardSelector } from './selectors.ts';

/** A store that keeps changing should not keep making selectors. */
const CALLS_BEFORE_SELECTOR: i32 = 24;

export function makeStore(arity: i32): i32 {
  const store = allocate(STORE_SIZE, SCANNED);
  setWord(store + STORE_ARITY, arity);
  setWord(store + STORE_SAVED, arity << 2);
  return store;
}

/** Call this when a clause of the store has changed in who sees it. */
export function noteChange(store: i32): void {
  discardSelector(store);
  setWord(store + STORE_PATIENCE, CALLS_BEFORE_SELECTOR);
}

export function addToStore(store: i32, clause: i32, atEnd: bool): void {
  noteChange(store);
  addTo(store + STORE_VERSION, 4);
  setWord(clause + CLAUSE_STORE, store);
  addToChain(store, clause, atEnd);
  if (!isFact(clause)) setWord(store + STORE_HAS_RULES, 1);
  if (word(clause + CLAUSE_KEYS) !== word(clause + CLAUSE_HEAD))
    setWord(store + STORE_HAS_JOINS, 1);
  for (let index = word(store + STORE_INDEXES); index !== 0; index = word(index + INDEX_NEXT))
    if (word(index + INDEX_TABLE) !== 0) updateIndex(index, store, clause, atEnd);
}

/** Call this once the clause is no longer held. */
export function noteDeath(store: i32, clause: i32): void {
  noteChange(store);
  addTo(store + STORE_VERSION, 4);
  noteDeathInChain(store);
  for (let index = word(store + STORE_INDEXES); index !== 0; index = word(index + INDEX_NEXT))
    if (word(index + INDEX_TABLE) !== 0) noteDeathInIndex(index, clause);
}

/** Has the clauses lowered again when they are next called. */
export function discardAllCode(store: i32): void {
  noteChange(store);
  for (let node = word(store + CHAIN_FIRST); node !== 0; node = word(node + NODE_NEXT))
    discardCode(word(node + NODE_CLAUSE));
}

export function freeStore(store: i32): void {
  discardSelector(store);
  emptyChain(store);
  for (let index = word(store + STORE_INDEXES); index !== 0;) {
    const next = word(index + INDEX_NEXT);
    discardIndex(index);
    index = next;
  }
  free(store, STORE_SIZE);
}
