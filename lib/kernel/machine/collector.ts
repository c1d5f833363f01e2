/**
 * Collects the heap by sliding what is live down, which keeps the order of variables and the parts
 * that choice points free. The host calls `beginCollection`, marks its own cells, calls `planCollection`,
 * asks where its cells go, and calls `finishCollection`.
 */
import { isChangeNeedless, keepFrame } from '../host.ts';
import { allocateZeros, free } from '../memory/allocator.ts';
import { addBit, bytesForBits, hasBit } from '../memory/bits.ts';
import {
  CHOICE,
  CONTROL_BASE,
  CONTROL_END,
  FRAME,
  FROZEN,
  GLOBALS,
  HEAP_BASE,
  HEAP_TOP,
  RETURN,
  TRAIL_BASE,
  TRAIL_FLOOR,
  TRAIL_TOP,
} from '../memory/registers.ts';
import { clearTable, valueFor } from '../memory/table.ts';
import { PENDING, pop, push, sizeOf, truncate } from '../memory/vector.ts';
import { countOnes, setWord, trailingZeros, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { isImmediate, isList, isVariable } from '../terms/cells.ts';
import { arityOf } from '../terms/functors.ts';
import { parentOf } from './control.ts';
import { HOST_RETRY_STUB, HOST_RETURN_STUB, RESTORE_STUB, SITE_SLOTS } from './instructions.ts';
import {
  ASSIGNMENT,
  CHOICE_ALTERNATIVE,
  CHOICE_FRAME,
  CHOICE_HEAP,
  CHOICE_NEXT,
  CHOICE_RETURN,
  CHOICE_SAVED,
  CHOICE_SIZE,
  CHOICE_TOP,
  CHOICE_TRAIL,
  FRAME_RETURN,
  FRAME_SLOTS,
  HOST_CHANGE,
  STOPPED_REGISTERS,
  STOPPED_SAVED,
  SUSPENSION,
  UNMASKED_SLOTS,
} from './layout.ts';
import { frameTop } from './stacks.ts';
import { isAttributed, setChoice } from './trail.ts';
import { unmaskedBytes } from './variables.ts';
import { earlierEntry } from './waking.ts';

/** Takes the place of an entry of the trail that is to go. */
const DROPPED: i32 = 0;

let base: i32 = 0;
/** A bit for each cell of the heap; after those, the number of live cells before each word of bits. */
let liveCells: i32 = 0;
let bitsSize: i32 = 0;
/** A bit for each word of the frames that is a root, and for the first of each frame that was visited. */
let roots: i32 = 0;
let rootsSize: i32 = 0;
let stackTop: i32 = 0;

// @inline
function isLive(address: i32): bool {
  return hasBit(liveCells, (address - base) >> 2);
}

// @inline
function visit(address: i32): void {
  if (isLive(address)) return;
  addBit(liveCells, (address - base) >> 2);
  const cell = word(address);
  if (!isImmediate(cell) && cell !== address) push(PENDING, cell);
}

export function markTerm(term: i32): void {
  if (isImmediate(term)) return;
  for (let cell = term; ; cell = pop(PENDING)) {
    const address = cell & ~3;
    if (isList(cell)) {
      visit(address + 4);
      visit(address);
    } else if (isVariable(cell) && !isAttributed(cell)) visit(address);
    else {
      const start = isVariable(cell) ? address - 4 : address;
      if (!isLive(start))
        for (let at = start + (arityOf(word(start)) << 2); at >= start; at -= 4) visit(at);
    }
    if (sizeOf(PENDING) === 0) return;
  }
}

function markRoot(address: i32): void {
  addBit(roots, (address - stackTop) >> 2);
  markTerm(word(address));
}

function markRoots(from: i32, size: i32): void {
  for (let at = from; at < from + size; at += 4) markRoot(at);
}

function markFrames(innermost: i32, innermostReturn: i32): void {
  let frame = innermost;
  for (let next = innermostReturn; word(frame + FRAME_RETURN) !== 0; frame = parentOf(frame)) {
    if (next === RESTORE_STUB || next === HOST_RETURN_STUB) {
      markRoots(frame + STOPPED_REGISTERS, word(frame + STOPPED_SAVED) >> 3);
      if (next === HOST_RETURN_STUB) keepFrame(word(frame + STOPPED_REGISTERS));
    } else {
      for (let slots = word(next + SITE_SLOTS); slots !== 0; slots &= slots - 1)
        markRoot(frame + FRAME_SLOTS + (trailingZeros(slots) << 2));
      markRoots(frame + UNMASKED_SLOTS, unmaskedBytes(next));
    }
    if (hasBit(roots, (frame - stackTop) >> 2)) return;
    addBit(roots, (frame - stackTop) >> 2);
    next = word(frame + FRAME_RETURN);
  }
}

/** Drops the entries that a choice point can do without, and marks the values that the others restore. */
function markTrail(choice: i32, end: i32, keepsAttributes: bool): void {
  const start = word(choice + CHOICE_TRAIL);
  const kept =
    word(choice + CHOICE_HEAP) > word(FROZEN) ? word(choice + CHOICE_HEAP) : word(FROZEN);
  for (let top = end; top > start;) {
    const entry = word(top - 4);
    const at = earlierEntry(top);
    const tag = entry & 3;
    let isNeeded = (entry & ~3) < kept;
    if (keepsAttributes && tag === ASSIGNMENT && isAttributed(entry - ASSIGNMENT - 4))
      isNeeded = true;
    if (tag === HOST_CHANGE) isNeeded = !isChangeNeedless(entry);
    else if (tag === SUSPENSION) isNeeded = entry - SUSPENSION <= choice - word(CONTROL_BASE);
    else if (tag === ASSIGNMENT && isNeeded) {
      // Of the changes to one cell, only the oldest matters.
      const newer = valueFor(entry, choice);
      if (word(newer) !== 0) dropEntry(word(newer), word(newer) + 8);
      setWord(newer, at);
    }
    if (!isNeeded) dropEntry(at, top);
    top = at;
  }
  for (let top = end; top > start; top = earlierEntry(top)) {
    if ((word(top - 4) & 3) !== ASSIGNMENT) continue;
    markTerm(word(top - 4) - ASSIGNMENT);
    markTerm(word(top - 8));
  }
}

function dropEntry(from: i32, to: i32): void {
  for (let at = from; at < to; at += 4) setWord(at, DROPPED);
}

/**
 * No binding may be waiting to wake its goals. `keepsAttributes` has backtracking undo even those of
 * variables that nothing reaches, which call_residue_vars/2 would find below a lasting term.
 */
export function beginCollection(keepsAttributes: bool): void {
  base = word(HEAP_BASE);
  stackTop = frameTop(word(FRAME));
  bitsSize = bytesForBits((word(HEAP_TOP) - base) >> 2);
  rootsSize = bytesForBits((word(CONTROL_END) - stackTop) >> 2);
  liveCells = allocateZeros(2 * bitsSize);
  roots = allocateZeros(rootsSize);
  truncate(PENDING, 0);
  clearTable();
  addBit(liveCells, 0);
  markTerm(word(GLOBALS));
  markFrames(word(FRAME), word(RETURN));
  let end = word(TRAIL_TOP);
  for (let choice = word(CHOICE); choice >= word(CONTROL_BASE); choice -= CHOICE_SIZE) {
    if (choice > word(CONTROL_BASE))
      markRoots(word(choice + CHOICE_TOP), word(choice + CHOICE_SAVED));
    if (word(choice + CHOICE_ALTERNATIVE) === HOST_RETRY_STUB)
      keepFrame(word(choice + CHOICE_NEXT));
    markFrames(word(choice + CHOICE_FRAME), word(choice + CHOICE_RETURN));
    markTrail(choice, end, keepsAttributes);
    end = word(choice + CHOICE_TRAIL);
  }
  clearTable();
}

export function planCollection(): void {
  let count: i32 = 0;
  for (let at = liveCells; at < liveCells + bitsSize; at += 4) {
    setWord(at + bitsSize, count);
    count += countOnes(word(at));
  }
}

/** Where a cell, or a place on the heap, will be. */
// @inline
function forwarded(cell: i32): i32 {
  if (isImmediate(cell)) return cell;
  const index = (cell - base) >> 2;
  const at = liveCells + ((index >> 5) << 2);
  return base + ((word(at + bitsSize) + countOnes(word(at) & ~(-1 << index))) << 2) + (cell & 3);
}

export function forward(cell: i32): i32 {
  return forwarded(cell);
}

function forwardAt(address: i32): void {
  setWord(address, forwarded(word(address)));
}

/** Reading upwards, an assignment is known only at its second word, so this first turns each round. */
function compactTrail(): void {
  const end = word(TRAIL_TOP);
  for (let top = end; top > word(TRAIL_BASE);) {
    const at = earlierEntry(top);
    const entry = word(top - 4);
    setWord(top - 4, word(at));
    setWord(at, entry);
    top = at;
  }
  let kept = word(TRAIL_BASE);
  let choice = word(CONTROL_BASE);
  for (let at = kept; ; at += 4) {
    for (; choice <= word(CHOICE) && word(choice + CHOICE_TRAIL) <= at; choice += CHOICE_SIZE)
      setWord(choice + CHOICE_TRAIL, kept);
    if (at === end) break;
    const entry = word(at);
    if (entry === DROPPED || (isVariable(entry) && !isLive(entry))) continue;
    if ((entry & 3) === ASSIGNMENT) {
      at += 4;
      setWord(kept, forwarded(word(at)));
      kept += 4;
    }
    setWord(kept, (entry & 3) > ASSIGNMENT ? entry : forwarded(entry));
    kept += 4;
  }
  setWord(TRAIL_TOP, kept);
}

export function finishCollection(): void {
  compactTrail();
  for (let offset: i32 = 0; offset < rootsSize; offset += 4)
    for (let bits = word(roots + offset); bits !== 0; bits &= bits - 1)
      forwardAt(stackTop + (offset << 5) + (trailingZeros(bits) << 2));
  for (let choice = word(CONTROL_BASE); choice <= word(CHOICE); choice += CHOICE_SIZE)
    forwardAt(choice + CHOICE_HEAP);
  forwardAt(GLOBALS);
  forwardAt(FROZEN);
  if (word(TRAIL_FLOOR) <= word(HEAP_TOP)) forwardAt(TRAIL_FLOOR);
  let top = base;
  for (let offset: i32 = 0; offset < bitsSize; offset += 4) {
    for (let bits = word(liveCells + offset); bits !== 0; bits &= bits - 1) {
      setWord(top, forwarded(word(base + (offset << 5) + (trailingZeros(bits) << 2))));
      top += 4;
    }
  }
  setWord(HEAP_TOP, top);
  setChoice(word(CHOICE));
  free(roots, rootsSize);
  free(liveCells, 2 * bitsSize);
}
