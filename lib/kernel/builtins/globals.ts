/**
 * The global variables that a machine has used, as a tree of `'$global'(Name, Value, Lasting, IsAssigned, Even, Odd)`.
 * The host adds each on its first use, and takes the lasting values back when another machine wants them.
 */
import {
  GIVEN_BACK,
  GLOBAL_BRANCHES,
  GLOBAL_IS_ASSIGNED,
  GLOBAL_LASTING,
  GLOBAL_NAME,
  GLOBAL_VALUE,
  UNSET,
} from '../terms/layout.ts';
import { assign, freezeHeap } from '../machine/trail.ts';
import { EVALUATES_TABLES, GLOBALS, HEAP_TOP, MODE } from '../memory/registers.ts';
import { copyBytes, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { hasRoom, newCompound, structure } from '../terms/building.ts';
import { STRUCTURE } from '../terms/cells.ts';
import { FALSE, GLOBAL, NIL, TRUE } from '../terms/names.ts';
import { unify } from '../terms/unify.ts';
import { DECLINED, NEEDS_ROOM, SUCCEEDED } from './ids.ts';
import { outcome } from './outcomes.ts';
import { lasting } from './structures.ts';

/** The word that holds its structure, or that would. The bits of the atom's number give the way there. */
// @inline
function placeOfGlobal(name: i32): i32 {
  let place = GLOBALS;
  for (let way = name >>> 5; word(place) !== NIL; way >>>= 1) {
    const global = word(place) - STRUCTURE;
    if (word(global + GLOBAL_NAME) === name) break;
    place = global + GLOBAL_BRANCHES + ((way & 1) << 2);
  }
  return place;
}

/** The address of its structure, or 0. */
export function findGlobal(name: i32): i32 {
  const global = word(placeOfGlobal(name));
  return global === NIL ? 0 : global - STRUCTURE;
}

export function addGlobal(name: i32, value: i32): void {
  const global = structure(GLOBAL, name, value, value);
  setWord(global - STRUCTURE + GLOBAL_IS_ASSIGNED, FALSE);
  setWord(global - STRUCTURE + GLOBAL_BRANCHES, NIL);
  setWord(global - STRUCTURE + GLOBAL_BRANCHES + 4, NIL);
  setWord(placeOfGlobal(name), global);
  freezeHeap();
}

/** A value of b_setval/2 stays. */
export function replaceLasting(global: i32, value: i32): void {
  const current = word(global + GLOBAL_VALUE);
  if (current === word(global + GLOBAL_LASTING) || current === GIVEN_BACK)
    setWord(global + GLOBAL_VALUE, value);
  setWord(global + GLOBAL_LASTING, value);
  freezeHeap();
}

export function getGlobal(name: i32, value: i32): i32 {
  const global = findGlobal(name);
  if (
    global === 0 ||
    (word(global + GLOBAL_VALUE) | 32) === GIVEN_BACK ||
    (word(MODE) & EVALUATES_TABLES) !== 0
  )
    return DECLINED;
  return outcome(unify(value, word(global + GLOBAL_VALUE)));
}

export function isUnset(name: i32): bool {
  const global = findGlobal(name);
  return (
    global !== 0 && word(global + GLOBAL_VALUE) === UNSET && (word(MODE) & EVALUATES_TABLES) === 0
  );
}

export function setGlobalUntilBacktracking(name: i32, value: i32): i32 {
  const global = findGlobal(name);
  if (global === 0 || word(global + GLOBAL_LASTING) === GIVEN_BACK) return DECLINED;
  setWord(global + GLOBAL_IS_ASSIGNED, TRUE);
  assign(global + GLOBAL_VALUE, value);
  return SUCCEEDED;
}

/** Puts a copy in its place, so that backtracking over an earlier b_setval/2 leaves its value. */
function detachFromTrail(name: i32, global: i32): void {
  const copy = newCompound(GLOBAL) - STRUCTURE;
  copyBytes(copy, global, word(HEAP_TOP) - copy);
  setWord(copy + GLOBAL_IS_ASSIGNED, FALSE);
  setWord(placeOfGlobal(name), copy + STRUCTURE);
  freezeHeap();
}

export function setGlobal(name: i32, value: i32, isCopied: bool): i32 {
  const global = findGlobal(name);
  if (global === 0 || word(global + GLOBAL_LASTING) === GIVEN_BACK) return DECLINED;
  const kept = hasRoom(0) ? lasting(value, isCopied) : 0;
  if (kept === 0) return NEEDS_ROOM;
  setWord(global + GLOBAL_VALUE, kept);
  setWord(global + GLOBAL_LASTING, kept);
  if (word(global + GLOBAL_IS_ASSIGNED) === TRUE) detachFromTrail(name, global);
  return SUCCEEDED;
}
