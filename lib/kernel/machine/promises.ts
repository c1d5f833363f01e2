/**
 * The promise that a goal succeeds exactly once. A frame sees its exit, and a choice point sees its
 * failure. The frame holds the culprit, the kind of promise, and the barrier below that choice point.
 */
import { callLink, newestBarrier } from '../builtins/calls.ts';
import { PREDICATE_OBJECT } from '../database/layout.ts';
import { ARGUMENTS, CHOICE, CONTROL_BASE, FRAME } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { offsetOfBarrier, small } from '../terms/cells.ts';
import { BROKEN_PROMISE, FALSE, NIL, SYSTEM, TRUE } from '../terms/names.ts';
import { popChoice, pushChoice, pushStopped, restoreStopped } from './control.ts';
import {
  DISABLED_STUB,
  PROCEED_STUB,
  PROMISE_EXIT_STUB,
  PROMISE_FAILURE_STUB,
  RESTORE_STUB,
} from './instructions.ts';
import { CHOICE_ALTERNATIVE, CHOICE_FRAME, CHOICE_SIZE, STOPPED_REGISTERS } from './layout.ts';
import { pruneChoices } from './pruning.ts';

const CULPRIT: i32 = 0;
const KIND: i32 = 4;
const BARRIER: i32 = 8;

export function promise(culprit: i32, kind: i32): void {
  const below = newestBarrier();
  const registers = pushStopped(12, RESTORE_STUB, PROMISE_EXIT_STUB);
  setWord(registers + CULPRIT, culprit);
  setWord(registers + KIND, kind);
  setWord(registers + BARRIER, below);
  pushChoice(PROMISE_FAILURE_STUB, 0);
}

// @inline
function isPromise(choice: i32): bool {
  return word(choice + CHOICE_ALTERNATIVE) === PROMISE_FAILURE_STUB;
}

/** For a predicate that is declared `det`. Its culprit is the host's number for it, and its kind is `[]`. */
export function promiseOf(predicate: i32): void {
  const culprit = small(word(predicate + PREDICATE_OBJECT) >> 2);
  const registers = word(FRAME) + STOPPED_REGISTERS;
  const isLastCall = isPromise(word(CHOICE)) && word(word(CHOICE) + CHOICE_FRAME) === word(FRAME);
  // It takes over the check that is already there, so that loops keep no frames.
  if (isLastCall && word(registers + KIND) === NIL) setWord(registers + CULPRIT, culprit);
  else promise(culprit, NIL);
}

function complain(hasSucceeded: bool): i32 {
  setWord(ARGUMENTS + BARRIER, hasSucceeded ? TRUE : FALSE);
  return callLink(SYSTEM, BROKEN_PROMISE);
}

export function exitPromise(): i32 {
  const culprit = word(ARGUMENTS + CULPRIT);
  const kind = word(ARGUMENTS + KIND);
  const offset = offsetOfBarrier(word(ARGUMENTS + BARRIER));
  const own = word(CONTROL_BASE) + offset + CHOICE_SIZE;
  pruneChoices(offset);
  // A continuation that is resumed has no choice point for it.
  if (word(CHOICE) === own && isPromise(own)) popChoice();
  if (word(CHOICE) < own) return PROCEED_STUB;
  if (isPromise(own)) setWord(own + CHOICE_ALTERNATIVE, DISABLED_STUB);
  setWord(ARGUMENTS + CULPRIT, culprit);
  setWord(ARGUMENTS + KIND, kind);
  return complain(true);
}

export function failPromise(): i32 {
  popChoice();
  restoreStopped();
  return complain(false);
}
