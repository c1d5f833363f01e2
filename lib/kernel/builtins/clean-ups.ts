/** The parts of setup_call_cleanup/3. */
import { popChoice } from '../machine/control.ts';
import { DISABLED_STUB } from '../machine/instructions.ts';
import {
  BLOCKS_SIGNALS,
  CHOICE_ALTERNATIVE,
  CHOICE_OUTER_WATCHED,
  CHOICE_SOURCE,
  CLEAN_UP,
  CLEAN_UP_VARIABLE,
} from '../machine/layout.ts';
import { pruneChoices } from '../machine/pruning.ts';
import { setChoice } from '../machine/trail.ts';
import { variableOfChoice } from '../machine/variables.ts';
import { CHOICE, CONTROL_BASE, WATCHED } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { FALSE, TRUE } from '../terms/names.ts';
import { SUCCEEDED } from './ids.ts';
import { answer } from './outcomes.ts';

/** For as long as the newest choice point lasts. */
export function blockSignals(): i32 {
  setWord(word(CHOICE) + CHOICE_SOURCE, BLOCKS_SIGNALS);
  return SUCCEEDED;
}

/** Has the host see a cut or a ball that removes the newest choice point. */
export function watch(): i32 {
  const choice = word(CHOICE);
  setWord(choice + CHOICE_SOURCE, CLEAN_UP);
  setWord(choice + CHOICE_OUTER_WATCHED, word(WATCHED));
  setWord(WATCHED, choice - word(CONTROL_BASE));
  return SUCCEEDED;
}

/** The choice point stays, even if failure has just removed it, so that no signal comes before the clean-up. */
export function endWatch(): i32 {
  const choice = word(CONTROL_BASE) + word(WATCHED);
  setChoice(choice);
  setWord(WATCHED, word(choice + CHOICE_OUTER_WATCHED));
  setWord(choice + CHOICE_ALTERNATIVE, DISABLED_STUB);
  return blockSignals();
}

function isFor(choice: i32, cleanUp: i32): bool {
  return (
    word(choice + CHOICE_SOURCE) === CLEAN_UP &&
    variableOfChoice(choice, CLEAN_UP_VARIABLE) === cleanUp
  );
}

/** Says whether the goal has no more solutions. It uses the argument registers, so it must follow a call. */
export function hasEnded(cleanUp: i32, result: i32): i32 {
  const watched = word(CONTROL_BASE) + word(WATCHED);
  // In a resumed continuation the choice point may be gone, and then the others are not ours to prune.
  if (!isFor(watched, cleanUp)) return answer(result, FALSE);
  pruneChoices(word(WATCHED));
  if (word(CHOICE) !== watched) return answer(result, FALSE);
  endWatch();
  return answer(result, TRUE);
}

export function unblockSignals(): i32 {
  popChoice();
  return SUCCEEDED;
}
