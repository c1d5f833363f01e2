/** What library(persistency) needs from the platform. */
import {
  atEnd,
  det,
  machineState,
  mustBeAtom,
  mustBeOutput,
  type Builtin,
  type OutputStream,
} from '../../../lib/foreign.ts';

const unsynced = machineState(() => new WeakSet<OutputStream>());

function sync(stream: OutputStream): boolean {
  stream.flush();
  stream.transfer('write', () => stream.device?.sync?.());
  return true;
}

export const predicates: Builtin[] = [
  det('flush_to_disk', 1, (m, handle) => sync(mustBeOutput(m, handle))),
  // A sync takes milliseconds, so the changes of one query share one.
  det('sync_later', 1, (m, handle) => {
    const stream = mustBeOutput(m, handle);
    if (!unsynced(m).has(stream)) atEnd(m, () => stream.isClosed || sync(stream));
    unsynced(m).add(stream);
    return true;
  }),
  det('file_stamp', 2, (m, file, stamp) => {
    const status = m.runtime.host.status(mustBeAtom(file));
    return m.unify(stamp, `${status?.identity} ${status?.size} ${status?.modified}`);
  }),
];
