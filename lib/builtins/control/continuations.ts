/** Delimited continuations. The kernel does the work, and these have the errors. */
import { control, inKernel } from '../../engine/machine/builtin.ts';
import { loadArguments } from '../../engine/machine/calls.ts';
import { HostFrames } from '../../engine/machine/continuation.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { RESET_STUB } from '../../kernel/machine/instructions.ts';
import { NO_DELIMITER } from '../../kernel/machine/layout.ts';
import { existenceError, typeError } from '../../terms/errors.ts';
import { mustBeList } from '../../terms/lists.ts';
import type { Term } from '../../terms/types.ts';

function refuseShift(m: Machine, _: Continuation, ball: Term): Step {
  loadArguments(m, [ball]);
  throw existenceError(
    'reset',
    ball,
    m.core.kernel.captureFrames(RESET_STUB) === NO_DELIMITER
      ? 'No matching reset/3 call'
      : 'Cannot catch continuation through findall/3',
  );
}

function resume(_: Machine, k: Continuation, frames: Term, kept: Term): Step {
  const terms = mustBeList(kept);
  if (!(frames instanceof HostFrames) || frames.count !== terms.length)
    throw typeError('continuation', frames);
  return frames.before(k, terms);
}

export const continuations = [
  inKernel('reset', 3, { meta: [0, '?', '-'] }),
  control('shift', 1, refuseShift),
  control('shift_for_copy', 1, refuseShift),
  control('call_continuation', 1, (_m, _k, frames) => {
    throw typeError('continuation', mustBeList(frames)[0]!);
  }),
  control('$resume', 2, resume, { isHidden: true }),
];
