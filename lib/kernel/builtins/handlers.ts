/** The parts of catch/3. The host unwinds the stacks, and gives the ball to the catcher. */
import { popChoice, suspendHandler } from '../machine/control.ts';
import { ACTIVE_HANDLER, CHOICE_FRAME, CHOICE_SOURCE } from '../machine/layout.ts';
import { CHOICE, CONTROL_BASE, FRAME } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { barrier, offsetOfBarrier } from '../terms/cells.ts';
import { SUCCEEDED } from './ids.ts';
import { answer } from './outcomes.ts';

/** Makes the newest choice point a handler. */
export function guard(handler: i32): i32 {
  setWord(word(CHOICE) + CHOICE_SOURCE, ACTIVE_HANDLER);
  return answer(handler, barrier(word(CHOICE) - word(CONTROL_BASE)));
}

export function leaveGuard(handler: i32): i32 {
  const choice = word(CONTROL_BASE) + offsetOfBarrier(handler);
  // A continuation captured inside the goal may be resumed when the catch is long gone.
  if (choice > word(CHOICE) || word(choice + CHOICE_FRAME) !== word(FRAME)) return SUCCEEDED;
  if (choice === word(CHOICE)) popChoice();
  else suspendHandler(offsetOfBarrier(handler));
  return SUCCEEDED;
}
