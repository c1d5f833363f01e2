/** Cuts the input into text, tags and references, one piece at each step. */
import {
  abridge,
  AMPERSAND,
  BANG,
  GREATER_THAN,
  hasAt,
  isInName,
  LESS_THAN,
  QUESTION_MARK,
  skipBlanks,
  skipName,
  SLASH,
  startsName,
} from '../characters.ts';
import { DtdReader } from '../dtd/reader.ts';
import { Cursor } from './cursor.ts';
import { scanShortReference } from './short-references.ts';
import { scanDeclaration, scanInstruction, scanSectionText } from './special-markup.ts';
import { INCOMPLETE, StartTag } from './start-tag.ts';

export class Scanner extends Cursor {
  private readonly tag = new StartTag();

  /** Reads one piece, or more input. False at the end. */
  step(): boolean {
    const { text, index } = this;
    if (index === text.length) return this.suspended.length > 0 ? this.resume() : this.readMore();
    let end: number;
    if (this.textSection !== undefined) end = scanSectionText(this);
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

  private scanText(): number {
    const { text, index } = this;
    if (this.includedSections > 0 || this.parser.dtd.maps.size > 0 || this.awaitsSlash())
      return this.scanCharacter();
    const { markup, reference } = this.ahead;
    return this.takeText(Math.min(markup.in(text, index), reference.in(text, index)));
  }

  private awaitsSlash(): boolean {
    return this.parser.current !== undefined && this.parser.current.awaitsSlash;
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
    const afterReference = scanShortReference(this);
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
    if (code === BANG) return scanDeclaration(this);
    return code === QUESTION_MARK ? scanInstruction(this) : this.takeText(index + 1);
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
    if (parser.current === undefined && parser.dtd.doctype === undefined)
      new DtdReader(parser).assumeDoctype(type.name);
    const element = nesting.begin(type, tag, tag.closer === '/' ? 'shorttag' : 'explicit');
    const kind = type.content?.kind;
    if (tag.closer === '/>') nesting.close('explicit');
    else if (kind === 'empty' && tag.closer === '>') nesting.closeEmpty();
    else if (tag.refersToContent) nesting.close('explicit', false);
    else {
      if (tag.closer === '/') element.endsAtSlash = element.awaitsSlash = true;
      if (kind === 'cdata' || kind === 'rcdata') this.rawElement = type.name;
    }
    return end;
  }

  private scanEndTag(): number {
    const { text, index, parser, nesting } = this;
    const open = parser.current?.type.name;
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

  /** The content of a CDATA or RCDATA element, which only its own end tag ends. */
  private scanRawContent(name: string): number {
    const { text, index } = this;
    const element = this.parser.current!;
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
