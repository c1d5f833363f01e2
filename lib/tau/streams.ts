/** Streams that both engines use. An input stream keeps one buffer, on Hornbeam's side. */
import {
  ByteInput,
  ByteOutput,
  END_OF_FILE,
  existenceError,
  InputStream,
  TextInput,
  type Device,
  type OutputStream,
  type Stream,
} from '../foreign.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import type { Tau, TauFile, TauPosition, TauSession, TauStream } from './types.ts';

const END = 'end_of_stream';
const LINE_FEED = 10;

/** Tau's streams over files count bytes; all others count UTF-16 units. */
function holdsBytes({ flag }: TauSession, { stream, type }: TauStream): boolean {
  const isNode = (flag.nodejs as { id: string }).id === 'true';
  return type === 'binary' || (isNode && (stream?.get_byte ?? stream?.put_byte) !== undefined);
}

/** `target` is asked each time, since a session's standard streams can be replaced. */
export function deviceFor(session: TauSession, target: () => TauStream): Device {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return {
    write(bytes) {
      const tau = target();
      const file = tau.stream;
      if (file === null) throw existenceError('stream', `<stream>(${tau.id})`);
      const advance = (count: number): void => {
        if (typeof tau.position === 'number') tau.position += count;
      };
      if (tau.type === 'binary') {
        for (const byte of bytes) {
          file.put_byte!(byte, tau.position);
          advance(1);
        }
        return;
      }
      const text = decoder.decode(bytes, { stream: true });
      file.put!(text, tau.position);
      advance(holdsBytes(session, tau) ? new TextEncoder().encode(text).length : text.length);
    },
  };
}

/** Reads a line at a time, so as not to wait for more of a terminal than is asked for. */
function readerOf(session: TauSession, tau: TauStream): InputStream {
  const file = tau.stream!;
  let position = tau.position;
  const take = <Unit>(read: (at: number) => Unit | null): Unit | undefined => {
    const unit = typeof position === 'number' ? read(position++) : null;
    return unit === null || unit === END ? undefined : unit;
  };
  if (!holdsBytes(session, tau)) {
    return new TextInput('', () => {
      let line = '';
      for (let char; char !== '\n' && (char = take((at) => file.get!(1, at)));) line += char;
      return line;
    });
  }
  const read = (buffer: Uint8Array): number => {
    let count = 0;
    while (count < buffer.length && buffer[count - 1] !== LINE_FEED) {
      const byte = take((at) => file.get_byte!(at));
      if (byte === undefined) break;
      buffer[count++] = byte as number;
    }
    return count;
  };
  const input = new ByteInput({ read }, tau.type === 'binary' ? 'octet' : 'utf8');
  input.isBinary = tau.type === 'binary';
  return input;
}

/** Tau reads by peeking and then raising the position, so raising it is what consumes. */
function consumeOnAdvance(tau: TauStream, input: InputStream): void {
  let position = tau.position;
  tau.reposition = false;
  Object.defineProperty(tau, 'position', {
    get: () => position,
    set(next: TauPosition) {
      if (typeof next === 'number' && typeof position === 'number')
        for (let left = next - position; left > 0; left--)
          if (input.isBinary) input.getByte();
          else input.getCode();
      position = next;
    },
  });
}

function fileOver(stream: Stream, close: () => void): TauFile {
  const done = (action: () => void): boolean => {
    if (stream.isClosed) throw existenceError('stream', stream);
    action();
    return true;
  };
  if (stream instanceof InputStream) {
    const peek = (): number => (stream.isBinary ? stream.peekByte() : stream.peekCode());
    return {
      get: () => (peek() === END_OF_FILE ? END : String.fromCodePoint(peek())),
      get_byte: () => (peek() === END_OF_FILE ? END : peek()),
      eof: () => peek() === END_OF_FILE,
      close: () => done(close),
    };
  }
  const output = stream as OutputStream;
  return {
    put: (text) => done(() => output.write(text)),
    put_byte: (byte) => done(() => output.putByte(byte)),
    flush: () => done(() => output.flush()),
    close: () => done(close),
  };
}

export class SharedStreams {
  private readonly pl: Tau;
  private readonly session: TauSession;
  private readonly runtime: Runtime;
  private readonly ours = new WeakMap<TauStream, Stream>();
  private readonly theirs = new WeakMap<Stream, TauStream>();

  constructor(pl: Tau, session: TauSession, runtime: Runtime) {
    this.pl = pl;
    this.session = session;
    this.runtime = runtime;
  }

  /** Makes the alias known to Hornbeam, if the atom is one. */
  shareAlias(atom: string): void {
    const tau = this.session.streams[atom];
    if (tau?.alias !== atom || atom === 'user_output' || atom === 'user_error') return;
    this.runtime.streams.aliases.set(atom, this.fromTau(tau));
  }

  fromTau(tau: TauStream): Stream {
    const file = tau.stream;
    if (file === null) throw existenceError('stream', `<stream>(${tau.id})`);
    const known = this.ours.get(tau);
    if (known !== undefined) return known;
    if (!tau.input) {
      const encoding = tau.type === 'binary' ? 'octet' : 'utf8';
      const output = new ByteOutput(
        deviceFor(this.session, () => tau),
        'false',
        encoding,
      );
      output.isBinary = tau.type === 'binary';
      return this.pair(output, tau);
    }
    const input = readerOf(this.session, tau);
    tau.stream = fileOver(input, () => {
      this.runtime.streams.close(input);
      file.close?.();
    });
    consumeOnAdvance(tau, input);
    return this.pair(input, tau);
  }

  toTau(stream: Stream): TauStream {
    const known = this.theirs.get(stream);
    if (known !== undefined) return known;
    const file = fileOver(stream, () => this.runtime.streams.close(stream));
    const mode = stream instanceof InputStream ? 'read' : 'write';
    const type = stream.isBinary ? 'binary' : 'text';
    const tau = new this.pl.type.Stream(file, mode, undefined, type, false);
    if (stream instanceof InputStream) consumeOnAdvance(tau, stream);
    this.session.streams[tau.id] = tau;
    this.pair(stream, tau);
    return tau;
  }

  private pair(stream: Stream, tau: TauStream): Stream {
    this.ours.set(tau, stream);
    this.theirs.set(stream, tau);
    return stream;
  }
}
