/** The open streams of an instance, and their aliases. */
import {
  domainError,
  existenceError,
  instantiationError,
  permissionError,
} from '../terms/errors.ts';
import { Blob, Var, type Term } from '../terms/types.ts';
import type { Device } from '../platform/platform.ts';
import { Aliases } from './aliases.ts';
import { ByteOutput } from './byte-output.ts';
import { InputStream } from './input.ts';
import { OutputStream } from './output.ts';
import { Stream } from './stream.ts';

/** One handle for an input and an output stream. */
export class StreamPair extends Blob {
  readonly input: InputStream;
  readonly output: OutputStream;

  constructor(input: InputStream, output: OutputStream) {
    super();
    this.input = input;
    this.output = output;
  }

  get type(): string {
    return 'stream';
  }
}

/** About a million inferences. */
const POLLS_PER_FLUSH = 128;

export class StreamTable {
  readonly open = new Set<Stream>();
  readonly aliases: Aliases;
  /** The streams that the instance began with. They cannot be closed. */
  readonly standard: readonly [InputStream, OutputStream, OutputStream];
  /** Printed before a line is read from a terminal; `nextPrompt` replaces it once. */
  prompt = '|: ';
  nextPrompt: string | undefined = undefined;
  /** What the instance must do when it halts, after its streams are closed. */
  readonly cleanUps: (() => void)[] = [];
  /** Is called before standard input is read, which may block. */
  beforeInput: ((device: Device) => void) | undefined = undefined;
  private polls = 0;

  constructor(input: InputStream, output: OutputStream, error: OutputStream) {
    this.standard = [input, output, error];
    this.aliases = new Aliases(this.standard);
    for (const stream of this.standard) this.add(stream);
    input.eofAction = 'reset';
    input.beforeFill = () => {
      this.askForInput();
      this.beforeInput?.(input.device!);
    };
    output.representationErrors = error.representationErrors = 'unicode';
    if (output instanceof ByteOutput && error instanceof ByteOutput) output.pairWith(error);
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

  /** The stream is gone even if this throws. */
  close(stream: Stream): void {
    if (this.standard.includes(stream as OutputStream)) {
      if (stream instanceof OutputStream) stream.flush();
      return;
    }
    try {
      stream.close();
    } finally {
      if (stream.isClosed) this.forget(stream);
    }
  }

  /** For halt: closes every stream, newest first, and removes temporary files. Returns the failures. */
  closeAll(): unknown[] {
    const failures: unknown[] = [];
    const steps = [...this.open].reverse().map((stream) => () => this.close(stream));
    for (const step of [...steps, ...this.cleanUps.splice(0)]) {
      try {
        step();
      } catch (failure) {
        failures.push(failure);
      }
    }
    return failures;
  }

  /** Never throws: a stream that cannot be written raises that at its own next flush. */
  flushStandard(): void {
    const { standard } = this;
    if (standard[1] instanceof ByteOutput) standard[1].flushQuietly();
    if (standard[2] instanceof ByteOutput) standard[2].flushQuietly();
  }

  /** Spares standard output a system call a line, unless it is a terminal. `poll` flushes it. */
  deferOutput(): void {
    const output = this.standard[1];
    if (output instanceof ByteOutput) output.defersLines = output.device.isTerminal !== true;
  }

  /** A running machine calls this, so that deferred output shows during a long computation. */
  poll(): void {
    if (++this.polls % POLLS_PER_FLUSH !== 0) return;
    const output = this.standard[1];
    if (output instanceof ByteOutput && output.defersLines && output.buffering === 'line')
      output.flushQuietly();
  }

  private forget(stream: Stream): void {
    this.open.delete(stream);
    this.aliases.forget(stream);
  }

  /** Prints the prompt, if standard input is a terminal. */
  askForInput(): void {
    const [input, output] = this.standard;
    const isTerminal = input.device?.isTerminal === true;
    if (isTerminal && input.column === 0 && output.column === 0)
      output.write(this.nextPrompt ?? this.prompt);
    this.nextPrompt = undefined;
    this.flushStandard();
    // The terminal echoes the newline that ends the input.
    if (isTerminal) output.column = this.standard[2].column = 0;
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
  let stream: Stream | undefined;
  if (term instanceof Stream) stream = term;
  else if (term === 'current_output') stream = m.output;
  else if (term === 'current_input') stream = m.input;
  else if (typeof term === 'string') stream = m.runtime.streams.aliases.get(term);
  else if (term instanceof StreamPair) stream = term.input.isClosed ? term.output : term.input;
  else throw term instanceof Var ? instantiationError() : domainError('stream_or_alias', term);
  if (stream === undefined || stream.isClosed) throw existenceError('stream', term);
  return stream;
}

export function mustBeInput(m: StreamUser, term: Term): InputStream {
  const stream = mustBeStream(m, term);
  if (stream instanceof InputStream) return stream;
  throw permissionError('input', 'stream', term);
}

export function mustBeOutput(m: StreamUser, term: Term): OutputStream {
  const stream = mustBeStream(m, term instanceof StreamPair ? term.output : term);
  if (stream instanceof OutputStream) return stream;
  throw permissionError('output', 'stream', term);
}
