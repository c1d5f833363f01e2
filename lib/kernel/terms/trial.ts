/** Unification that can be taken back without a choice point. */
import { isWaking, setChoice, undoTo } from '../machine/trail.ts';
import { BOUNDARY, CHOICE, HIGHEST, TRAIL_BASE, TRAIL_TOP } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { unify } from './unify.ts';

let mark: i32 = 0;

/** From now on every binding is trailed. */
// @inline
export function beginTrial(): void {
  mark = word(TRAIL_TOP) - word(TRAIL_BASE);
  setWord(BOUNDARY, HIGHEST);
}

// @inline
export function trialStart(): i32 {
  return word(TRAIL_BASE) + mark;
}

export function endTrial(keeps: bool): void {
  if (!keeps) undoTo(trialStart());
  setChoice(word(CHOICE));
}

export const UNIFIABLE: i32 = 1;
/** Only the goals that unifying would wake can tell. */
export const DEPENDS_ON_GOALS: i32 = 2;

/** 0 if the terms do not unify. The bindings stay only if they are `UNIFIABLE` and that is asked. */
export function tryUnifying(a: i32, b: i32, keeps: bool): i32 {
  beginTrial();
  const result = !unify(a, b) ? 0 : isWaking() ? DEPENDS_ON_GOALS : UNIFIABLE;
  endTrial(keeps && result === UNIFIABLE);
  return result;
}
