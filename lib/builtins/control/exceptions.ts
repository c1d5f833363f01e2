/** Throwing, catching and cleaning up. */
import { control, inKernel, inProlog, type Builtin } from '../../engine/machine/builtin.ts';
import { FAIL, frame, Frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import { callAtomically } from '../../engine/machine/task.ts';
import { HAS_BALL } from '../../kernel/memory/registers.ts';
import { mustBeCallable } from '../../terms/checks.ts';
import { instantiationError, Thrown } from '../../terms/errors.ts';
import { compound, deref, Var, type Term } from '../../terms/types.ts';

const CATCH = `(Goal, Catcher, Recovery) :-
    ( '$guard'(Handler), call(Goal), '$leave_guard'(Handler) ; '$caught'(Catcher), call(Recovery) )`;

/** The kernel comes here only with a ball. */
function caught(m: Machine, k: Continuation, catcher: Term): Step {
  const thrown = m.ball!;
  m.ball = undefined;
  m.setRegister(HAS_BALL, 0);
  return thrown.catchable && m.attempt(() => m.unify(catcher, thrown.ball)) ? k : m.unwind(thrown);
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
  const choice = frame(k, () => {
    m.unwatch();
    return finish('fail', null);
  });
  m.pushChoice(choice);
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
    if (!m.hasChoice(height, choice) || m.hasChoicesAbove(height + 1)) {
      hasExited = true;
      m.onBacktrack({
        undo: () => void (hasExited = false),
        isNeedless: () => !m.hasChoice(height, choice),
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
  ...['catch', 'catch_with_backtrace'].map((name) =>
    inProlog(name, 3, name + CATCH, { meta: [0, '?', 0] }),
  ),
  inKernel('$guard', 1),
  inKernel('$leave_guard', 1),
  control('$caught', 1, caught),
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
