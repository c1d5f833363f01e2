/** The host's part of setup_call_cleanup/3: a clean-up after a cut or a ball, and the signals that must wait. */
import {
  BLOCKS_SIGNALS,
  CHOICE_OUTER_WATCHED,
  CHOICE_SIZE,
  CHOICE_SOURCE,
  CLEAN_UP_VARIABLE,
} from '../../kernel/machine/layout.ts';
import { CHOICE, CONTROL_BASE } from '../../kernel/memory/registers.ts';
import type { Thrown } from '../../terms/errors.ts';
import {
  arg,
  compound,
  deref,
  hasFunctor,
  Var,
  type Compound,
  type Term,
} from '../../terms/types.ts';
import { Activation } from '../core/view-table.ts';
import { ABORTED } from '../scheduler/closing.ts';
import { FAIL } from './frames.ts';
import type { Machine } from './machine.ts';
import type { Watcher } from './stacks.ts';
import { callAtomically } from './task.ts';

/** In the term `'$cleanup'(Catcher, Goal, Exited)`. */
const EXITED = 2;

/** A ball from a clean-up takes the place of the one in flight only if it is more urgent. */
function urgencyOf({ ball, catchable }: Thrown): number {
  if (!catchable) return 4;
  const term = deref(ball);
  if (term === ABORTED) return 3;
  return term === 'time_limit_exceeded' ? 2 : Number(hasFunctor(term, 'error', 2));
}

export function cleanUpWatcher(m: Machine, choice: number): Watcher {
  const { core, views, runtime } = m;
  // The choice point goes before the clean-up runs, and nothing moves the heap in between.
  const cell = core.kernel.variableOfChoice(choice, CLEAN_UP_VARIABLE);
  const goalFor = (reason: Term): Term => compound('$clean_up', views.unreadTerm(cell), reason);
  const hasExited = !(arg(views.term(cell, 1) as Compound, EXITED) instanceof Var);
  return {
    outer: core.word(choice + CHOICE_OUTER_WATCHED) / CHOICE_SIZE,
    discard() {
      m.fiber.signalBlocks++;
      try {
        m.once(goalFor('!'), runtime.system);
      } finally {
        m.fiber.signalBlocks--;
      }
    },
    unwind(thrown) {
      views.owner = new Activation(views.top, m.height);
      const reason = compound(hasExited ? 'external_exception' : 'exception', thrown.ball);
      return callAtomically(
        m,
        goalFor(reason),
        runtime.system,
        FAIL,
        () => m.unwind(thrown),
        (later) => m.unwind(urgencyOf(later) > urgencyOf(thrown) ? later : thrown),
      );
    },
  };
}

/** Whether the machine is in a set-up, a clean-up or the like, or is an engine of one that is. */
export function blocksSignals(m: Machine): boolean {
  const { core } = m;
  if (m.fiber.signalBlocks > 0) return true;
  for (let each: Machine | undefined = m; each !== undefined; each = each.caller) {
    const base = core.word(core.placeOf(each, CONTROL_BASE));
    for (let choice = core.word(core.placeOf(each, CHOICE)); choice > base; choice -= CHOICE_SIZE)
      if (core.word(choice + CHOICE_SOURCE) === BLOCKS_SIGNALS) return true;
  }
  return false;
}
