/**
 * The variables of the clause that is being lowered. Each is bound to a marker: a cell like a cut
 * barrier, which no clause holds. A *chunk* is a stretch of code that no call or choice point
 * interrupts. A variable that occurs in one chunk lives in a register, and any other in the frame.
 */
import {
  append,
  entry,
  PENDING,
  pop,
  push,
  sizeOf,
  truncate,
  VARIABLES,
} from '../memory/vector.ts';
import { clearBytes, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { argumentsOf, deref, HANDLE_TAG, isImmediate, isVariable } from '../terms/cells.ts';
import { arityOf, principalOf } from '../terms/functors.ts';

export const OCCURRENCES: i32 = 0;
const CHUNK: i32 = 4;
/** The position in `GOALS` of the last goal that it occurs in. The head is at -1. */
export const LAST_USE: i32 = 8;
export const IS_PERMANENT: i32 = 12;
/** The operand that names it. */
export const HOME: i32 = 16;
/** Whether it has a value at the place that is being emitted. */
export const IS_SET: i32 = 20;
/** One more than the argument register that it is passed in, if it is. */
export const WISH: i32 = 24;
export const VARIABLE_SIZE: i32 = 32;

const MARKER: i32 = HANDLE_TAG | (1 << 31);
export const CLAUSE_BARRIER: i32 = MARKER;

// @inline
export function isMarker(cell: i32): bool {
  return (cell & (31 | (1 << 31))) === MARKER;
}

// @inline
export function markerAt(offset: i32): i32 {
  return offset | MARKER;
}

/** The address of a field, until the next variable is made. */
// @inline
export function field(marker: i32, name: i32): i32 {
  return entry(VARIABLES, (marker ^ MARKER) + name);
}

export function newVariable(): i32 {
  clearBytes(append(VARIABLES, VARIABLE_SIZE), VARIABLE_SIZE);
  return markerAt(sizeOf(VARIABLES) - VARIABLE_SIZE);
}

export function forgetVariables(): void {
  truncate(VARIABLES, 0);
  newVariable();
}

/** Starts a walk over the variables of a term, with `nextVariable`. */
export function walkVariables(term: i32): void {
  truncate(PENDING, 0);
  push(PENDING, term);
}

/** The marker of the next occurrence, or 0. */
export function nextVariable(): i32 {
  while (sizeOf(PENDING) > 0) {
    const term = deref(pop(PENDING));
    if (isVariable(term)) setWord(term, newVariable());
    if (isMarker(deref(term))) return deref(term);
    if (isImmediate(term)) continue;
    for (let i = arityOf(principalOf(term)) - 1; i >= 0; i--)
      push(PENDING, word(argumentsOf(term) + (i << 2)));
  }
  return 0;
}

export function noteOccurrences(term: i32, chunk: i32, position: i32): void {
  walkVariables(term);
  for (let marker = nextVariable(); marker !== 0; marker = nextVariable()) {
    const count = word(field(marker, OCCURRENCES));
    if (count === 0) setWord(field(marker, CHUNK), chunk);
    else if (word(field(marker, CHUNK)) !== chunk) setWord(field(marker, IS_PERMANENT), 1);
    setWord(field(marker, OCCURRENCES), count + 1);
    setWord(field(marker, LAST_USE), position);
  }
}
