/** det/1, $/0 and $/1, which promise that a goal succeeds exactly once, and deterministic/1. */
import { control, det, inKernel, inProlog } from '../../engine/machine/builtin.ts';
import { Barrier } from '../../engine/core/symbols.ts';
import { type Continuation, type Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { runTask } from '../../engine/machine/task.ts';
import { mustBeFunctorIndicator } from '../../loader/indicators.ts';
import { printMessage } from '../../loader/messages.ts';
import { formalError } from '../../terms/errors.ts';
import { parts } from './tabling.ts';
import { compound, NIL, Var, type Term } from '../../terms/types.ts';

/** The kernel gives the number of a predicate that is declared `det`, with `[]` for the kind. */
function complain(m: Machine, k: Continuation, given: Term, kind: Term, hasSucceeded: Term): Step {
  const culprit =
    kind === NIL
      ? (m.runtime.records.predicates.items[given as number]?.indicator ?? new Var())
      : given;
  const [found, next] = hasSucceeded === 'true' ? ['nondet', k] : ['fail', null];
  const thrown = formalError(
    compound('determinism_error', culprit, 'det', found, kind === NIL ? 'property' : kind),
  );
  const action = m.runtime.flags.get('determinism_error');
  if (action === 'warning')
    return runTask(m, printMessage(m, 'warning', thrown.ball), k, () => next);
  return action === 'silent' ? next : m.raise(thrown);
}

/** The choice point for the later clauses does not count, as in SWI-Prolog. */
function isDeterministic(m: Machine, { height }: Barrier): boolean {
  return !m.hasChoicesAbove(m.isClauseChoice(height) ? height + 1 : height);
}

export const determinism = [
  det(
    'det',
    1,
    (m, indicators) => {
      const [context, items] = m.context.strip(indicators);
      parts(items).forEach((item) => {
        const [module, principal] = mustBeFunctorIndicator(context, item);
        const predicate = module.own(principal);
        predicate.properties.add('det');
        predicate.reconfigure();
      });
      return true;
    },
    { meta: [':'] },
  ),
  inProlog('$', 1, "$(Goal) :- strip_module(Goal, _, Plain), '$promise'(Goal, Plain, goal)", {
    meta: [0],
  }),
  det('$', 0, () => true),
  // A clause that has this goal is lowered with the next in its place.
  det('deterministic', 1, (m, answer) => m.unify(answer, 'true')),
  det(
    '$deterministic',
    2,
    (m, barrier, answer) =>
      m.unify(answer, String(barrier instanceof Barrier && isDeterministic(m, barrier))),
    { isHidden: true },
  ),
  inKernel('$promise', 3, { isHidden: true }),
  control('$broken_promise', 3, complain, { isHidden: true }),
];
