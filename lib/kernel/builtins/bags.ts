/**
 * The solutions of findall/3, kept off the heap while it backtracks. A bag holds a whole list, with
 * pointers that count from its first cell. The bags of nested calls form a stack.
 */
import { admitStacks } from '../host.ts';
import { CHOICE_SIZE } from '../machine/layout.ts';
import { largerSize, stacksInUse } from '../machine/stacks.ts';
import { raiseTrailFloor } from '../machine/trail.ts';
import { reallocate } from '../memory/allocator.ts';
import {
  BAG_BASE,
  BAG_CAPACITY,
  BAG_SIZE,
  BAG_START,
  CHOICE,
  CONTROL_BASE,
  HEAP_TOP,
} from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { hasRoom, take } from '../terms/building.ts';
import { isImmediate, LIST } from '../terms/cells.ts';
import { copyHasAttributes, copyTerm, moveCells, moved, NO_ROOM } from '../terms/copy.ts';
import { unify } from '../terms/unify.ts';
import { NEEDS_ROOM, SUCCEEDED } from './ids.ts';
import { answer, outcome } from './outcomes.ts';

const BAG_OUTER: i32 = 0;
/** The offset of the choice point that will close it. */
const BAG_CHOICE: i32 = 4;
/** Where the tail of its last list cell is. */
const BAG_TAIL: i32 = 8;
const BAG_HAS_ATTRIBUTES: i32 = 12;
const BAG_CELLS: i32 = 16;

function extend(bytes: i32): i32 {
  const size = word(BAG_SIZE);
  if (size + bytes > word(BAG_CAPACITY)) {
    admitStacks(stacksInUse());
    const capacity = largerSize(size + bytes + 256);
    setWord(BAG_BASE, reallocate(word(BAG_BASE), word(BAG_CAPACITY), size, capacity));
    setWord(BAG_CAPACITY, capacity);
  }
  setWord(BAG_SIZE, size + bytes);
  return word(BAG_BASE) + size;
}

// @inline
function innermost(): i32 {
  return word(BAG_BASE) + word(BAG_START);
}

function dropBag(): void {
  setWord(BAG_SIZE, word(BAG_START));
  setWord(BAG_START, word(innermost() + BAG_OUTER));
}

/** For when a ball has passed the calls that would have closed them. */
export function dropBagsAbove(offset: i32): void {
  while (word(BAG_START) >= 0 && word(innermost() + BAG_CHOICE) > offset) dropBag();
}

export function openBag(): i32 {
  const bag = extend(BAG_CELLS);
  setWord(bag + BAG_OUTER, word(BAG_START));
  setWord(bag + BAG_CHOICE, word(CHOICE) - word(CONTROL_BASE));
  setWord(bag + BAG_HAS_ATTRIBUTES, 0);
  setWord(BAG_START, bag - word(BAG_BASE));
  return SUCCEEDED;
}

export function addToBag(term: i32): i32 {
  const copy = isImmediate(term) ? word(HEAP_TOP) : copyTerm(term, true);
  if (copy === NO_ROOM) return NEEDS_ROOM;
  const size = word(HEAP_TOP) - copy;
  const cell = extend(8 + size);
  const bag = innermost();
  const offset = cell - bag - BAG_CELLS;
  setWord(cell, size === 0 ? term : moved(word(copy), offset + 8 - copy));
  setWord(cell + 4, offset + 8 + size + LIST);
  moveCells(cell + 8, copy, size, offset + 8 - copy);
  setWord(bag + BAG_TAIL, offset + 4);
  if (size > 0 && copyHasAttributes()) setWord(bag + BAG_HAS_ATTRIBUTES, 1);
  return SUCCEEDED;
}

export function closeBag(result: i32, tail: i32): i32 {
  dropBagsAbove(word(CHOICE) - word(CONTROL_BASE) + CHOICE_SIZE);
  const bag = innermost();
  const size = word(BAG_SIZE) - word(BAG_START) - BAG_CELLS;
  if (!hasRoom(size)) return NEEDS_ROOM;
  dropBag();
  if (size === 0) return outcome(unify(result, tail));
  const list = take(size);
  moveCells(list, bag + BAG_CELLS, size, list);
  setWord(list + word(bag + BAG_TAIL), tail);
  if (word(bag + BAG_HAS_ATTRIBUTES) !== 0) raiseTrailFloor(word(HEAP_TOP));
  return answer(result, list + LIST);
}
