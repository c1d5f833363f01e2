/** Streams that hash what passes through them to or from a parent stream. */
import {
  ByteInput,
  ByteOutput,
  closeStream,
  domainError,
  InputStream,
  mustBeStream,
  type Device,
  type Machine,
  type OutputStream,
  type Stream,
  type Term,
} from '../../../lib/foreign.ts';
import { textBytes } from './bytes.ts';
import type { Hasher } from './digests.ts';

interface HashingDevice extends Device {
  readonly hasher: Hasher;
}

/** A parent that has no bytes under it is read and written as UTF-8. */
function readerOf(parent: InputStream): (limit: number) => Uint8Array {
  if (parent.device !== undefined) return (limit) => parent.readBytes(limit);
  let pending: Uint8Array = new Uint8Array(0);
  return (limit) => {
    if (pending.length === 0) pending = textBytes(parent.readChunk(), 'utf8');
    const bytes = pending.subarray(0, limit);
    pending = pending.subarray(bytes.length);
    return bytes;
  };
}

function writerOf(parent: OutputStream): (bytes: Uint8Array) => void {
  if (parent.device !== undefined) return (bytes) => parent.writeBytes(bytes);
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return (bytes) => parent.write(decoder.decode(bytes, { stream: true }));
}

export function openHashStream(
  m: Machine,
  parentTerm: Term,
  hasher: Hasher,
  closesParent: boolean,
): Stream {
  const parent = mustBeStream(m, parentTerm) as InputStream | OutputStream;
  const encoding = parent.device === undefined ? 'utf8' : parent.encoding;
  const device: HashingDevice = {
    hasher,
    close() {
      if (closesParent && !parent.isClosed) closeStream(m, parent);
    },
  };
  if (parent instanceof InputStream) {
    const read = readerOf(parent);
    device.read = (buffer) => {
      mustBeStream(m, parent);
      const bytes = read(buffer.length);
      hasher.update(bytes);
      buffer.set(bytes);
      return bytes.length;
    };
  } else {
    const write = writerOf(parent);
    device.write = (bytes) => {
      mustBeStream(m, parent);
      write(bytes);
      hasher.update(bytes);
    };
    device.flush = () => (parent.isClosed ? undefined : parent.flush());
  }
  const stream =
    parent instanceof InputStream
      ? new ByteInput(device, encoding)
      : new ByteOutput(device, 'full', encoding);
  if (stream instanceof InputStream) stream.feed = (parent as InputStream).feed;
  stream.isBinary = parent.isBinary;
  return m.runtime.streams.add(stream);
}

/** The digest of all that has been written to the stream, or fetched by it. */
export function streamDigest(m: Machine, term: Term): Uint8Array {
  const stream = mustBeStream(m, term);
  const hasher = (stream.device as Partial<HashingDevice> | undefined)?.hasher;
  if (hasher === undefined) throw domainError('hash_stream', term);
  if (stream instanceof ByteOutput) stream.flush();
  return hasher.copy().digest();
}
