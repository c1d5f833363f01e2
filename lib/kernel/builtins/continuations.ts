/** Delimited continuations. Each function gives the address to go on at, or else `DECLINED`. */
import { capturedGoal, captureFrames } from '../machine/capturing.ts';
import { popFrame, pushStopped, suspendHandler } from '../machine/control.ts';
import { FAIL_STUB, PROCEED_STUB, RESET_STUB, RESTORE_STUB } from '../machine/instructions.ts';
import {
  ACTIVE_HANDLER,
  CHOICE_SIZE,
  CHOICE_SOURCE,
  NO_DELIMITER,
  OPAQUE_PLACE,
  RESET_BALL,
  RESET_CONTINUATION,
  STOPPED_BARRIER,
} from '../machine/layout.ts';
import { pushContinuation } from '../machine/resuming.ts';
import { ARGUMENTS, CHOICE, CONTROL_BASE, CUT_TO, FRAME } from '../memory/registers.ts';
import type { i32 } from '../primitives.ts';
import { setWord, word } from '../primitives.ts';
import { deref, offsetOfBarrier, ZERO } from '../terms/cells.ts';
import { CALL, CONTINUATION, SYSTEM } from '../terms/names.ts';
import { unify, unifyConstant } from '../terms/unify.ts';
import { callGoal, callLink, newestBarrier } from './calls.ts';
import { DECLINED } from './ids.ts';

export function reset(module: i32): i32 {
  setWord(CUT_TO, word(CHOICE));
  pushStopped(8, RESTORE_STUB, RESET_STUB);
  setWord(word(FRAME) + RESET_BALL, word(ARGUMENTS + 4));
  setWord(word(FRAME) + RESET_CONTINUATION, word(ARGUMENTS + 8));
  const next = callGoal(module, 0);
  return next === DECLINED ? callLink(module, CALL) : next;
}

/** Its goal has exited without a shift. The continuation is in the second register. */
export function exitReset(): i32 {
  return unifyConstant(word(ARGUMENTS + 4), ZERO) ? PROCEED_STUB : FAIL_STUB;
}

export function shiftBall(): i32 {
  const frame = captureFrames(RESET_STUB);
  if (frame === NO_DELIMITER || frame === OPAQUE_PLACE) return DECLINED;
  // The catch/3 calls between here and the reset are left behind.
  const start = offsetOfBarrier(word(frame + STOPPED_BARRIER));
  for (let offset = word(CHOICE) - word(CONTROL_BASE); offset > start; offset -= CHOICE_SIZE)
    if (word(word(CONTROL_BASE) + offset + CHOICE_SOURCE) === ACTIVE_HANDLER)
      suspendHandler(offset);
  popFrame(frame);
  return unify(word(frame + RESET_BALL), word(ARGUMENTS)) &&
    unify(word(frame + RESET_CONTINUATION), capturedGoal())
    ? PROCEED_STUB
    : FAIL_STUB;
}

export function callContinuation(): i32 {
  return pushContinuation(deref(word(ARGUMENTS)), newestBarrier()) ? PROCEED_STUB : DECLINED;
}

/** Goes on with the next frame of a continuation. */
export function continueRest(): i32 {
  return pushContinuation(deref(word(ARGUMENTS)), word(ARGUMENTS + 4))
    ? PROCEED_STUB
    : callLink(SYSTEM, CONTINUATION);
}
