/** A suspended goal, kept off the heap as one run of cells: a list of its outputs, its own answer, and its frames. */
import { capturedFrames, captureFrames } from '../machine/capturing.ts';
import { COLLECT_STUB } from '../machine/instructions.ts';
import { NO_DELIMITER, OPAQUE_PLACE, STOPPED_REGISTERS } from '../machine/layout.ts';
import { pushContinuation } from '../machine/resuming.ts';
import { reserveHeap } from '../machine/stacks.ts';
import { raiseTrailFloor } from '../machine/trail.ts';
import { allocate, free } from '../memory/allocator.ts';
import { ARGUMENTS, HEAP_TOP, HEAP_WANTED, SCANNED } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { cons, take } from '../terms/building.ts';
import { headOf, tailOf, ZERO } from '../terms/cells.ts';
import { copyHasAttributes, copyTerm, moveCells, NO_ROOM } from '../terms/copy.ts';
import { pushCollector } from './answers.ts';
import { STATE_CELLS, STATE_HAS_ATTRIBUTES, STATE_SIZE, STATE_TARGET } from './layout.ts';

/** For a call whose outputs are in the first argument register. It gives 0 if the frames cannot be captured. */
export function suspendGoal(): i32 {
  const collector = captureFrames(COLLECT_STUB);
  if (collector === NO_DELIMITER || collector === OPAQUE_PLACE) return 0;
  const registers = collector + STOPPED_REGISTERS;
  setWord(ARGUMENTS, cons(word(ARGUMENTS), cons(word(registers), capturedFrames())));
  let copy = copyTerm(word(ARGUMENTS), true);
  while (copy === NO_ROOM) {
    reserveHeap(word(HEAP_WANTED));
    copy = copyTerm(word(ARGUMENTS), true);
  }
  const size = word(HEAP_TOP) - copy;
  const state = allocate(STATE_CELLS + size, SCANNED);
  setWord(state + STATE_SIZE, size);
  setWord(state + STATE_HAS_ATTRIBUTES, copyHasAttributes() ? 1 : 0);
  setWord(state + STATE_TARGET, word(registers + 4) - ZERO);
  moveCells(state + STATE_CELLS, copy, size, -copy);
  return state;
}

/** Pushes the frames of a new copy, whose outputs go to the first argument register. Its cuts go to the barrier. */
export function resumeGoal(state: i32, cut: i32): void {
  const size = word(state + STATE_SIZE);
  reserveHeap(size);
  const copy = take(size);
  moveCells(copy, state + STATE_CELLS, size, copy);
  if (word(state + STATE_HAS_ATTRIBUTES) !== 0) raiseTrailFloor(word(HEAP_TOP));
  const rest = tailOf(word(copy));
  pushCollector(word(state + STATE_TARGET), headOf(rest));
  pushContinuation(tailOf(rest), cut);
  setWord(ARGUMENTS, headOf(word(copy)));
}

export function freeState(state: i32): void {
  free(state, STATE_CELLS + word(state + STATE_SIZE));
}
