/** The copy that a lambda makes at each call. It shares every part that has no variable to rename. */
import { HEAP_TOP, HEAP_WANTED } from '../memory/registers.ts';
import { entry, FOUND, push, sizeOf } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { hasRoom, newCompound, newVariable } from '../terms/building.ts';
import { argumentsOf, FUNCTOR_TAG, isImmediate, isVariable } from '../terms/cells.ts';
import { arityOf, principalOf } from '../terms/functors.ts';
import { findVariables, firstVariable, releaseFound } from '../terms/walk.ts';
import { FAILED, NEEDS_ROOM } from './ids.ts';
import { answer } from './outcomes.ts';

/** What a shared variable holds meanwhile. No term is this cell. */
const SHARED: i32 = FUNCTOR_TAG;
// In place of a copy.
const TOO_LARGE: i32 = 0;
const NO_ROOM: i32 = 4;
const DEEPEST: i32 = 100;
const MOST_COMPOUNDS: i32 = 1000;

/** Whatever lies above this is part of the copy. */
let start: i32 = 0;
let compounds: i32 = 0;

function renamed(term: i32, depth: i32): i32 {
  let cell = term;
  while (isVariable(cell)) {
    const next = word(cell);
    if (next === SHARED || cell >= start) return cell;
    if (next === cell) {
      if (!hasRoom(4)) return NO_ROOM;
      push(FOUND, cell);
      setWord(cell, newVariable());
    }
    cell = word(cell);
  }
  if (isImmediate(cell)) return cell;
  if (depth > DEEPEST || ++compounds > MOST_COMPOUNDS)
    return firstVariable(cell) === 0 ? cell : TOO_LARGE;
  const size = arityOf(principalOf(cell)) << 2;
  if (!hasRoom(size + 4)) return NO_ROOM;
  const copy = newCompound(principalOf(cell));
  let isChanged = false;
  for (let at: i32 = 0; at < size; at += 4) {
    const part = renamed(argumentsOf(cell) + at, depth + 1);
    if (part === TOO_LARGE || part === NO_ROOM) return part;
    if (!isImmediate(part) && part >= start) isChanged = true;
    setWord(argumentsOf(copy) + at, part);
  }
  if (isChanged) return copy;
  setWord(HEAP_TOP, copy & ~3);
  return cell;
}

/** Gives the term plain new variables, but for those of `shared`. It fails if they lie far inside. */
export function rename(shared: i32, term: i32, result: i32): i32 {
  findVariables(shared);
  for (let at: i32 = 0; at < sizeOf(FOUND); at += 4) setWord(word(entry(FOUND, at)), SHARED);
  start = word(HEAP_TOP);
  compounds = 0;
  const copy = renamed(term, 0);
  releaseFound();
  if (copy !== TOO_LARGE && copy !== NO_ROOM) return answer(result, copy);
  setWord(HEAP_WANTED, 2 * (word(HEAP_TOP) - start + word(HEAP_WANTED)));
  setWord(HEAP_TOP, start);
  return copy === NO_ROOM ? NEEDS_ROOM : FAILED;
}
