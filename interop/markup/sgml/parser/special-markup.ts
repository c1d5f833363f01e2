/** The markup in a document that starts with `<!` or `<?`. */
import { abridge } from '../characters.ts';
import { declarationEnd, DtdReader, sectionEnd } from '../dtd/reader.ts';
import { declaredEncoding, encodingLabelled } from '../input/decoding.ts';
import type { Cursor } from './cursor.ts';
import type { ParserState } from './state.ts';
import { INCOMPLETE } from './start-tag.ts';

/** How far past a `>` the end of an XML processing instruction is looked for. */
const LONGEST_INSTRUCTION = 1 << 20;

export function scanDeclaration(scanner: Cursor): number {
  const { parser, text, index } = scanner;
  if (text.startsWith('<!--', index)) return scanComment(scanner);
  if (text.startsWith('<![', index)) return scanSectionStart(scanner);
  if (text[index + 2] === '-')
    return index + 3 === text.length ? scanner.unfinished() : scanner.takeText(index + 3);
  const end = declarationEnd(text, index, parser.settings.isXml);
  if (end === INCOMPLETE) return scanner.unfinished();
  scanner.mark(end);
  new DtdReader(parser).declare(text.slice(index + 2, end - 1));
  return end;
}

function scanComment(scanner: Cursor): number {
  const { parser, text, index } = scanner;
  const close = text.indexOf('-->', index + 4);
  if (close < 0) return scanner.unfinished(' in comment');
  scanner.mark(close + 3);
  if (parser.settings.isXml && text.indexOf('--', index + 4) < close)
    parser.error('Illegal comment');
  if (parser.settings.keepsComments) {
    scanner.nesting.flushText(false);
    parser.emit('comment', text.slice(index + 4, close));
  }
  parser.emit('decl', '');
  return close + 3;
}

function scanSectionStart(scanner: Cursor): number {
  const { parser, text, index } = scanner;
  const delimiter = /[[>]/g;
  delimiter.lastIndex = index + 3;
  if (!delimiter.test(text)) return scanner.unfinished();
  const start = delimiter.lastIndex;
  scanner.mark(start);
  if (text[start - 1] === '>') {
    parser.error('Invalid declaration', abridge(text.slice(index + 2, start - 1)));
    return start;
  }
  const keywords = text.slice(index + 3, start - 1);
  const status = keywords === 'CDATA' ? 'cdata' : new DtdReader(parser).sectionStatus(keywords);
  if (status === 'ignore') {
    const end = sectionEnd(text, start);
    return end === INCOMPLETE ? scanner.unfinished(' in ignored marked section') : end;
  }
  if (status === 'include') scanner.includedSections++;
  else scanner.textSection = status;
  return start;
}

/** Reads on in a CDATA or RCDATA section. */
export function scanSectionText(scanner: Cursor): number {
  const { text, index, ahead } = scanner;
  const close = ahead.sectionEnd.in(text, index);
  const stop =
    scanner.textSection === 'cdata' ? close : Math.min(close, ahead.reference.in(text, index));
  if (close === index) {
    scanner.textSection = undefined;
    return close + 3;
  }
  if (stop === index) return scanner.scanReference();
  if (stop < text.length || scanner.isAtLastText) return scanner.takeText(stop, true);
  // The last characters may begin the closing delimiter, or a CRLF.
  const end = text.length - (text[text.length - 3] === '\r' ? 3 : 2);
  return end > index ? scanner.takeText(end, true) : INCOMPLETE;
}

export function scanInstruction(scanner: Cursor): number {
  const { parser } = scanner;
  const { settings } = parser;
  const { text, index } = scanner;
  const first = text.indexOf('>', index);
  if (first < 0) return scanner.unfinished(' in processing instruction');
  const isDeclaration = /^<\?xml[\s?]/i.test(text.slice(index, index + 6));
  let close = first;
  if (settings.isXml && !isDeclaration && text[first - 1] !== '?') {
    // XML ends an instruction at `?>` alone; one that is never so ended was meant as in SGML.
    const proper = scanner.ahead.instructionEnd.in(text, first);
    const isNear = proper - first < LONGEST_INSTRUCTION;
    if (isNear && proper === text.length && !scanner.isAtLastText) return INCOMPLETE;
    if (isNear && proper < text.length) close = proper + 1;
  }
  scanner.mark(close + 1);
  const content = text.slice(index + 2, text[close - 1] === '?' ? close - 1 : close);
  if (isDeclaration) obeyXmlDeclaration(parser, content);
  else {
    scanner.nesting.flushText(false);
    parser.emit('pi', content);
  }
  return close + 1;
}

function obeyXmlDeclaration(parser: ParserState, declaration: string): void {
  const { dialect, isXml } = parser.settings;
  if (!isXml)
    parser.setDialect(dialect === 'sgml' ? 'xml' : dialect === 'html5' ? 'xhtml5' : 'xhtml');
  const label = declaredEncoding(declaration);
  if (label === undefined || /^(utf-8|iso-8859-1|us-ascii)$/i.test(label)) return;
  // The bytes are decoded in any encoding that the platform has, but programs expect the message.
  const isUtf16 = encodingLabelled(label)?.startsWith('utf-16') ?? false;
  if (!isUtf16 && !parser.settings.hasEncoding) parser.missing('character encoding', label);
}
