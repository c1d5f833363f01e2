/**
 * Frames as a list of terms, innermost first, so that a continuation can be copied, stored and resumed many
 * times. A frame is `'$cont'(Place, Term...)`, where the place is a handle on the address that it goes on at.
 * Any other item is `call(Goal)`. A catch/3 or reset/3 becomes such a goal, around the frames inside it.
 */
import { goalOfHostFrames, handleOfPlace } from '../host.ts';
import { ARGUMENTS, FRAME, RETURN } from '../memory/registers.ts';
import type { bool, i32 } from '../primitives.ts';
import { countOnes, setWord, trailingZeros, word } from '../primitives.ts';
import { cons, newCompound, structure } from '../terms/building.ts';
import { argumentsOf, deref, isBarrier, isVariable, LIST } from '../terms/cells.ts';
import { functorFor, nameOf } from '../terms/functors.ts';
import { CALL, CATCH, CONTINUATION, FRAME_TERM, NIL, RESET_GOAL } from '../terms/names.ts';
import { tryUnifying } from '../terms/trial.ts';
import { parentOf } from './control.ts';
import {
  COLLECT_STUB,
  CONTINUE_STUB,
  HOST_RETURN_STUB,
  JOINED_STUB,
  RECALL_STUB,
  RESET_STUB,
  RESTORE_STUB,
  SITE_SLOTS,
} from './instructions.ts';
import {
  BARRIER_PLACE,
  CALL_PLACE,
  CATCH_PLACE,
  CATCHER_VARIABLE,
  FRAME_RETURN,
  FRAME_SLOTS,
  NO_DELIMITER,
  OPAQUE_PLACE,
  RECOVERY_VARIABLE,
  RESET_BALL,
  RESET_CONTINUATION,
  STOPPED_PLACE,
  STOPPED_REGISTERS,
  STOPPED_RESUME,
  STOPPED_SAVED,
  STOPPED_SITE,
  UNMASKED_SLOTS,
} from './layout.ts';
import { reserveHeap } from './stacks.ts';
import { unmaskedBytes, variableOfFrame } from './variables.ts';

// The list grows in registers, which follow the heap if it moves. The first has the ball of shift/1.
const FRAMES: i32 = ARGUMENTS + 4;
const FRAMES_END: i32 = ARGUMENTS + 8;

function startFrames(): void {
  setWord(FRAMES, NIL);
  setWord(FRAMES_END, FRAMES);
}

function endWith(rest: i32): void {
  setWord(word(FRAMES_END), rest);
}

function addItem(item: i32): void {
  const cell = cons(item, NIL);
  endWith(cell);
  setWord(FRAMES_END, cell - LIST + 4);
}

function addGoal(goal: i32): void {
  addItem(structure(CALL, goal, 0, 0));
}

/** The goal that resumes the frames that have been captured. */
export function capturedGoal(): i32 {
  return structure(CONTINUATION, word(FRAMES), 0, 0);
}

function wrapFrames(principal: i32, second: i32, third: i32): void {
  const goal = structure(principal, capturedGoal(), deref(second), deref(third));
  startFrames();
  addGoal(goal);
}

/** No term that a program sees may hold a barrier. */
function captureWord(to: i32, from: i32): void {
  const cell = deref(word(from));
  setWord(to, isBarrier(cell) ? handleOfPlace(BARRIER_PLACE, 0) : cell);
}

/** Gives the address of its other terms, which the caller fills in; or else `OPAQUE_PLACE` or `CATCH_PLACE`. */
function addFrame(place: i32, count: i32): i32 {
  const handle = handleOfPlace(place, count);
  if (handle === OPAQUE_PLACE || handle === CATCH_PLACE) return handle;
  reserveHeap(count << 2);
  const term = newCompound(functorFor(nameOf(FRAME_TERM), count + 1));
  setWord(argumentsOf(term), handle);
  addItem(term);
  return argumentsOf(term) + 4;
}

function addStopped(frame: i32): bool {
  const resume = word(frame + STOPPED_RESUME);
  const saved = word(frame + STOPPED_SAVED) >> 3;
  const terms = addFrame(
    resume === RECALL_STUB ? word(frame + STOPPED_SITE) | CALL_PLACE : resume | STOPPED_PLACE,
    saved >> 2,
  );
  if (terms === OPAQUE_PLACE) return false;
  for (let at: i32 = 0; at < saved; at += 4)
    captureWord(terms + at, frame + STOPPED_REGISTERS + at);
  return true;
}

function addClauseFrame(frame: i32, site: i32): bool {
  const unmasked = unmaskedBytes(site);
  let to = addFrame(site, countOnes(word(site + SITE_SLOTS)) + (unmasked >> 2));
  if (to === OPAQUE_PLACE) return false;
  if (to === CATCH_PLACE) {
    wrapFrames(
      CATCH,
      variableOfFrame(frame, site, CATCHER_VARIABLE),
      variableOfFrame(frame, site, RECOVERY_VARIABLE),
    );
    return true;
  }
  for (let slots = word(site + SITE_SLOTS); slots !== 0; slots &= slots - 1) {
    captureWord(to, frame + FRAME_SLOTS + (trailingZeros(slots) << 2));
    to += 4;
  }
  for (let at: i32 = 0; at < unmasked; at += 4) captureWord(to + at, frame + UNMASKED_SLOTS + at);
  return true;
}

function takesBall(frame: i32): bool {
  const wanted = deref(word(frame + RESET_BALL));
  if (isVariable(wanted)) return true;
  return tryUnifying(wanted, word(ARGUMENTS), false) !== 0;
}

/**
 * Captures the frames up to the stopped one that goes on at `end`, and gives that. A reset/3 must also take
 * the ball in the first register. Else it gives `NO_DELIMITER`, or `OPAQUE_PLACE` if one cannot be captured.
 */
export function captureFrames(end: i32): i32 {
  let isWhole: bool = true;
  // What was left of a continuation that is being resumed. It stays the tail, unless more follows.
  let rest: i32 = 0;
  let frame = word(FRAME);
  startFrames();
  for (let next = word(RETURN); word(frame + FRAME_RETURN) !== 0; frame = parentOf(frame)) {
    const resume = next === RESTORE_STUB ? word(frame + STOPPED_RESUME) : 0;
    reserveHeap(0);
    if (resume === end && (end !== RESET_STUB || takesBall(frame))) {
      if (rest !== 0) endWith(word(rest));
      return isWhole ? frame : OPAQUE_PLACE;
    }
    if (rest !== 0) addGoal(structure(CONTINUATION, word(rest), 0, 0));
    rest = resume === CONTINUE_STUB ? frame + STOPPED_REGISTERS : 0;
    if (next === HOST_RETURN_STUB) {
      const goal = goalOfHostFrames(word(frame + STOPPED_REGISTERS));
      if (goal === NO_DELIMITER) return NO_DELIMITER;
      if (goal === OPAQUE_PLACE) isWhole = false;
      else addGoal(goal);
    } else if (resume === RESET_STUB)
      wrapFrames(RESET_GOAL, word(frame + RESET_BALL), word(frame + RESET_CONTINUATION));
    else if (resume === COLLECT_STUB || resume === JOINED_STUB) isWhole = false;
    else if (rest === 0 && !(resume === 0 ? addClauseFrame(frame, next) : addStopped(frame)))
      isWhole = false;
    next = word(frame + FRAME_RETURN);
  }
  return NO_DELIMITER;
}

/** The list, right after `captureFrames`. */
export function capturedFrames(): i32 {
  return word(FRAMES);
}
