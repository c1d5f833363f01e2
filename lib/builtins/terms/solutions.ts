/** Collecting all solutions. */
import { control } from '../../engine/builtin.ts';
import { frame, type Continuation, type Step } from '../../engine/frames.ts';
import { callGoal } from '../../engine/interpreter.ts';
import type { Machine } from '../../engine/machine.ts';
import { copyTerm } from '../../terms/copy.ts';
import { list } from '../../terms/lists.ts';
import { NIL, type Term } from '../../terms/types.ts';

/** Calls `visit` at each solution of the goal, then goes on with `finish`. */
export function forEachSolution(
  m: Machine,
  goal: Term,
  k: Continuation,
  visit: () => void,
  finish: () => Step,
): Step {
  m.pushChoice(frame(k, finish));
  return callGoal(
    m,
    goal,
    m.context,
    frame(k, () => {
      visit();
      return null;
    }),
  );
}

function findall(
  m: Machine,
  k: Continuation,
  template: Term,
  goal: Term,
  result: Term,
  tail: Term = NIL,
): Step {
  const found: Term[] = [];
  return forEachSolution(
    m,
    goal,
    k,
    () => found.push(copyTerm(template)),
    () => (m.unify(result, list(found, tail)) ? k : null),
  );
}

export const solutions = [
  control('findall', 3, findall, { meta: ['?', 0, '-'] }),
  control('findall', 4, findall, { meta: ['?', 0, '-', '?'] }),
];
