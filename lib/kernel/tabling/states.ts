/** The terms of a suspended goal, kept off the heap as one run of cells. */
import { reserveHeap } from '../machine/stacks.ts';
import { raiseTrailFloor } from '../machine/trail.ts';
import { allocate, free } from '../memory/allocator.ts';
import { ARGUMENTS, HEAP_TOP, HEAP_WANTED, SCANNED } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { take } from '../terms/building.ts';
import { copyHasAttributes, copyTerm, moveCells, NO_ROOM } from '../terms/copy.ts';

const STATE_SIZE: i32 = 0;
const STATE_HAS_ATTRIBUTES: i32 = 4;
const STATE_CELLS: i32 = 8;

/** Of the term in the first argument register. */
export function keepState(): i32 {
  let copy = copyTerm(word(ARGUMENTS), true);
  while (copy === NO_ROOM) {
    reserveHeap(word(HEAP_WANTED));
    copy = copyTerm(word(ARGUMENTS), true);
  }
  const size = word(HEAP_TOP) - copy;
  const state = allocate(STATE_CELLS + size, SCANNED);
  setWord(state + STATE_SIZE, size);
  setWord(state + STATE_HAS_ATTRIBUTES, copyHasAttributes() ? 1 : 0);
  moveCells(state + STATE_CELLS, copy, size, -copy);
  return state;
}

/** Gives the cell of a new copy. */
export function restoreState(state: i32): i32 {
  const size = word(state + STATE_SIZE);
  reserveHeap(size);
  const copy = take(size);
  moveCells(copy, state + STATE_CELLS, size, copy);
  if (word(state + STATE_HAS_ATTRIBUTES) !== 0) raiseTrailFloor(word(HEAP_TOP));
  return word(copy);
}

export function freeState(state: i32): void {
  free(state, STATE_CELLS + word(state + STATE_SIZE));
}
