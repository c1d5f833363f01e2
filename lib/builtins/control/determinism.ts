/** det/1, $/0 and $/1, which promise that a goal succeeds exactly once, and deterministic/1. */
import { control, det } from '../../engine/machine/builtin.ts';
import { Frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal, resumeBody, type BodyFrame } from '../../engine/interpreter/interpreter.ts';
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
  if (m.height > height + 1) {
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
  m.countChoices();
  return exit;
}

const declaredDet: Wrapper = (m, predicate, args, k, proceed) => {
  const promised: Promised = { culprit: () => predicate.indicator, kind: 'property' };
  // A last call takes over the check that is already there, so that loops keep no frames.
  const outer = k as Frame<number, Frame<Promised, boolean>>;
  if (k.resume !== exited || outer.a !== m.height - 1 || outer.b.a.kind !== 'property')
    return proceed(args, checked(m, promised, k));
  outer.b.a = promised;
  return proceed(args, k);
};

/** The planner sees to it that the goal has a frame of its clause, and that this is interpreted. */
function isDeterministic(m: Machine, k: Continuation): boolean {
  let frame: Continuation | null = k;
  while (frame !== null && frame.resume !== resumeBody) frame = frame.next;
  if (frame === null) return true;
  const { a: body, c: env } = frame as BodyFrame;
  const barrier = env[body.barrierSlot] as number;
  if (m.height !== barrier + 1) return m.height <= barrier;
  // The choice point for the later clauses is older than this one's entry.
  const choice = m.choices[barrier]!;
  return choice.next === frame.next && choice.resume !== resumeBody;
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
  control('deterministic', 1, (m, k, answer) =>
    m.unify(answer, String(isDeterministic(m, k))) ? k : null,
  ),
  // What follows `$` in a clause.
  control('$det_rest', 3, (m, k, goal, indicator, kind) =>
    callGoal(m, goal, m.context, checked(m, { culprit: () => indicator, kind }, k)),
  ),
];
