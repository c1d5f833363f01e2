/** What a stored body has that the host must see to. */
import { isAtom } from '../builtins/tests.ts';
import { MOST_ARGUMENTS } from '../memory/registers.ts';
import { PENDING, pop, push, sizeOf, truncate } from '../memory/vector.ts';
import { word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { argument, deref, hasFunctor, isStructure, STRUCTURE } from '../terms/cells.ts';
import { arityOf, isControl, isGoal } from '../terms/functors.ts';
import {
  AND,
  BAR,
  CURRENT_FRAME,
  DETERMINISTIC,
  DOLLAR,
  FRAME_ATTRIBUTE,
  NOT,
  ONCE,
} from '../terms/names.ts';
import { IS_IRREGULAR, NEEDS_REWRITING, READS_FRAMES } from './layout.ts';

function traitsOfGoal(goal: i32): i32 {
  if (!isStructure(goal))
    return goal === DOLLAR ? NEEDS_REWRITING : isAtom(goal) ? 0 : IS_IRREGULAR;
  const principal = word(goal - STRUCTURE);
  if (principal === DETERMINISTIC || principal === CURRENT_FRAME) return NEEDS_REWRITING;
  if (hasFunctor(principal === ONCE ? argument(goal, 1) : goal, FRAME_ATTRIBUTE))
    return READS_FRAMES;
  const arity = arityOf(principal);
  return isGoal(goal) && arity > 0 && arity <= MOST_ARGUMENTS ? 0 : IS_IRREGULAR;
}

/** For a term that shares no parts. */
export function traitsOfBody(body: i32): i32 {
  let traits: i32 = 0;
  truncate(PENDING, 0);
  for (push(PENDING, body); sizeOf(PENDING) > 0;) {
    const goal = deref(pop(PENDING));
    if (!isStructure(goal) || !isControl(word(goal - STRUCTURE))) {
      traits |= traitsOfGoal(goal);
      continue;
    }
    if (hasFunctor(goal, BAR) || (hasFunctor(goal, AND) && hasFunctor(argument(goal, 1), AND)))
      traits |= IS_IRREGULAR;
    if (!hasFunctor(goal, NOT)) push(PENDING, argument(goal, 2));
    push(PENDING, argument(goal, 1));
  }
  return traits;
}
