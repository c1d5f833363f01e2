/** Finds the table for the arguments of a call. */
import { exitStub, WANTS_CALL } from '../machine/instructions.ts';
import { reserveHeap } from '../machine/stacks.ts';
import { ARGUMENTS, NEWEST_READ } from '../memory/registers.ts';
import { entry, FOUND, push, sizeOf } from '../memory/vector.ts';
import { double, setDouble, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { hasRoom, listOf } from '../terms/building.ts';
import { deref, ZERO } from '../terms/cells.ts';
import { NIL } from '../terms/names.ts';
import { giveAnswers } from './answers.ts';
import { NO_ROW, ROWS_MODED, ROWS_NEWEST, ROWS_POOL, ROWS_WIDTH, UNFIT } from './layout.ts';
import { addToRow, beginRow } from './pools.ts';
import { addRow, findRow, rowAt } from './rows.ts';

// @inline
function hasMode(goals: i32, at: i32): bool {
  return word(goals + ROWS_MODED) !== 0 && word(word(goals + ROWS_MODED) + at) !== 0;
}

/** The number of the goal that is in the argument registers, which is added if need be; or `UNFIT`. */
export function locateGoal(goals: i32): i32 {
  beginRow();
  for (let at: i32 = 0; at < word(goals + ROWS_WIDTH); at += 4) {
    const term = hasMode(goals, at) ? ZERO : deref(word(ARGUMENTS + at));
    if (!addToRow(word(goals + ROWS_POOL), term)) return UNFIT;
  }
  const index = findRow(goals);
  return index === NO_ROW ? addRow(goals, 0) : index;
}

/** Right after `locateGoal`: a list of the goal's variables, and then of its arguments that have modes. */
export function outputsOfGoal(goals: i32): i32 {
  const most = 2 * (sizeOf(FOUND) + word(goals + ROWS_WIDTH));
  if (!hasRoom(most)) {
    reserveHeap(most);
    locateGoal(goals);
  }
  for (let at: i32 = 0; at < word(goals + ROWS_WIDTH); at += 4)
    if (hasMode(goals, at)) push(FOUND, word(ARGUMENTS + at));
  return listOf(entry(FOUND, 0), countOfOutputs(), 4, NIL);
}

export function countOfOutputs(): i32 {
  return sizeOf(FOUND) >> 2;
}

/** Answers a call from a complete table, if the host has said that any call may use that. */
export function callTabled(goals: i32): i32 {
  const index = locateGoal(goals);
  const answers = index === UNFIT ? 0 : word(rowAt(goals, index));
  if (answers === 0) return exitStub(WANTS_CALL);
  if (double(answers + ROWS_NEWEST) > double(NEWEST_READ))
    setDouble(NEWEST_READ, double(answers + ROWS_NEWEST));
  setWord(ARGUMENTS, outputsOfGoal(goals));
  return giveAnswers(answers);
}
