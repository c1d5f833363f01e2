/** Limits on depth and inferences. */
import { control } from '../../engine/machine/builtin.ts';
import { Frame, frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/interpreter/interpreter.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Wrapper } from '../../engine/database/predicate.ts';
import { mustBeInteger } from '../../terms/checks.ts';
import { Thrown } from '../../terms/errors.ts';
import { deref, type Term } from '../../terms/types.ts';
import { callGuarded } from './exceptions.ts';

function assignUntilBacktracking<Owner, Key extends keyof Owner>(
  m: Machine,
  owner: Owner,
  key: Key,
  value: Owner[Key],
): void {
  const before = owner[key];
  m.onBacktrack({ undo: () => void (owner[key] = before) });
  owner[key] = value;
}

function callWithDepthLimit(
  m: Machine,
  k: Continuation,
  goal: Term,
  limit: Term,
  result: Term,
): Step {
  const deepestAllowed = Number(mustBeInteger(deref(limit)));
  const { monitor: outer, height } = m;
  const state = { depth: 0, deepest: 1 };
  const leave = (_: Machine, self: Frame<number, undefined>): Step => {
    assignUntilBacktracking(m, state, 'depth', self.a);
    return self.next;
  };
  const monitor: Wrapper = (_, predicate, args, next, proceed) => {
    const depth = state.depth + 1;
    state.deepest = Math.max(state.deepest, depth);
    if (depth > deepestAllowed) return null;
    assignUntilBacktracking(m, state, 'depth', depth);
    const exit = new Frame(leave, next, depth - 1, undefined);
    return outer === undefined ? proceed(args, exit) : outer(m, predicate, args, exit, proceed);
  };
  m.pushChoice(
    frame(k, () =>
      state.deepest > deepestAllowed && m.unify(result, 'depth_limit_exceeded') ? k : null,
    ),
  );
  assignUntilBacktracking(m, m, 'monitor', monitor);
  return callGoal(
    m,
    goal,
    m.context,
    frame(k, () => {
      const { deepest } = state;
      state.deepest = 1;
      if (m.height === height + 1) m.cutTo(height);
      assignUntilBacktracking(m, m, 'monitor', outer);
      return m.unify(result, deepest) ? k : null;
    }),
  );
}

function callWithInferenceLimit(
  m: Machine,
  k: Continuation,
  goal: Term,
  limit: Term,
  result: Term,
): Step {
  const allowed = Number(mustBeInteger(deref(limit)));
  const { inferenceLimit: outerLimit, onInferenceLimit: outerAction, height } = m;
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
  const exit = frame(k, () => {
    restore();
    if (m.height === height) return m.unify(result, '!') ? k : null;
    // Each further solution gets the whole allowance again.
    m.pushChoice(frame(k, () => (impose(), null)));
    return m.unify(result, 'true') ? k : null;
  });
  m.onBacktrack({ undo: restore });
  impose();
  return callGuarded(m, goal, m.context, exit, (_, thrown) => {
    restore();
    if (!isExceeded || thrown.ball !== 'inference_limit_exceeded') return m.raise(thrown);
    return m.unify(result, thrown.ball) ? k : null;
  });
}

export const limits = [
  control('call_with_depth_limit', 3, callWithDepthLimit, { meta: [0, '+', '-'] }),
  control('call_with_inference_limit', 3, callWithInferenceLimit, { meta: [0, '+', '-'] }),
];
