/** Input streams, and the kind that reads text that is already decoded. */
import { permissionError } from '../terms/errors.ts';
import { joinBytes } from './encodings.ts';
import type { Feed } from './feed.ts';
import { END_OF_FILE, Stream } from './stream.ts';

export abstract class InputStream extends Stream {
  readonly mode = 'read';
  /** Whether the source has reported its end. */
  isExhausted = false;
  /** Whether a read has returned the end. */
  isPastEnd = false;
  /** A complaint about malformed input that has not been printed yet. */
  warning: string | undefined = undefined;
  /** Runs before the source is asked for more, as a prompt must. */
  beforeFill: (() => void) | undefined = undefined;
  /** Where the bytes come from in the end, if that is the network. A filter has its parent's. */
  feed: Feed | undefined = undefined;

  /** The next code point, or `END_OF_FILE`. */
  abstract getCode(): number;
  abstract peekCode(): number;
  /** The text at hand, left unread; more is fetched only if there is none. Empty at the end. */
  abstract peekChunk(): string;
  /** Consumes the first `units` UTF-16 units of what `peekChunk` has just returned. */
  abstract skip(units: number): void;
  /** The next `count` characters, left unread; fewer at the end. */
  abstract peekText(count: number): string;
  /** Whether input is at hand, so that a read would not ask the source. */
  abstract get hasPending(): boolean;

  /** Whether the next character can be read without asking the source, and without a warning. */
  get hasCode(): boolean {
    return this.hasPending;
  }

  /** The same for all up to the next newline. */
  get hasLine(): boolean {
    return this.hasCode && this.peekChunk().includes('\n');
  }

  /** Whatever text is at hand, reading more only if there is none. Empty at the end. */
  readChunk(): string {
    const chunk = this.peekChunk();
    if (chunk === '') this.passEnd();
    else this.skip(chunk.length);
    return chunk;
  }

  readAll(): string {
    let text = '';
    for (let chunk = this.readChunk(); chunk !== ''; chunk = this.readChunk()) text += chunk;
    return text;
  }

  /** The text up to and including the next newline. Empty at the end. */
  readLine(): string {
    for (let line = ''; ;) {
      const chunk = this.peekChunk();
      const end = chunk.indexOf('\n') + 1;
      if (end > 0) {
        this.skip(end);
        return line + chunk.slice(0, end);
      }
      if (this.readChunk() === '') return line;
      line += chunk;
    }
  }

  getByte(): number {
    return this.refuseBytes();
  }

  peekByte(): number {
    return this.refuseBytes();
  }

  /** At least `count` bytes, fewer at the end, left unread. Valid until the next operation. */
  peekBytes(_count: number): Uint8Array {
    return this.refuseBytes();
  }

  /** The bytes at hand, at most `limit`. Empty at the end. Valid until the next operation. */
  readBytes(_limit?: number): Uint8Array {
    return this.refuseBytes();
  }

  readAllBytes(): Uint8Array {
    const parts: Uint8Array[] = [];
    for (let part = this.readBytes(); part.length > 0; part = this.readBytes())
      parts.push(new Uint8Array(part));
    return joinBytes(parts);
  }

  /** Notes that a read has met the end, and applies `eof_action`. */
  protected passEnd(): number {
    if (this.isPastEnd && this.eofAction === 'error')
      throw permissionError('input', 'past_end_of_stream', this);
    this.isPastEnd = true;
    return END_OF_FILE;
  }

  /** Whether the source may be asked for more. */
  protected mayFill(): boolean {
    if (this.isPastEnd && this.eofAction === 'reset') this.isExhausted = this.isPastEnd = false;
    if (this.isExhausted || this.isClosed) return false;
    this.beforeFill?.();
    return true;
  }

  private refuseBytes(): never {
    throw permissionError('input', 'text_stream', this);
  }
}

/** The number of UTF-16 units in the first `count` characters, or -1 if there are fewer. */
export function unitsOfPrefix(text: string, count: number): number {
  let units = 0;
  for (; count > 0 && units < text.length; count--)
    units += text.codePointAt(units)! > 0xffff ? 2 : 1;
  return count > 0 ? -1 : units;
}

/** Reads text that is already decoded. `more` gives the next piece, or '' at the end. */
export class TextInput extends InputStream {
  private text: string;
  private offset = 0;
  private readonly more: (() => string) | undefined;

  constructor(text: string, more?: () => string) {
    super();
    this.text = text;
    this.more = more;
  }

  get hasPending(): boolean {
    return this.offset < this.text.length;
  }

  peekCode(): number {
    if (this.offset === this.text.length && !this.fill()) return END_OF_FILE;
    return this.text.codePointAt(this.offset)!;
  }

  getCode(): number {
    const code = this.peekCode();
    if (code === END_OF_FILE) return this.passEnd();
    this.offset += code > 0xffff ? 2 : 1;
    this.advance(code);
    return code;
  }

  peekChunk(): string {
    this.peekCode();
    return this.text.slice(this.offset);
  }

  skip(units: number): void {
    this.advanceOver(this.text.slice(this.offset, this.offset + units));
    this.offset += units;
  }

  peekText(count: number): string {
    for (;;) {
      const text = this.text.slice(this.offset);
      const units = unitsOfPrefix(text, count);
      if (units >= 0) return text.slice(0, units);
      if (!this.fill()) return text;
    }
  }

  private fill(): boolean {
    while (this.mayFill()) {
      const piece = this.more?.() ?? '';
      if (piece === '') break;
      const kept = this.newline === 'posix' ? piece : piece.replaceAll('\r', '');
      this.text = this.text.slice(this.offset) + kept;
      this.offset = 0;
      if (kept !== '') return true;
    }
    this.isExhausted = true;
    return false;
  }
}
