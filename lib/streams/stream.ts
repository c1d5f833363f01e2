import { Blob } from '../terms/types.ts';

export const END_OF_FILE = -1;

/** What input and output streams have in common. A stream is its own Prolog handle. */
export abstract class Stream extends Blob {
  fileName: string | undefined = undefined;
  isClosed = false;
  /** Characters passed, from 0. */
  charCount = 0;
  /** From 1. */
  line = 1;
  /** From 0. */
  column = 0;

  get type(): string {
    return 'stream';
  }

  close(): void {
    this.isClosed = true;
  }

  protected advance(code: number): void {
    this.charCount++;
    if (code > 13) this.column++;
    else if (code === 10) {
      this.line++;
      this.column = 0;
    } else if (code === 13) this.column = 0;
    else if (code === 9) this.column = (this.column | 7) + 1;
    else this.column = code === 8 ? Math.max(0, this.column - 1) : this.column + 1;
  }

  protected advanceOver(text: string): void {
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if ((unit & 0xfc00) !== 0xdc00) this.advance(unit);
    }
  }
}
