/** Output streams, and the kind that collects text. */
import type { OpenMode } from '../platform/platform.ts';
import { permissionError } from '../terms/errors.ts';
import { GrowingText } from '../terms/growing-text.ts';
import { willAllocate } from '../terms/meter.ts';
import { maxCodeOf } from './encodings.ts';
import { Stream } from './stream.ts';

export type RepresentationErrors = 'error' | 'prolog' | 'unicode' | 'xml';

export abstract class OutputStream extends Stream {
  mode: OpenMode = 'write';
  /** What is written for a character that the encoding does not hold. */
  representationErrors: RepresentationErrors = 'error';

  /** A built-in calls this once, with all its text: an unbuffered stream flushes after each call. */
  abstract write(text: string): void;

  /** Whether `write` would only keep the text, and so neither run a goal nor wait. */
  buffers(_text: string): boolean {
    return false;
  }

  /** The highest code point that can be written as itself. */
  get maxCode(): number {
    return maxCodeOf(this.encoding);
  }

  putByte(byte: number): void {
    this.writeBytes(Uint8Array.of(byte));
  }

  writeBytes(_bytes: Uint8Array): void {
    throw permissionError('output', 'text_stream', this);
  }

  flush(): void {}

  override close(): void {
    try {
      this.flush();
    } finally {
      super.close();
    }
  }
}

const CHARACTERS_PER_CHECK = 1 << 21;

/** Collects what is written. */
export class TextOutput extends OutputStream {
  private readonly written = new GrowingText();
  private checkAt = CHARACTERS_PER_CHECK;

  get text(): string {
    return this.written.text;
  }

  override buffers(): boolean {
    return true;
  }

  write(text: string): void {
    const length = this.written.length + text.length;
    if (length > this.checkAt) {
      // The pieces are joined when the text is first read, which takes this much again.
      willAllocate(2 * length);
      this.checkAt = length + CHARACTERS_PER_CHECK;
    }
    this.advanceOver(text);
    this.written.append(text);
  }
}
