/** Reading a device. Bytes are decoded only as they are read, so the encoding can change. */
import { bytesDevice } from '../platform/devices.ts';
import type { Device } from '../platform/platform.ts';
import { formalError } from '../terms/errors.ts';
import { compound, Float } from '../terms/types.ts';
import {
  CodeDecoder,
  isUtf8,
  latin1Text,
  maxCodeOf,
  singleByteLimit,
  type Encoding,
} from './encodings.ts';
import { InputStream, unitsOfPrefix } from './input-stream.ts';
import { END_OF_FILE } from './stream.ts';

const FIRST_CAPACITY = 1 << 6;
const FULL_CAPACITY = 1 << 16;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const LINE_END_SAMPLE = 2048;
const NO_BYTES = new Uint8Array(0);

const BYTE_ORDER_MARKS: readonly [Encoding, readonly number[]][] = [
  ['utf8', [0xef, 0xbb, 0xbf]],
  ['utf16be', [0xfe, 0xff]],
  ['utf16le', [0xff, 0xfe]],
];

let utf8Decoder: InstanceType<typeof TextDecoder> | undefined;

export class ByteInput extends InputStream {
  override burden = 1 << 14;
  declare device: Device;
  private bytes = NO_BYTES;
  private offset = 0;
  private end = 0;
  /** The byte count at the start of the buffer. */
  private base = 0;
  private plainLimit = 0;
  /** Whether a return, where it would be dropped, reads as a newline. */
  private returnEndsLine = false;
  private readonly decoder = new CodeDecoder();
  /** The decoded text of the bytes from `chunkStart` to `chunkEnd`, which are byte counts. */
  private chunk = '';
  private chunkStart = -1;
  private chunkEnd = -1;
  /** The byte count from which bytes stay in the buffer though they have been read. */
  private heldFrom: number | undefined = undefined;

  constructor(device: Device, encoding: Encoding = 'utf8') {
    super();
    this.device = device;
    this.setEncoding(encoding);
  }

  override get byteCount(): number {
    return this.base + this.offset;
  }

  get hasPending(): boolean {
    return this.offset < this.end;
  }

  override get hasCode(): boolean {
    const { bytes, decoder, offset, end } = this;
    if (offset === end || this.warning !== undefined) return false;
    const byte = bytes[offset]!;
    const code = byte < this.plainLimit ? byte : decoder.decode(this.encoding, bytes, offset, end);
    if (code === CARRIAGE_RETURN) return this.newline === 'posix';
    return byte < this.plainLimit || (code >= 0 && !decoder.wasMalformed);
  }

  override setEncoding(encoding: Encoding): void {
    this.currentEncoding = encoding;
    this.plainLimit = singleByteLimit(encoding);
    this.chunkStart = -1;
  }

