/** The list predicates that are built in: length and membership. */
import { mayUnify } from '../database/clauses.ts';
import { setWord } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { hasRoom, take } from '../terms/building.ts';
import {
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
import { NIL } from '../terms/names.ts';
import { DEPENDS_ON_GOALS, tryUnifying } from '../terms/trial.ts';
import { unify, unifyConstant } from '../terms/unify.ts';
import { skipList, skippedLength } from '../terms/walk.ts';
import { DECLINED, FAILED, NEEDS_ROOM, SUCCEEDED } from './ids.ts';
import { answer, outcome } from './outcomes.ts';

const LONGEST_NEW_LIST: i32 = 1 << 27;
const STEPS_BEFORE_CYCLE_CHECK: i32 = 100000;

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
