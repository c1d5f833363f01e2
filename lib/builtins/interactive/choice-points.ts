/** What a choice point is for. They are named by their heights, as prolog_current_choice/1 gives them. */
import type { ClauseFrames } from '../../engine/machine/clause-frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { CLAUSE_PREDICATE, NODE_CLAUSE, SELECTOR_CLAUSES } from '../../kernel/database/layout.ts';
import {
  DISABLED_STUB,
  NO_RULE_STUB,
  RETRY_CALL_STUB,
  RETRY_SELECTED_STUB,
} from '../../kernel/machine/instructions.ts';
import {
  ACTIVE_HANDLER,
  CHOICE_ALTERNATIVE,
  CHOICE_FRAME,
  CHOICE_NEXT,
  CHOICE_SIZE,
  CHOICE_SOURCE,
  CHOICE_TOP,
  CLEAN_UP,
  SUSPENDED_HANDLER,
} from '../../kernel/machine/layout.ts';
import { CONTROL_BASE, REGISTERS_END } from '../../kernel/memory/registers.ts';
import { compareTerms } from '../../terms/compare.ts';
import { existenceError } from '../../terms/errors.ts';

function field(m: Machine, height: number, name: number): number {
  return m.core.word(m.register(CONTROL_BASE) + height * CHOICE_SIZE + name);
}

export function choiceType(m: Machine, height: number): string {
  const alternative = field(m, height, CHOICE_ALTERNATIVE);
  if (height === 1) return 'top';
  if ([ACTIVE_HANDLER, SUSPENDED_HANDLER, CLEAN_UP].includes(field(m, height, CHOICE_SOURCE)))
    return 'catch';
  if (alternative === DISABLED_STUB) return 'none';
  if ([RETRY_SELECTED_STUB, RETRY_CALL_STUB, NO_RULE_STUB].includes(alternative)) return 'clause';
  // The stubs lie among the registers, and the code of clauses after those.
  return alternative < REGISTERS_END ? 'foreign' : 'jump';
}

/** A caller that has made its last call leaves its choice point in the same place, with other arguments. */
function isForLaterClauses(m: Machine, height: number, frames: ClauseFrames): boolean {
  const { core, views } = m;
  const alternative = field(m, height, CHOICE_ALTERNATIVE);
  const saved = field(m, height, CHOICE_TOP);
  if (saved !== frames.end || ![RETRY_SELECTED_STUB, RETRY_CALL_STUB].includes(alternative))
    return false;
  const clause =
    alternative === RETRY_CALL_STUB
      ? core.word(field(m, height, CHOICE_NEXT) + NODE_CLAUSE)
      : core.word(field(m, height, CHOICE_SOURCE) + SELECTOR_CLAUSES);
  if (core.word(clause + CLAUSE_PREDICATE) !== frames.clause!.predicate.address) return false;
  const args = frames.arguments(() => {
    throw existenceError(
      'frame_attribute',
      'has_alternatives',
      'the frame no longer has its arguments',
    );
  });
  return args.every(
    (each, i) => compareTerms(each, views.term(core.word(saved + (i << 2)), 1)) === 0,
  );
}

/** Whether backtracking can try another branch of the frame's clause, or another clause for its call. */
export function hasAlternatives(m: Machine, frames: ClauseFrames): boolean {
  m.hasChoicesAbove(0);
  for (let { height } = m; height > 0; height--) {
    const isBranch =
      choiceType(m, height) === 'jump' && field(m, height, CHOICE_FRAME) === frames.start;
    if (isBranch || isForLaterClauses(m, height, frames)) return true;
  }
  return false;
}