  /** Skips a byte order mark, if one comes next, and takes its encoding. */
  detectBom(): boolean {
    const start = this.peekBytes(this.peekByte() >= 0xef ? 3 : 0);
    const found = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => start[i] === byte));
    // A file that is empty now may have grown by the first read.
    this.isExhausted = false;
    if (found === undefined) return false;
    this.offset += found[1].length;
    this.setEncoding(found[0]);
    return (this.hasBom = true);
  }

  /** Reads LF, CRLF and, if a file's first lines end so, CR as a newline. */
  acceptAnyLineEnd(): void {
    this.newline = 'dos';
    if (!this.canSeek) return;
    const start = this.peekBytes(LINE_END_SAMPLE).subarray(0, FULL_CAPACITY);
    const count = (code: number): number => start.filter((byte) => byte === code).length;
    this.returnEndsLine =
      start.includes(CARRIAGE_RETURN) && count(CARRIAGE_RETURN) > 2 * count(LINE_FEED);
  }

  getCode(): number {
    if (this.offset < this.end) {
      const byte = this.bytes[this.offset]!;
      if (byte > CARRIAGE_RETURN && byte < this.plainLimit) {
        this.offset++;
        this.charCount++;
        this.column++;
        return byte;
      }
    }
    const code = this.decodeNext();
    if (code === END_OF_FILE) return this.passEnd();
    if (this.decoder.wasMalformed)
      this.warning ??= `Illegal ${isUtf8(this.encoding) ? 'UTF-8' : this.encoding} sequence`;
    this.offset += this.decoder.size;
    this.advance(code);
    return code;
  }

  peekCode(): number {
    if (this.offset < this.end) {
      const byte = this.bytes[this.offset]!;
      if (byte > CARRIAGE_RETURN && byte < this.plainLimit) return byte;
    }
    return this.decodeNext();
  }

  peekChunk(): string {
    if (this.chunkStart === this.byteCount && this.chunk !== '') return this.chunk;
    if (this.decodeNext() === END_OF_FILE) return '';
    if (!this.reuseChunk()) this.decodeChunk(Math.min(this.end, this.offset + FULL_CAPACITY));
    return this.chunk;
  }

  skip(units: number): void {
    const { chunk } = this;
    const isBytePerUnit = this.chunkEnd - this.chunkStart === chunk.length;
    if ((isBytePerUnit || units === chunk.length) && !this.decoder.wasMalformed) {
      this.advanceOver(chunk.slice(0, units));
      this.offset = isBytePerUnit ? this.offset + units : this.chunkEnd - this.base;
    } else for (let left = units; left > 0;) left -= this.getCode() > 0xffff ? 2 : 1;
    this.chunk = chunk.slice(units);
    this.chunkStart = this.byteCount;
  }

  peekText(count: number): string {
    for (let window = count + 4; ;) {
      const end = Math.min(this.end, this.offset + window);
      const text = this.decodeEach(end, false).text;
      const units = unitsOfPrefix(text, count);
      if (units >= 0) return text.slice(0, units);
      if (end < this.end) window *= 2;
      else if (!this.fill()) return text;
    }
  }

  override getByte(): number {
    if (this.offset === this.end && !this.fill()) return this.passEnd();
    const byte = this.bytes[this.offset++]!;
    this.advance(byte);
    return byte;
  }

  override peekByte(): number {
    return this.offset < this.end || this.fill() ? this.bytes[this.offset]! : END_OF_FILE;
  }

  override peekBytes(count: number): Uint8Array {
    while (this.end - this.offset < count && this.fill());
    return this.bytes.subarray(this.offset, this.end);
  }

  /** Counts each byte as a character, and no lines. */
  override readBytes(limit = Infinity): Uint8Array {
    if (limit > 0 && this.offset === this.end && !this.fill()) this.passEnd();
    const part = this.bytes.subarray(this.offset, Math.min(this.end, this.offset + limit));
    this.offset += part.length;
    this.charCount += part.length;
    return part;
  }

  override seek(offset: number): void {
    if (offset >= this.base && offset <= this.base + this.end && this.canSeek)
      this.offset = offset - this.base;
    else {
      if (!this.canSeek) super.seek(offset);
      this.transfer('read', () => this.device.seek!(offset));
      this.base = offset;
      this.offset = this.end = 0;
    }
    this.chunkStart = -1;
    this.isExhausted = this.isPastEnd = false;
  }

  /** Keeps what is read from here on, until the result is called and says whether to put it back. */
  hold(): (putsBack: boolean) => void {
    const { byteCount, charCount, line, column, lastCode, warning } = this;
    this.heldFrom = byteCount;
    return (putsBack) => {
      this.heldFrom = undefined;
      if (!putsBack) return;
      Object.assign(this, { charCount, line, column, lastCode, warning, hasFailed: false });
      this.offset = byteCount - this.base;
      this.chunkStart = -1;
    };
  }

  override close(): void {
    if (this.isClosed) return;
    super.close();
    this.transfer('read', () => this.device.close?.());
  }

  /** The next character, whose size `decoder` then has. */
  private decodeNext(): number {
    for (;;) {
      const code = this.decoder.decode(this.currentEncoding, this.bytes, this.offset, this.end);
      if (code === CARRIAGE_RETURN && this.newline !== 'posix') {
        if (this.returnEndsLine) return LINE_FEED;
        this.offset += this.decoder.size;
      } else if (code >= 0) return code;
      else if (!this.fill())
        return this.hasPending ? this.decoder.malformed(this.end - this.offset) : END_OF_FILE;
    }
  }

  /** Keeps the decoded text after single characters were read, so that mixing the two is cheap. */
  private reuseChunk(): boolean {
    const here = this.byteCount;
    if (this.chunkStart < 0 || here < this.chunkStart || here >= this.chunkEnd) return false;
    if (this.chunkStart < this.base || this.decoder.wasMalformed) return false;
    const { offset } = this;
    this.offset = this.chunkStart - this.base;
    const passed = this.decodeEach(offset, true);
    this.offset = offset;
    if (passed.end !== offset) return false;
    this.chunk = this.chunk.slice(passed.text.length);
    this.chunkStart = here;
    return this.chunk !== '';
  }

  /** A chunk is one malformed sequence, or holds none. */
  private decodeChunk(limit: number): void {
    const { text, end } = this.decoder.wasMalformed
      ? { text: '\ufffd', end: this.offset + this.decoder.size }
      : (this.decodeQuickly(limit) ?? this.decodeEach(limit, true));
    this.chunk = text;
    this.chunkStart = this.byteCount;
    this.chunkEnd = this.base + end;
    this.decodeNext();
  }

  private decodeQuickly(limit: number): { text: string; end: number } | undefined {
    const { bytes, offset } = this;
    let end = limit;
    let text: string;
    if (maxCodeOf(this.encoding) <= 0xff) text = latin1Text(bytes.subarray(offset, end));
    else if (isUtf8(this.encoding)) {
      let last = end - 1;
      while (last > offset && last > end - 4 && (bytes[last]! & 0xc0) === 0x80) last--;
      if (this.decoder.decode('utf8', bytes, last, end) < 0) end = last;
      utf8Decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
      text = utf8Decoder.decode(bytes.subarray(offset, end));
      if (text.includes('\ufffd')) return undefined;
    } else return undefined;
    if (this.newline !== 'posix') text = text.replaceAll('\r', this.returnEndsLine ? '\n' : '');
    return { text, end };
  }

  private decodeEach(limit: number, stopsAtFault: boolean): { text: string; end: number } {
    const { decoder } = this;
    let text = '';
    let end = this.offset;
    for (; ; end += decoder.size) {
      const code = decoder.decode(this.encoding, this.bytes, end, limit);
      if (code < 0 || (stopsAtFault && decoder.wasMalformed)) break;
      if (code !== CARRIAGE_RETURN || this.newline === 'posix') text += String.fromCodePoint(code);
      else if (this.returnEndsLine) text += '\n';
    }
    decoder.wasMalformed = false;
    return { text, end };
  }

  /** Adds to the unread bytes. False at the end. */
  private fill(): boolean {
    if (!this.mayFill()) return false;
    const timeout = this.feed === undefined ? this.settings?.get('timeout') : undefined;
    if (timeout instanceof Float && this.device.isReady?.(timeout.value * 1000) === false)
      throw formalError(compound('timeout_error', 'read', this));
    this.makeRoom();
    const room = this.bytes.subarray(
      this.end,
      this.buffering === 'false' ? this.end + 1 : undefined,
    );
    const count = this.transfer('read', () => this.device.read!(room));
    this.end += count;
    this.isExhausted = count === 0;
    return count > 0;
  }

  private makeRoom(): void {
    const { bytes, end } = this;
    const offset = this.heldFrom === undefined ? this.offset : this.heldFrom - this.base;
    const unread = end - offset;
    if (end === bytes.length && (end < FULL_CAPACITY || unread * 2 > end)) {
      this.bytes = new Uint8Array(Math.max(FIRST_CAPACITY, end * (end < FULL_CAPACITY ? 32 : 4)));
      this.bytes.set(bytes.subarray(offset, end));
    } else if (offset > 0) bytes.copyWithin(0, offset, end);
    this.base += offset;
    this.offset -= offset;
    this.end = unread;
  }
}

export function decodeBytes(bytes: Uint8Array, encoding: Encoding): string {
  return new ByteInput(bytesDevice(bytes), encoding).readAll();
}
