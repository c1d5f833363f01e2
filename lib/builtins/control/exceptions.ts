/** Throwing and catching. */
import { control, inKernel, inProlog, type Builtin } from '../../engine/machine/builtin.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { instantiationError, Thrown } from '../../terms/errors.ts';
import { deref, Var, type Term } from '../../terms/types.ts';

function catcher(name: string, wantsBacktrace: boolean): Builtin {
  const clause = `
${name}(Goal, Catcher, Recovery) :-
    (   '$guard'(Handler, ${wantsBacktrace}),
        call(Goal),
        '$leave_guard'(Handler)
    ;   '$take_ball'(Balls),
        (   Balls == []
        ->  '$caught'(Catcher)
        ;   Balls = [Catcher]
        ->  true
        ;   Balls = [Ball],
            throw(Ball)
        ),
        call(Recovery)
    )`;
  return inProlog(name, 3, clause, { meta: [0, '?', 0], catches: true });
}

/** For a ball that the host has raised. */
function caught(m: Machine, k: Continuation, pattern: Term): Step {
  const thrown = m.ball!;
  m.ball = undefined;
  return thrown.catchable && m.attempt(() => m.unify(pattern, thrown.ball)) ? k : m.unwind(thrown);
}

export const exceptions: Builtin[] = [
  control('throw', 1, (m, _, ball) => {
    if (deref(ball) instanceof Var) throw instantiationError();
    return m.raise(new Thrown(ball));
  }),
  catcher('catch', false),
  catcher('catch_with_backtrace', true),
  inKernel('$guard', 2),
  inKernel('$leave_guard', 1),
  inKernel('$take_ball', 1),
  control('$caught', 1, caught, { isHidden: true }),
];
