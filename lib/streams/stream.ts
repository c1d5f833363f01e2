import { describeFailure } from '../platform/failures.ts';
import type { Device, OpenMode } from '../platform/platform.ts';
import { formalError, Halt, permissionError, Thrown } from '../terms/errors.ts';
import { Blob, compound, type Term } from '../terms/types.ts';
import type { Encoding } from './encodings.ts';
import { passCode, passText } from './place.ts';

export const END_OF_FILE = -1;
export const DEFAULT_BUFFER_SIZE = 4096;

export type Buffering = 'full' | 'line' | 'false';
export type EofAction = 'eof_code' | 'error' | 'reset';
export type Newline = 'posix' | 'dos' | 'detect';

export interface Position {
  readonly charCount: number;
  readonly line: number;
  readonly column: number;
  readonly byteCount: number;
}

/** The term that `stream_property(S, position(P))` gives. */
export function positionTerm({ charCount, line, column, byteCount }: Position): Term {
  return compound('$stream_position', charCount, line, column, byteCount);
}

/** What input and output streams have in common. A stream is its own Prolog handle. */
export abstract class Stream extends Blob {
  /** Characters passed, from 0. */
  charCount = 0;
  /** From 1. */
  line = 1;
  /** From 0. */
  column = 0;
  /** The character last written, which write_term/2 needs for `partial(true)`. */
  lastCode = 32;
  isClosed = false;
  fileName: string | undefined = undefined;
  /** Undefined for a stream of characters, which has no bytes under it. */
  device: Device | undefined = undefined;
  isBinary = false;
  hasBom: boolean | undefined = undefined;
  newline: Newline = 'posix';
  eofAction: EofAction = 'eof_code';
  buffering: Buffering = 'full';
  bufferSize = DEFAULT_BUFFER_SIZE;
  /** Whether the last transfer to or from the device failed. */
  hasFailed = false;
  /** Properties that few streams have, such as `timeout` and `tty`. */
  settings: Map<string, Term> | undefined = undefined;
  protected currentEncoding: Encoding = 'wchar_t';

  abstract readonly mode: OpenMode;

  get type(): string {
    return 'stream';
  }

  get byteCount(): number {
    return this.charCount * 4;
  }

  get encoding(): Encoding {
    return this.currentEncoding;
  }

  get canSeek(): boolean {
    return this.device?.seek !== undefined;
  }

  /** Takes effect at the next character, even if that has been peeked at. */
  setEncoding(encoding: Encoding): void {
    if (encoding !== this.encoding) throw permissionError('encoding', 'stream', this);
  }

  /** Moves to a byte offset. The caller sets the character, line and column counts. */
  seek(_offset: number): void {
    throw permissionError('reposition', 'stream', this, 'Illegal seek');
  }

  /** Use `StreamTable.close` for a stream that Prolog code has seen. */
  close(): void {
    this.isClosed = true;
  }

  /** Runs an operation of the device, and turns its failure into an `io_error`. */
  transfer<Result>(action: 'read' | 'write', operation: () => Result): Result {
    try {
      this.hasFailed = false;
      return operation();
    } catch (error) {
      this.hasFailed = true;
      if (error instanceof Thrown || error instanceof Halt) throw error;
      throw this.ioError(action, describeFailure(error));
    }
  }

  ioError(action: 'read' | 'write', detail?: Term): Thrown {
    return formalError(compound('io_error', action, this), detail);
  }

  protected advance(code: number): void {
    passCode(this, code);
  }

  protected advanceOver(text: string): void {
    const last = text.charCodeAt(text.length - 1) || this.lastCode;
    this.lastCode = (last & 0xfc00) === 0xdc00 ? (text.codePointAt(text.length - 2) ?? last) : last;
    passText(this, text);
  }
}
