/**
 * Adds answers to tables, and returns them. The terms that an answer is for are a list, in the first
 * argument register. A function that runs Prolog gives the address to go on at.
 */
import { callLink } from '../builtins/calls.ts';
import { addTo } from '../database/chains.ts';
import { LINK_FUNCTOR, LINK_MODULE } from '../database/layout.ts';
import { popChoice, pushChoice, restoreArguments, stop } from '../machine/control.ts';
import {
  COLLECT_STUB,
  FAIL_STUB,
  HOST_RETURN_STUB,
  JOINED_STUB,
  PROCEED_STUB,
  RETRY_ANSWER_STUB,
  RETRY_FEED_STUB,
} from '../machine/instructions.ts';
import { CHOICE_NEXT, CHOICE_SOURCE } from '../machine/layout.ts';
import { reserveHeap } from '../machine/stacks.ts';
import { ALARM, ARGUMENTS, CHOICE, FUEL, HEAP_WANTED } from '../memory/registers.ts';
import { entry, ROW } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { structure } from '../terms/building.ts';
import {
  argumentsOf,
  deref,
  headOf,
  isImmediate,
  isList,
  LIST,
  tailOf,
  ZERO,
} from '../terms/cells.ts';
import { compare } from '../terms/compare.ts';
import { NO_ROOM } from '../terms/copy.ts';
import { isBox } from '../terms/functors.ts';
import { NIL, ONCE, QUALIFIED, SYSTEM } from '../terms/names.ts';
import { unify, unifyConstant } from '../terms/unify.ts';
import {
  ASK_HOST,
  AWAITED,
  HOLDS,
  IS_CONDITIONAL,
  IS_DEAD,
  KEEP_FIRST,
  KEEP_LEAST,
  LAST_GROWN,
  NO_ROW,
  POOL_GROWN,
  POOL_IS_ASSUMING,
  ROWS_COUNT,
  ROWS_FED,
  ROWS_KEY,
  ROWS_NEXT_GROWN,
  ROWS_POOL,
  ROWS_RULE,
  ROWS_WIDTH,
  UNFIT,
} from './layout.ts';
import { addToRow, areSameCells, beginRow, instantiateCells } from './pools.ts';
import { addRow, findRow, rowAt } from './rows.ts';

/** Adds so many bytes of a list's items to the row. It gives the rest of the list, or else 0. */
// @inline
function addItems(answers: i32, list: i32, size: i32): i32 {
  let rest = deref(list);
  for (let at: i32 = 0; at < size && rest !== 0; at += 4)
    rest = addToRow(word(answers + ROWS_POOL), headOf(rest)) ? tailOf(rest) : 0;
  return rest;
}

/** The number of the newest answer with the same key, or else `NO_ROW` or `UNFIT`. */
export function findKey(answers: i32, values: i32): i32 {
  beginRow();
  return addItems(answers, values, word(answers + ROWS_KEY)) === 0 ? UNFIT : findRow(answers);
}

/** The same, but the whole answer is then ready to be compared or added. */
export function findAnswer(answers: i32, values: i32): i32 {
  beginRow();
  return addItems(answers, values, word(answers + ROWS_WIDTH)) === 0 ? UNFIT : findRow(answers);
}

/** Whether the answer that has just been looked for is a variant of this one. */
export function isSameAnswer(answers: i32, index: i32): bool {
  return areSameCells(rowAt(answers, index) + 4, entry(ROW, 0), word(answers + ROWS_WIDTH));
}

/** The address of the values of an answer. Unless they are all immediate, they are copied to the heap. */
export function valuesOf(answers: i32, index: i32): i32 {
  const row = rowAt(answers, index) + 4;
  const width = word(answers + ROWS_WIDTH);
  let flat: i32 = 0;
  while (flat < width && isImmediate(word(row + flat))) flat += 4;
  let cells = flat === width ? row : instantiateCells(row, width);
  while (cells === NO_ROOM) {
    reserveHeap(word(HEAP_WANTED));
    cells = instantiateCells(row, width);
  }
  return cells;
}

/** Adds the answer that has just been looked for, and gives its number. */
export function addAnswer(answers: i32, note: i32): i32 {
  if (word(answers + ROWS_NEXT_GROWN) === AWAITED) {
    const first = word(answers + ROWS_POOL) + POOL_GROWN;
    setWord(answers + ROWS_NEXT_GROWN, word(first) === 0 ? LAST_GROWN : word(first));
    setWord(first, answers);
  }
  return addRow(answers, note);
}

/** Pushes a frame that adds an answer and fails. The rare cases go on to the frame under it, the host's, with the values. */
export function pushCollector(answers: i32, values: i32): void {
  setWord(ARGUMENTS, values);
  setWord(ARGUMENTS + 4, answers + ZERO);
  stop(COLLECT_STUB, 2, -1);
}

