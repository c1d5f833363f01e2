/** Bodies: what a request sends, and the streams through which one is read. */
import {
  arg,
  ByteInput,
  decodeBytes,
  domainError,
  encodeText,
  formalError,
  compound,
  hasFunctor,
  mustBeFileName,
  mustBeList,
  mustBeText,
  representationError,
  type InputStream,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';

const PIECE_SIZE = 1 << 18;

export interface Body {
  readonly size: number;
  /** Gives the bytes again each time, as a redirect needs. */
  pieces(): Iterable<Uint8Array>;
}

export function mustBeOctets(term: Term): Uint8Array {
  const bytes = encodeText(mustBeText(term), 'octet');
  if (bytes === undefined) throw representationError('encoding');
  return bytes;
}

function bytesBody(bytes: Uint8Array): Body {
  return {
    size: bytes.length,
    *pieces() {
      for (let at = 0; at < bytes.length; at += PIECE_SIZE) yield bytes.slice(at, at + PIECE_SIZE);
    },
  };
}

function fileBody({ runtime: { host } }: Machine, path: string): Body {
  const opened = new ByteInput(host.open(path, 'read'), 'octet');
  try {
    // The size of a pipe is not known before it has been read.
    if (!opened.canSeek) return bytesBody(opened.readAllBytes());
    const size = opened.device.size!();
    return { size, pieces: () => pieces(size) };
  } finally {
    opened.close();
  }

  function* pieces(size: number): Iterable<Uint8Array> {
    const device = host.open(path, 'read');
    try {
      for (let left = size; left > 0;) {
        const buffer = new Uint8Array(Math.min(left, PIECE_SIZE));
        const count = device.read!(buffer);
        if (count === 0)
          throw formalError(
            compound('io_error', 'read', path),
            'the file shrank while it was sent',
          );
        left -= count;
        yield buffer.subarray(0, count);
      }
    } finally {
      device.close?.();
    }
  }
}

/** The body of a list of octets and `file(Path)` terms. Files are read as they are sent. */
export function bodyOf(m: Machine, parts: Term): Body {
  const bodies = mustBeList(parts).map((part) =>
    hasFunctor(part, 'file', 1)
      ? fileBody(m, mustBeFileName(arg(part, 0)))
      : bytesBody(mustBeOctets(part)),
  );
  return {
    size: bodies.reduce((sum, { size }) => sum + size, 0),
    *pieces() {
      for (const body of bodies) yield* body.pieces();
    },
  };
}

/** A stream of what `next` makes from `parent`, which stays open. No bytes mean the end. */
function filter(m: Machine, parent: InputStream, next: () => Uint8Array): ByteInput {
  let unread: Uint8Array = new Uint8Array(0);
  const read = (buffer: Uint8Array): number => {
    if (unread.length === 0) unread = next();
    const part = unread.subarray(0, buffer.length);
    buffer.set(part);
    unread = unread.subarray(part.length);
    return part.length;
  };
  const stream = new ByteInput({ read }, 'octet');
  stream.feed = parent.feed;
  return m.runtime.streams.add(stream);
}

/** The next `length` bytes of a stream. */
export function openRange(m: Machine, parent: InputStream, length: number): ByteInput {
  let left = length;
  return filter(m, parent, () => {
    const bytes = parent.readBytes(left);
    left -= bytes.length;
    return bytes;
  });
}

/** ASCII reads the same in whatever an unknown label means. */
function unknownDecoder(label: string): Pick<InstanceType<typeof TextDecoder>, 'decode'> {
  return {
    decode(bytes = new Uint8Array(0)) {
      if ((bytes as Uint8Array).some((byte) => byte > 127 || byte === 27))
        throw domainError('charset', label);
      return decodeBytes(bytes as Uint8Array, 'ascii');
    },
  };
}

function decoderFor(label: string): Pick<InstanceType<typeof TextDecoder>, 'decode'> {
  if (/^utf-?8$/i.test(label)) return new TextDecoder();
  const charsets = packages.charsets();
  const name = charsets.normalizeEncoding(label) ?? 'replacement';
  return name === 'replacement' ? unknownDecoder(label) : new charsets.TextDecoder(name);
}

/** The text of a stream, by a label of the Encoding Standard. */
export function openDecoded(m: Machine, parent: InputStream, label: string): ByteInput {
  const [decoder, encoder] = [decoderFor(label), new TextEncoder()];
  const stream = filter(m, parent, () => {
    for (;;) {
      const bytes = parent.readBytes();
      const text = decoder.decode(bytes, { stream: bytes.length > 0 });
      if (text !== '' || bytes.length === 0) return encoder.encode(text);
    }
  });
  stream.setEncoding('utf8');
  return stream;
}
