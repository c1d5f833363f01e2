/** Finds the variables of a clause in its frame. */
import { countOnes, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { deref } from '../terms/cells.ts';
import { CODE_FRAME_SIZE, CODE_HEAD_SLOTS, FIRST_SLOT_BITS, SITE_CODE } from './instructions.ts';
import {
  CHOICE_FRAME,
  CHOICE_RETURN,
  FRAME_SLOTS,
  MASKED_SLOTS,
  UNMASKED_SLOTS,
} from './layout.ts';

/** The slot of a variable of the head, counted in the order in which they first occur; or -1. */
export function slotOf(code: i32, index: i32): i32 {
  const header = word(code + CODE_HEAD_SLOTS);
  const kept = header >>> FIRST_SLOT_BITS;
  if (index >= 32 || ((kept >> index) & 1) === 0) return -1;
  const slot = (header & ((1 << FIRST_SLOT_BITS) - 1)) + countOnes(kept & ~(-1 << index));
  return slot < MASKED_SLOTS ? slot : -1;
}

/** The bytes of a clause's frame that no site has bits for. */
// @inline
export function unmaskedBytes(site: i32): i32 {
  const bytes = word(site + word(site + SITE_CODE) + CODE_FRAME_SIZE) - UNMASKED_SLOTS;
  return bytes < 0 ? 0 : bytes;
}

/** The code must still need the variable at the site. */
export function variableOfFrame(frame: i32, site: i32, index: i32): i32 {
  const slot = slotOf(site + word(site + SITE_CODE), index);
  return deref(word(frame + FRAME_SLOTS + (slot << 2)));
}

/** For the choice point of a disjunction, whose other branch must use the variable. */
export function variableOfChoice(choice: i32, index: i32): i32 {
  return variableOfFrame(word(choice + CHOICE_FRAME), word(choice + CHOICE_RETURN), index);
}