/** Calls a lattice's predicate on the last values of the old answer and the new, whose keys share their variables. */
function join(answers: i32, known: i32, link: i32): i32 {
  let old = valuesOf(answers, known);
  let values = deref(word(ARGUMENTS));
  for (; tailOf(values) !== NIL; values = tailOf(values)) {
    unify(headOf(values), word(old));
    old += 4;
  }
  const goal = structure(word(link + LINK_FUNCTOR), word(old), headOf(values), 0);
  const joined = argumentsOf(goal) + 8;
  setWord(joined, joined);
  setWord(ARGUMENTS + 8, joined);
  stop(JOINED_STUB, 3, -1);
  setWord(ARGUMENTS, structure(QUALIFIED, word(link + LINK_MODULE), goal, 0));
  return callLink(SYSTEM, ONCE);
}

/** The third register has the value that takes the place of the last. */
export function collectJoined(): i32 {
  const answers = word(ARGUMENTS + 4) - ZERO;
  beginRow();
  const isFit =
    addItems(answers, word(ARGUMENTS), word(answers + ROWS_KEY)) !== 0 &&
    addToRow(word(answers + ROWS_POOL), deref(word(ARGUMENTS + 8)));
  if (!isFit || word(answers + ROWS_RULE) === ASK_HOST) return HOST_RETURN_STUB;
  const known = findRow(answers);
  return known !== NO_ROW && isSameAnswer(answers, known) ? FAIL_STUB : replace(answers, known);
}

function replace(answers: i32, known: i32): i32 {
  if (known !== NO_ROW) setWord(rowAt(answers, known), IS_DEAD);
  addAnswer(answers, HOLDS);
  return FAIL_STUB;
}

export function collectAnswer(): i32 {
  const answers = word(ARGUMENTS + 4) - ZERO;
  const rule = word(answers + ROWS_RULE);
  if (rule === ASK_HOST || word(word(answers + ROWS_POOL) + POOL_IS_ASSUMING) !== 0)
    return HOST_RETURN_STUB;
  beginRow();
  const key = word(answers + ROWS_KEY);
  const moded = addItems(answers, word(ARGUMENTS), key);
  if (moded === 0) return HOST_RETURN_STUB;
  const known = findRow(answers);
  if (known !== NO_ROW) {
    if (rule === KEEP_FIRST) return FAIL_STUB;
    if (rule > ASK_HOST) return join(answers, known, rule);
    const old = word(rowAt(answers, known) + 4 + key);
    if (!isImmediate(old) && !isBox(old)) return HOST_RETURN_STUB;
    if (compare(headOf(moded), old) !== (rule === KEEP_LEAST ? -1 : 1)) return FAIL_STUB;
  }
  if (addItems(answers, moded, word(answers + ROWS_WIDTH) - key) === 0) return HOST_RETURN_STUB;
  return replace(answers, known);
}

function unifyRow(answers: i32, index: i32): bool {
  let cells = valuesOf(answers, index);
  for (let list = deref(word(ARGUMENTS)); isList(list); list = tailOf(list)) {
    const term = word(list - LIST);
    const value = word(cells);
    if (!(isImmediate(value) ? unifyConstant(term, value) : unify(term, value))) return false;
    cells += 4;
  }
  return true;
}

/** An answer counts as an inference, so that a loop which makes no call is polled too. */
export function giveAnswer(answers: i32, index: i32): i32 {
  addTo(FUEL, -1);
  if (word(FUEL) < 0) setWord(ALARM, 0);
  return unifyRow(answers, index) ? PROCEED_STUB : FAIL_STUB;
}

/** For a complete table whose answers all hold. */
export function giveAnswers(answers: i32): i32 {
  if (word(answers + ROWS_COUNT) === 0) return FAIL_STUB;
  if (word(answers + ROWS_COUNT) > 1) {
    const choice = pushChoice(RETRY_ANSWER_STUB, 4);
    setWord(choice + CHOICE_SOURCE, answers);
    setWord(choice + CHOICE_NEXT, 1);
  }
  return giveAnswer(answers, 0);
}

export function retryAnswer(): i32 {
  const choice = word(CHOICE);
  const answers = word(choice + CHOICE_SOURCE);
  const index = word(choice + CHOICE_NEXT);
  restoreArguments(choice);
  if (index + 1 === word(answers + ROWS_COUNT)) popChoice();
  else setWord(choice + CHOICE_NEXT, index + 1);
  return giveAnswer(answers, index);
}

/** Gives the answers of an incomplete table from `ROWS_FED` on, up to its end or to a conditional one. */
export function feedAnswers(answers: i32): i32 {
  setWord(pushChoice(RETRY_FEED_STUB, 4) + CHOICE_SOURCE, answers);
  return RETRY_FEED_STUB;
}

export function retryFeed(): i32 {
  const answers = word(word(CHOICE) + CHOICE_SOURCE);
  const count = word(answers + ROWS_COUNT);
  let index = word(answers + ROWS_FED);
  while (index < count && word(rowAt(answers, index)) === IS_DEAD) index++;
  if (index === count || word(rowAt(answers, index)) === IS_CONDITIONAL) {
    setWord(answers + ROWS_FED, index);
    popChoice();
    return FAIL_STUB;
  }
  setWord(answers + ROWS_FED, index + 1);
  restoreArguments(word(CHOICE));
  return giveAnswer(answers, index);
}
