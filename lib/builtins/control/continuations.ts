/** Delimited continuations. */
import { control } from '../../engine/machine/builtin.ts';
import { captureFrames, frameFromTerm, frameTerm } from '../../engine/machine/continuation.ts';
import { Frame5, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/interpreter/interpreter.ts';
import type { Handler, Machine } from '../../engine/machine/machine.ts';
import { existenceError, typeError } from '../../terms/errors.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import { compound, type Term } from '../../terms/types.ts';

type ResetFrame = Frame5<Term, Term, Handler | null, undefined, undefined>;

function exitReset(m: Machine, self: ResetFrame): Step {
  return m.unify(self.b, 0) ? self.next : null;
}

function shift(m: Machine, k: Continuation, ball: Term): Step {
  let found: Continuation | null = k;
  while (
    found !== null &&
    !(found.resume === exitReset && m.attempt(() => m.unify((found as ResetFrame).a, ball)))
  )
    found = found.next;
  if (found === null) throw existenceError('reset', ball, 'No matching reset/3 call');
  const frames = captureFrames(k, found);
  if (frames === undefined)
    throw existenceError('reset', ball, 'Cannot catch continuation through findall/3');
  const { b: continuation, c: handler, next } = found as ResetFrame;
  // The catch/3 calls between here and the reset are left behind.
  let outer = m.handler;
  while (outer !== null && outer !== handler) outer = outer.previous;
  if (outer !== null && outer !== m.handler) m.suspendHandler(outer);
  return m.unify(continuation, compound('call_continuation', list(frames.map(frameTerm))))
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
        new Frame5(exitReset, k, ball, continuation, m.handler, undefined, undefined),
      ),
    { meta: [0, '?', '-'] },
  ),
  control('shift', 1, shift),
  control('shift_for_copy', 1, shift),
  control('call_continuation', 1, (m, k, frames) =>
    mustBeList(frames).reduceRight<Continuation>((next, term) => {
      const frame = frameFromTerm(term, next, m.height);
      if (frame === undefined) throw typeError('continuation', term);
      return frame;
    }, k),
  ),
];
