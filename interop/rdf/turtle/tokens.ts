/** Pulls tokens from n3's lexer, which pushes them, and adds positions and restarts after a fault. */
import { detach } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { diagnose } from './diagnosis.ts';
import { isBoundary, scanPlainTokens } from './shortcut.ts';
import type { Token } from './token.ts';

export interface Position {
  readonly line: number;
  readonly column: number;
  readonly offset: number;
}

/** Gives the next piece of the document, or '' at its end. */
export type Reader = () => string;

export class RdfSyntaxError extends Error {
  override readonly name = 'RdfSyntaxError';
  readonly problem: string;
  readonly line: number;
  readonly column: number;
  readonly offset: number;
  /** Set if the fault is a prefix that was never declared. */
  readonly prefix: string | undefined;

  constructor(problem: string, { line, column, offset }: Position, prefix?: string) {
    super(`${problem} on line ${line}`);
    this.problem = problem;
    this.line = line;
    this.column = column;
    this.offset = offset;
    this.prefix = prefix;
  }
}

/** A fault at an offset of a text that is all at hand. */
export function faultAt(text: string, offset: number, problem: string): RdfSyntaxError {
  const lines = text.slice(0, offset).split('\n');
  return new RdfSyntaxError(problem, { line: lines.length, column: lines.at(-1)!.length, offset });
}

