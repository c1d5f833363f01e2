/** Writing text and bytes to a device. */
import type { Device } from '../platform/platform.ts';
import { existenceError } from '../terms/errors.ts';
import { encodeCode, singleByteLimit, type Encoding } from './encodings.ts';
import { OutputStream } from './output-stream.ts';
import { DEFAULT_BUFFER_SIZE, type Buffering } from './stream.ts';

const FIRST_CAPACITY = 1 << 10;
const FULL_CAPACITY = 1 << 16;
/** Room for the longest form of a character, which is an escape. */
const MARGIN = 16;
const NO_BYTES = new Uint8Array(0);

export class ByteOutput extends OutputStream {
  override burden = 1 << 14;
  declare device: Device;
  /** Standard output and error take turns on one screen: they share an order and a column. */
  partner: ByteOutput | undefined = undefined;
  /** Whether the partner has been written to since this stream was. */
  private isBehind = false;
  /** Set while someone else undertakes to flush soon, so that a newline need not. */
  defersLines = false;
  private bytes = NO_BYTES;
  private size = 0;
  /** The byte count at the start of the buffer. */
  private base = 0;
  private plainLimit = 0;

  constructor(device: Device, buffering: Buffering = 'full', encoding: Encoding = 'utf8') {
    super();
    this.device = device;
    this.buffering = buffering;
    this.setEncoding(encoding);
  }

  override get byteCount(): number {
    return this.base + this.size;
  }

  override setEncoding(encoding: Encoding): void {
    this.currentEncoding = encoding;
    this.plainLimit = singleByteLimit(encoding);
  }

  pairWith(other: ByteOutput): void {
    this.partner = other;
    other.partner = this;
    this.isBehind = other.isBehind = true;
  }

  writeBom(): void {
    if (this.maxCode < 0xfeff) return;
    this.makeRoom();
    this.size = encodeCode(this.encoding, 0xfeff, this.bytes, this.size);
    this.hasBom = true;
  }

  override buffers(text: string): boolean {
    const { buffering } = this;
    if (this.isBehind || this.bufferSize !== DEFAULT_BUFFER_SIZE) return false;
    if (this.size + (text.length + 1) * MARGIN >= this.bytes.length) return false;
    return buffering === 'line' ? this.defersLines || !text.includes('\n') : buffering === 'full';
  }

  write(text: string): void {
    if (this.isBehind) this.takeTurn();
    const { line, plainLimit } = this;
    for (let i = 0; i < text.length;) {
      if (this.size + MARGIN >= this.bytes.length) this.makeRoom();
      const { bytes } = this;
      const start = i;
      const stop = Math.min(text.length, i + bytes.length - MARGIN - this.size);
      let { size } = this;
      for (; i < stop; i++) {
        const unit = text.charCodeAt(i);
        if (unit <= 13 || unit >= plainLimit) break;
        bytes[size++] = unit;
      }
      this.size = size;
      this.charCount += i - start;
      this.column += i - start;
      if (i === stop) continue;
      const code = text.codePointAt(i)!;
      i += code > 0xffff ? 2 : 1;
      this.putSpecial(code);
    }
    this.finishWrite(this.line !== line);
  }

  override putByte(byte: number): void {
    if (this.isBehind) this.takeTurn();
    if (this.size + MARGIN >= this.bytes.length) this.makeRoom();
    this.bytes[this.size++] = byte;
    this.advance(byte);
    this.finishWrite(byte === 10);
  }

  /** Counts each byte as a character, and no lines. */
  override writeBytes(bytes: Uint8Array): void {
    if (this.isBehind) this.takeTurn();
    for (let done = 0; done < bytes.length;) {
      if (this.size + MARGIN >= this.bytes.length) this.makeRoom();
      const part = bytes.subarray(done, done + this.bytes.length - this.size);
      this.bytes.set(part, this.size);
      this.size += part.length;
      done += part.length;
    }
    this.charCount += bytes.length;
    this.finishWrite(true);
  }

  override flush(): void {
    this.drain();
    if (this.device.flush !== undefined) this.transfer('write', () => this.device.flush!());
  }

  /** Flushes on another's behalf. A failure is left for this stream's own next flush to raise. */
  flushQuietly(): void {
    const { base, size } = this;
    try {
      this.drain();
    } catch {
      this.base = base;
      this.size = size;
    }
  }

  override seek(offset: number): void {
    if (!this.canSeek) super.seek(offset);
    this.drain();
    this.transfer('write', () => this.device.seek!(offset));
    this.base = offset;
  }

  override close(): void {
    if (this.isClosed) return;
    try {
      this.drain();
    } finally {
      this.isClosed = true;
      this.transfer('write', () => this.device.close?.());
    }
  }

  /** Forgets what has not been passed on yet. */
  protected discard(): void {
    this.size = 0;
  }

  private takeTurn(): void {
    const partner = this.partner!;
    partner.flushQuietly();
    partner.isBehind = true;
    this.isBehind = false;
  }

  private finishWrite(hasNewline: boolean): void {
    const { buffering, partner } = this;
    if (partner !== undefined) partner.column = this.column;
    if (buffering === 'false' || (hasNewline && buffering === 'line' && !this.defersLines))
      this.drain();
    else if (this.bufferSize !== DEFAULT_BUFFER_SIZE && this.size > this.bufferSize) this.drain();
  }

  private putSpecial(code: number): void {
    if (code > 127 && code > this.maxCode) {
      for (const char of this.escape(code)) this.putSpecial(char.charCodeAt(0));
      return;
    }
    if (code === 10 && this.newline === 'dos')
      this.size = encodeCode(this.encoding, 13, this.bytes, this.size);
    this.size = encodeCode(this.encoding, code, this.bytes, this.size);
    this.advance(code);
  }

  private escape(code: number): string {
    const hex = code.toString(16).toUpperCase();
    switch (this.representationErrors) {
      case 'prolog':
        return `\\x${hex}\\`;
      case 'unicode':
        return code > 0xffff ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`;
      case 'xml':
        return `&#${code};`;
      case 'error':
        throw this.ioError('write', 'Encoding cannot represent character');
    }
  }

  private makeRoom(): void {
    const { bytes } = this;
    if (bytes.length >= FULL_CAPACITY) return this.drain();
    this.bytes = new Uint8Array(Math.max(FIRST_CAPACITY, bytes.length * 8));
    this.bytes.set(bytes);
  }

  /** Bytes that the device refuses are dropped, so that the failure is raised once. */
  private drain(): void {
    if (this.size === 0) return;
    const held = this.bytes.subarray(0, this.size);
    this.base += this.size;
    this.size = 0;
    if (this.isClosed) throw existenceError('stream', this);
    if (this.settings?.get('write_errors') !== 'ignore')
      return this.transfer('write', () => this.device.write!(held));
    try {
      this.device.write!(held);
    } catch {
      this.hasFailed = true;
    }
  }
}
