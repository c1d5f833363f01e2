/** The files of library(persistency). */
import {
  atEnd,
  atomicLoads,
  Blob,
  canonicalText,
  det,
  isCompound,
  isCyclic,
  argsOf,
  deref,
  machineState,
  mustBeAtom,
  mustBeList,
  mustBeOutput,
  NIL,
  Thrown,
  transientState,
  typeError,
  type Builtin,
  type Machine,
  type OutputStream,
  type Term,
} from '../../../lib/foreign.ts';

const unsynced = machineState(() => new WeakSet<OutputStream>());
/** The size that each journal had before its stream wrote anything. */
const initialSizes = new WeakMap<OutputStream, number>();
/** The journals that each atomic load has written to. */
const writtenByLoads = transientState(() => new Map<{ readonly isOpen: boolean }, Set<string>>());

/** Refuses what could not be read back. */
function recordLine(m: Machine, record: Term): string {
  if (isCyclic(record)) throw typeError('persistent_term', record);
  for (const pending = [record]; pending.length > 0;) {
    const term = deref(pending.pop()!);
    if (isCompound(term)) for (const part of argsOf(term)) pending.push(part);
    else if (term instanceof Blob && term !== NIL) throw typeError('persistent_term', term);
  }
  return `${canonicalText(m, record)}.\n`;
}

function sync(stream: OutputStream): boolean {
  stream.flush();
  stream.transfer('write', () => stream.device?.sync?.());
  return true;
}

/** A sync takes milliseconds, so the changes of one query share one. */
function syncLater(m: Machine, stream: OutputStream): void {
  if (!unsynced(m).has(stream)) atEnd(m, () => stream.isClosed || sync(stream));
  unsynced(m).add(stream);
}

/** Whether nobody else has added to the file, or put another in its place, since the first call. */
function isUndisturbed(stream: OutputStream): boolean {
  stream.flush();
  const { size = stream.byteCount, isNamed = true } = stream.device?.status?.() ?? {};
  if (!initialSizes.has(stream)) initialSizes.set(stream, size - stream.byteCount);
  return isNamed && size === initialSizes.get(stream)! + stream.byteCount;
}

function write(m: Machine, stream: OutputStream, records: Term): boolean {
  stream.write(
    mustBeList(records)
      .map((record) => recordLine(m, record))
      .join(''),
  );
  return true;
}

function openWriters(m: Machine): ReturnType<typeof writtenByLoads> {
  const written = writtenByLoads(m);
  for (const load of written.keys()) if (!load.isOpen) written.delete(load);
  return written;
}

/** Undefined if another process holds a lock. Where no lock can be made, nobody holds one. */
function lockAlone(m: Machine, file: string): (() => void) | undefined {
  try {
    return m.runtime.host.lock(file, 'write', false);
  } catch (error) {
    if (error instanceof Thrown) return () => {};
    throw error;
  }
}

export const predicates: Builtin[] = [
  det('note_change', 1, (m, file) => {
    for (const load of atomicLoads(m))
      openWriters(m).set(
        load,
        (writtenByLoads(m).get(load) ?? new Set<string>()).add(mustBeAtom(file)),
      );
    return true;
  }),
  // Whether the journal holds changes of a load that this query cannot see yet.
  det('has_hidden_changes', 1, (m, file) =>
    [...openWriters(m)].some(
      ([load, files]) => files.has(mustBeAtom(file)) && !atomicLoads(m).includes(load),
    ),
  ),
  // Fails, and calls nothing, if another process has the journal open for writing.
  det(
    'as_only_writer',
    2,
    (m, file, goal) => {
      const unlock = lockAlone(m, mustBeAtom(file));
      try {
        return unlock !== undefined && m.once(goal);
      } finally {
        unlock?.();
      }
    },
    { meta: ['+', 0] },
  ),
  det('must_be_storable', 1, (m, term) => Boolean(recordLine(m, term))),
  det('write_records', 2, (m, handle, records) => write(m, mustBeOutput(m, handle), records)),
  // Fails, and writes nothing, if another writer has touched the file.
  det('append_records', 2, (m, handle, records) => {
    const stream = mustBeOutput(m, handle);
    if (!isUndisturbed(stream)) return false;
    write(m, stream, records);
    stream.flush();
    syncLater(m, stream);
    return true;
  }),
  det('is_undisturbed', 1, (m, handle) => isUndisturbed(mustBeOutput(m, handle))),
  det('flush_to_disk', 1, (m, handle) => sync(mustBeOutput(m, handle))),
  det('file_stamp', 2, (m, file, stamp) => {
    const status = m.runtime.host.status(mustBeAtom(file));
    return m.unify(stamp, `${status?.identity} ${status?.size} ${status?.modified}`);
  }),
];
