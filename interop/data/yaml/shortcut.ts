/**
 * Reads everyday YAML as the `yaml` package would, but much faster. A document with anything else
 * (an anchor, a tag, a tab, a quoted or plain scalar of several lines, a fault) is left to the package.
 */
import {
  detach,
  list,
  LongList,
  Str,
  takeDict,
  type DictKey,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { implicitValue } from './scalars.ts';

const DEEPEST = 100;
const LONGEST_KEY = 1000;
/** A longer line might exhaust the stack of a regular expression. */
const LONGEST_LINE = 1 << 16;
const LINES_PER_POLL = 4096;
/** The indentation of the end of the text. */
const END = -1;

const UNUSUAL = /[^\n -~\xa0-\u2027\u202a-\ufefe\uff00-\ufffd]|^(?:---|\.\.\.)/m;
const DOCUMENT_START = /^(?: *(?:#.*)?\n){0,100}?--- *\n/;
const FIRST = String.raw`(?:[^ ?:,[\]{}#&*!|>'"%@\x60-]|-(?=[\w.-]))`;
const PLAIN = new RegExp(String.raw`${FIRST}(?:[^ :]|:(?=[^ ])| +(?=[^ :#]))*`, 'y');
const PLAIN_IN_FLOW = new RegExp(
  String.raw`${FIRST}(?:[^ :,[\]{}]|:(?=[\w/])| +(?=[^ :#,[\]{}]))*`,
  'y',
);
/** With JSON's escapes only. */
const DOUBLE_QUOTED = /"(?:[^"\\]|\\["\\/bfnrt]|\\u[\dA-Fa-f]{4})*"/y;
const SINGLE_QUOTED = /'(?:[^']|'')*'(?!')/y;
const BLOCK_HEADER = /[|>]-?(?= *$| +#)/y;

class Unusual extends Error {}

function skipSpaces(line: string, start: number): number {
  let at = start;
  while (at < line.length && line.charCodeAt(at) === 0x20) at++;
  return at;
}

class Reader {
  private readonly m: Machine;
  private readonly text: string;
  private line = '';
  private nextLineStart = 0;
  private lineCount = 0;
  private at = 0;
  private indent = END;
  /** The text of the last scalar. */
  private written = '';
  /** The keys and values of all the mappings that are open. */
  private readonly entries: Term[] = [];

  constructor(m: Machine, text: string) {
    this.m = m;
    this.text = text;
  }

  document(): Term {
    this.nextLine();
    if (this.indent === END) throw new Unusual();
    const term = this.block(END, 0);
    if (this.indent !== END) throw new Unusual();
    return term;
  }

  /** For the scalar that has just been read. */
  private keyOf(term: Term): DictKey {
    if (typeof term === 'string' || typeof term === 'number') return term;
    return term instanceof Str ? term.text : detach(this.written);
  }

  private takeLine(): boolean {
    const { text, nextLineStart: start } = this;
    if (start >= text.length) return false;
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    if (end - start > LONGEST_LINE) throw new Unusual();
    if (++this.lineCount % LINES_PER_POLL === 0) this.m.poll();
    this.line = text.slice(start, end);
    this.nextLineStart = end + 1;
    this.at = this.indent = skipSpaces(this.line, 0);
    return true;
  }

  /** Goes to the next line that is neither blank nor a comment. */
  private nextLine(): void {
    while (this.takeLine()) if (!this.endsLine()) return;
    this.indent = END;
  }

  /** Passes spaces, and gives the next character, or '' at the end of the line. */
  private peek(): string {
    const at = (this.at = skipSpaces(this.line, this.at));
    return at < this.line.length ? this.line[at]! : '';
  }

  private endsLine(): boolean {
    const char = this.peek();
    return char === '' || (char === '#' && (this.at === 0 || this.line[this.at - 1] === ' '));
  }

  /** Whether a `-` or `:` is next, and is no part of a word. */
  private isAt(mark: string): boolean {
    const { line, at } = this;
    return (
      at < line.length && line[at] === mark && (at + 1 === line.length || line[at + 1] === ' ')
    );
  }

  private match(pattern: RegExp): string {
    const start = (pattern.lastIndex = this.at);
    if (!pattern.test(this.line)) throw new Unusual();
    return this.line.slice(start, (this.at = pattern.lastIndex));
  }

  /** A node that may be a sequence or mapping in block style, within one indented by `outer`. */
  private block(outer: number, depth: number): Term {
    if (depth > DEEPEST) throw new Unusual();
    const column = this.at;
    if (this.isAt('-')) return this.sequence(column, depth + 1);
    if (!'[{|>'.includes(this.peek())) {
      const first = this.scalar(PLAIN);
      if (this.isAt(':')) return this.mapping(first, column, depth + 1);
      this.at = column;
    }
    return this.inline(outer, depth);
  }

  private sequence(column: number, depth: number): Term {
    const items = new LongList(this.m);
    do {
      this.at++;
      items.add(this.endsLine() ? this.below(column, false, depth) : this.block(column, depth));
    } while (this.indent === column && this.isAt('-'));
    if (this.indent > column) throw new Unusual();
    return items.finish();
  }

  /** Its first key has just been read. */
  private mapping(first: Term, column: number, depth: number): Term {
    const { entries } = this;
    const start = entries.length;
    for (let key = first; ; key = this.scalar(PLAIN)) {
      if (!this.isAt(':') || this.at++ - column > LONGEST_KEY) throw new Unusual();
      entries.push(this.keyOf(key));
      entries.push(this.endsLine() ? this.below(column, true, depth) : this.inline(column, depth));
      if (this.indent > column) throw new Unusual();
      if (this.indent < column) return takeDict('yaml', entries, start);
    }
  }

  /** What the next lines hold for an entry whose own line has ended. */
  private below(column: number, isInMapping: boolean, depth: number): Term {
    this.nextLine();
    const isUnindentedSequence = isInMapping && this.indent === column && this.isAt('-');
    return this.indent > column || isUnindentedSequence ? this.block(column, depth) : new Str('');
  }

  private inline(outer: number, depth: number): Term {
    const char = this.peek();
    if (char === '|' || char === '>') return this.blockScalar(outer);
    const term = this.flow(PLAIN, depth);
    if (!this.endsLine()) throw new Unusual();
    this.nextLine();
    return term;
  }

  private flow(plain: RegExp, depth: number): Term {
    const opener = this.peek();
    if (opener !== '[' && opener !== '{') return this.scalar(plain);
    if (depth > DEEPEST) throw new Unusual();
    const closer = opener === '[' ? ']' : '}';
    const items: Term[] = [];
    this.at++;
    while (this.peek() !== closer) {
      if (opener === '{') {
        items.push(this.keyOf(this.scalar(PLAIN_IN_FLOW)));
        if (!this.isAt(':')) throw new Unusual();
        this.at++;
      }
      items.push(this.flow(PLAIN_IN_FLOW, depth + 1));
      if (this.peek() === ',') this.at++;
      else if (this.peek() !== closer) throw new Unusual();
    }
    this.at++;
    return opener === '[' ? list(items) : takeDict('yaml', items);
  }

  private scalar(plain: RegExp): Term {
    const char = this.peek();
    if (char === '"') this.written = JSON.parse(this.match(DOUBLE_QUOTED)) as string;
    else if (char === "'")
      this.written = this.match(SINGLE_QUOTED).slice(1, -1).replaceAll("''", "'");
    else {
      const value = implicitValue((this.written = this.match(plain)));
      if (value !== undefined) return value;
    }
    return new Str(detach(this.written));
  }

  private blockScalar(outer: number): Term {
    const header = this.match(BLOCK_HEADER);
    if (outer === END || !this.takeLine() || this.indent <= outer || this.peek() === '')
      throw new Unusual();
    const margin = this.indent;
    const lines: string[] = [];
    let hasMore = true;
    for (; hasMore && (this.line === '' || this.indent >= margin); hasMore = this.takeLine()) {
      if (this.line !== '' && this.peek() === '') throw new Unusual();
      if (header[0] === '>' && this.indent > margin) throw new Unusual();
      lines.push(this.line.slice(margin));
    }
    if (!hasMore) this.indent = END;
    else if (this.peek() === '') throw new Unusual();
    else if (this.endsLine()) this.nextLine();
    while (lines.at(-1) === '') lines.pop();
    let text = lines.join('\n');
    if (header[0] === '>') text = text.replace(/\n+/g, (breaks) => breaks.slice(1) || ' ');
    return new Str(detach(header.endsWith('-') ? text : `${text}\n`));
  }
}

/** Undefined if the text is not everyday YAML. */
export function readEverydayYaml(m: Machine, whole: string): Term | undefined {
  const text = whole.replaceAll('\r\n', '\n');
  const start = DOCUMENT_START.exec(text)?.[0].length ?? 0;
  if (UNUSUAL.test(text.slice(start))) return undefined;
  try {
    return new Reader(m, text.slice(start)).document();
  } catch (exception) {
    if (exception instanceof Unusual) return undefined;
    throw exception;
  }
}
