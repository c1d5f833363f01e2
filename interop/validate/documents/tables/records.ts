/** Splits delimited text into records. */
import { Malformed } from '../content.ts';
import { Lines, type Position } from '../lines.ts';
import { mustBeText } from '../text.ts';

/** What is needed to find a record's cells again. */
export interface Written {
  readonly text: string;
  /** Where it starts. */
  readonly line: number;
}

export interface TableRecord extends Written {
  /** Without their quotes, or the blanks around them. */
  readonly cells: string[];
  /** How many cells there are, up to the last that is not empty. */
  readonly width: number;
  /** As a spreadsheet would number it. */
  readonly number: number;
}

export interface Cell {
  /** All that is between the quotes, or else between the delimiters. */
  readonly text: string;
  readonly at: number;
}

const LF = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const LONGEST_RECORD = 1 << 28;

/** Certainly not white space. */
const isSolid = (code: number): boolean => code > SPACE && code < 0x80;

export function positionIn({ text, line }: Written, offset: number): Position {
  const lines = new Lines(`${text}\n`);
  const within = lines.positionAt(offset);
  return { line: line + within.line - 1, column: within.column, excerpt: lines.excerpt(within) };
}

class Splitter {
  /** Where the next record starts or, after a fault, the cell that has it. */
  at = 0;
  fault: 'unclosed' | 'followed' | undefined = undefined;
  hasQuotes = false;
  /** Whether the record is known to need no trimming, and to end with a cell that is not empty. */
  isTidy = true;
  /** The next record mostly has as many cells, and a copy of this is quicker than an array that grows. */
  private latest = [''];
  private readonly text: string;
  private readonly delimiter: number;

  /** `text` ends with a line feed. */
  constructor(text: string, delimiter: string) {
    this.text = text;
    this.delimiter = delimiter.charCodeAt(0);
  }

  /** The cells of the next record, with their blanks. `starts` is given their offsets. */
  next(starts?: number[]): string[] {
    const { text, delimiter } = this;
    const cells = this.latest.slice();
    let count = 0;
    this.hasQuotes = false;
    let isTidy = true;
    for (let { at } = this; ; at++) {
      const start = at;
      let quoted: string | undefined;
      let code = text.charCodeAt(at);
      while (code === SPACE && delimiter !== SPACE) code = text.charCodeAt(++at);
      starts?.push(at);
      if (code === QUOTE) {
        quoted = this.readQuoted(at);
        if (this.fault !== undefined) return cells;
        at = this.at;
        code = text.charCodeAt(at);
        isTidy = false;
      } else if (code === delimiter || code === LF) {
        if (at > start || code === LF) isTidy = false;
      } else {
        if (at > start || !isSolid(code)) isTidy = false;
        let last: number;
        do {
          last = code;
          code = text.charCodeAt(++at);
        } while (code !== delimiter && code !== LF);
        if (!isSolid(last)) isTidy = false;
      }
      const cell = quoted ?? text.slice(start, at);
      if (count++ < cells.length) cells[count - 1] = cell;
      else cells.push(cell);
      if (code !== LF) continue;
      this.isTidy = isTidy;
      this.at = at + 1;
      if (count < cells.length) cells.length = count;
      return (this.latest = cells);
    }
  }

  /** Leaves `at` on what follows the cell. */
  private readQuoted(start: number): string {
    const { text, delimiter } = this;
    let at = text.indexOf('"', start + 1);
    const first = at;
    while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
    this.at = start;
    this.hasQuotes = true;
    if (at < 0) {
      this.fault = 'unclosed';
      return '';
    }
    const inner = text.slice(start + 1, at);
    const cell = at === first ? inner : inner.replaceAll('""', '"');
    let code = text.charCodeAt(++at);
    while (code === SPACE && delimiter !== SPACE) code = text.charCodeAt(++at);
    if (code === delimiter || code === LF) this.at = at;
    else this.fault = 'followed';
    return cell;
  }
}

export function cellsIn({ text }: Written, delimiter: string): Cell[] {
  const starts: number[] = [];
  const cells = new Splitter(`${text}\n`, delimiter).next(starts);
  return cells.map((cell, i) => ({ text: cell, at: starts[i]! }));
}

/** Trims the cells in place, and gives the width. */
export function trimCells(cells: string[]): number {
  let width = 0;
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i]!;
    if (cell === '') continue;
    const isBare = isSolid(cell.charCodeAt(0)) && isSolid(cell.charCodeAt(cell.length - 1));
    if (isBare || (cells[i] = cell.trim()) !== '') width = i + 1;
  }
  return width;
}

const QUOTE_FAULTS = {
  unclosed: 'this quote is never closed',
  followed: 'text follows the closing quote; a quote within quotes is written twice',
};

/**
 * The records that are not blank. Each piece ends with a line feed. One of bare delimiters is blank,
 * unless nothing has shown that the character `isDelimiter`.
 */
export function* recordsOf(
  pieces: Iterable<string>,
  delimiter: string,
  isDelimiter = true,
): Generator<TableRecord, void> {
  let [line, number] = [1, 1];
  /** A record whose quote is still open, and the offset of that quote. */
  let [open, quote] = ['', 0];
  for (const piece of pieces) {
    const text = open + piece;
    if (open.length > LONGEST_RECORD) break;
    if (open !== '' && !piece.includes('"')) {
      open = text;
      continue;
    }
    mustBeText(text, line);
    open = '';
    const splitter = new Splitter(text, delimiter);
    for (let start = 0; start < text.length; start = splitter.at, number++) {
      const cells = splitter.next();
      if (splitter.fault !== undefined) {
        [open, quote] = [text.slice(start), splitter.at - start];
        if (splitter.fault === 'unclosed') break;
        throw new Malformed(QUOTE_FAULTS.followed, positionIn({ text: open, line }, quote));
      }
      const written = text.slice(start, splitter.at - 1);
      const width = splitter.isTidy ? cells.length : trimCells(cells);
      if (width > 0 || (!isDelimiter && cells.length > 1))
        yield { text: written, line, cells, width, number };
      line++;
      if (splitter.hasQuotes)
        for (let at = written.indexOf('\n'); at >= 0; at = written.indexOf('\n', at + 1)) line++;
    }
  }
  if (open === '') return;
  const text = open.slice(0, open.indexOf('\n', quote));
  throw new Malformed(QUOTE_FAULTS.unclosed, positionIn({ text, line }, quote));
}
