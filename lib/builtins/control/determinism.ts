/** det/1, $/0 and $/1, which promise that a goal succeeds exactly once, and deterministic/1. */
import { control, det } from '../../engine/machine/builtin.ts';
import { Barrier } from '../../engine/core/symbols.ts';
import { FrameWalk } from '../../engine/machine/frame-walk.ts';
import { Frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Wrapper } from '../../engine/database/predicate.ts';
import { runTask } from '../../engine/machine/task.ts';
import { mustBeFunctorIndicator } from '../../loader/indicators.ts';
import { printMessage } from '../../loader/messages.ts';
import { formalError } from '../../terms/errors.ts';
import { parts } from './tabling.ts';
import { compound, type Term } from '../../terms/types.ts';

interface Promised {
  readonly culprit: () => Term;
  /** `property`, `goal`, `guard` or `guard_in_caller`. */
  readonly kind: Term;
}

function complain(
  m: Machine,
  { culprit, kind }: Promised,
  found: 'fail' | 'nondet',
  k: Continuation,
): Step {
  const thrown = formalError(compound('determinism_error', culprit(), 'det', found, kind));
  const next = found === 'fail' ? null : k;
  const action = m.runtime.flags.get('determinism_error');
  if (action === 'warning')
    return runTask(m, printMessage(m, 'warning', thrown.ball), k, () => next);
  return action === 'silent' ? next : m.raise(thrown);
}

function failed(m: Machine, self: Frame<Promised, boolean>): Step {
  return self.b ? null : complain(m, self.a, 'fail', self.next);
}

function exited(
  m: Machine,
  { a: height, b: choice, next }: Frame<number, Frame<Promised, boolean>>,
): Step {
  if (m.hasChoicesAbove(height + 1)) {
    choice.b = true;
    return complain(m, choice.a, 'nondet', next);
  }
  m.cutTo(height);
  return next;
}
exited.barriers = [0];

/** The continuation for a call that is to keep the promise. */
function checked(m: Machine, promised: Promised, k: Continuation): Continuation {
  const choice = new Frame(failed, k, promised, false);
  const exit = new Frame(exited, k, m.height, choice);
  m.pushChoice(choice);
  return exit;
}

const declaredDet: Wrapper = (m, predicate, args, k, proceed) => {
  const promised: Promised = { culprit: () => predicate.indicator, kind: 'property' };
  // A last call takes over the check that is already there, so that loops keep no frames.
  const outer = new FrameWalk(m, k).host as Frame<number, Frame<Promised, boolean>> | undefined;
  if (
    outer?.resume !== (exited as Continuation['resume']) ||
    m.hasChoicesAbove(outer.a + 1) ||
    outer.b.a.kind !== 'property'
  )
    return proceed(args, checked(m, promised, k));
  outer.b.a = promised;
  return proceed(args, k);
};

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
        predicate.wrapper ??= declaredDet;
        predicate.reconfigure();
      });
      return true;
    },
    { meta: [':'] },
  ),
  control(
    '$',
    1,
    (m, k, goal) =>
      callGoal(m, goal, m.context, checked(m, { culprit: () => goal, kind: 'goal' }, k)),
    { meta: [0] },
  ),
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
  // What follows `$` in a clause.
  control('$det_rest', 3, (m, k, goal, indicator, kind) =>
    callGoal(m, goal, m.context, checked(m, { culprit: () => indicator, kind }, k)),
  ),
];
