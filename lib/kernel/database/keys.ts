/** Keys for indexes. Terms that unify have the same key, if both have one. */
import { FIRST_STEP_BITS, STEP_BITS, JOINT_PATH } from './layout.ts';
import { hashOfHandle } from '../host.ts';
import { mixed } from '../memory/table.ts';
import { word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import {
  argumentsOf,
  deref,
  HANDLE_TAG,
  isHandle,
  isImmediate,
  isVariable,
} from '../terms/cells.ts';
import { arityOf, isBox, isCompound, principalOf } from '../terms/functors.ts';

export const NO_KEY: i32 = 0;

/** Only the start of a large term counts. */
const MOST_HASHED_PARTS: i32 = 48;

let partsLeft: i32 = 0;

/** It is like no cell of a term, and never `NO_KEY`. */
// @inline
function keyFromHash(hash: i32): i32 {
  return (hash << 5) | HANDLE_TAG | (1 << 31);
}

export function handleKey(handle: i32): i32 {
  return keyFromHash(hashOfHandle(handle));
}

function hashPart(term: i32, start: i32): i32 {
  if (--partsLeft < 0) return start;
  if (isVariable(term)) return NO_KEY;
  if (isImmediate(term))
    return keyFromHash(mixed(start, isHandle(term) ? hashOfHandle(term) : term));
  const principal = principalOf(term);
  let hash = keyFromHash(mixed(start, principal));
  for (let i: i32 = 0; i < arityOf(principal) && hash !== NO_KEY && partsLeft > 0; i++)
    hash = hashPart(deref(word(argumentsOf(term) + (i << 2))), hash);
  return hash;
}

/** Of the whole term. A variable near its start leaves none. */
export function deepKey(term: i32, start: i32): i32 {
  partsLeft = MOST_HASHED_PARTS;
  return hashPart(term, start);
}

/** Of the principal functor of a dereferenced term. */
// @inline
export function keyOf(term: i32): i32 {
  if (isImmediate(term)) return isHandle(term) ? handleKey(term) : term;
  return isVariable(term) ? NO_KEY : isBox(term) ? deepKey(term, 1) : principalOf(term);
}

function jointKey(terms: i32, positions: i32): i32 {
  let key: i32 = 1;
  for (let i: i32 = 0; positions >> i !== 0 && key !== NO_KEY; i++)
    if (((positions >> i) & 1) !== 0) key = deepKey(deref(word(terms + (i << 2))), key);
  return key;
}

/** For the arguments that start at the address `terms`. */
export function keyAt(terms: i32, path: i32): i32 {
  if (path < 0) return jointKey(terms, path & ~JOINT_PATH);
  let term = deref(word(terms + ((path & ((1 << FIRST_STEP_BITS) - 1)) << 2)));
  for (let steps = path >> FIRST_STEP_BITS; steps !== 0; steps >>= STEP_BITS) {
    const position = steps & ((1 << STEP_BITS) - 1);
    if (isVariable(term)) return NO_KEY;
    // Only a goal that has the whole path uses the index, and this term cannot match that.
    if (!isCompound(term) || position > arityOf(principalOf(term))) return keyFromHash(0);
    term = deref(word(argumentsOf(term) + ((position - 1) << 2)));
  }
  return keyOf(term);
}
