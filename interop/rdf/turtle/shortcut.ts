/**
 * Scans the everyday tokens, as n3's lexer would but much faster. It stops at the first thing
 * that is not plain (an escape, a name beyond ASCII, a fault), which is left to n3.
 */
import { hasAt } from '../../markup/index.ts';
import type { Token } from './token.ts';
import { XSD } from './vocabulary.ts';

const LETTER = 1;
const DIGIT = 2;
const NAME = 4;
const ENDS_NAME = 8;
const SPACE = 16;
const NOT_IN_IRI = 32;
const MARK = 64;
const CLASSES: [RegExp, number][] = [
  [/[a-z]/i, LETTER],
  [/\d/, DIGIT],
  [/[\w-]/, NAME],
  [/[ \t\r\n,;)\]]/, ENDS_NAME],
  [/[ \t\r\n]/, SPACE],
  [/[^!-\x7f]|[<>"{}|^`\\]/, NOT_IN_IRI],
  [/[,;()[\]]/, MARK],
];
const TAB = 9;
const LF = 10;
const CR = 13;
const BLANK = 32;
const QUOTE = 34;
const HASH = 35;
const HYPHEN = 45;
const DOT = 46;
const COLON = 58;
const OPEN = 60;
const CLOSE = 62;
const AT = 64;
const BACKSLASH = 92;
const CARET = 94;
const UNDERSCORE = 95;
const INTEGER = `${XSD}integer`;
const DECIMAL = `${XSD}decimal`;

const classes = new Uint8Array(0x10000);
let isPrepared = false;

function prepare(): void {
  for (let code = 0; code < 128; code++)
    for (const [pattern, flag] of CLASSES)
      if (pattern.test(String.fromCharCode(code))) classes[code]! |= flag;
  isPrepared = true;
}

function skip(text: string, from: number, flag: number): number {
  let at = from;
  while ((classes[text.charCodeAt(at)]! & flag) !== 0) at++;
  return at;
}

function endsName(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return (
    (code === DOT ? classes[text.charCodeAt(at + 1)]! & SPACE : classes[code]! & ENDS_NAME) !== 0
  );
}

/**
 * The tokens of `text`, which must end with a line feed, through the last `.`, `;` or `,` before the
 * scan stopped: n3 needs no memory of what came before those. `length` is how much text they span.
 */
export function scanPlainTokens(
  text: string,
  firstLine: number,
  column: number,
  isLineBased: boolean,
): { tokens: Token[]; length: number } {
  if (!isPrepared) prepare();
  const tokens: Token[] = [];
  let line = firstLine;
  let lineStart = -column;
  let kept = 0;
  let length = 0;
  let lastPrefix = '';
  let previous = '';
  for (let at = 0; at < text.length;) {
    let code = text.charCodeAt(at);
    if (code === BLANK || code === TAB || (code === CR && text.charCodeAt(at + 1) === LF)) {
      at++;
      continue;
    }
    if (code === LF) {
      line++;
      lineStart = ++at;
      continue;
    }
    if (code === HASH) {
      while (code !== LF && code !== CR) code = text.charCodeAt(++at);
      continue;
    }
    const isDatatype = code === CARET && text.charCodeAt(at + 1) === CARET;
    if (isDatatype) code = text.charCodeAt((at += 2));
    let type = '';
    let value = '';
    let prefix = '';
    let end = at + 1;
    if (code === OPEN) {
      while ((classes[text.charCodeAt(end)]! & NOT_IN_IRI) === 0) end++;
      if (text.charCodeAt(end) !== CLOSE) break;
      type = isDatatype ? 'typeIRI' : 'IRI';
      value = text.slice(at + 1, end++);
    } else if ((classes[code]! & LETTER) !== 0 || code === COLON) {
      const colon = skip(text, at, NAME);
      if (isLineBased) break;
      if (text.charCodeAt(colon) === COLON) {
        end = skip(text, colon + 1, NAME);
        if (text.charCodeAt(colon + 1) === HYPHEN || !endsName(text, end)) break;
        if (colon - at !== lastPrefix.length || !hasAt(text, at, lastPrefix))
          lastPrefix = text.slice(at, colon);
        type = isDatatype ? 'type' : 'prefixed';
        prefix = lastPrefix;
        value = text.slice(colon + 1, end);
      } else if (isDatatype) break;
      else if (text.startsWith('PREFIX ', at)) {
        type = 'PREFIX';
        end = colon;
      } else if (!text.startsWith('a ', at)) break;
      else {
        type = 'abbreviation';
        value = 'a';
      }
    } else if (isDatatype) break;
    else if ((classes[code]! & MARK) !== 0 && !isLineBased) type = text[at]!;
    else if (code === DOT && (classes[text.charCodeAt(end)]! & SPACE) !== 0) type = '.';
    else if (code === QUOTE) {
      do code = text.charCodeAt(end++);
      while (code !== QUOTE && code !== BACKSLASH && code !== LF && code !== CR);
      if (code !== QUOTE || text.charCodeAt(end) === QUOTE) break;
      type = 'literal';
      value = text.slice(at + 1, end - 1);
    } else if (code === AT && previous === 'literal') {
      end = skip(text, end, LETTER);
      if (end === at + 1 || !endsName(text, end)) break;
      type = 'langcode';
      value = text.slice(at + 1, end);
    } else if (code === AT && (previous === '' || previous === '.') && !isLineBased) {
      end = skip(text, end, LETTER);
      type = text.slice(at, end);
      if (text.charCodeAt(end) !== BLANK || (type !== '@prefix' && type !== '@base')) break;
    } else if (code === UNDERSCORE && text.charCodeAt(end) === COLON) {
      end = skip(text, at + 2, NAME);
      if (end === at + 2 || text.charCodeAt(at + 2) === HYPHEN || !endsName(text, end)) break;
      type = 'blank';
      prefix = '_';
      value = text.slice(at + 2, end);
    } else if ((classes[code]! & DIGIT) !== 0 && !isLineBased) {
      end = skip(text, at, DIGIT);
      const hasFraction =
        text.charCodeAt(end) === DOT && (classes[text.charCodeAt(end + 1)]! & DIGIT) !== 0;
      if (hasFraction) end = skip(text, end + 1, DIGIT);
      if (!endsName(text, end)) break;
      type = 'literal';
      prefix = hasFraction ? DECIMAL : INTEGER;
      value = text.slice(at, end);
    } else break;
    tokens.push({
      type,
      value,
      prefix,
      line,
      start: at - lineStart,
      end: end - lineStart,
      endLine: line,
    });
    if (isBoundary(type)) {
      kept = tokens.length;
      length = end;
    }
    previous = type;
    at = end;
  }
  tokens.length = kept;
  return { tokens, length };
}

export function isBoundary(type: string): boolean {
  return type === '.' || type === ';' || type === ',';
}
