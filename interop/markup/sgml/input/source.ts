/** A window on the text of a document, which knows the line and column of what it holds. */
import type { InputStream } from '../../../../lib/foreign.ts';

/** The latest chunk stays in the stream until the next is asked for, so a part can be left there. */
export interface Feed {
  readonly stream: InputStream;
  /** The next piece of text, or '' at the end. */
  next(): string;
  /** The size in the stream of `text`, which lies at `offset` in the source. */
  size(text: string, offset: number): number;
  /** Consumes all that was given but `unread`, which lies at `offset` in the source. */
  finish(unread: string, offset: number): void;
  /** Whether a byte that could not be decoded lies before `offset`. True once for each. */
  passesFault(offset: number): boolean;
}

export interface Place {
  readonly file: string | undefined;
  /** From 1. */
  readonly line: number;
  /** From 0, in characters. */
  readonly column: number;
}

/** Past this size the window doubles, so that one huge tag is not scanned once for every chunk. */
const LARGE_WINDOW = 1 << 16;

export class Source {
  /** The window. */
  text = '';
  /** The number of UTF-16 units before the window. */
  base = 0;
  isExhausted = false;
  file: string | undefined = undefined;
  feed: Feed | undefined = undefined;
  /** Whether to read no further than it must, because the stream goes on after the parse. */
  isExact = false;
  /** Whether a later call may bring the rest of the document. */
  isOpenEnded = false;
  /** Where the current piece of markup starts, counted as `base` is. */
  markStart = 0;
  markEnd = 0;
  private line = 1;
  private column = 0;
  /** The offset of which `line` and `column` hold. */
  private counted = 0;
  private position = 0;
  /** The offset of which `position` holds. */
  private measured = 0;
  /** What was true of the mark when the window left it behind. */
  private passed: { place: Place; start: number; end: number } | undefined = undefined;

  /** Drops the text before `keep` and adds more. False if there is no more. */
  extend(keep: number): boolean {
    if (this.isExhausted) return false;
    const held = this.text.length - keep;
    const pieces = [this.text.slice(keep)];
    let added = 0;
    for (;;) {
      const piece = this.feed!.next();
      if (piece === '' && this.isOpenEnded && added === 0) return false;
      this.isExhausted = piece === '' && !this.isOpenEnded;
      added += piece.length;
      pieces.push(piece);
      if (piece === '' || held < LARGE_WINDOW || added >= held) break;
      if (this.isExact && piece.includes('>')) break;
    }
    this.drop(keep);
    this.text = held === 0 && pieces.length === 2 ? pieces[1]! : pieces.join('');
    return true;
  }

  /** Ends the reading at `index`: the stream keeps what follows. */
  release(index: number): void {
    this.drop(index);
    this.feed?.finish(this.text.slice(index), this.base);
    this.feed = undefined;
    this.text = '';
  }

  /** Says where the text that is read next lies in its file. */
  moveTo(start: { line?: number; column?: number; position?: number }): void {
    this.line = start.line ?? this.line;
    this.column = start.column ?? this.column;
    this.position = start.position ?? this.position;
    if (this.text === '') this.markStart = this.markEnd = this.base;
  }

  /** Where the current piece of markup starts. */
  place(): Place {
    if (this.markStart < this.base) return this.passed!.place;
    this.countTo(this.markStart);
    return { file: this.file, line: this.line, column: this.column };
  }

  /** The start and end of the current piece of markup: in bytes, if the stream gives bytes. */
  span(): [start: number, end: number] {
    if (this.markStart < this.base) return [this.passed!.start, this.passed!.end];
    this.measureTo(this.markStart);
    return [this.position, this.position + this.size(this.markStart, this.markEnd)];
  }

  private drop(count: number): void {
    const offset = this.base + count;
    if (this.markStart >= this.base && this.markStart < offset) {
      const [start, end] = this.span();
      this.passed = { place: this.place(), start, end };
    }
    this.countTo(offset);
    this.measureTo(offset);
    this.base = offset;
  }

  private countTo(offset: number): void {
    if (offset <= this.counted) return;
    const passed = this.text.slice(this.counted - this.base, offset - this.base);
    let lineStart = 0;
    for (let at = passed.indexOf('\n'); at >= 0; at = passed.indexOf('\n', lineStart)) {
      this.line++;
      lineStart = at + 1;
    }
    this.column = (lineStart > 0 ? 0 : this.column) + codePoints(passed.slice(lineStart));
    this.counted = offset;
  }

  private measureTo(offset: number): void {
    if (offset <= this.measured) return;
    this.position += this.size(this.measured, offset);
    this.measured = offset;
  }

  private size(from: number, to: number): number {
    return this.feed?.size(this.text.slice(from - this.base, to - this.base), from) ?? 0;
  }
}

export function codePoints(text: string): number {
  return text.length - (text.match(/[\udc00-\udfff]/g)?.length ?? 0);
}
