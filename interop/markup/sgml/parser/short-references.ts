/** Short references: plain characters that a DTD maps to entities, such as `|` for `<cell>`. */
import type { Parser } from './parser.ts';
import { findEntity } from './references.ts';
import { INCOMPLETE } from './start-tag.ts';

/** Patterns are matched against text that has this before it at the start of a line. */
const LINE_START = '\0';

/** The pattern for a delimiter as it is declared, where `B` is a run of blanks. */
export function delimiterPattern(delimiter: string): RegExp {
  const source = delimiter.replace(/BB?|[^]/g, (token: string, index: number) => {
    if (token === '\n') return index === 0 ? LINE_START : '';
    if (token === '\r') return '\r?\n';
    // A run takes all its blanks, so that a delimiter with many runs cannot backtrack for ever.
    if (token.startsWith('B'))
      return `[ \t]${token === 'B' && delimiter !== 'B' ? '*' : '+'}(?![ \t])`;
    return token.replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
  });
  return new RegExp(`^${source.startsWith(LINE_START) ? '' : `${LINE_START}?`}${source}`);
}

const LONGEST_DELIMITER = 256;

/** Expands the longest short reference at the scanner's index. Undefined if there is none. */
export function scanShortReference(parser: Parser): number | undefined {
  const { scanner } = parser;
  const name = parser.nesting.current?.map;
  const references = name === undefined ? undefined : parser.dtd.maps.get(name);
  if (references === undefined || scanner.isInShortReference) return undefined;
  const { text, index } = scanner;
  const ahead = text.slice(index, index + LONGEST_DELIMITER);
  if (ahead.length < LONGEST_DELIMITER && !/[\n<]/.test(ahead) && !scanner.isAtLastText)
    return INCOMPLETE;
  const prefix = scanner.isAtLineStart ? LINE_START : '';
  let longest = { length: 0, entity: '' };
  for (const { pattern, entity } of references) {
    const length = pattern.exec(prefix + ahead)?.[0].length ?? 0;
    if (length > longest.length) longest = { length, entity };
  }
  if (longest.length === 0) return undefined;
  const end = index + longest.length - prefix.length;
  scanner.mark(end);
  const entity = findEntity(parser, longest.entity);
  return entity === undefined ? end : scanner.expand(entity, end, true);
}
