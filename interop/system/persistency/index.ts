/** What library(persistency) needs from the platform. */
import { det, mustBeOutput, type Builtin } from '../../../lib/foreign.ts';

export const predicates: Builtin[] = [
  det('flush_to_disk', 1, (m, handle) => {
    const stream = mustBeOutput(m, handle);
    stream.flush();
    stream.transfer('write', () => stream.device?.sync?.());
    return true;
  }),
];
