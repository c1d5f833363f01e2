/** Choice points as values, and goals that run on backtracking. */
import { det } from '../../engine/machine/builtin.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import { frame } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { doSoon } from '../../engine/machine/postponing.ts';
import { mustBeCallable, mustBeNonNegative } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { existenceError } from '../../terms/errors.ts';
import { compound, type Term } from '../../terms/types.ts';

/** No goal can run while the trail is undone. */
function runOnUndo(m: Machine, given: Term): boolean {
  const goal = compound(
    '\\+',
    compound('\\+', compound('ignore', copyTerm(mustBeCallable(given)))),
  );
  m.onBacktrack({
    undo: () => doSoon(m, (k) => frame(k, () => callGoal(m, goal, m.runtime.system, k))),
  });
  return true;
}

export const choices = [
  det('prolog_current_choice', 1, (m, choice) => {
    m.hasChoicesAbove(0);
    return m.unify(choice, m.height);
  }),
  det('prolog_cut_to', 1, (m, choice) => {
    const height = mustBeNonNegative(choice);
    if (height > m.height) throw existenceError('choice', choice);
    // The innermost catch/3 keeps the choice point that it owns.
    m.cutTo(Math.max(height, m.handlerHeight + 1));
    return true;
  }),
  det('$on_undo', 1, runOnUndo),
];
