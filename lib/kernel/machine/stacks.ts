/** A machine's stacks start small, and move when they grow. */
import { admitStacks } from '../host.ts';
import { allocate, free, reallocate } from '../memory/allocator.ts';
import {
  ALARM,
  ARGUMENTS,
  BAG_BASE,
  BAG_CAPACITY,
  BAG_SIZE,
  BAG_START,
  BOUNDARY,
  CHANGED_FROM,
  CHANGED_TO,
  CHOICE,
  COLLECT_AT,
  CONTROL_BASE,
  CONTROL_END,
  CUT_TO,
  FRAME,
  FROZEN,
  GLOBALS,
  HEAP_BASE,
  HEAP_END,
  HEAP_MARGIN,
  HEAP_TOP,
  HIGHEST,
  LOW_WATER,
  MACHINE,
  MACHINE_SIZE,
  OPAQUE,
  REGISTERS_END,
  RETURN,
  TRAIL_BASE,
  TRAIL_END,
  TRAIL_FLOOR,
  TRAIL_TOP,
  WAKE_FROM,
} from '../memory/registers.ts';
import { clearBytes, copyBytes, setWord, toDouble, word } from '../primitives.ts';
import type { f64, i32 } from '../primitives.ts';
import { BARRIER_BITS, BARRIER_SHIFT, isImmediate, ZERO } from '../terms/cells.ts';
import { NIL } from '../terms/names.ts';
import { FAIL_STUB, HOST_RETRY_STUB } from './instructions.ts';
import {
  CHOICE_ALTERNATIVE,
  CHOICE_FRAME,
  CHOICE_HEAP,
  CHOICE_NEXT,
  CHOICE_RETURN,
  CHOICE_SIZE,
  CHOICE_TOP,
  CHOICE_TRAIL,
  FRAME_PARENT,
  FRAME_RETURN,
} from './layout.ts';

const FIRST_HEAP: i32 = 4096;
const FIRST_CONTROL: i32 = 2048;
const FIRST_TRAIL: i32 = 256;
const LARGEST_SPARE: i32 = 1 << 17;
/** A quarter more than this would not fit in a word. */
const LARGEST_GROWN: i32 = 3 << 29;

/** The block of a machine that has ended, whose stacks the next one takes over; or 0. */
let spare: i32 = 0;

// @inline
function shift(address: i32, distance: i32): void {
  setWord(address, word(address) + distance);
}

/** Empties the running machine. */
export function resetStacks(): void {
  const heap = word(HEAP_BASE);
  const choice = word(CONTROL_BASE);
  const frame = word(CONTROL_END) - 8;
  // Binding a variable looks at the cell before it.
  setWord(heap, ZERO);
  setWord(HEAP_TOP, heap + 4);
  setWord(COLLECT_AT, word(HEAP_END));
  setWord(ALARM, word(HEAP_END));
  setWord(BOUNDARY, heap);
  setWord(TRAIL_FLOOR, heap);
  setWord(FROZEN, heap);
  setWord(LOW_WATER, HIGHEST);
  setWord(CHANGED_FROM, HIGHEST);
  setWord(CHANGED_TO, 0);
  setWord(TRAIL_TOP, word(TRAIL_BASE));
  setWord(WAKE_FROM, 0);
  setWord(GLOBALS, NIL);
  setWord(BAG_SIZE, 0);
  setWord(BAG_START, -1);
  setWord(frame + FRAME_PARENT, ZERO);
  setWord(frame + FRAME_RETURN, 0);
  setWord(FRAME, frame);
  setWord(RETURN, FAIL_STUB);
  setWord(choice + CHOICE_ALTERNATIVE, HOST_RETRY_STUB);
  setWord(choice + CHOICE_NEXT, ZERO);
  setWord(choice + CHOICE_FRAME, frame);
  setWord(choice + CHOICE_RETURN, FAIL_STUB);
  setWord(choice + CHOICE_TOP, frame);
  setWord(choice + CHOICE_HEAP, heap + 4);
  setWord(choice + CHOICE_TRAIL, word(TRAIL_BASE));
  setWord(CHOICE, choice);
}

