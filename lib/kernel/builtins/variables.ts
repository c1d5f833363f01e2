/** The variables of terms: finding, copying, numbering and comparing up to them. */
import { stripModule, strippedModule } from '../database/links.ts';
import { bind, isAttributed } from '../machine/trail.ts';
import { cyclicBinding } from '../machine/waking.ts';
import { CHECKS_OCCURRENCE, MODE, TRAIL_TOP } from '../memory/registers.ts';
import { entry, FOUND, sizeOf, truncate } from '../memory/vector.ts';
import { copyBytes, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { cons, hasRoom, listOf, newCompound, structure } from '../terms/building.ts';
import {
  argument,
  argumentsOf,
  deref,
  fitsSmall,
  hasFunctor,
  isImmediate,
  isSmall,
  isVariable,
  small,
  ZERO,
} from '../terms/cells.ts';
import { compareAsVariants, UNDECIDED } from '../terms/compare.ts';
import { copyTerm, NO_ROOM } from '../terms/copy.ts';
import { functorFor, nameOf } from '../terms/functors.ts';
import { EQUATION, NIL, NUMBERED, POWER, QUALIFIED, SYSTEM, WITNESS } from '../terms/names.ts';
import { beginTrial, endTrial, trialStart } from '../terms/trial.ts';
import { unify } from '../terms/unify.ts';
import { findVariables, releaseFound } from '../terms/walk.ts';
import { DECLINED, NEEDS_ROOM, SUCCEEDED } from './ids.ts';
import { answer, outcome } from './outcomes.ts';

const MOST_QUANTIFIERS: i32 = 32;

export function copyInto(term: i32, result: i32, keepsAttributes: bool): i32 {
  if (isImmediate(term)) return answer(result, term);
  const copy = copyTerm(term, keepsAttributes);
  return copy === NO_ROOM ? NEEDS_ROOM : outcome(unify(result, copy));
}

export function termVariables(term: i32, result: i32, tail: i32): i32 {
  findVariables(term);
  if (!hasRoom(sizeOf(FOUND) << 1)) return NEEDS_ROOM;
  return outcome(unify(result, listOf(entry(FOUND, 0), sizeOf(FOUND) >> 2, 4, tail)));
}

/** It leaves all the variables in `FOUND`. */
export function hasAttributedVariables(term: i32): bool {
  findVariables(term);
  for (let at: i32 = 0; at < sizeOf(FOUND); at += 4)
    if (isAttributed(word(entry(FOUND, at)))) return true;
  return false;
}

export function numberVariables(term: i32, start: i32, end: i32): i32 {
  if (hasAttributedVariables(term)) return DECLINED;
  const count = sizeOf(FOUND) >> 2;
  if (!isSmall(start) || !fitsSmall((start >> 3) + count)) return DECLINED;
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

/** unifiable/3, which lists the last binding first. It declines if the occurs check objects. */
export function unifier(a: i32, b: i32, result: i32): i32 {
  beginTrial();
  let status = outcome(unify(a, b));
  if (status === SUCCEEDED) {
    if ((word(MODE) & CHECKS_OCCURRENCE) !== 0 && cyclicBinding(trialStart()) !== 0)
      status = DECLINED;
    else if (!hasRoom((word(TRAIL_TOP) - trialStart()) * 5 + 4)) status = NEEDS_ROOM;
  }
  let bindings = NIL;
  for (let at = trialStart(); status === SUCCEEDED && at < word(TRAIL_TOP); at += 4)
    bindings = cons(structure(EQUATION, word(at), word(word(at)), 0), bindings);
  endTrial(false);
  return status === SUCCEEDED ? answer(result, bindings) : status;
}

/** For bagof/3: the goal without its `Variables^` prefixes, and `v(...)` of its variables that are free. */
export function freeVariables(template: i32, quantified: i32, goal: i32, witness: i32): i32 {
  let plain = stripModule(quantified, SYSTEM);
  let known = template;
  for (let count: i32 = 0; hasFunctor(plain, POWER); count++) {
    if (count === MOST_QUANTIFIERS) return DECLINED;
    known = cons(argument(plain, 1), known);
    plain = stripModule(argument(plain, 2), strippedModule());
  }
  if (hasFunctor(plain, QUALIFIED)) return DECLINED;
  findVariables(known);
  const bound = sizeOf(FOUND);
  findVariables(cons(known, plain));
  const size = sizeOf(FOUND) - bound;
  if (!hasRoom(size + 16)) return NEEDS_ROOM;
  const free = size === 0 ? nameOf(WITNESS) : newCompound(functorFor(nameOf(WITNESS), size >> 2));
  if (size > 0) copyBytes(argumentsOf(free), entry(FOUND, bound), size);
  return outcome(
    unify(witness, free) && unify(goal, structure(QUALIFIED, strippedModule(), plain, 0)),
  );
}
