/** Pushing and popping choice points, and the frames that belong to no clause. */
import {
  ARGUMENTS,
  BOUNDARY,
  CHECKS_OCCURRENCE,
  CHOICE,
  CONTROL_BASE,
  CUT_TO,
  FRAME,
  FROZEN,
  HEAP_TOP,
  LOW_WATER,
  MODE,
  RETURN,
  SITE,
  TRAIL_FLOOR,
  TRAIL_TOP,
} from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { barrier, offsetOfBarrier, small, ZERO } from '../terms/cells.ts';
import { HOST_RETURN_STUB, RESTORE_STUB } from './instructions.ts';
import {
  ACTIVE_HANDLER,
  CHOICE_ALTERNATIVE,
  CHOICE_FRAME,
  CHOICE_HEAP,
  CHOICE_RETURN,
  CHOICE_SAVED,
  CHOICE_SIZE,
  CHOICE_SOURCE,
  CHOICE_TOP,
  CHOICE_TRAIL,
  FRAME_PARENT,
  FRAME_RETURN,
  STOPPED_BARRIER,
  STOPPED_REGISTERS,
  STOPPED_RESUME,
  STOPPED_SAVED,
  STOPPED_SITE,
  SUSPENDED_HANDLER,
  SUSPENSION,
} from './layout.ts';
import { frameTop, growControl } from './stacks.ts';
import { pushTrail, setChoice, undoTo } from './trail.ts';

/** Whether frames down to `top` would leave room for one more choice point. */
// @inline
export function hasControlRoom(top: i32): bool {
  return top >= word(CHOICE) + 2 * CHOICE_SIZE;
}

/** There must be room. `top` is where the first `saved` bytes of the arguments go. */
// @inline
export function writeChoice(
  alternative: i32,
  frame: i32,
  next: i32,
  heap: i32,
  top: i32,
  saved: i32,
): i32 {
  const choice = word(CHOICE) + CHOICE_SIZE;
  setWord(choice + CHOICE_ALTERNATIVE, alternative);
  setWord(choice + CHOICE_FRAME, frame);
  setWord(choice + CHOICE_RETURN, next);
  setWord(choice + CHOICE_HEAP, heap);
  setWord(choice + CHOICE_TRAIL, word(TRAIL_TOP));
  setWord(choice + CHOICE_TOP, top);
  setWord(choice + CHOICE_SAVED, saved);
  for (let at: i32 = 0; at < saved; at += 4) setWord(top + at, word(ARGUMENTS + at));
  setWord(CHOICE, choice);
  if (heap > word(BOUNDARY)) setWord(BOUNDARY, heap);
  return choice;
}

export function pushChoice(alternative: i32, saved: i32): i32 {
  if (!hasControlRoom(frameTop(word(FRAME)) - saved)) growControl(saved);
  const frame = word(FRAME);
  const choice = writeChoice(
    alternative,
    frame,
    word(RETURN),
    word(HEAP_TOP),
    frameTop(frame) - saved,
    saved,
  );
  setWord(choice + CHOICE_SOURCE, 0);
  return choice;
}

// @inline
export function restoreArguments(choice: i32): void {
  const top = word(choice + CHOICE_TOP);
  const saved = word(choice + CHOICE_SAVED);
  for (let at: i32 = 0; at < saved; at += 4) setWord(ARGUMENTS + at, word(top + at));
}

function lowerTrailFloor(heap: i32): i32 {
  const kept = heap > word(FROZEN) ? heap : word(FROZEN);
  if ((word(MODE) & CHECKS_OCCURRENCE) === 0) setWord(TRAIL_FLOOR, kept);
  setWord(BOUNDARY, word(TRAIL_FLOOR));
  return kept;
}

/** Undoes all since the newest choice point, which stays. It gives the top of the heap. */
// @inline
export function undoChoice(choice: i32): i32 {
  const heap = word(choice + CHOICE_HEAP);
  undoTo(word(choice + CHOICE_TRAIL));
  setWord(FRAME, word(choice + CHOICE_FRAME));
  setWord(RETURN, word(choice + CHOICE_RETURN));
  if (heap < word(LOW_WATER)) setWord(LOW_WATER, heap);
  return heap < word(TRAIL_FLOOR) ? lowerTrailFloor(heap) : heap;
}

