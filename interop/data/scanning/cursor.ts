import { END_OF_FILE, type InputStream, type Machine } from '../../../lib/foreign.ts';

/** Scans a stream a chunk at a time. What is scanned leaves the stream only at `commit`. */
export class Cursor {
  text = '';
  at = 0;
  readonly input: InputStream;
  protected readonly m: Machine;

  constructor(m: Machine, input: InputStream) {
    this.m = m;
    this.input = input;
  }

  /** The next UTF-16 unit, or `END_OF_FILE`. */
  peek(): number {
    return this.at < this.text.length || this.refill()
      ? this.text.charCodeAt(this.at)
      : END_OF_FILE;
  }

  next(): number {
    const unit = this.peek();
    if (unit !== END_OF_FILE) this.at++;
    return unit;
  }

  /** Moves to the next chunk, and says whether there is one. */
  refill(): boolean {
    this.commit();
    this.m.poll();
    this.text = this.input.peekChunk();
    return this.text !== '';
  }

  commit(): void {
    if (this.at > 0) this.input.skip(this.at);
    this.text = '';
    this.at = 0;
  }
}
