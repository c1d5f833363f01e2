/** Short references: plain characters that a DTD maps to entities, such as `|` for `<cell>`. */
import { LINE_START } from '../dtd/delimiters.ts';
import type { Cursor } from './cursor.ts';
import { findEntity } from './references.ts';
import { INCOMPLETE } from './start-tag.ts';

const LONGEST_DELIMITER = 256;

/** Expands the longest short reference at the scanner's index. Undefined if there is none. */
export function scanShortReference(scanner: Cursor): number | undefined {
  const { parser } = scanner;
  const name = parser.current?.map;
  const references = name === undefined ? undefined : parser.dtd.maps.get(name);
  if (references === undefined || parser.isInShortReference) return undefined;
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
