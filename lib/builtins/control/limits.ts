/** Limits on depth and inferences. */
import { control } from '../../engine/machine/builtin.ts';
import { frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { DepthLimit, Gauge } from '../../engine/machine/gauge.ts';
import { mustBeInteger } from '../../terms/checks.ts';
import { Thrown } from '../../terms/errors.ts';
import { deref, type Term } from '../../terms/types.ts';

/**
 * Pushes a choice point, and has the gauge monitor the goal above it. Returns what to call when
 * the goal exits, which tells whether that was its last solution.
 */
function gauged(m: Machine, gauge: Gauge, choice: Continuation): () => boolean {
  const { monitor: outer, height } = m;
  const isNeedless = (): boolean => !m.hasChoice(height, choice);
  m.pushChoice(choice);
  m.onBacktrack({ undo: () => void (m.monitor = outer), isNeedless });
  m.monitor = gauge;
  return () => {
    const isLast = !m.hasChoicesAbove(height + 1);
    m.monitor = outer;
    if (isLast) m.cutTo(height);
    else m.onBacktrack({ undo: () => void (m.monitor = gauge), isNeedless });
    return isLast;
  };
}

function callWithDepthLimit(
  m: Machine,
  k: Continuation,
  goal: Term,
  limit: Term,
  result: Term,
): Step {
  const depth = new DepthLimit(Number(mustBeInteger(deref(limit))));
  const failed = frame(k, () =>
    depth.deepest > depth.allowed && m.unify(result, 'depth_limit_exceeded') ? k : null,
  );
  const leave = gauged(m, new Gauge(m, depth), failed);
  const exit = frame(k, () => {
    const { deepest } = depth;
    depth.deepest = 1;
    leave();
    return m.unify(result, deepest) ? k : null;
  });
  return callGoal(m, goal, m.context, DepthLimit.start(exit));
}

function callWithInferenceLimit(
  m: Machine,
  k: Continuation,
  goal: Term,
  limit: Term,
  result: Term,
): Step {
  const allowed = Number(mustBeInteger(deref(limit)));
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
  control('call_with_depth_limit', 3, callWithDepthLimit, { meta: [0, '+', '-'] }),
  control('call_with_inference_limit', 3, callWithInferenceLimit, { meta: [0, '+', '-'] }),
];
