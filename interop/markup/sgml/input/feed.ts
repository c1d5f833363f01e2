/** Takes the text of a document from a stream, a chunk at a time. */
import { latin1Text, type InputStream } from '../../../../lib/foreign.ts';
import type { Settings } from '../settings.ts';
import {
  decoderFor,
  encodingOfStart,
  encodingOfXml,
  PROLOGUE_LENGTH,
  type Decoder,
} from './decoding.ts';
import { codePoints, type Feed } from './source.ts';

export interface FeedLimits {
  /** The offset in the source of the first text. */
  readonly origin: number;
  /** The most characters or bytes to take. */
  readonly length: number;
  /** Whether the stream is read on afterwards, so that it must go on counting lines. */
  readonly isExact: boolean;
}

export function feedOf(stream: InputStream, settings: Settings, limits: FeedLimits): Feed {
  return stream.encoding === 'octet'
    ? new ByteFeed(stream, settings, limits)
    : new TextFeed(stream, limits);
}

class TextFeed implements Feed {
  readonly stream: InputStream;
  private remaining: number;
  private lent = 0;
  private isFirst = true;

  constructor(stream: InputStream, limits: FeedLimits) {
    this.stream = stream;
    this.remaining = limits.length;
  }

  next(): string {
    this.finish('');
    if (this.remaining === 0) return '';
    let chunk = this.stream.peekChunk();
    if (this.remaining < chunk.length)
      chunk = Array.from(chunk.slice(0, 2 * this.remaining))
        .slice(0, this.remaining)
        .join('');
    if (this.remaining !== Infinity) this.remaining -= codePoints(chunk);
    this.lent = chunk.length;
    const hasMark = this.isFirst && chunk.startsWith('\ufeff');
    this.isFirst = false;
    return hasMark ? chunk.slice(1) || this.next() : chunk;
  }

  size(text: string): number {
    return codePoints(text);
  }

  finish(unread: string): void {
    if (this.lent > unread.length && !this.stream.isClosed)
      this.stream.skip(Math.min(this.lent - unread.length, this.stream.peekChunk().length));
    this.lent = 0;
  }

  passesFault(): boolean {
    return false;
  }
}

class ByteFeed implements Feed {
  readonly stream: InputStream;
  private readonly settings: Settings;
  private readonly limits: FeedLimits;
  private decoder: Decoder | undefined = undefined;
  private remaining: number;
  private lent = 0;
  private markLength = 0;
  private faultsPassed = 0;

  constructor(stream: InputStream, settings: Settings, limits: FeedLimits) {
    this.stream = stream;
    this.settings = settings;
    this.limits = limits;
    this.remaining = limits.length;
  }

  next(): string {
    const decoder = (this.decoder ??= this.chooseDecoder());
    for (;;) {
      this.consume(this.lent);
      const bytes = this.peek(1);
      this.remaining -= this.lent = bytes.length;
      const text = decoder.decode(bytes);
      if (text !== '' || bytes.length === 0) return text;
    }
  }

  size(text: string, offset: number): number {
    const start = offset - this.limits.origin;
    const mark = start === 0 && text !== '' ? this.markLength : 0;
    return mark + (this.decoder?.byteLength(text, start) ?? 0);
  }

  finish(unread: string, offset: number): void {
    const { decoder } = this;
    if (decoder === undefined || this.stream.isClosed) return;
    this.consume(
      this.lent - decoder.byteLength(unread, offset - this.limits.origin) - decoder.held,
    );
  }

  passesFault(offset: number): boolean {
    const { faults } = this.decoder!;
    if (this.faultsPassed === faults.length) return false;
    const isPassed = faults[this.faultsPassed]! + this.limits.origin < offset;
    if (isPassed) this.faultsPassed++;
    return isPassed;
  }

  private peek(count: number): Uint8Array {
    const bytes = this.stream.peekBytes(Math.min(count, this.remaining));
    return bytes.length > this.remaining ? bytes.subarray(0, this.remaining) : bytes;
  }

  private consume(count: number): void {
    const { stream } = this;
    this.lent = 0;
    if (!this.limits.isExact && count > 0) stream.readBytes(count);
    else {
      for (let left = count, step = 1; left > 0 && step > 0; left -= step)
        stream.skip((step = Math.min(left, stream.peekChunk().length)));
    }
  }

  /** Looks no further ahead than the first `>`, which a whole document must have. */
  private chooseDecoder(): Decoder {
    let start = this.peek(3);
    const known = encodingOfStart(start);
    if (known !== undefined) {
      this.consume((this.markLength = known[1]));
      this.remaining -= this.markLength;
      return decoderFor(known[0]);
    }
    for (let seen = 0; start.length > seen && start.length < PROLOGUE_LENGTH;) {
      if (/^\s*(?!<!--)[^\s][^>]*>|-->\s*\S[^>]*>/.test(latin1Text(start))) break;
      seen = start.length;
      start = this.peek(seen + 1);
    }
    const { encoding, hasEncoding } = this.settings;
    return decoderFor(encodingOfXml(start, hasEncoding ? encoding : 'utf-8') ?? encoding);
  }
}
