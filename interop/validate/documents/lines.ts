import { detach } from '../../../lib/foreign.ts';

/** Both count from 1, columns in characters. */
export interface Position {
  readonly line: number;
  readonly column: number;
  /** Given by a reader that does not keep the text of its file. */
  readonly excerpt?: Excerpt;
}

/** A line of a file, or of a long line the part around a column, and that column within it. */
export interface Excerpt {
  readonly text: string;
  readonly column: number;
}

export const START: Position = { line: 1, column: 1 };

const EXCERPT_LENGTH = 160;
const EXCERPT_LEAD = 40;

/** How many of the sorted numbers are below `limit`. */
function countBelow(numbers: readonly number[], limit: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle]! < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A text by line and column. It is indexed when first asked, which a valid file never is. */
export class Lines {
  readonly text: string;
  private index: { starts: number[]; pairs: number[] } | undefined;

  /** `text` has LF for its line ends. */
  constructor(text: string) {
    this.text = text;
  }

  positionAt(offset: number): Position {
    const { starts, pairs } = this.indexed();
    const line = countBelow(starts, offset + 1);
    const start = starts[line - 1]!;
    const pairCount = countBelow(pairs, offset) - countBelow(pairs, start);
    return { line, column: offset - start - pairCount + 1 };
  }

  line(number: number): string {
    const { starts } = this.indexed();
    const start = starts[number - 1];
    return start === undefined ? '' : this.text.slice(start, (starts[number] ?? Infinity) - 1);
  }

  /** Where the line's text begins, after its indentation. */
  startOf(line: number): Position {
    return { line, column: Math.max(0, this.line(line).search(/\S/)) + 1 };
  }

  excerpt({ line, column }: Position): Excerpt {
    const whole = this.line(line);
    if (whole.length <= EXCERPT_LENGTH) return { text: detach(whole), column };
    const skipped = Math.max(0, column - 1 - EXCERPT_LEAD);
    const { starts, pairs } = this.indexed();
    const start = starts[line - 1]!;
    let from = skipped;
    for (let i = countBelow(pairs, start); pairs[i]! < start + from; i++) from++;
    const part = whole.slice(from, from + EXCERPT_LENGTH).replace(/[\ud800-\udbff]$/, '');
    const [before, after] = [from > 0 ? '…' : '', from + part.length < whole.length ? '…' : ''];
    return { text: detach(before + part + after), column: column - skipped + before.length };
  }

  private indexed(): { starts: number[]; pairs: number[] } {
    const offsets = (pattern: RegExp, shift: number): number[] =>
      Array.from(this.text.matchAll(pattern), ({ index }) => index + shift);
    return (this.index ??= {
      starts: [0].concat(offsets(/\n/g, 1)),
      pairs: offsets(/[\ud800-\udbff]/g, 0),
    });
  }
}
