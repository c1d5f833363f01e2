/** The parts of a pattern whose meaning depends on what ends a line. */
import { VERTICAL_SPACE } from './characters.ts';
import type { Settings } from './syntax.ts';

const ANY_BREAK = `(?:\\r\\n|(?!\\r\\n)[${VERTICAL_SPACE}])`;
const ASCII_BREAK = '(?:\\r\\n|\\r(?!\\n)|\\n)';

const NEWLINES = {
  lf: '\\n',
  cr: '\\r',
  nul: '\\x00',
  crlf: '\\r\\n',
  anycrlf: ASCII_BREAK,
  any: ANY_BREAK,
};

export const newline = (settings: Settings): string => NEWLINES[settings.newline];

/** `\R` */
export const lineBreak = ({ bsr }: Settings): string =>
  bsr === 'unicode' ? ANY_BREAK : ASCII_BREAK;

/** `\N` */
export function notNewline(settings: Settings): string {
  return settings.newline === 'lf' ? '[^\\n]' : `(?:(?!${newline(settings)})[^])`;
}

/** `\Z` */
export const endOfText = (settings: Settings): string => `(?=(?:${newline(settings)})?$)`;

/** `^` */
export function startOfLine(settings: Settings): string {
  const first = settings.bol ? '^' : '[]';
  if (!settings.multiline) return first;
  return `(?:${first}|(?<=${newline(settings)})${settings.alt_circumflex ? '' : '(?!$)'})`;
}

/** `$` */
export function endOfLine(settings: Settings): string {
  if (settings.multiline) return `(?=${newline(settings)}|${settings.eol ? '$' : '[]'})`;
  if (!settings.eol) return '[]';
  return settings.dollar_endonly ? '$' : endOfText(settings);
}
