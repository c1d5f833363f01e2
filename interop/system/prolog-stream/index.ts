/** Streams whose reading, writing and closing are done by Prolog predicates. */
import {
  compound,
  deref,
  det,
  domainError,
  existenceError,
  mustBeAtom,
  OutputStream,
  permissionError,
  Str,
  termText,
  TextInput,
  textOf,
  unitsOfPrefix,
  Var,
  type Builtin,
  type Machine,
  type Module,
  type Stream,
  type Term,
} from '../../../lib/foreign.ts';

/** `buffer_size` counts bytes, as if each character took four. */
const BYTES_PER_CHARACTER = 4;

class Callbacks {
  isRunning = false;
  private readonly opener: Machine;
  private readonly module: Module;

  constructor(opener: Machine, module: Module) {
    this.opener = opener;
    this.module = module;
  }

  /** Runs on the machine that is using the stream, so that its limits apply. */
  call(stream: Stream, action: 'read' | 'write', goal: Term): void {
    this.mustBeIdle(stream, action === 'read' ? 'input' : 'output');
    this.isRunning = true;
    try {
      const m = this.opener.runtime.running ?? this.opener;
      if (!m.once(goal, this.module)) throw stream.ioError(action, 'the call-back failed');
    } finally {
      this.isRunning = false;
    }
  }

  read(stream: Stream): string {
    const result = new Var();
    this.call(stream, 'read', compound('stream_read', stream, result));
    const term = deref(result);
    return (
      textOf(term) ??
      termText(term, { operators: this.module.operators, quoted: true, numberVars: true })
    );
  }

  /** The stream counts as open until `stream_close` is done, which may still use the handle. */
  close(stream: Stream, flush: () => void): void {
    this.mustBeIdle(stream, 'close');
    try {
      flush();
    } finally {
      try {
        this.call(stream, 'write', compound('stream_close', stream));
      } finally {
        stream.isClosed = true;
      }
    }
  }

  private mustBeIdle(stream: Stream, action: string): void {
    if (this.isRunning)
      throw permissionError(action, 'stream', stream, 'its own call-back is running');
  }
}

class CallbackInput extends TextInput {
  private readonly callbacks: Callbacks;

  constructor(callbacks: Callbacks) {
    super('', () => callbacks.read(this));
    this.callbacks = callbacks;
  }

  override close(): void {
    if (!this.isClosed) this.callbacks.close(this, () => {});
  }
}

class CallbackOutput extends OutputStream {
  private readonly callbacks: Callbacks;
  private held = '';
  /** The characters in `held`. */
  private count = 0;

  constructor(callbacks: Callbacks) {
    super();
    this.callbacks = callbacks;
  }

  write(text: string): void {
    if (this.isClosed) throw existenceError('stream', this);
    const capacity = Math.max(1, Math.floor(this.bufferSize / BYTES_PER_CHARACTER));
    for (let rest = text; rest !== '';) {
      if (this.count >= capacity) this.flush();
      const fitting = this.count < capacity ? unitsOfPrefix(rest, capacity - this.count) : -1;
      let piece = fitting < 0 ? rest : rest.slice(0, fitting);
      const lineEnd = this.buffering === 'line' ? piece.indexOf('\n') + 1 : 0;
      if (lineEnd > 0) piece = piece.slice(0, lineEnd);
      rest = rest.slice(piece.length);
      this.hold(piece);
      if (lineEnd > 0) this.flush();
    }
    if (this.buffering === 'false') this.flush();
  }

  /** What a call-back writes to its own stream waits for the next flush. */
  override flush(): void {
    const { held, count } = this;
    if (held === '' || this.callbacks.isRunning) return;
    this.callbacks.call(this, 'write', compound('stream_write', this, new Str(held)));
    this.held = this.held.slice(held.length);
    this.count -= count;
  }

  override close(): void {
    if (!this.isClosed) this.callbacks.close(this, () => this.flush());
  }

  private hold(piece: string): void {
    const { charCount } = this;
    this.advanceOver(piece);
    this.count += this.charCount - charCount;
    this.held += this.newline === 'dos' ? piece.replaceAll('\n', '\r\n') : piece;
  }
}

export const predicates: Builtin[] = [
  det('open_prolog_stream', 4, (m, module, mode, handle) => {
    const callbacks = new Callbacks(m, m.runtime.module(mustBeAtom(module)));
    if (mustBeAtom(mode) !== 'read' && mode !== 'write') throw domainError('io_mode', mode);
    const stream = mode === 'read' ? new CallbackInput(callbacks) : new CallbackOutput(callbacks);
    return m.unify(handle, stream) && m.runtime.streams.add(stream) === stream;
  }),
];