/** Pieces start small, so that a document full of faults is not scanned over and over. */
const SMALLEST_PIECE = 128;
const LARGEST_PIECE = 1 << 13;
const LINE_ALLOWANCE = 512;
const HUGE_TOKEN = 1 << 20;
const SEPARATORS = /^(?:[ \t\r\n\ufeff]+|#[^\r\n]*)*/;
const LINE_WITH_TOKEN = /(?:^|[\r\n])[ \t]*[^ \t\r\n#]/;
const LINE_END = /\r\n?|\n/g;

type Listener = (text?: string) => void;

export class Tokens {
  private readonly read: Reader;
  private readonly isLineBased: boolean;
  /** The text from the end of the last token before `queue`, and where in the document it starts. */
  private text = '';
  private origin: Position = { line: 1, column: 0, offset: 0 };
  /** How much of `text` the lexer has seen. */
  private fed = 0;
  private isExhausted = false;
  private pieceSize = SMALLEST_PIECE;
  private queue: Token[] = [];
  private index = 0;
  /** How much of `text` the queue spans, if that is known. */
  private queuedLength: number | undefined = undefined;
  private listeners: Record<string, Listener> = {};
  private state: 'new' | 'running' | 'stuck' | 'ended' = 'new';
  /** Where the present lexer began, since it counts from there. */
  private lexerOrigin = this.origin;
  private isAfterString = false;

  constructor(read: Reader, isLineBased: boolean) {
    this.read = read;
    this.isLineBased = isLineBased;
  }

  peek(): Token {
    return this.index < this.queue.length ? this.queue[this.index]! : this.refill();
  }

  /** Passes the token that `peek` has just returned. */
  skip(): void {
    this.index++;
  }

  /** The token must be the one that `peek` returned last. */
  positionOf({ line, start }: Token): Position {
    return { line, column: start, offset: this.origin.offset + this.indexOf(line, start) };
  }

  /** Drops raw text from `offset` through the first match of `boundary`, which spans at most two units. */
  restartAfter(offset: number, boundary: RegExp): void {
    this.drop(Math.max(0, offset - this.origin.offset));
    for (;;) {
      const found = boundary.exec(this.text);
      this.drop(found ? found.index + found[0].length : Math.max(0, this.text.length - 1));
      if (found !== null) break;
      if (!this.readMore()) {
        this.drop(this.text.length);
        break;
      }
    }
    this.queue = [];
    this.index = 0;
    this.state = 'new';
    this.pieceSize = SMALLEST_PIECE;
  }

  private refill(): Token {
    const last = this.queue.at(-1);
    if (last !== undefined) {
      this.dropThrough(last.endLine ?? last.line, last.end, this.queuedLength);
      this.isAfterString = last.type === 'literal';
      if (isBoundary(last.type) && this.state !== 'ended') this.state = 'new';
    }
    this.queue = [];
    this.index = 0;
    this.queuedLength = undefined;
    while (this.queue.length === 0) {
      if (this.state === 'new') this.start();
      else if (this.state === 'running') this.feed();
      else if (this.state === 'stuck') this.examineFault();
      else this.pushOwn('eof', '', '', this.text.length, this.text.length);
    }
    return this.queue[0]!;
  }

  private start(): void {
    this.fed = 0;
    const end = this.pieceEnd();
    const piece = this.text.slice(0, end);
    if (piece.endsWith('\n') || piece.endsWith(' ')) {
      // A copy is quicker to scan than a slice.
      const lines = piece.endsWith(' ') ? `${piece}\n` : detach(piece);
      const plain = scanPlainTokens(lines, this.origin.line, this.origin.column, this.isLineBased);
      this.queue = plain.tokens;
      if (plain.length > 0) this.queuedLength = plain.length;
      this.pieceSize = Math.min(2 * this.pieceSize, LARGEST_PIECE);
    }
    if (this.queue.length > 0) return;
    // A plain document never needs the package, which takes a while to load.
    if (piece === '') this.state = 'ended';
    else if (piece.endsWith('\n') && !LINE_WITH_TOKEN.test(piece)) this.drop(piece.length);
    else this.startLexer();
  }

  private startLexer(): void {
    const Lexer = packages.n3Lexer();
    const listeners: Record<string, Listener> = {};
    const source = { on: (event: string, listener: Listener) => (listeners[event] = listener) };
    new Lexer({ lineMode: this.isLineBased, n3: false }).tokenize(
      source as never,
      (error, token) => (error ? (this.state = 'stuck') : this.accept(token as Token)),
    );
    this.listeners = listeners;
    this.lexerOrigin = this.origin;
    this.state = 'running';
    this.pieceSize = SMALLEST_PIECE;
  }

  private accept(token: Token): void {
    if (token.type === 'eof') return;
    const { line, column } = this.lexerOrigin;
    const { type, value, prefix, endLine = token.line } = token;
    this.queue.push({
      type,
      value,
      prefix,
      line: token.line + line - 1,
      start: token.start + (token.line === 1 ? column : 0),
      end: token.end + (endLine === 1 ? column : 0),
      endLine: endLine + line - 1,
    });
  }

  private feed(): void {
    const end = this.pieceEnd();
    if (end === this.fed) {
      this.state = 'ended';
      this.listeners.end!();
      return;
    }
    const piece = this.text.slice(this.fed, end);
    this.fed = end;
    this.pieceSize = Math.min(2 * this.pieceSize, LARGEST_PIECE);
    this.listeners.data!(piece);
  }

  /** Pieces end with a line, or at a space in a long one, however the text arrives. */
  private pieceEnd(): number {
    const reach = this.pieceSize + LINE_ALLOWANCE;
    for (;;) {
      const ahead = this.text.slice(this.fed, this.fed + reach);
      let length = ahead.indexOf('\n', this.pieceSize) + 1 || ahead.lastIndexOf('\n') + 1;
      if (length === 0 && ahead.length === reach) length = ahead.lastIndexOf(' ') + 1 || reach;
      if (length > 0) return this.fed + length;
      if (!this.readMore()) return this.text.length;
    }
  }

  /** Within a huge token it reads in proportion, so that the text is not copied over and over. */
  private readMore(): boolean {
    const before = this.text.length;
    const wanted = before < HUGE_TOKEN ? before + 1 : 1.5 * before;
    while (!this.isExhausted && this.text.length < wanted) {
      const more = this.read();
      this.text += more;
      this.isExhausted = more === '';
    }
    return this.text.length > before;
  }

  private examineFault(): void {
    this.drop(SEPARATORS.exec(this.text)![0].length);
    const marker = /^\^\^\s*/.exec(this.text)?.[0].length ?? 0;
    const finding = diagnose(this.text.slice(marker), this.isAfterString);
    const end = marker + finding.length;
    const before = marker > 0 ? '^^' : '';
    if ('problem' in finding) this.pushOwn('fault', finding.problem ?? '', before, end, end);
    else if (finding.type === 'blank' ? marker > 0 : this.isLineBased)
      this.pushOwn('fault', '', before, marker, marker);
    else {
      this.pushOwn(marker > 0 ? 'type' : finding.type, finding.value, finding.prefix, 0, end);
      this.state = 'new';
    }
  }

  private pushOwn(type: string, value: string, prefix: string, from: number, to: number): void {
    const { line, column: start } = this.positionAt(from);
    const { line: endLine, column: end } = this.positionAt(to);
    this.queue.push({ type, value, prefix, line, start, end, endLine });
  }

  private indexOf(line: number, column: number): number {
    if (line === this.origin.line) return column - this.origin.column;
    LINE_END.lastIndex = 0;
    for (let at = this.origin.line; at < line; at++) LINE_END.test(this.text);
    return LINE_END.lastIndex + column;
  }

  private positionAt(index: number): Position {
    const lines = this.text.slice(0, index).split(LINE_END);
    return {
      line: this.origin.line + lines.length - 1,
      column: lines.at(-1)!.length + (lines.length === 1 ? this.origin.column : 0),
      offset: this.origin.offset + index,
    };
  }

  private dropThrough(line: number, column: number, length = this.indexOf(line, column)): void {
    this.drop(length, { line, column, offset: this.origin.offset + length });
  }

  private drop(length: number, origin = this.positionAt(length)): void {
    this.origin = origin;
    this.text = this.text.slice(length);
    this.fed -= length;
  }
}
