/** Copying terms to the top of the heap. A copy is one run of cells, so it can be moved as it is. */
import { noteLongWork } from '../memory/alarm.ts';
import { isAttributed, raiseTrailFloor } from '../machine/trail.ts';
import { HEAP_BASE, HEAP_END, HEAP_TOP, HEAP_WANTED, MET_SHARING } from '../memory/registers.ts';
import { clearTable, seemsToCircle, valueFor } from '../memory/table.ts';
import { entry, FOUND, push, sizeOf, truncate } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { deref, isImmediate, isList, isStructure, isVariable, STRUCTURE } from './cells.ts';
import { arityOf } from './functors.ts';
import { ATTRIBUTED } from './names.ts';

/** The copy does not fit, and `HEAP_WANTED` says how much room to try with. */
export const NO_ROOM: i32 = 0;
const MAY_SHARE: i32 = 1;
const COPIED: i32 = 2;
/** A tree larger than this, or than the heap, may be a graph with much sharing, or a cycle. */
const LARGEST_TREE: i32 = 1 << 23;
const BYTES_PER_LOOK: i32 = 1024;
const LARGE_COPY: i32 = 1 << 17;

let metAttributes: bool = false;

/**
 * Breadth first, with the copy as its own queue. Each variable is bound to its copy meanwhile. With
 * `keepsAttributes`, so is the functor of each structure, which keeps those shared for setarg/3.
 */
function copyFrom(start: i32, keepsAttributes: bool, keepsSharing: bool): i32 {
  const used = start - word(HEAP_BASE);
  const treeEnd = start + 4096 + (used < LARGEST_TREE ? used : LARGEST_TREE);
  const end = keepsSharing || word(HEAP_END) < treeEnd ? word(HEAP_END) : treeEnd;
  let top = start + 4;
  let looks: i32 = 0;
  let nextLook = keepsSharing || end - start < BYTES_PER_LOOK ? end : start + BYTES_PER_LOOK;
  for (let at = start; at < top; at += 4) {
    let cell = word(at);
    if (isImmediate(cell) || cell === at) continue;
    cell = deref(cell);
    if (isImmediate(cell) || (isVariable(cell) && cell >= start)) {
      setWord(at, cell);
      continue;
    }
    let from = cell & ~3;
    let size: i32 = 12;
    if (isVariable(cell)) {
      push(FOUND, cell);
      if (!keepsAttributes || !isAttributed(cell)) {
        setWord(at, at);
        setWord(cell, at);
        continue;
      }
      metAttributes = true;
      // Constraint solvers share mutable terms between the attributes of several variables.
      if (!keepsSharing) return MAY_SHARE;
      if (top + size > end) return NO_ROOM;
      setWord(top, ATTRIBUTED);
      setWord(top + 4, top + 4);
      setWord(top + 8, word(cell + 4));
      setWord(cell, top + 4);
      setWord(at, top + 4);
      top += size;
      continue;
    }
    if (keepsSharing) {
      const known = valueFor(cell, 0);
      if (word(known) !== 0) {
        setWord(MET_SHARING, 1);
        setWord(at, word(known));
        continue;
      }
      setWord(known, top + (cell & 3));
    } else if (isStructure(cell) && !isImmediate(word(from))) {
      setWord(at, word(from));
      continue;
    }
    size = isList(cell) ? 8 : 4 + (arityOf(word(cell - STRUCTURE)) << 2);
    if (size > nextLook - top) {
      if (size > end - top) {
        setWord(HEAP_WANTED, 2 * (top - start) + size);
        return end === word(HEAP_END) ? NO_ROOM : MAY_SHARE;
      }
      if (seemsToCircle(cell, 0, ++looks)) return MAY_SHARE;
      nextLook = end - top > BYTES_PER_LOOK ? top + BYTES_PER_LOOK : end;
    }
    setWord(at, top + (cell & 3));
    for (const last = top + size; top < last; top += 4) {
      setWord(top, word(from));
      from += 4;
    }
    if (keepsAttributes && !keepsSharing && isStructure(cell)) {
      push(FOUND, cell);
      setWord(cell - STRUCTURE, word(at));
    }
  }
  setWord(HEAP_TOP, top);
  return COPIED;
}

function attempt(term: i32, keepsAttributes: bool, keepsSharing: bool): i32 {
  const start = word(HEAP_TOP);
  truncate(FOUND, 0);
  setWord(start, term);
  setWord(HEAP_WANTED, 2 * (word(HEAP_END) - start) + 4096);
  const outcome = copyFrom(start, keepsAttributes, keepsSharing);
  for (let at: i32 = 0; at < sizeOf(FOUND); at += 4) {
    const cell = word(entry(FOUND, at));
    setWord(cell & ~3, isVariable(cell) ? cell : word(word(cell - STRUCTURE) - STRUCTURE));
  }
  return outcome;
}

/** Gives the address of a cell that holds the copy, and that the copy follows; or else `NO_ROOM`. */
export function copyTerm(term: i32, keepsAttributes: bool): i32 {
  const start = word(HEAP_TOP);
  metAttributes = false;
  setWord(MET_SHARING, 0);
  let outcome = attempt(term, keepsAttributes, false);
  if (outcome === MAY_SHARE) {
    clearTable();
    outcome = attempt(term, keepsAttributes, true);
    clearTable();
  }
  if (outcome === NO_ROOM) return NO_ROOM;
  if (word(HEAP_TOP) - start > LARGE_COPY) noteLongWork();
  if (metAttributes) raiseTrailFloor(word(HEAP_TOP));
  return start;
}

export function copyHasAttributes(): bool {
  return metAttributes;
}

// @inline
export function moved(cell: i32, distance: i32): i32 {
  return isImmediate(cell) ? cell : cell + distance;
}

/** Copies a run of cells, and adds `distance` to the pointers among them. */
export function moveCells(to: i32, from: i32, size: i32, distance: i32): void {
  for (let at: i32 = 0; at < size; at += 4) setWord(to + at, moved(word(from + at), distance));
}
