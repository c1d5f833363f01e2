/** The code that is being emitted, and what is known at its end: which variables are set, and where. */
import { IS_NEW, RESERVE, WAKE } from '../machine/instructions.ts';
import { FRAME_SLOTS, MASKED_SLOTS } from '../machine/layout.ts';
import { ARGUMENTS, DISCARDED, REGISTERS_END } from '../memory/registers.ts';
import { append, CODE, entry, pop, push, SEEN, sizeOf, truncate } from '../memory/vector.ts';
import { copyBytes, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { field, HOME, IS_PERMANENT, IS_SET, LAST_USE, OCCURRENCES, WISH } from './variables.ts';

/** Variables live in this many of the argument registers, so that a site has a bit for each. */
export const VARIABLE_REGISTERS: i32 = 30;
/** The variable in each of those registers, and then in each slot that a site has a bit for. */
const OWNERS: i32 = ARGUMENTS - 512;
const SLOT_OWNERS: i32 = OWNERS + 128;
export const OWNERS_SIZE: i32 = 4 * VARIABLE_REGISTERS;
/** What the code may add to the heap without looking. */
const UNCHECKED_HEAP: i32 = 512;

/** Where the emitter is. */
export class Cursor {
  static position: i32 = 0;
  /** The argument registers from this one up to `arity` have yet to be matched. */
  static unmatched: i32 = 0;
  static arity: i32 = 0;
  static temporary: i32 = 0;
  static heapUse: i32 = 0;
  static slotCount: i32 = 0;
  /** Whether a binding may have been made since goals were last woken. */
  static mayWake: bool = false;
  static isOutOfRegisters: bool = false;
}

// @inline
export function registerOperand(index: i32): i32 {
  return (ARGUMENTS + (index << 2)) << 4;
}

// @inline
export function emit(value: i32): void {
  push(CODE, value);
}

export function emit3(first: i32, second: i32, third: i32): void {
  emit(first);
  emit(second);
  emit(third);
}

export function patch(offset: i32, value: i32): void {
  setWord(entry(CODE, offset), value);
}

/** Emits an address that is not yet known, as one more of the list that starts at `earlier`. */
export function emitForward(earlier: i32): i32 {
  emit(earlier);
  return sizeOf(CODE) - 4;
}

/** Makes each address of the list lead here. An address counts from the word that holds it. */
export function resolveForward(list: i32): void {
  for (let offset = list; offset !== 0;) {
    const earlier = word(entry(CODE, offset));
    patch(offset, sizeOf(CODE) - offset);
    offset = earlier;
  }
}

/** For the instruction that starts at an offset, and is the last so far. */
export function noteHeapUse(start: i32, bytes: i32): void {
  Cursor.heapUse += bytes;
  if (Cursor.heapUse <= UNCHECKED_HEAP) return;
  append(CODE, 8);
  copyBytes(entry(CODE, start + 8), entry(CODE, start), sizeOf(CODE) - start - 8);
  patch(start, RESERVE);
  patch(start + 4, bytes);
  Cursor.heapUse = 0;
}

export function hasTemporaries(count: i32): bool {
  return Cursor.temporary + (count << 2) + 512 < REGISTERS_END;
}

export function newTemporary(): i32 {
  Cursor.temporary += 4;
  return Cursor.temporary << 4;
}

export function clearOwners(): void {
  for (let at: i32 = 0; at < OWNERS_SIZE; at += 4) setWord(OWNERS + at, 0);
}

export function saveOwners(vector: i32): void {
  copyBytes(append(vector, OWNERS_SIZE), OWNERS, OWNERS_SIZE);
}

export function restoreOwners(vector: i32): void {
  truncate(vector, sizeOf(vector) - OWNERS_SIZE);
  copyBytes(OWNERS, entry(vector, sizeOf(vector)), OWNERS_SIZE);
}

// @inline
export function isSet(marker: i32): bool {
  return word(field(marker, IS_SET)) !== 0;
}

function isNeeded(marker: i32, position: i32): bool {
  return marker !== 0 && isSet(marker) && word(field(marker, LAST_USE)) >= position;
}

/** Whether a variable that the current goal or a later one uses is in the register. */
export function isOccupied(index: i32): bool {
  return index < VARIABLE_REGISTERS && isNeeded(word(OWNERS + (index << 2)), Cursor.position);
}

function isFree(index: i32): bool {
  return !isOccupied(index) && (index < Cursor.unmatched || index >= Cursor.arity);
}

export function noteSet(marker: i32): void {
  setWord(field(marker, IS_SET), 1);
  push(SEEN, marker);
  const slot = ((word(field(marker, HOME)) >> 4) - FRAME_SLOTS) >> 2;
  if (word(field(marker, IS_PERMANENT)) !== 0 && slot < MASKED_SLOTS)
    setWord(SLOT_OWNERS + (slot << 2), marker);
}

/** Takes back what a branch has set, given the size of `SEEN` at its start. */
export function unsetSince(size: i32): void {
  while (sizeOf(SEEN) > size) setWord(field(pop(SEEN), IS_SET), 0);
}

export function settleIn(marker: i32, index: i32): void {
  setWord(OWNERS + (index << 2), marker);
  setWord(field(marker, HOME), registerOperand(index));
  noteSet(marker);
}

/** The operand for a variable that is about to get its value. */
export function define(marker: i32): i32 {
  if (word(field(marker, OCCURRENCES)) === 1) return DISCARDED;
  if (word(field(marker, IS_PERMANENT)) !== 0) noteSet(marker);
  else {
    let index = word(field(marker, WISH)) - 1;
    if (index < 0 || index >= VARIABLE_REGISTERS || !isFree(index))
      for (index = VARIABLE_REGISTERS - 1; index > 0 && !isFree(index);) index--;
    if (!isFree(index)) Cursor.isOutOfRegisters = true;
    settleIn(marker, index);
  }
  return word(field(marker, HOME));
}

/** Marked as new if this is its first occurrence. */
export function variableOperand(marker: i32): i32 {
  return isSet(marker) ? word(field(marker, HOME)) : define(marker) | IS_NEW;
}

export function clearSlotOwners(): void {
  for (let slot: i32 = 0; slot < MASKED_SLOTS; slot++) setWord(SLOT_OWNERS + (slot << 2), 0);
}

function maskOf(owners: i32, count: i32, position: i32): i32 {
  let mask: i32 = 0;
  for (let i: i32 = 0; i < count; i++)
    if (isNeeded(word(owners + (i << 2)), position)) mask |= 1 << i;
  return mask;
}

/** The last two words of a site, for the variables that goals from a position on use. */
export function emitSlots(position: i32): void {
  emit(
    maskOf(
      SLOT_OWNERS,
      Cursor.slotCount < MASKED_SLOTS ? Cursor.slotCount : MASKED_SLOTS,
      position,
    ),
  );
  emit(-sizeOf(CODE) - 4);
}

export function emitSite(position: i32): void {
  emit(maskOf(OWNERS, VARIABLE_REGISTERS, position));
  emitSlots(position);
}

export function emitWake(): void {
  if (!Cursor.mayWake) return;
  Cursor.mayWake = false;
  emit(WAKE);
  emitSite(Cursor.position);
}
