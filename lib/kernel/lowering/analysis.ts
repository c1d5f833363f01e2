/** The second pass of lowering: where each variable occurs, and so whether the clause needs a frame. */
import { FIRST_SLOT_BITS, IS_SLOT } from '../machine/instructions.ts';
import { FRAME_SLOTS } from '../machine/layout.ts';
import { entry, GOALS, NESTED, pop, push, sizeOf, truncate, VARIABLES } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { argumentsOf, deref, isImmediate } from '../terms/cells.ts';
import { arityOf, principalOf } from '../terms/functors.ts';
import {
  CALLS,
  CALLS_TERM,
  CLOSES,
  ELSE,
  EXITS,
  GETS_BARRIER,
  GOAL_KIND,
  GOAL_SIZE,
  GOAL_TERM,
  GUARDS,
  TRIES,
} from './goals.ts';
import {
  CLAUSE_BARRIER,
  field,
  HOME,
  IS_PERMANENT,
  isMarker,
  markerAt,
  noteOccurrences,
  OCCURRENCES,
  VARIABLE_SIZE,
  WISH,
} from './variables.ts';

/** Stands in for the clause's barrier in a cut that no call comes before. */
export const NECK: i32 = 0;
const NEW_CHUNK: i32 = -1;

function noteWishes(goal: i32): void {
  if (isImmediate(goal)) return;
  for (let i = arityOf(principalOf(goal)) - 1; i >= 0; i--) {
    const term = deref(word(argumentsOf(goal) + (i << 2)));
    if (isMarker(term) && word(field(term, WISH)) === 0) setWord(field(term, WISH), i + 1);
  }
}

// @inline
export function isLastCall(position: i32): bool {
  return word(entry(GOALS, position + GOAL_SIZE + GOAL_KIND)) === EXITS;
}

/** Gives whether the goals need a frame to come back to. With `keepsHead`, that holds the whole head. */
export function analyse(head: i32, keepsHead: bool): bool {
  let chunk: i32 = 0;
  let chunks: i32 = 0;
  let needsFrame = false;
  truncate(NESTED, 0);
  noteOccurrences(head, 0, -1);
  noteOccurrences(CLAUSE_BARRIER, 0, -1);
  for (let position: i32 = 0; position < sizeOf(GOALS); position += GOAL_SIZE) {
    const goal = entry(GOALS, position);
    const kind = word(goal + GOAL_KIND);
    if (word(goal + GOAL_TERM) === CLAUSE_BARRIER && chunk === 0) setWord(goal + GOAL_TERM, NECK);
    if (word(goal + GOAL_TERM) !== 0) noteOccurrences(word(goal + GOAL_TERM), chunk, position);
    if (kind === GETS_BARRIER) noteOccurrences(CLAUSE_BARRIER, chunk, position);
    if (kind === CALLS) noteWishes(word(goal + GOAL_TERM));
    if (kind === TRIES || kind === GUARDS) push(NESTED, kind === GUARDS ? chunk : NEW_CHUNK);
    if (kind === TRIES || ((kind === CALLS || kind === CALLS_TERM) && !isLastCall(position)))
      needsFrame = true;
    if (kind === ELSE) chunk = pop(NESTED);
    if (kind === CALLS || kind === CALLS_TERM || kind === CLOSES || chunk === NEW_CHUNK)
      chunk = ++chunks;
  }
  if (needsFrame && keepsHead) noteOccurrences(head, chunks + 1, sizeOf(GOALS));
  return needsFrame;
}

/** Gives slots to the variables that need them, or else to all, and gives their number. */
export function assignSlots(toAll: bool): i32 {
  let slots: i32 = 0;
  for (let offset: i32 = 0; offset < sizeOf(VARIABLES); offset += VARIABLE_SIZE) {
    const marker = markerAt(offset);
    if (toAll && word(field(marker, OCCURRENCES)) > 1) setWord(field(marker, IS_PERMANENT), 1);
    if (word(field(marker, IS_PERMANENT)) !== 0)
      setWord(field(marker, HOME), ((FRAME_SLOTS + (slots++ << 2)) << 4) | IS_SLOT);
  }
  return slots;
}

/** The word for `CODE_HEAD_SLOTS`. The variables of the head start at this offset. */
export function headSlots(start: i32): i32 {
  let slots: i32 = 0;
  let bit: i32 = 1 << FIRST_SLOT_BITS;
  for (let offset: i32 = 0; offset < sizeOf(VARIABLES) && bit !== 0; offset += VARIABLE_SIZE) {
    if (word(field(markerAt(offset), IS_PERMANENT)) !== 0) slots += offset < start ? 1 : bit;
    if (offset >= start) bit <<= 1;
    else if (slots === bit) return 0;
  }
  return slots;
}
