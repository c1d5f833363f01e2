/** The open streams of an instance, and their aliases. */
import {
  domainError,
  existenceError,
  instantiationError,
  permissionError,
} from '../terms/errors.ts';
import { Var, type Term } from '../terms/types.ts';
import { InputStream } from './input.ts';
import { OutputStream } from './output.ts';
import { Stream } from './stream.ts';

export class StreamTable {
  readonly open = new Set<Stream>();
  readonly aliases = new Map<string, Stream>();

  constructor(input: InputStream, output: OutputStream, error: OutputStream) {
    this.aliases
      .set('user_input', this.add(input))
      .set('user_output', this.add(output))
      .set('user_error', this.add(error));
  }

  get userInput(): InputStream {
    return this.aliases.get('user_input') as InputStream;
  }

  get userOutput(): OutputStream {
    return this.aliases.get('user_output') as OutputStream;
  }

  get userError(): OutputStream {
    return this.aliases.get('user_error') as OutputStream;
  }

  /** Registers a stream that Prolog code will see. */
  add<Opened extends Stream>(stream: Opened): Opened {
    this.open.add(stream);
    return stream;
  }

  close(stream: Stream): void {
    this.open.delete(stream);
    for (const [alias, named] of this.aliases) if (named === stream) this.aliases.delete(alias);
    stream.close();
  }

  flushStandard(): void {
    this.userOutput.flush();
    this.userError.flush();
  }
}

/** The stream state of a machine. */
export interface StreamUser {
  readonly runtime: { readonly streams: StreamTable };
  readonly input: InputStream;
  readonly output: OutputStream;
}

/** The open stream that a dereferenced handle or alias stands for. */
export function mustBeStream(m: StreamUser, term: Term): Stream {
  if (term instanceof Var) throw instantiationError();
  if (typeof term !== 'string' && !(term instanceof Stream))
    throw domainError('stream_or_alias', term);
  if (term === 'current_input') return m.input;
  if (term === 'current_output') return m.output;
  const stream = typeof term === 'string' ? m.runtime.streams.aliases.get(term) : term;
  if (stream === undefined || stream.isClosed) throw existenceError('stream', term);
  return stream;
}

export function mustBeInput(m: StreamUser, term: Term): InputStream {
  const stream = mustBeStream(m, term);
  if (stream instanceof InputStream) return stream;
  throw permissionError('input', 'stream', term);
}

export function mustBeOutput(m: StreamUser, term: Term): OutputStream {
  const stream = mustBeStream(m, term);
  if (stream instanceof OutputStream) return stream;
  throw permissionError('output', 'stream', term);
}
