/** Limits on depth and inferences. */
import { control, det, inKernel, inProlog } from '../../engine/machine/builtin.ts';
import { frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { mustBeInteger } from '../../terms/checks.ts';
import { domainError, Thrown } from '../../terms/errors.ts';
import { deref, type Term } from '../../terms/types.ts';

/** The kernel keeps the greatest depth in the gauge. Counting is off while the goal is not running. */
const DEPTH_LIMIT = `
call_with_depth_limit(Goal, Limit, Result) :-
    ( integer(Limit) -> true ; '$depth_limit_error'(Limit) ),
    Allowed is max(-1, min(Limit, 100000000)),
    Gauge = '$depth'(Allowed, 1),
    '$count_depth'(Outer, false),
    (   '$limited'(Goal, Gauge, Outer, IsLast),
        arg(2, Gauge, Deepest),
        nb_setarg(2, Gauge, 1),
        ( IsLast == true -> ! ; true ; '$count_depth'(_, true), fail ),
        Result = Deepest
    ;   '$count_depth'(_, Outer),
        arg(2, Gauge, Deepest),
        Deepest > Allowed,
        Result = depth_limit_exceeded
    )`;
const LIMITED = `
'$limited'(Goal, Gauge, Outer, IsLast) :-
    '$barrier'(Barrier),
    '$limit_depth'(Goal, Gauge),
    '$count_depth'(_, Outer),
    '$is_last'(Barrier, IsLast)`;
const hidden = { isHidden: true };

function callWithInferenceLimit(
  m: Machine,
  k: Continuation,
  goal: Term,
  limit: Term,
  result: Term,
): Step {
  const allowed = Number(mustBeInteger(deref(limit)));
  if (allowed < 0) throw domainError('not_less_than_zero', limit);
  if (allowed === 0) return m.unify(result, 'inference_limit_exceeded') ? k : null;
  const { inferenceLimit: outerLimit, onInferenceLimit: outerAction } = m;
  const restore = (): void => {
    m.inferenceLimit = outerLimit;
    m.onInferenceLimit = outerAction;
  };
  let isExceeded = false;
  const impose = (): void => {
    if (m.inferences + allowed >= outerLimit) return;
    m.inferenceLimit = m.inferences + allowed;
    m.onInferenceLimit = () => {
      isExceeded = true;
      restore();
      throw new Thrown('inference_limit_exceeded');
    };
    m.interrupt();
  };
  const { height } = m;
  const failed = frame(k, () => (restore(), null));
  const exit = frame(k, () => {
    restore();
    if (m.hasChoice(height, failed)) m.leaveHandler(height);
    if (m.height <= height) return m.unify(result, '!') ? k : null;
    // Each further solution gets the whole allowance again.
    m.pushChoice(frame(k, () => (impose(), null)));
    return m.unify(result, 'true') ? k : null;
  });
  m.pushHandler(failed, (thrown) => {
    restore();
    if (!isExceeded || thrown.ball !== 'inference_limit_exceeded') return m.raise(thrown);
    return m.unify(result, thrown.ball) ? k : null;
  });
  impose();
  return callGoal(m, goal, m.context, exit);
}

export const limits = [
  inProlog('call_with_depth_limit', 3, DEPTH_LIMIT, { meta: [0, '+', '-'] }),
  inProlog('$limited', 4, LIMITED, hidden),
  inKernel('$limit_depth', 2, hidden),
  inKernel('$count_depth', 2, hidden),
  inKernel('$is_last', 2, hidden),
  det('$depth_limit_error', 1, (_, limit) => Boolean(mustBeInteger(limit)), hidden),
  control('call_with_inference_limit', 3, callWithInferenceLimit, { meta: [0, '+', '-'] }),
];
