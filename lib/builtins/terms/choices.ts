/** Choice points as values, and goals that run on backtracking. */
import { Wakeup } from '../../engine/machine/bindings.ts';
import { control, det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { machineState } from '../../engine/machine/runtime.ts';
import { mustBeCallable, mustBeNonNegative } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { existenceError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { compound, deref, NIL, type Term } from '../../terms/types.ts';

const dueGoals = machineState((): Term[] => []);

/** No goal can run while the trail is undone, so it is woken like that of an attributed variable. */
function schedule(m: Machine, goal: Term): void {
  dueGoals(m).push(goal);
  // The bindings that were waiting to wake their goals are being undone.
  m.pending = null;
  m.pending = m.lastingWakeup = new Wakeup(m, compound('att', '$undo', NIL, NIL), NIL);
  m.interrupt();
}

export const choices = [
  // Compiled code makes its choice points real before it calls a control predicate.
  control('prolog_current_choice', 1, (m, k, choice) => {
    m.countChoices();
    return m.unify(choice, m.height) ? k : null;
  }),
  control('prolog_cut_to', 1, (m, k, choice) => {
    const height = mustBeNonNegative(choice);
    if (height > m.height) throw existenceError('choice', choice);
    // The innermost catch/3 keeps the choice point that it owns.
    m.cutTo(Math.max(height, m.handler!.height + 1));
    return k;
  }),
  control('$on_undo', 1, (m, k, given) => {
    const goal = copyTerm(mustBeCallable(deref(given)));
    m.onBacktrack({ undo: () => schedule(m, goal) });
    return k;
  }),
  det('$undone', 1, (m, goals) => m.unify(goals, list(dueGoals(m).splice(0)))),
];
