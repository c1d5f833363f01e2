/** Where a stream is, and moving it. */
import { det, eachOf, nondet, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { OutputStream } from '../../streams/output.ts';
import type { Position, Stream } from '../../streams/stream.ts';
import { mustBeOutput, mustBeStream } from '../../streams/table.ts';
import { mustBeAtom, mustBeSmallInteger } from '../../terms/checks.ts';
import { domainError, instantiationError, permissionError } from '../../terms/errors.ts';
import { deref, hasFunctor, Var, type Term } from '../../terms/types.ts';

const FIELDS = ['char_count', 'line_count', 'line_position', 'byte_count'];

function counter(name: string, field: keyof Position): Builtin {
  return det(name, 2, (m, handle, count) => {
    const stream = mustBeStream(m, handle);
    if (stream.settings?.get('record_position') === 'false')
      throw permissionError('property', 'stream', handle);
    return m.unify(count, stream[field]);
  });
}

function origin(stream: Stream, method: Term): number {
  if (method === 'bof') return 0;
  if (method === 'current') return stream.byteCount;
  if (mustBeAtom(method) !== 'eof') throw domainError('seek_method', method);
  if (stream instanceof OutputStream) stream.flush();
  return stream.device?.size?.() ?? 0;
}

function seek(m: Machine, handle: Term, offset: Term, method: Term, reached: Term): boolean {
  const stream = mustBeStream(m, handle);
  const target = origin(stream, method) + mustBeSmallInteger(offset);
  if (target === stream.byteCount && method === 'current') return m.unify(reached, target);
  const isInMemory = stream.mode === 'read' && stream.device?.descriptor === undefined;
  if (target < 0 || (isInMemory && target > (stream.device?.size?.() ?? Infinity)))
    throw domainError('position', offset, 'offset out of range');
  stream.seek(target);
  stream.charCount = target;
  if (target === 0) [stream.line, stream.column] = [1, 0];
  return m.unify(reached, target);
}

function setPosition(m: Machine, handle: Term, position: Term): boolean {
  const stream = mustBeStream(m, handle);
  if (position instanceof Var) throw instantiationError();
  const counts = hasFunctor(position, '$stream_position', 4) ? position.args.map(deref) : [];
  if (counts.length === 0 || !counts.every((count) => typeof count === 'number' && count >= 0))
    throw domainError('stream_position', position);
  const [charCount, line, column, byteCount] = counts as [number, number, number, number];
  stream.seek(byteCount);
  Object.assign(stream, { charCount, line, column });
  return true;
}

function truncate(m: Machine, handle: Term): boolean {
  const stream = mustBeOutput(m, handle);
  const { device } = stream;
  if (device?.truncate === undefined) throw permissionError('set_end_of_stream', 'stream', handle);
  stream.flush();
  stream.transfer('write', () => device.truncate!(stream.byteCount));
  return true;
}

export const positions = [
  counter('character_count', 'charCount'),
  counter('line_count', 'line'),
  counter('line_position', 'column'),
  counter('byte_count', 'byteCount'),
  det('seek', 4, seek),
  det('set_stream_position', 2, setPosition),
  det('set_end_of_stream', 1, truncate),
  nondet('stream_position_data', 3, (m, field, position, value) => {
    if (!hasFunctor(position, '$stream_position', 4)) return false;
    const names = field instanceof Var ? FIELDS : FIELDS.filter((name) => name === field);
    return eachOf(
      names,
      (name) => m.unify(field, name) && m.unify(value, position.at(FIELDS.indexOf(name))),
    );
  }),
];
