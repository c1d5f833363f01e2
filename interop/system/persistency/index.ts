/** What library(persistency) needs from the platform. */
import { det, mustBeAtom, mustBeOutput, type Builtin } from '../../../lib/foreign.ts';

export const predicates: Builtin[] = [
  det('flush_to_disk', 1, (m, handle) => {
    const stream = mustBeOutput(m, handle);
    stream.flush();
    stream.transfer('write', () => stream.device?.sync?.());
    return true;
  }),
  det('file_stamp', 2, (m, file, stamp) => {
    const status = m.runtime.host.status(mustBeAtom(file));
    return m.unify(stamp, `${status?.identity} ${status?.size} ${status?.modified}`);
  }),
];
