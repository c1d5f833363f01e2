/** Finding where a clause ends, without parsing it, so that a stream is read no further. */
import type { InputStream } from '../streams/input.ts';
import {
  afterBlockComment,
  classOf,
  isAlphanumeric,
  LAYOUT,
  lineCommentEnd,
  SOLO,
  SYMBOL,
} from './characters.ts';

const NUMERIC_ESCAPE = /x[\da-fA-F]+\\|[0-7]+\\/y;
const QUOTE_OR_ESCAPE = /['"`\\]/g;
/** What may end a clause, or open a text in which a full stop does not count. */
const OF_NOTE = /[.'"`%]|\/(?=\*)|\{(?=\|)/g;
/** The text ends in the middle of what is being passed. */
const UNFINISHED = -1;
const LONGEST_ESCAPE = 64;

/** The offset of the next character that the pattern matches, or the end of the text. */
function nextMatch(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex - 1 : text.length;
}

/** An offset from `start` on, and no later than `end`, at which a token is sure to start. */
function boundaryBefore(text: string, start: number, end: number): number {
  let at = end;
  for (; at > start; at--) {
    const kind = classOf(text.charCodeAt(at - 1));
    if (kind === LAYOUT || kind === SOLO) break;
  }
  return at;
}

function afterMark(text: string, mark: string, from: number): number {
  const found = text.indexOf(mark, from);
  return found < 0 ? UNFINISHED : found + mark.length;
}

function afterEscape(text: string, backslash: number): number {
  NUMERIC_ESCAPE.lastIndex = backslash + 1;
  return NUMERIC_ESCAPE.test(text) ? NUMERIC_ESCAPE.lastIndex : backslash + 2;
}

function afterQuoted(text: string, start: number): number {
  for (let at = start + 1; ;) {
    const mark = nextMatch(QUOTE_OR_ESCAPE, text, at);
    if (mark === text.length) return UNFINISHED;
    if (text[mark] === text[start]) return mark + 1;
    at = text[mark] === '\\' ? afterEscape(text, mark) : mark + 1;
  }
}

function afterWord(text: string, start: number): number {
  let end = start + 1;
  while (end < text.length && isAlphanumeric(text.charCodeAt(end))) end++;
  if (end - start > 2 || text[end] !== "'" || !/^\d+$/.test(text.slice(start, end))) return end;
  if (text.slice(start, end) !== '0')
    return parseInt(text[end + 1] ?? '0', Number(text.slice(start, end))) >= 0 ? end + 1 : end;
  if (text[end + 1] === '\\') return afterEscape(text, end + 1);
  return text.startsWith("''", end + 1) ? end + 3 : end + 2;
}

/** The offset after the token or comment at `start`. */
function afterToken(text: string, start: number): number {
  const code = text.charCodeAt(start);
  if (isAlphanumeric(code)) return afterWord(text, start);
  if (code === 39 || code === 34 || code === 96) return afterQuoted(text, start);
  if (code === 37) return lineCommentEnd(text, start) + 1 || UNFINISHED;
  if (code === 47 && text[start + 1] === '*') return afterBlockComment(text, start);
  if (code === 123 && text[start + 1] === '|') return afterMark(text, '|}', start + 2);
  let end = start + 1;
  if (classOf(code) === SYMBOL)
    while (end < text.length && classOf(text.charCodeAt(end)) === SYMBOL) end++;
  return end;
}

/** The offset up to which an unfinished quoted text holds only whole characters and escapes. */
function settledPart(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length - LONGEST_ESCAPE)
    at = text.charCodeAt(at) === 92 ? afterEscape(text, at) : at + 1;
  return at;
}

/** Takes a clause from a stream, a chunk at a time. */
export class ClauseTaker {
  /** From the stream's position to the full stop, with any layout and comments before the term. */
  text = '';
  isClosed = false;
  private readonly stream: InputStream;
  /** The token that the last chunk ended in. */
  private carried = '';
  /** The quote that opens it, if its start has moved to `text`. */
  private opening = '';

  constructor(stream: InputStream) {
    this.stream = stream;
  }

  /** True at the end of the clause or of the stream. */
  advance(): boolean {
    const { stream, opening } = this;
    const chunk = stream.peekChunk();
    if (chunk === '') {
      this.isClosed = opening + this.carried === '.';
      if (!this.isClosed) stream.getCode();
      this.text += this.carried;
      return true;
    }
    const text = opening + this.carried + chunk;
    let at = 0;
    for (let end, noted = -1; at < text.length; at = end) {
      if (at > noted) {
        noted = Math.min(nextMatch(OF_NOTE, text, at), text.length - 1);
        at = boundaryBefore(text, at, noted);
      }
      end = afterToken(text, at);
      // A token that touches the end of the chunk may go on in the next.
      if (end === UNFINISHED || end >= text.length) break;
      if (
        text.charCodeAt(at) !== 46 ||
        end > at + 1 ||
        (text[end] !== '%' && classOf(text.charCodeAt(end)) !== LAYOUT)
      )
        continue;
      stream.skip(end - (text.length - chunk.length));
      this.text += text.slice(opening.length, end);
      return (this.isClosed = true);
    }
    stream.skip(chunk.length);
    // A long quoted text is not scanned again with each chunk.
    const isQuoted = '\'"`'.includes(text[at]!);
    this.opening = isQuoted ? text[at]! : '';
    if (isQuoted) at = settledPart(text, at);
    this.text += text.slice(opening.length, at);
    this.carried = text.slice(at);
    return false;
  }
}

export function takeClause(stream: InputStream): Pick<ClauseTaker, 'text' | 'isClosed'> {
  const clause = new ClauseTaker(stream);
  while (!clause.advance());
  return clause;
}
