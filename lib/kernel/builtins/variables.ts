/** The variables of terms: finding, copying, numbering and comparing up to them. */
import { bind, isAttributed } from '../machine/trail.ts';
import { cyclicBinding } from '../machine/waking.ts';
import { entry, FOUND, sizeOf, truncate } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { hasRoom, listOf, structure } from '../terms/building.ts';
import { deref, fitsSmall, isImmediate, isSmall, isVariable, small, ZERO } from '../terms/cells.ts';
import { compareAsVariants, UNDECIDED } from '../terms/compare.ts';
import { copyTerm, NO_ROOM } from '../terms/copy.ts';
import { NIL, NUMBERED } from '../terms/names.ts';
import { beginTrial, endTrial, trialStart } from '../terms/trial.ts';
import { unify } from '../terms/unify.ts';
import { findVariables, releaseFound } from '../terms/walk.ts';
import { DECLINED, NEEDS_ROOM } from './ids.ts';
import { answer, outcome } from './outcomes.ts';

export function copyInto(term: i32, result: i32, keepsAttributes: bool): i32 {
  if (isImmediate(term)) return answer(result, term);
  const copy = copyTerm(term, keepsAttributes);
  return copy === NO_ROOM ? NEEDS_ROOM : outcome(unify(result, copy));
}

export function termVariables(term: i32, result: i32): i32 {
  findVariables(term);
  if (!hasRoom(sizeOf(FOUND) << 1)) return NEEDS_ROOM;
  return answer(result, listOf(entry(FOUND, 0), sizeOf(FOUND) >> 2, 4, NIL));
}

export function numberVariables(term: i32, start: i32, end: i32): i32 {
  findVariables(term);
  const count = sizeOf(FOUND) >> 2;
  if (!isSmall(start) || !fitsSmall((start >> 3) + count)) return DECLINED;
  for (let i: i32 = 0; i < count; i++)
    if (isAttributed(word(entry(FOUND, i << 2)))) return DECLINED;
  if (!hasRoom(count << 3)) return NEEDS_ROOM;
  for (let i: i32 = 0; i < count; i++)
    bind(word(entry(FOUND, i << 2)), structure(NUMBERED, start + (i << 3), 0, 0));
  return answer(end, small((start >> 3) + count));
}

export function areVariants(a: i32, b: i32, wanted: bool): i32 {
  const difference = compareAsVariants(a, b);
  return difference === UNDECIDED ? DECLINED : outcome((difference === 0) === wanted);
}

/** Whether the variables in `FOUND` are still variables, and distinct. */
function stayDistinct(): bool {
  let at: i32 = 0;
  for (; at < sizeOf(FOUND); at += 4) {
    const variable = deref(word(entry(FOUND, at)));
    if (!isVariable(variable)) break;
    setWord(entry(FOUND, at), variable);
    setWord(variable, ZERO);
  }
  const holds = at === sizeOf(FOUND);
  truncate(FOUND, at);
  releaseFound();
  return holds;
}

export function subsumes(general: i32, specific: i32): i32 {
  findVariables(specific);
  beginTrial();
  const holds = unify(general, specific) && stayDistinct();
  endTrial(false);
  return outcome(holds);
}

export function unifySoundly(a: i32, b: i32): i32 {
  beginTrial();
  const holds = unify(a, b) && cyclicBinding(trialStart()) === 0;
  endTrial(holds);
  return outcome(holds);
}