// @inline
export function popChoice(): void {
  setChoice(word(CHOICE) - CHOICE_SIZE);
}

/** Undoes all since a choice point, and makes it the newest. */
export function backtrackTo(offset: i32): void {
  setChoice(word(CONTROL_BASE) + offset);
  setWord(HEAP_TOP, undoChoice(word(CHOICE)));
}

export function cutTo(offset: i32): void {
  setChoice(word(CONTROL_BASE) + offset);
}

/** Makes a handler pass balls on, until backtracking enters its goal again. */
export function suspendHandler(offset: i32): void {
  pushTrail(offset | SUSPENSION);
  setWord(word(CONTROL_BASE) + offset + CHOICE_SOURCE, SUSPENDED_HANDLER);
}

/** The offset of the choice point that would receive a ball, or 0 if that is not above `floor`. */
export function newestHandler(floor: i32): i32 {
  const base = word(CONTROL_BASE);
  for (let choice = word(CHOICE); choice > base + floor; choice -= CHOICE_SIZE)
    if (word(choice + CHOICE_SOURCE) === ACTIVE_HANDLER) return choice - base;
  return 0;
}

// @inline
export function parentOf(frame: i32): i32 {
  return frame + ((word(frame + FRAME_PARENT) >> 3) << 2);
}

// @inline
export function writeFrame(frame: i32, parent: i32): void {
  setWord(frame + FRAME_PARENT, small((parent - frame) >> 2));
  setWord(frame + FRAME_RETURN, word(RETURN));
  setWord(FRAME, frame);
}

/** Pushes a frame that goes on at `next`. The caller fills in its slots. */
export function pushFrame(size: i32, next: i32): i32 {
  if (!hasControlRoom(frameTop(word(FRAME)) - size)) growControl(size);
  const frame = frameTop(word(FRAME)) - size;
  writeFrame(frame, word(FRAME));
  setWord(RETURN, next);
  return frame;
}

// @inline
export function popFrame(frame: i32): i32 {
  const parent = parentOf(frame);
  setWord(RETURN, word(frame + FRAME_RETURN));
  setWord(FRAME, parent);
  return parent;
}

/** Gives the address of its registers. */
export function pushStopped(saved: i32, stub: i32, resume: i32): i32 {
  const frame = pushFrame(STOPPED_REGISTERS + saved, stub);
  setWord(frame + STOPPED_SAVED, small(saved));
  setWord(frame + STOPPED_RESUME, resume);
  setWord(frame + STOPPED_SITE, word(SITE));
  setWord(frame + STOPPED_BARRIER, barrier(word(CUT_TO) - word(CONTROL_BASE)));
  return frame + STOPPED_REGISTERS;
}

/** Keeps the registers of the mask, among the first `count`, for when the code goes on at `resume`. */
export function stop(resume: i32, count: i32, mask: i32): void {
  const registers = pushStopped(count << 2, RESTORE_STUB, resume);
  for (let i: i32 = 0; i < count; i++)
    setWord(registers + (i << 2), ((mask >> i) & 1) === 0 ? ZERO : word(ARGUMENTS + (i << 2)));
}

/** Gives the address to go on at. */
export function restoreStopped(): i32 {
  const frame = word(FRAME);
  const saved = word(frame + STOPPED_SAVED) >> 3;
  for (let at: i32 = 0; at < saved; at += 4)
    setWord(ARGUMENTS + at, word(frame + STOPPED_REGISTERS + at));
  setWord(SITE, word(frame + STOPPED_SITE));
  setWord(CUT_TO, word(CONTROL_BASE) + offsetOfBarrier(word(frame + STOPPED_BARRIER)));
  popFrame(frame);
  return word(frame + STOPPED_RESUME);
}

export function pushHostFrame(handle: i32): void {
  setWord(pushStopped(4, HOST_RETURN_STUB, HOST_RETURN_STUB), handle);
}
