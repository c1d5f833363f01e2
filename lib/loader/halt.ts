/** The end of a program. */
import type { Machine } from '../engine/machine/machine.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import { Halt, Thrown } from '../terms/errors.ts';
import { compound, hasFunctor } from '../terms/types.ts';
import { messageCounts, printMessage } from './messages.ts';
import { programGoals } from './sources.ts';

/** The status for halt/0: 1 if the flags on_error or on_warning make a printed message count. */
export function* cleanStatus(m: Machine): Task<number> {
  const { error, warning } = messageCounts(m);
  const counts = (flag: string, count: number): boolean =>
    count > 0 && m.runtime.flags.get(flag) === 'status';
  if (!counts('on_error', error) && !counts('on_warning', warning)) return 0;
  yield* printMessage(m, 'warning', compound('on_error', compound('halt', 1), error, warning));
  return 1;
}

/** Runs the at_halt/1 goals and throws `Halt`. It returns only if one of them cancels the halt. */
export function* halt(m: Machine, status: number): Task<false> {
  const { atHalt } = programGoals(m);
  for (let hook = atHalt.shift(); hook !== undefined; hook = atHalt.shift()) {
    try {
      if (!(yield* solve(hook.goal, m.runtime.user)))
        yield* printMessage(m, 'warning', compound('goal_failed', 'at_halt', hook.goal));
    } catch (exception) {
      if (!(exception instanceof Thrown)) throw exception;
      const isCancelled = hasFunctor(exception.ball, 'cancel_halt', 1);
      yield* printMessage(m, isCancelled ? 'informational' : 'error', exception.ball);
      if (isCancelled) return false;
    }
  }
  throw new Halt(status);
}
