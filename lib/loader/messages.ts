import type { Machine } from '../engine/machine.ts';
import type { Task } from '../engine/task.ts';
import { termText } from '../syntax/writer.ts';
import type { Term } from '../terms/types.ts';

/** Reports a message of a kind such as `error` or `warning`. */
// oxlint-disable-next-line require-yield
export function* printMessage(m: Machine, kind: string, message: Term): Task<void> {
  const { streams, user } = m.runtime;
  streams.userError.write(
    `${kind}: ${termText(message, { operators: user.operators, quoted: true })}\n`,
  );
}