function takeSpare(): i32 {
  const saved = spare;
  const at = saved - MACHINE;
  spare = 0;
  setWord(HEAP_BASE, word(at + HEAP_BASE));
  setWord(HEAP_END, word(at + HEAP_END));
  setWord(TRAIL_BASE, word(at + TRAIL_BASE));
  setWord(TRAIL_END, word(at + TRAIL_END));
  setWord(CONTROL_BASE, word(at + CONTROL_BASE));
  setWord(CONTROL_END, word(at + CONTROL_END));
  resetStacks();
  return saved;
}

/** The room that a machine's stacks take, used or not. `machine` is where its registers are. */
export function stacksSize(machine: i32): i32 {
  const at = machine - MACHINE;
  const heap = word(at + HEAP_END) + HEAP_MARGIN - word(at + HEAP_BASE);
  const trail = word(at + TRAIL_END) - word(at + TRAIL_BASE);
  return heap + trail + word(at + CONTROL_END) - word(at + CONTROL_BASE) + word(at + BAG_CAPACITY);
}

/** Makes a machine in place of the running one, and gives the block that it is to be saved in. */
export function makeStacks(): i32 {
  clearBytes(MACHINE, MACHINE_SIZE);
  if (spare !== 0) return takeSpare();
  setWord(HEAP_BASE, allocate(FIRST_HEAP, OPAQUE));
  setWord(HEAP_END, word(HEAP_BASE) + FIRST_HEAP - HEAP_MARGIN);
  setWord(TRAIL_BASE, allocate(FIRST_TRAIL, OPAQUE));
  setWord(TRAIL_END, word(TRAIL_BASE) + FIRST_TRAIL);
  setWord(CONTROL_BASE, allocate(FIRST_CONTROL, OPAQUE));
  setWord(CONTROL_END, word(CONTROL_BASE) + FIRST_CONTROL);
  resetStacks();
  return allocate(MACHINE_SIZE, OPAQUE);
}

/** A loop is quicker than a call of the host's own copy. */
export function copyRegisters(to: i32, from: i32): void {
  for (let at: i32 = 0; at < MACHINE_SIZE; at += 4) setWord(to + at, word(from + at));
}

export function freeStacks(saved: i32): void {
  const at = saved - MACHINE;
  free(word(at + BAG_BASE), word(at + BAG_CAPACITY));
  if (spare === 0 && stacksSize(saved) <= LARGEST_SPARE) {
    spare = saved;
    return;
  }
  free(word(at + HEAP_BASE), word(at + HEAP_END) + HEAP_MARGIN - word(at + HEAP_BASE));
  free(word(at + TRAIL_BASE), word(at + TRAIL_END) - word(at + TRAIL_BASE));
  free(word(at + CONTROL_BASE), word(at + CONTROL_END) - word(at + CONTROL_BASE));
  free(saved, MACHINE_SIZE);
}

/** The lowest address of the frames that are in use. */
// @inline
export function frameTop(frame: i32): i32 {
  const kept = word(word(CHOICE) + CHOICE_TOP);
  return frame < kept ? frame : kept;
}

export function controlInUse(): i32 {
  return word(CHOICE) - word(CONTROL_BASE) + word(CONTROL_END) - frameTop(word(FRAME));
}

export function stacksInUse(): f64 {
  const terms = word(HEAP_TOP) - word(HEAP_BASE) + word(TRAIL_TOP) - word(TRAIL_BASE);
  return toDouble(terms) + toDouble(controlInUse() + word(BAG_SIZE));
}

/** Growth slows as a stack gets large, so that the limit is seen in time. */
export function largerSize(size: i32): i32 {
  if (size < 0 || size > LARGEST_GROWN) return HIGHEST;
  return (size + (size < 1 << 26 ? size : size >> 2)) & ~7;
}

/** Adds `distance` to each word that points into the range. Junk that seems to does no harm. */
function relocate(from: i32, to: i32, low: i32, high: i32, distance: i32): void {
  for (let at = from; at < to; at += 4) {
    const cell = word(at);
    if (!isImmediate(cell) && cell >= low && cell < high) setWord(at, cell + distance);
  }
}

