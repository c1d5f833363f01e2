/** throw/1 and the parts of catch/3. The host takes a ball that needs a backtrace, or that passes something of its own. */
import { mayUnify } from '../database/clauses.ts';
import { cutTo, newestHandler, popChoice, suspendHandler } from '../machine/control.ts';
import {
  ACTIVE_HANDLER,
  CATCHER_VARIABLE,
  CHOICE_ALTERNATIVE,
  CHOICE_FRAME,
  CHOICE_NEXT,
  CHOICE_SIZE,
  CHOICE_SOURCE,
} from '../machine/layout.ts';
import { reserveHeap } from '../machine/stacks.ts';
import { variableOfChoice } from '../machine/variables.ts';
import {
  ARGUMENTS,
  BALL,
  CHOICE,
  CONTROL_BASE,
  FRAME,
  HEAP_WANTED,
  IN_BAG,
  MODE,
  MONITORED,
  WATCHED,
} from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { FAIL_STUB, HOST_RETRY_STUB } from '../machine/instructions.ts';
import { barrier, deref, hasFunctor, isVariable, offsetOfBarrier } from '../terms/cells.ts';
import { ERROR, NIL } from '../terms/names.ts';
import { addToBag, closeBag, dropBagsAbove, openBag } from './bags.ts';
import { DECLINED, FAILED, NEEDS_ROOM, SUCCEEDED } from './ids.ts';
import { answer } from './outcomes.ts';

const DEEPEST_COMPARED: i32 = 3;

/** Makes the newest choice point a handler. */
export function guard(handler: i32, wantsBacktrace: bool): i32 {
  setWord(word(CHOICE) + CHOICE_SOURCE, ACTIVE_HANDLER);
  setWord(word(CHOICE) + CHOICE_NEXT, wantsBacktrace ? 1 : 0);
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

function needsBacktrace(ball: i32, handler: i32): bool {
  if (!hasFunctor(ball, ERROR)) return false;
  if (word(handler + CHOICE_NEXT) !== 0) return true;
  return !mayUnify(variableOfChoice(handler, CATCHER_VARIABLE), ball, DEEPEST_COMPARED);
}

/** It gives the address to go on at, or else `DECLINED`. */
export function throwBall(): i32 {
  const ball = deref(word(ARGUMENTS));
  const offset = newestHandler(word(WATCHED));
  const handler = word(CONTROL_BASE) + offset;
  if (isVariable(ball) || (word(MODE) & MONITORED) !== 0 || offset === 0) return DECLINED;
  if (word(handler + CHOICE_ALTERNATIVE) === HOST_RETRY_STUB || needsBacktrace(ball, handler))
    return DECLINED;
  cutTo(offset);
  dropBagsAbove(offset - CHOICE_SIZE);
  // A bag keeps the ball while its bindings are undone.
  openBag();
  while (addToBag(deref(word(ARGUMENTS))) === NEEDS_ROOM) reserveHeap(word(HEAP_WANTED));
  setWord(BALL, IN_BAG);
  return FAIL_STUB;
}

/** Gives a list of the ball, which is empty if the host has it. It fails if the goal did. */
export function takeBall(balls: i32): i32 {
  if (word(BALL) === 0) return FAILED;
  const result = word(BALL) === IN_BAG ? closeBag(balls, NIL) : answer(balls, NIL);
  if (result !== NEEDS_ROOM) setWord(BALL, 0);
  return result;
}
