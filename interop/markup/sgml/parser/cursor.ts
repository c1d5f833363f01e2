/** A place in the input or in an entity's text, and the ways of moving on through text and references. */
import { abridge, HASH, RETURN, SEMICOLON, skipBlanks } from '../characters.ts';
import type { Entity } from '../dtd/dtd.ts';
import type { Source } from '../input/source.ts';
import { Delimiters } from './lookahead.ts';
import type { Nesting } from './nesting.ts';
import { entityText, findEntity, referencedCharacter, referenceEnd } from './references.ts';
import { INCOMPLETE } from './start-tag.ts';
import type { ParserState } from './state.ts';

/** Where to go on when an entity's text is used up. */
interface Suspended {
  readonly text: string;
  readonly index: number;
  readonly ahead: Delimiters;
  readonly wasInShortReference: boolean;
}

export class Cursor {
  /** The source's window, or the text of an entity. */
  text = '';
  index = 0;
  ahead = new Delimiters();
  /** The number of open marked sections whose content is markup. */
  includedSections = 0;
  /** The kind of the open marked section, if its content is text. */
  textSection: 'cdata' | 'rcdata' | undefined = undefined;
  /** The name of the element whose raw content is being read. */
  rawElement: string | undefined = undefined;
  /** Whether the last character was a line feed that no short reference has used. */
  isAtLineStart = false;
  protected readonly suspended: Suspended[] = [];
  /** The offset in the source at which literal text last ended. */
  protected textEnd = -1;
  readonly parser: ParserState;
  protected readonly source: Source;
  readonly nesting: Nesting;

  constructor(parser: ParserState, nesting: Nesting) {
    this.parser = parser;
    this.source = parser.source;
    this.nesting = nesting;
  }

  /** Whether nothing follows `text`. Markup does not run on past the end of an entity. */
  get isAtLastText(): boolean {
    return this.source.isExhausted || this.suspended.length > 0;
  }

  scanReference(): number {
    const { text, index, parser } = this;
    const nameEnd = referenceEnd(text, index);
    const needed = nameEnd + (text.charCodeAt(nameEnd) === RETURN ? 2 : 1);
    if (needed > text.length && !this.isAtLastText) return INCOMPLETE;
    if (nameEnd === index + 1) {
      this.mark(nameEnd);
      if (parser.settings.isXml) parser.error('Illegal entity', text.slice(index, index + 2));
      return this.takeText(nameEnd);
    }
    let end = nameEnd;
    if (text.charCodeAt(end) === SEMICOLON || text[end] === '\n') end++;
    else if (text.startsWith('\r\n', end)) end += 2;
    this.mark(end);
    const name = text.slice(index + 1, nameEnd);
    if (name.charCodeAt(0) !== HASH) {
      const entity = findEntity(parser, name);
      return entity === undefined ? end : this.expand(entity, end);
    }
    const char = referencedCharacter(name);
    if (char === undefined) parser.error('Bad character entity', abridge(name));
    else this.nesting.addText(char, skipBlanks(char, 0) > 0);
    return end;
  }

  /** Stops reading the source, which keeps what has not been scanned. */
  release(): void {
    this.source.release(this.suspended[0]?.index ?? this.index);
    this.suspended.length = 0;
    this.parser.expansions.abandon();
    this.switchTo('', 0);
  }

  /** Notes that the markup from `index` to `end` is what events now stem from. */
  mark(end: number): void {
    this.isAtLineStart = false;
    if (this.suspended.length > 0) return;
    this.source.markStart = this.source.base + this.index;
    this.source.markEnd = this.source.base + end;
  }

  /** For markup that `text` does not hold the end of: asks for more, or drops it if there is none. */
  unfinished(what = ''): number {
    if (!this.isAtLastText) return INCOMPLETE;
    this.mark(this.text.length);
    this.parser.error(`Unexpected end-of-file${what}`);
    return this.text.length;
  }

  /** Adds the characters from `index` to `end` to the text, and says how far it got. */
  takeText(end: number, isAlwaysContent = false): number {
    const { text, index } = this;
    let piece = text.slice(index, end);
    let taken = end;
    if (this.ahead.carriageReturn.in(text, index) < end && this.nesting.space !== 'strict') {
      // The line feed of a CRLF may be in the next chunk.
      const mayBeSplit = end === text.length && text.charCodeAt(end - 1) === RETURN;
      if (mayBeSplit && !this.isAtLastText && --taken === index) return INCOMPLETE;
      // In an entity, a lone return comes from a character reference.
      const isXmlFile = this.parser.settings.isXml && this.suspended.length === 0;
      piece = text.slice(index, taken).replace(isXmlFile ? /\r\n?/g : /\r\n/g, '\n');
    }
    const isBlank =
      !isAlwaysContent && this.nesting.awaitsText && skipBlanks(piece, 0) === piece.length;
    this.nesting.addText(piece, isBlank);
    if (this.suspended.length === 0) this.textEnd = this.source.base + taken;
    return taken;
  }

  /** Expands the entity of a reference that ends at `end`. Gives the index to go on from. */
  expand(entity: Entity, end: number, isShort = false): number {
    const { parser, nesting } = this;
    const text = entityText(parser, entity);
    if (text === undefined) return end;
    if (entity.kind === 'markup') {
      parser.expansions.enter(entity, text);
      this.suspended.push({
        text: this.text,
        index: end,
        ahead: this.ahead,
        wasInShortReference: this.parser.isInShortReference,
      });
      this.parser.isInShortReference ||= isShort;
      this.switchTo(text, 0);
      return 0;
    }
    parser.expansions.charge(text.length);
    if (entity.kind === 'cdata') {
      if (text !== '') nesting.addText(text, skipBlanks(text, 0) === text.length);
    } else {
      nesting.flushText(false);
      parser.emit(entity.kind, text);
    }
    return end;
  }

  private switchTo(text: string, index: number, ahead = new Delimiters()): void {
    this.text = text;
    this.index = index;
    this.ahead = ahead;
  }

  protected resume(): boolean {
    const { text, index, ahead, wasInShortReference } = this.suspended.pop()!;
    this.parser.expansions.leave();
    this.parser.isInShortReference = wasInShortReference;
    this.switchTo(text, index, ahead);
    return true;
  }

  protected readMore(): boolean {
    if (!this.source.extend(this.index)) return false;
    this.switchTo(this.source.text, 0);
    return true;
  }
}