/** Gives the heap another size. Cells that the caller holds are then off by the result. */
export function resizeHeap(size: i32): i32 {
  const old = word(HEAP_BASE);
  const used = word(HEAP_TOP) - old;
  const base = reallocate(old, word(HEAP_END) + HEAP_MARGIN - old, used, size);
  const distance = base - old;
  setWord(HEAP_END, base + size - HEAP_MARGIN);
  if (distance === 0) return 0;
  const end = old + used + 4;
  relocate(base, base + used, old, end, distance);
  relocate(frameTop(word(FRAME)), word(CONTROL_END), old, end, distance);
  relocate(ARGUMENTS, REGISTERS_END, old, end, distance);
  relocate(GLOBALS, GLOBALS + 4, old, end, distance);
  relocate(BOUNDARY, LOW_WATER + 4, old, end, distance);
  for (let at = word(TRAIL_TOP) - 4; at >= word(TRAIL_BASE); at -= 4) {
    const tag = word(at) & 3;
    if (tag <= 1) shift(at, distance);
    if (tag === 1) relocate(at - 4, at, old, end, distance);
    if (tag === 1) at -= 4;
  }
  for (let choice = word(CONTROL_BASE); choice <= word(CHOICE); choice += CHOICE_SIZE)
    shift(choice + CHOICE_HEAP, distance);
  shift(HEAP_BASE, distance);
  shift(HEAP_TOP, distance);
  shift(COLLECT_AT, distance);
  if (word(ALARM) !== 0) shift(ALARM, distance);
  return distance;
}

/** Makes room for this much more on the heap, without collecting. It may move, by the result. */
export function reserveHeap(bytes: i32): i32 {
  if (bytes <= word(HEAP_END) - word(HEAP_TOP)) return 0;
  admitStacks(toDouble(bytes));
  const needed = word(HEAP_TOP) - word(HEAP_BASE) + bytes + HEAP_MARGIN;
  return resizeHeap(largerSize(needed));
}

export function growTrail(): void {
  const old = word(TRAIL_BASE);
  const size = word(TRAIL_END) - old;
  admitStacks(stacksInUse());
  const base = reallocate(old, size, word(TRAIL_TOP) - old, largerSize(size));
  for (let choice = word(CONTROL_BASE); choice <= word(CHOICE); choice += CHOICE_SIZE)
    shift(choice + CHOICE_TRAIL, base - old);
  if (word(WAKE_FROM) !== 0) shift(WAKE_FROM, base - old);
  shift(TRAIL_TOP, base - old);
  setWord(TRAIL_BASE, base);
  setWord(TRAIL_END, base + largerSize(size));
}

export function resizeControl(size: i32): void {
  const old = word(CONTROL_BASE);
  const oldEnd = word(CONTROL_END);
  const top = frameTop(word(FRAME));
  const base = allocate(size, OPAQUE);
  const distance = base + size - oldEnd;
  copyBytes(base, old, word(CHOICE) + CHOICE_SIZE - old);
  copyBytes(top + distance, top, oldEnd - top);
  free(old, oldEnd - old);
  shift(CHOICE, base - old);
  shift(CUT_TO, base - old);
  shift(FRAME, distance);
  setWord(CONTROL_BASE, base);
  setWord(CONTROL_END, base + size);
  for (let choice = base; choice <= word(CHOICE); choice += CHOICE_SIZE) {
    shift(choice + CHOICE_FRAME, distance);
    shift(choice + CHOICE_TOP, distance);
  }
}

/** Makes room for a choice point, and for this many bytes of frames. `FRAME` and `CHOICE` move. */
export function growControl(bytes: i32): void {
  admitStacks(stacksInUse());
  const size = largerSize(word(CONTROL_END) - word(CONTROL_BASE) + bytes + 2 * CHOICE_SIZE);
  // Barriers, and the distances between frames, reach no further.
  resizeControl(size > BARRIER_BITS >> BARRIER_SHIFT ? HIGHEST : size);
}
