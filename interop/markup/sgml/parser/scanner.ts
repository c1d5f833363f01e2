/** Cuts the input into text, tags and references, one piece at each step. */
import {
  abridge,
  AMPERSAND,
  BANG,
  GREATER_THAN,
  hasAt,
  HASH,
  isInName,
  LESS_THAN,
  QUESTION_MARK,
  RETURN,
  SEMICOLON,
  skipBlanks,
  skipName,
  SLASH,
  startsName,
} from '../characters.ts';
import type { Entity } from '../dtd/dtd.ts';
import { DtdReader } from '../dtd/reader.ts';
import type { Source } from '../input/source.ts';
import { Delimiters } from './lookahead.ts';
import type { Nesting } from './nesting.ts';
import type { Parser } from './parser.ts';
import { entityText, findEntity, referencedCharacter, referenceEnd } from './references.ts';
import { scanShortReference } from './short-references.ts';
import { scanDeclaration, scanInstruction, scanSectionText } from './special-markup.ts';
import { INCOMPLETE, StartTag } from './start-tag.ts';

/** Where to go on when an entity's text is used up. */
interface Suspended {
  readonly text: string;
  readonly index: number;
  readonly ahead: Delimiters;
  readonly wasInShortReference: boolean;
}

export class Scanner {
  /** The source's window, or the text of an entity. */
  text = '';
  index = 0;
  ahead = new Delimiters();
  isInShortReference = false;
  /** The number of open marked sections whose content is markup. */
  includedSections = 0;
  /** The kind of the open marked section, if its content is text. */
  textSection: 'cdata' | 'rcdata' | undefined = undefined;
  /** The name of the element whose raw content is being read. */
  rawElement: string | undefined = undefined;
  /** Whether the last character was a line feed that no short reference has used. */
  isAtLineStart = false;
  private readonly suspended: Suspended[] = [];
  private readonly tag = new StartTag();
  /** The offset in the source at which literal text last ended. */
  private textEnd = -1;
  private readonly parser: Parser;
  private readonly source: Source;
  private readonly nesting: Nesting;

  constructor(parser: Parser) {
    this.parser = parser;
    this.source = parser.source;
    this.nesting = parser.nesting;
  }

  /** Whether nothing follows `text`. Markup does not run on past the end of an entity. */
  get isAtLastText(): boolean {
    return this.source.isExhausted || this.suspended.length > 0;
  }

  /** Reads one piece, or more input. False at the end. */
  step(): boolean {
    const { text, index } = this;
    if (index === text.length) return this.suspended.length > 0 ? this.resume() : this.readMore();
    let end: number;
    if (this.textSection !== undefined) end = scanSectionText(this.parser);
    else if (this.rawElement !== undefined) end = this.scanRawContent(this.rawElement);
    else {
      const code = text.charCodeAt(index);
      if (code === LESS_THAN) end = this.scanMarkup();
      else end = code === AMPERSAND ? this.scanReference() : this.scanText();
    }
    if (end === INCOMPLETE) return this.readMore();
    this.index = end;
    while (this.suspended.length === 0 && this.source.feed!.passesFault(this.source.base + end))
      this.parser.error('Bad UTF-8 sequence');
    return true;
  }

  /** Completes the document at the end of the input. */
  finish(): void {
    if (this.textSection !== undefined)
      this.parser.error('Unexpected end-of-file in CDATA marked section');
    if (this.textEnd === this.source.base + this.text.length) this.nesting.dropLineEnd();
    this.reset();
    this.nesting.endAll();
  }

