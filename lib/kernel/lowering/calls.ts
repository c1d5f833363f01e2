/** Code that calls a predicate. */
import { CALL, EXECUTE, IS_NEW, IS_SLOT, LEAVE_AND_EXECUTE } from '../machine/instructions.ts';
import { TEMPORARIES } from '../memory/registers.ts';
import { append, CODE, entry, FOUND, sizeOf, truncate } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { deref, isImmediate } from '../terms/cells.ts';
import { GOAL_SIZE } from './goals.ts';
import {
  clearOwners,
  Cursor,
  emit,
  emitSlots,
  isOccupied,
  isSet,
  noteHeapUse,
  noteSet,
  patch,
  registerOperand,
  VARIABLE_REGISTERS,
} from './output.ts';
import { emitBuild, sourceOperand } from './terms.ts';
import { field, HOME, IS_PERMANENT, isMarker, OCCURRENCES } from './variables.ts';

/** In `FOUND`, for an argument that is in its register. */
const PLACED: i32 = 0;
const SPARE: i32 = (TEMPORARIES - 8) << 4;

function isRead(register: i32, count: i32): bool {
  for (let i: i32 = 0; i < count; i++) if (word(entry(FOUND, i << 2)) === register) return true;
  return false;
}

function emitPair(target: i32, source: i32): void {
  emit(target >> 4);
  emit(source);
}

/** Moves what other registers hold into place, in an order that overwrites none too soon. */
function emitShuffle(count: i32): void {
  for (let waiting: i32 = 0; waiting >= 0;) {
    let hasMoved = false;
    waiting = -1;
    for (let i: i32 = 0; i < count; i++) {
      const source = word(entry(FOUND, i << 2));
      if (source === PLACED || (source & 15) !== 0) continue;
      if (
        source !== registerOperand(i) &&
        i < VARIABLE_REGISTERS &&
        isRead(registerOperand(i), count)
      )
        waiting = i;
      else {
        if (source !== registerOperand(i)) emitPair(registerOperand(i), source);
        setWord(entry(FOUND, i << 2), PLACED);
        hasMoved = true;
      }
    }
    if (hasMoved || waiting < 0) continue;
    emitPair(SPARE, registerOperand(waiting));
    for (let i: i32 = 0; i < count; i++)
      if (word(entry(FOUND, i << 2)) === registerOperand(waiting))
        setWord(entry(FOUND, i << 2), SPARE);
  }
}

/** The operand for an argument that no register holds yet. */
function lateOperand(term: i32, index: i32): i32 {
  if (!isMarker(term)) return term;
  if (isSet(term)) return word(field(term, HOME));
  if (word(field(term, IS_PERMANENT)) === 0) setWord(field(term, HOME), registerOperand(index));
  if (word(field(term, OCCURRENCES)) > 1) noteSet(term);
  return word(field(term, HOME)) | IS_NEW;
}

/** The arguments start at the address `terms`. */
export function emitCall(link: i32, terms: i32, count: i32, isLast: bool, hasFrame: bool): void {
  truncate(FOUND, 0);
  append(FOUND, count << 2);
  // Building a term must not put a new variable where an argument has been built.
  Cursor.unmatched = 0;
  Cursor.arity = count;
  for (let i: i32 = 0; i < count; i++) {
    const term = deref(word(terms + (i << 2)));
    if (isImmediate(term)) continue;
    if (!isOccupied(i)) emitBuild(term, registerOperand(i));
    setWord(entry(FOUND, i << 2), isOccupied(i) ? sourceOperand(term) : PLACED);
  }
  for (let i: i32 = 0; i < count; i++) {
    const term = deref(word(terms + (i << 2)));
    const isInRegister = isMarker(term) && isSet(term) && word(field(term, IS_PERMANENT)) === 0;
    if (isImmediate(term))
      setWord(entry(FOUND, i << 2), isInRegister ? word(field(term, HOME)) : IS_SLOT);
  }
  const start = sizeOf(CODE);
  emit(!isLast ? CALL : hasFrame ? LEAVE_AND_EXECUTE : EXECUTE);
  emit(0);
  emitShuffle(count);
  for (let i: i32 = 0; i < count; i++)
    if (word(entry(FOUND, i << 2)) !== PLACED)
      emitPair(registerOperand(i), lateOperand(deref(word(terms + (i << 2))), i));
  patch(start + 4, sizeOf(CODE) - start - 8);
  noteHeapUse(start, count << 2);
  emit(link);
  if (!isLast) emitSlots(Cursor.position + GOAL_SIZE);
  clearOwners();
  Cursor.arity = Cursor.heapUse = 0;
  Cursor.mayWake = false;
}
