/** Delimited continuations. */
import { control } from '../../engine/machine/builtin.ts';
import {
  captureFrames,
  framesOf,
  frameTerms,
  isAllInKernel,
  pushFrames,
} from '../../engine/machine/continuation.ts';
import { PROCEED_STUB } from '../../kernel/machine/instructions.ts';
import { CHOICE_SIZE } from '../../kernel/machine/layout.ts';
import { FrameWalk } from '../../engine/machine/frame-walk.ts';
import { Frame5, PROCEED, RUN, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { existenceError } from '../../terms/errors.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import { compound, deref, Var, type Term } from '../../terms/types.ts';

/** The ball, the continuation, and the height at the start. */
type ResetFrame = Frame5<Term, Term, number, undefined, undefined>;

function exitReset(m: Machine, self: ResetFrame): Step {
  return m.unify(self.b, 0) ? self.next : null;
}
exitReset.barriers = [2];

function mayTake(m: Machine, wanted: Term, ball: Term): boolean {
  return (
    (wanted instanceof Var && !m.runtime.checksOccurrence) || m.probe(() => m.unify(wanted, ball))
  );
}

function shift(m: Machine, k: Continuation, ball: Term): Step {
  const walk = new FrameWalk(m, k);
  const takes = (each: Continuation): boolean =>
    each.resume === exitReset && mayTake(m, deref((each as ResetFrame).a), ball);
  const frames = captureFrames(m, walk, takes);
  if (walk.isOver) throw existenceError('reset', ball, 'No matching reset/3 call');
  if (frames === undefined)
    throw existenceError('reset', ball, 'Cannot catch continuation through findall/3');
  const { a: wanted, b: continuation, c: height, next } = walk.host as ResetFrame;
  walk.dropPassed();
  // The catch/3 calls between here and the reset are left behind.
  while (m.handlerHeight >= height)
    m.core.kernel.suspendHandler((m.handlerHeight + 1) * CHOICE_SIZE);
  return m.unify(wanted, ball) &&
    m.unify(continuation, compound('call_continuation', list(frameTerms(frames))))
    ? next
    : null;
}

export const continuations = [
  control(
    'reset',
    3,
    (m, k, goal, ball, continuation) =>
      callGoal(
        m,
        goal,
        m.context,
        new Frame5(exitReset, k, ball, continuation, m.height, undefined, undefined),
      ),
    { meta: [0, '?', '-'] },
  ),
  control('shift', 1, shift),
  control('shift_for_copy', 1, shift),
  control('call_continuation', 1, (m, k, frames) => {
    const captured = framesOf(mustBeList(frames));
    m.pushFrame(k);
    pushFrames(m, captured, m.height);
    if (k === PROCEED && isAllInKernel(captured)) return k;
    m.entry = PROCEED_STUB;
    return RUN;
  }),
];