  reset(): void {
    this.textSection = undefined;
    this.includedSections = 0;
    this.rawElement = undefined;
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
      piece = text.slice(index, taken).replaceAll('\r\n', '\n');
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
        wasInShortReference: this.isInShortReference,
      });
      this.isInShortReference ||= isShort;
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

  private resume(): boolean {
    const { text, index, ahead, wasInShortReference } = this.suspended.pop()!;
    this.parser.expansions.leave();
    this.isInShortReference = wasInShortReference;
    this.switchTo(text, index, ahead);
    return true;
  }

  private readMore(): boolean {
    if (!this.source.extend(this.index)) return false;
    this.switchTo(this.source.text, 0);
    return true;
  }

  private scanText(): number {
    const { text, index } = this;
    if (this.includedSections > 0 || this.parser.dtd.maps.size > 0 || this.awaitsSlash())
      return this.scanCharacter();
    const { markup, reference } = this.ahead;
    return this.takeText(Math.min(markup.in(text, index), reference.in(text, index)));
  }

  private awaitsSlash(): boolean {
    return this.nesting.current !== undefined && this.nesting.current.awaitsSlash;
  }

  /** The slow way through text, for where any character may be markup. */
  private scanCharacter(): number {
    const { text, index } = this;
    if (text[index] === '/' && this.awaitsSlash()) return this.endAtSlash();
    if (text[index] === ']' && this.includedSections > 0) {
      if (text.length - index < 3 && !this.isAtLastText) return INCOMPLETE;
      if (text.startsWith(']]>', index)) {
        this.includedSections--;
        return index + 3;
      }
    }
    const afterReference = scanShortReference(this.parser);
    if (afterReference !== undefined) return afterReference;
    const end = this.takeText(index + (text.startsWith('\r\n', index) ? 2 : 1));
    if (end !== INCOMPLETE) this.isAtLineStart = text[end - 1] === '\n';
    return end;
  }

  private endAtSlash(): number {
    this.mark(this.index + 1);
    this.rawElement = undefined;
    this.nesting.endAtSlash();
    return this.index + 1;
  }

  private scanMarkup(): number {
    const { text, index } = this;
    if (index + 1 === text.length) return this.isAtLastText ? this.takeText(index + 1) : INCOMPLETE;
    const code = text.charCodeAt(index + 1);
    if (code === SLASH) return this.scanEndTag();
    if (isInName(code)) return this.scanStartTag(startsName(code));
    if (code === BANG) return scanDeclaration(this.parser);
    return code === QUESTION_MARK ? scanInstruction(this.parser) : this.takeText(index + 1);
  }

  private scanStartTag(hasName: boolean): number {
    const { parser, tag, nesting } = this;
    const { settings } = parser;
    const end = tag.scan(this.text, this.index + 1, settings);
    if (end === INCOMPLETE) return this.unfinished();
    this.mark(end);
    if (!hasName) {
      parser.error('Bad open-element tag', abridge(this.text.slice(this.index + 1, end - 1)));
      return end;
    }
    for (let i = 0; i < tag.count; i++) {
      const value = tag.values[i];
      if (value === undefined || tag.areQuoted[i]) continue;
      if (settings.isXml)
        parser.warn('Unquoted attribute in XML is not allowed', `${tag.name} ${tag.names[i]}=`);
      if (/["']/.test(value)) parser.warn('Quote inside value', abridge(value));
    }
    if (tag.closer === '/>' && settings.dialect === 'sgml')
      parser.warn('Empty tag (<../>) in SGML mode', tag.name);
    const type = parser.dtd.element(settings.fold(tag.name));
    if (nesting.current === undefined && parser.dtd.doctype === undefined)
      new DtdReader(parser).assumeDoctype(type.name);
    const element = nesting.begin(type, tag, tag.closer === '/' ? 'shorttag' : 'explicit');
    const kind = type.content?.kind;
    if (tag.closer === '/>' || (kind === 'empty' && tag.closer === '>')) nesting.close('explicit');
    else if (tag.refersToContent) nesting.close('explicit', false);
    else {
      if (tag.closer === '/') element.endsAtSlash = element.awaitsSlash = true;
      if (kind === 'cdata' || kind === 'rcdata') this.rawElement = type.name;
    }
    return end;
  }

  private scanEndTag(): number {
    const { text, index, parser, nesting } = this;
    const open = nesting.current?.type.name;
    if (open !== undefined) {
      const close = index + 2 + open.length;
      const isThere = close < text.length && text.charCodeAt(close) === GREATER_THAN;
      if (isThere && hasAt(text, index + 2, open)) {
        this.mark(close + 1);
        nesting.close('explicit');
        return close + 1;
      }
    }
    const close = text.indexOf('>', index);
    if (close < 0) return this.unfinished();
    this.mark(close + 1);
    const start = skipBlanks(text, index + 2);
    const nameEnd = skipName(text, start);
    if (start === close && parser.settings.shortTags) {
      if (open === undefined) parser.error('No element to close');
      else nesting.close('shorttag');
    } else if (startsName(text.charCodeAt(start)) && skipBlanks(text, nameEnd) === close)
      nesting.end(parser.settings.fold(text.slice(start, nameEnd)));
    else parser.error('Bad close-element tag', abridge(text.slice(start, close)));
    return close + 1;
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

  /** The content of a CDATA or RCDATA element, which only its own end tag ends. */
  private scanRawContent(name: string): number {
    const { text, index } = this;
    const element = this.nesting.current!;
    const hasReferences = element.type.content!.kind === 'rcdata';
    if (hasReferences && text[index] === '&') return this.scanReference();
    if (element.endsAtSlash && text[index] === '/') return this.endAtSlash();
    if (text[index] === '<' && this.suspended.length === 0) {
      const nameEnd = text[index + 1] === '/' ? skipName(text, index + 2) : index + 1;
      const close = skipBlanks(text, nameEnd);
      if (close === text.length && !this.isAtLastText) return INCOMPLETE;
      const written = this.parser.settings.fold(text.slice(index + 2, nameEnd));
      if (text[close] === '>' && written === name) {
        this.rawElement = undefined;
        return this.scanEndTag();
      }
    }
    const stops = element.endsAtSlash ? /[<&/]/g : hasReferences ? /[<&]/g : /</g;
    stops.lastIndex = index + 1;
    return this.takeText(stops.exec(text)?.index ?? text.length);
  }
}
