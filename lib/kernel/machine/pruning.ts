/**
 * Indexes rule clauses out at a glance, so some choice points have no clause left that could match.
 * That cannot show, unless a program asks whether a goal has left one, as a clean-up, det/1 and the
 * toplevel do. Before the host answers, it has those choice points removed here.
 */
import { CLAUSE_HEAD, CLAUSE_KEYS } from '../database/layout.ts';
import { fits, nextCandidate, selectedClause } from '../database/search.ts';
import { ARGUMENTS, CHOICE, CONTROL_BASE, TRAIL_TOP } from '../memory/registers.ts';
import { FOUND, pop, push, sizeOf, truncate } from '../memory/vector.ts';
import { double, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { deref, isVariable } from '../terms/cells.ts';
import { popChoice, restoreArguments } from './control.ts';
import {
  DISABLED_STUB,
  RETRY_CALL_STUB,
  RETRY_FIND_STUB,
  RETRY_SELECTED_STUB,
} from './instructions.ts';
import {
  ASSIGNMENT,
  CHOICE_ALTERNATIVE,
  CHOICE_GENERATION,
  CHOICE_NEXT,
  CHOICE_SAVED,
  CHOICE_SOURCE,
  CHOICE_TRAIL,
} from './layout.ts';
import { earlierEntry } from './waking.ts';

const DEEPEST: i32 = 8;

function hasMatchingClause(choice: i32): bool {
  const alternative = word(choice + CHOICE_ALTERNATIVE);
  const next = word(choice + CHOICE_NEXT);
  restoreArguments(choice);
  for (let at: i32 = 0; at < word(choice + CHOICE_SAVED); at += 4)
    setWord(ARGUMENTS + at, deref(word(ARGUMENTS + at)));
  if (alternative !== RETRY_SELECTED_STUB)
    return (
      nextCandidate(
        next,
        double(choice + CHOICE_GENERATION),
        alternative === RETRY_CALL_STUB ? CLAUSE_KEYS : CLAUSE_HEAD,
        DEEPEST,
      ) !== 0
    );
  for (let mask = next; mask !== 0; mask &= mask - 1)
    if (fits(word(selectedClause(word(choice + CHOICE_SOURCE), mask) + CLAUSE_KEYS), DEEPEST))
      return true;
  return false;
}

/** Removes such choice points from the top, down to the one at an offset. */
export function pruneChoices(offset: i32): void {
  let top = word(TRAIL_TOP);
  truncate(FOUND, 0);
  while (word(CHOICE) > word(CONTROL_BASE) + offset) {
    const choice = word(CHOICE);
    const alternative = word(choice + CHOICE_ALTERNATIVE);
    const isForClauses =
      alternative === RETRY_SELECTED_STUB ||
      (alternative >= RETRY_CALL_STUB && alternative <= RETRY_FIND_STUB);
    if (!isForClauses && alternative !== DISABLED_STUB) break;
    // The arguments must look as they did at the call, so the later bindings are lifted for a moment.
    for (; isForClauses && top > word(choice + CHOICE_TRAIL); top = earlierEntry(top)) {
      const entry = word(top - 4);
      if ((entry & 3) > ASSIGNMENT) continue;
      push(FOUND, word(entry & ~3));
      push(FOUND, entry & ~3);
      setWord(entry & ~3, isVariable(entry) ? entry : word(top - 8));
    }
    if (isForClauses && hasMatchingClause(choice)) break;
    popChoice();
  }
  while (sizeOf(FOUND) > 0) {
    const address = pop(FOUND);
    setWord(address, pop(FOUND));
  }
}
