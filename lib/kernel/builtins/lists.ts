/** The list predicates that are built in: length, membership and sorting. */
import { mayUnify } from '../database/clauses.ts';
import { ARGUMENTS } from '../memory/registers.ts';
import { append, entry, FOUND, truncate } from '../memory/vector.ts';
import { copyBytes, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { hasRoom, listOf, take } from '../terms/building.ts';
import {
  areSmall,
  argumentsOf,
  deref,
  hasFunctor,
  headOf,
  isHandle,
  isImmediate,
  isList,
  isSmall,
  isVariable,
  LIST,
  small,
  tailOf,
} from '../terms/cells.ts';
import { compare } from '../terms/compare.ts';
import { arityOf, isCompound, nameOf, principalOf } from '../terms/functors.ts';
import {
  AFTER_SIGN,
  BEFORE_SIGN,
  DICT,
  NIL,
  NOT_AFTER_SIGN,
  NOT_BEFORE_SIGN,
  PAIR,
} from '../terms/names.ts';
import { DEPENDS_ON_GOALS, tryUnifying } from '../terms/trial.ts';
import { unify, unifyConstant } from '../terms/unify.ts';
import { skipList, skippedLength } from '../terms/walk.ts';
import { DECLINED, FAILED, NEEDS_ROOM, SUCCEEDED } from './ids.ts';
import { answer, outcome } from './outcomes.ts';

/** The host sorts a longer list, since it can stop for a limit meanwhile. */
const LONGEST_SORT: i32 = 1 << 21;
const LONGEST_NEW_LIST: i32 = 1 << 27;
const STEPS_BEFORE_CYCLE_CHECK: i32 = 100000;
const INSERTION_RUN: i32 = 6;
/** A key and its item. */
const ENTRY: i32 = 8;

export function listLength(items: i32, size: i32): i32 {
  const tail = skipList(items);
  const known = skippedLength();
  const isCount = isSmall(size) && size > 0;
  if (tail === NIL && (isCount || isVariable(size))) return answer(size, small(known));
  const extra = (size >> 3) - known;
  if (!isVariable(tail) || !isCount || extra > LONGEST_NEW_LIST) return DECLINED;
  if (extra <= 0) return extra === 0 ? answer(tail, NIL) : FAILED;
  if (!hasRoom(extra << 3)) return NEEDS_ROOM;
  const start = take(extra << 3);
  for (let at = start; at < start + (extra << 3); at += 8) {
    setWord(at, at);
    setWord(at + 4, at + 8 + LIST);
  }
  setWord(start + (extra << 3) - 4, NIL);
  return answer(tail, start + LIST);
}

export function skipListTo(size: i32, items: i32, rest: i32): i32 {
  const tail = skipList(items);
  return outcome(unifyConstant(size, small(skippedLength())) && unify(rest, tail));
}

export function memberchk(wanted: i32, items: i32): i32 {
  const isConstant = isImmediate(wanted) && !isHandle(wanted);
  let rest = items;
  for (let steps: i32 = 0; isList(rest); steps++) {
    const item = headOf(rest);
    if (item === wanted) return SUCCEEDED;
    if (isConstant ? isVariable(item) : mayUnify(wanted, item, 1)) {
      const result = tryUnifying(wanted, item, true);
      if (result !== 0) return result === DEPENDS_ON_GOALS ? DECLINED : SUCCEEDED;
    }
    rest = tailOf(rest);
    if (steps === STEPS_BEFORE_CYCLE_CHECK && isList(skipList(rest))) return DECLINED;
  }
  return rest === NIL ? FAILED : DECLINED;
}

// @inline
function orderOf(a: i32, b: i32): i32 {
  return a === b ? 0 : areSmall(a, b) ? (a < b ? -1 : 1) : compare(a, b);
}

// @inline
function moveEntry(to: i32, from: i32): void {
  setWord(to, word(from));
  setWord(to + 4, word(from + 4));
}

function sortByInsertion(start: i32, end: i32, direction: i32): void {
  for (let next = start + ENTRY; next < end; next += ENTRY) {
    const key = word(next);
    const item = word(next + 4);
    let at = next;
    for (; at > start && orderOf(word(at - ENTRY), key) === direction; at -= ENTRY)
      moveEntry(at, at - ENTRY);
    setWord(at, key);
    setWord(at + 4, item);
  }
}

/** A stable merge sort. `spare` has room for half of the entries. */
function sortEntries(start: i32, end: i32, spare: i32, direction: i32): void {
  if (end - start <= INSERTION_RUN * ENTRY) {
    sortByInsertion(start, end, direction);
    return;
  }
  const middle = start + (((end - start) >> 4) << 3);
  sortEntries(start, middle, spare, direction);
  sortEntries(middle, end, spare, direction);
  if (orderOf(word(middle - ENTRY), word(middle)) !== direction) return;
  copyBytes(spare, start, middle - start);
  let left = spare;
  let right = middle;
  for (let to = start; to < right; to += ENTRY) {
    if (right < end && orderOf(word(left), word(right)) === direction) {
      moveEntry(to, right);
      right += ENTRY;
    } else {
      moveEntry(to, left);
      left += ENTRY;
    }
  }
}

/** By the argument at `position`; with 0, by the whole item, and with -1, by the key of a pair. */
export function sortList(
  items: i32,
  sorted: i32,
  position: i32,
  direction: i32,
  isUnique: bool,
): i32 {
  if (skipList(items) !== NIL || skippedLength() > LONGEST_SORT) return DECLINED;
  const size = skippedLength() * ENTRY;
  if (!hasRoom(size)) return NEEDS_ROOM;
  truncate(FOUND, 0);
  append(FOUND, size + (size >> 1));
  const start = entry(FOUND, 0);
  let end = start;
  for (let rest = items; rest !== NIL; rest = tailOf(rest)) {
    const item = headOf(rest);
    if (position < 0 && !hasFunctor(item, PAIR)) return DECLINED;
    if (
      position > 0 &&
      (!isCompound(item) ||
        position > arityOf(principalOf(item)) ||
        nameOf(principalOf(item)) === DICT)
    )
      return DECLINED;
    setWord(
      end,
      position === 0
        ? item
        : deref(word(argumentsOf(item) + (position < 0 ? 0 : (position - 1) << 2))),
    );
    setWord(end + 4, item);
    end += ENTRY;
  }
  sortEntries(start, end, end, direction);
  let kept = isUnique ? start : end;
  for (let at = kept; at < end; at += ENTRY) {
    if (at > start && orderOf(word(kept - ENTRY), word(at)) === 0) continue;
    moveEntry(kept, at);
    kept += ENTRY;
  }
  return answer(sorted, listOf(start + 4, (kept - start) >> 3, ENTRY, NIL));
}

/** sort/4. */
export function sortBy(position: i32, order: i32, items: i32): i32 {
  if (
    !isSmall(position) ||
    position < 0 ||
    order < BEFORE_SIGN ||
    order > NOT_BEFORE_SIGN ||
    (order & 31) !== (NIL & 31)
  )
    return DECLINED;
  const direction = order <= NOT_AFTER_SIGN ? 1 : -1;
  return sortList(
    items,
    word(ARGUMENTS + 12),
    position >> 3,
    direction,
    order === BEFORE_SIGN || order === AFTER_SIGN,
  );
}
