/** Character classes of markup. The tests take UTF-16 units. */
export const TAB = 9;
export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
export const BANG = 33;
export const QUOTE = 34;
export const HASH = 35;
export const AMPERSAND = 38;
export const APOSTROPHE = 39;
export const SLASH = 47;
export const SEMICOLON = 59;
export const LESS_THAN = 60;
export const EQUALS = 61;
export const GREATER_THAN = 62;
export const QUESTION_MARK = 63;

const STARTS_NAME = 1;
const IN_NAME = 2;
const BLANK = 4;

const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const char = String.fromCharCode(code);
  if (/[A-Za-z_:]/.test(char)) return STARTS_NAME | IN_NAME;
  if (/[\d.-]/.test(char)) return IN_NAME;
  return /[ \t\r\n]/.test(char) ? BLANK : 0;
});

/** NameStartChar of XML 1.0, fifth edition. */
export function startsName(code: number): boolean {
  if (code < 128) return (ASCII_CLASSES[code]! & STARTS_NAME) !== 0;
  if (code < 0x300) return code >= 0xc0 && code !== 0xd7 && code !== 0xf7;
  if (code < 0x2000) return code >= 0x370 && code !== 0x37e;
  if (code < 0x2190) return code >= 0x2070 || code === 0x200c || code === 0x200d;
  if (code < 0xe000) return code > 0x3000 || (code >= 0x2c00 && code < 0x2ff0);
  return code >= 0xf900 && code !== 0xfffe && code !== 0xffff;
}

export function isInName(code: number): boolean {
  if (code < 128) return (ASCII_CLASSES[code]! & IN_NAME) !== 0;
  return (
    startsName(code) ||
    code === 0xb7 ||
    (code >= 0x300 && code < 0x370) ||
    code === 0x203f ||
    code === 0x2040
  );
}

const WIDE_BLANKS = '\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000';
const WIDE_BLANK = new RegExp(`[${WIDE_BLANKS}]`);
/** Runs of blanks, but for a lone space, which needs no replacing. */
const BLANK_RUNS = new RegExp(`[ \t\r\n${WIDE_BLANKS}]{2,}|[\t\r\n${WIDE_BLANKS}]`, 'g');

/** White space at which a line may break, so not U+00A0. */
export function isBlank(code: number): boolean {
  if (code < 128) return (ASCII_CLASSES[code]! & BLANK) !== 0;
  return code >= 0x1680 && code <= 0x3000 && WIDE_BLANK.test(String.fromCharCode(code));
}

/** The first index from `start` that holds no blank. */
export function skipBlanks(text: string, start: number): number {
  let index = start;
  while (index < text.length && isBlank(text.charCodeAt(index))) index++;
  return index;
}

/** The first index from `start` that holds no name character. */
export function skipName(text: string, start: number): number {
  let index = start;
  while (index < text.length && isInName(text.charCodeAt(index))) index++;
  return index;
}

/** As `startsWith`, for a short word that there is room for. */
export function hasAt(text: string, start: number, word: string): boolean {
  for (let i = 0; i < word.length; i++)
    if (text.charCodeAt(start + i) !== word.charCodeAt(i)) return false;
  return true;
}

export function collapseBlanks(text: string): string {
  return text.replace(BLANK_RUNS, ' ');
}

/** Collapses each run of blanks and drops those at the ends. */
export function normalizeBlanks(text: string): string {
  const collapsed = collapseBlanks(text);
  return collapsed.slice(
    collapsed.startsWith(' ') ? 1 : 0,
    collapsed.endsWith(' ') ? -1 : undefined,
  );
}

/** Text short enough for a message. */
export function abridge(text: string): string {
  return text.length < 25 ? text : `${text.slice(0, 20)} ... ${text.slice(-5)}`;
}

/** For a short name, this is quicker than asking V8 to convert it. */
export function isLowerAscii(name: string): boolean {
  for (let i = 0; i < name.length; i++) {
    const code = name.charCodeAt(i);
    if (code > 0x7f || (code >= 0x41 && code <= 0x5a)) return false;
  }
  return true;
}
