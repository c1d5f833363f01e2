/** The copy that copy_term/2 makes, and a lambda at each call. It shares every part that has no variable to rename. */
import { isAttributed } from '../machine/trail.ts';
import { noteLongWork } from '../memory/alarm.ts';
import { HEAP_BASE, HEAP_TOP, HEAP_WANTED } from '../memory/registers.ts';
import { seemsToCircle } from '../memory/table.ts';
import { entry, FOUND, push, sizeOf, truncate } from '../memory/vector.ts';
import { quotient, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { hasRoom, newCompound, take } from '../terms/building.ts';
import { argumentsOf, FUNCTOR_TAG, isImmediate, isVariable } from '../terms/cells.ts';
import { arityOf, principalOf } from '../terms/functors.ts';
import { unify } from '../terms/unify.ts';
import { findVariables, firstVariable, releaseFound } from '../terms/walk.ts';
import { DECLINED, FAILED, NEEDS_ROOM } from './ids.ts';
import { outcome } from './outcomes.ts';
import { copyInto } from './variables.ts';

/** What a shared variable holds meanwhile. No term is this cell. */
const SHARED: i32 = FUNCTOR_TAG;

// What has become of a term.
const UNCHANGED: i32 = 0;
const CHANGED: i32 = 1;
const TOO_HARD: i32 = 2;
const LACKS_ROOM: i32 = 3;

const DEEPEST: i32 = 200;
const COMPOUNDS_PER_LOOK: i32 = 64;
const LONG_RENAMING: i32 = 1 << 14;

/** Whatever lies above this is part of the copy. */
let start: i32 = 0;
let compounds: i32 = 0;
let stopsAtAttributes: bool = false;
/** Whether the term seems to be cyclic or much shared. From then on only ground parts are passed. */
let isTangled: bool = false;

function look(cell: i32): void {
  isTangled =
    compounds > (start - word(HEAP_BASE)) >> 2 ||
    seemsToCircle(cell, 0, quotient(compounds, COMPOUNDS_PER_LOOK));
}

/** For a variable that is unbound, renamed or shared. */
// @inline
function renameVariable(place: i32, variable: i32): i32 {
  setWord(place, variable);
  if (variable >= start) return CHANGED;
  if (word(variable) === SHARED) return UNCHANGED;
  if (stopsAtAttributes && isAttributed(variable)) return TOO_HARD;
  push(FOUND, variable);
  setWord(variable, place);
  setWord(place, place);
  return CHANGED;
}

/** Writes the copy of a term to an address. It loops on last arguments, so a list may have any length. */
function renameInto(target: i32, term: i32, depth: i32): i32 {
  let place = target;
  let cell = term;
  let result = UNCHANGED;
  // From this compound on nothing has changed so far, and its copy may prove needless.
  let unchanged: i32 = 0;
  let unchangedPlace: i32 = 0;
  while (true) {
    while (isVariable(cell) && word(cell) !== cell && word(cell) !== SHARED) cell = word(cell);
    if (isVariable(cell)) {
      const renaming = renameVariable(place, cell);
      if (renaming !== UNCHANGED) return renaming;
      break;
    }
    setWord(place, cell);
    if (isImmediate(cell)) break;
    if ((++compounds & (COMPOUNDS_PER_LOOK - 1)) === 0 && !isTangled) look(cell);
    if (depth > DEEPEST || isTangled) {
      if (firstVariable(cell) !== 0) return TOO_HARD;
      break;
    }
    const size = arityOf(principalOf(cell)) << 2;
    if (size === 0) break;
    if (!hasRoom(size + 4)) return LACKS_ROOM;
    if (unchanged === 0) {
      unchanged = cell;
      unchangedPlace = place;
    }
    const copy = newCompound(principalOf(cell));
    const distance = copy - cell;
    const last = argumentsOf(cell) + size - 4;
    setWord(place, copy);
    for (let at = argumentsOf(cell); at < last; at += 4) {
      setWord(at + distance, word(at));
      const renaming = isImmediate(word(at)) ? UNCHANGED : renameInto(at + distance, at, depth + 1);
      if (renaming > CHANGED) return renaming;
      if (renaming === CHANGED) unchanged = 0;
      result |= renaming;
    }
    place = last + distance;
    cell = last;
  }
  if (unchanged !== 0) {
    setWord(HEAP_TOP, word(unchangedPlace) & ~3);
    setWord(unchangedPlace, unchanged);
  }
  return result;
}

/** The variables in `FOUND` are marked as shared. It declines a term that is too hard. */
function renameOthers(term: i32, result: i32, keepsAttributes: bool): i32 {
  start = take(4);
  compounds = 0;
  isTangled = false;
  stopsAtAttributes = keepsAttributes;
  const renaming = renameInto(start, term, 0);
  releaseFound();
  if (compounds > LONG_RENAMING) noteLongWork();
  if (renaming <= CHANGED) return outcome(unify(result, start));
  setWord(HEAP_WANTED, 2 * (word(HEAP_TOP) - start + word(HEAP_WANTED)));
  setWord(HEAP_TOP, start);
  return renaming === LACKS_ROOM ? NEEDS_ROOM : DECLINED;
}

/** Gives the term plain new variables, but for those of `shared`. It fails if they lie far inside. */
export function rename(shared: i32, term: i32, result: i32): i32 {
  findVariables(shared);
  for (let at: i32 = 0; at < sizeOf(FOUND); at += 4) setWord(word(entry(FOUND, at)), SHARED);
  const status = renameOthers(term, result, false);
  return status === DECLINED ? FAILED : status;
}

/** copy_term/2, or else copy_term_nat/2. */
export function copySharingGround(term: i32, result: i32, keepsAttributes: bool): i32 {
  truncate(FOUND, 0);
  const status = renameOthers(term, result, keepsAttributes);
  return status === DECLINED ? copyInto(term, result, keepsAttributes) : status;
}
