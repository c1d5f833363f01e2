/** Throwing, catching and cleaning up. */
import { control, type Builtin } from '../../engine/machine/builtin.ts';
import { FAIL, frame, Frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/interpreter/interpreter.ts';
import type { Handler, Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import { callAtomically } from '../../engine/machine/task.ts';
import { mustBeCallable } from '../../terms/checks.ts';
import { instantiationError, Thrown } from '../../terms/errors.ts';
import { compound, deref, Var, type Term } from '../../terms/types.ts';

function failThroughCatch(m: Machine, self: Frame<Handler | null, undefined>): Step {
  m.handler = self.a;
  return null;
}

function exitCatch(m: Machine, { a: handler, next }: Frame<Handler, undefined>): Step {
  // A continuation captured inside the goal may be resumed when the catch is long gone.
  if (m.handler !== handler) return next;
  if (m.height > handler.height + 1) m.suspendHandler(handler.previous);
  else {
    m.handler = handler.previous;
    m.cutTo(handler.height);
  }
  return next;
}

function enterCatch(m: Machine, self: Frame<Term, Module>): Step {
  return callGoal(m, self.a, self.b, self.next);
}

/** Runs `goal`, and `recover` instead if it throws. */
export function callGuarded(
  m: Machine,
  goal: Term,
  module: Module,
  k: Continuation,
  recover: Handler['recover'],
): Step {
  const handler = m.pushHandler(new Frame(failThroughCatch, k, m.handler, undefined), recover);
  // A JavaScript exception costs by the depth of the stack, which the driver starts afresh.
  return new Frame(enterCatch, new Frame(exitCatch, k, handler, undefined), goal, module);
}

function catchBall(m: Machine, k: Continuation, goal: Term, catcher: Term, recovery: Term): Step {
  const module = m.context;
  return callGuarded(m, goal, module, k, (_, thrown) => {
    if (!thrown.catchable || !m.attempt(() => m.unify(catcher, thrown.ball)))
      return m.raise(thrown);
    // The unwinding may have left goals of undo/1 to run first.
    if (m.pending !== null) m.interrupt();
    return callGoal(m, recovery, module, k);
  });
}

/** Tabling and shift/1 may copy this frame, and resume it after the clean-up has run. */
function exitCleanup(_: Machine, self: Frame<(next: Continuation) => Step, undefined>): Step {
  return self.a(self.next);
}

/** Runs `goal`, then `cleanup` once: when the goal has no more solutions, throws, or is cut. */
function callWithCleanup(
  m: Machine,
  module: Module,
  goal: Term,
  catcher: Term | undefined,
  cleanup: Term,
  k: Continuation,
): Step {
  const { height } = m;
  const cleanupFor = (reason: Term): Term =>
    catcher === undefined ? cleanup : compound(',', compound('=', catcher, reason), cleanup);
  const finish = (reason: Term, next: Step): Step =>
    callAtomically(m, cleanupFor(reason), module, k, () => next);
  m.pushChoice(
    frame(k, () => {
      m.unwatch();
      return finish('fail', null);
    }),
  );
  m.countChoices();
  const choice = m.choices[height];
  let hasExited = false;
  const afterCut = (): void => {
    m.fiber.signalBlocks++;
    try {
      m.once(cleanupFor('!'), module);
    } finally {
      m.fiber.signalBlocks--;
    }
  };
  m.watch(afterCut, (thrown) => {
    const reason = compound(hasExited ? 'external_exception' : 'exception', thrown.ball);
    // The ball that is already in flight wins.
    const goOn = (): Step => m.unwind(thrown);
    return callAtomically(m, cleanupFor(reason), module, FAIL, goOn, goOn);
  });
  const exit = (next: Continuation): Step => {
    if (m.height !== height + 1 || m.choices[height] !== choice) {
      hasExited = true;
      m.onBacktrack({
        undo: () => void (hasExited = false),
        isNeedless: () => m.choices[height] !== choice,
      });
      return next;
    }
    m.unwatch();
    m.cutTo(height);
    return finish('exit', next);
  };
  return callGoal(m, goal, module, new Frame(exitCleanup, k, exit, undefined));
}

function setupCallCleanup(
  m: Machine,
  k: Continuation,
  setup: Term,
  goal: Term,
  catcher: Term | undefined,
  cleanup: Term,
): Step {
  const module = m.context;
  const proceed = (): Step => {
    mustBeCallable(module.strip(cleanup)[1]);
    return callWithCleanup(m, module, goal, catcher, cleanup, k);
  };
  if (setup === 'true') return proceed();
  return callAtomically(m, setup, module, k, (succeeded) => (succeeded ? proceed() : null));
}

export const exceptions: Builtin[] = [
  control('throw', 1, (m, _, ball) => {
    if (deref(ball) instanceof Var) throw instantiationError();
    return m.raise(new Thrown(ball));
  }),
  control('catch', 3, catchBall, { meta: [0, '?', 0] }),
  control('catch_with_backtrace', 3, catchBall, { meta: [0, '?', 0] }),
  control('setup_call_catcher_cleanup', 4, setupCallCleanup, { meta: [0, 0, '?', 0] }),
  control(
    'setup_call_cleanup',
    3,
    (m, k, setup, goal, cleanup) => setupCallCleanup(m, k, setup, goal, undefined, cleanup),
    { meta: [0, 0, 0] },
  ),
  control(
    'call_cleanup',
    2,
    (m, k, goal, cleanup) => setupCallCleanup(m, k, 'true', goal, undefined, cleanup),
    { meta: [0, 0] },
  ),
  control(
    'call_cleanup',
    3,
    (m, k, goal, catcher, cleanup) => setupCallCleanup(m, k, 'true', goal, catcher, cleanup),
    { meta: [0, '?', 0] },
  ),
];
