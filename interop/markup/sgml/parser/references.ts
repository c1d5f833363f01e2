/** Character and entity references. */
import { abridge, HASH, SEMICOLON, skipName, startsName } from '../characters.ts';
import { DEFAULT_ENTITY, type Entity } from '../dtd/dtd.ts';
import { fileOf, readFile } from '../dtd/files.ts';
import type { ParserState } from './state.ts';

const FUNCTION_CHARACTERS = new Map([
  ['RE', '\r'],
  ['RS', '\n'],
  ['SPACE', ' '],
  ['TAB', '\t'],
]);

/** The character that `name` (as in `#65`, `#x41`, `#TAB`) refers to, if it is valid. */
export function referencedCharacter(name: string): string | undefined {
  if (!/^#(\d+|[xX][\da-fA-F]+)$/.test(name)) return FUNCTION_CHARACTERS.get(name.slice(1));
  const code = Number(`0${name.slice(1)}`);
  const isValid = code > 0 && code <= 0x10ffff && (code & ~0x7ff) !== 0xd800;
  return isValid ? String.fromCodePoint(code) : undefined;
}

/** The end of the name in the reference whose `&` is at `start`; `start + 1` if there is none. */
export function referenceEnd(text: string, start: number): number {
  if (start + 1 === text.length) return start + 1;
  const code = text.charCodeAt(start + 1);
  return code === HASH || startsName(code) ? skipName(text, start + 2) : start + 1;
}

export function findEntity(parser: ParserState, name: string): Entity | undefined {
  const { entities } = parser.dtd;
  const entity = entities.get(name) ?? entities.get(DEFAULT_ENTITY);
  if (entity === undefined) parser.missing('entity', name);
  return entity;
}

/** The replacement text. That of an external entity is read only on request. */
export function entityText(parser: ParserState, entity: Entity): string | undefined {
  if (entity.external === undefined) return entity.text;
  const file = entity.kind === 'ndata' ? undefined : fileOf(parser, entity.name, entity.external);
  if (file === undefined) parser.missing('entity value', entity.name);
  else if (parser.settings.readsSystemEntities) return readFile(parser, file);
  else parser.warn(`SYSTEM entity ${file} not allowed.  Use system_entities(true)`);
  return undefined;
}

const NEEDS_EXPANSION = /[&\t\n\r]/;

/** The value of an attribute: references are replaced, and literal line ends become spaces. */
export function expandAttribute(parser: ParserState, written: string): string {
  if (!NEEDS_EXPANSION.test(written)) return written;
  const text = written.replace(/\r\n|[\t\n\r]/g, ' ');
  let value = '';
  let copied = 0;
  for (let start = text.indexOf('&'); start >= 0; start = text.indexOf('&', start + 1)) {
    const end = referenceEnd(text, start);
    const replacement = replacementIn(parser, text.slice(start + 1, end));
    if (end === start + 1 && parser.settings.isXml)
      parser.error('Illegal entity', abridge(text.slice(start)));
    if (replacement === undefined) continue;
    value += text.slice(copied, start) + replacement;
    copied = text.charCodeAt(end) === SEMICOLON ? end + 1 : end;
  }
  return value + text.slice(copied);
}

/** What a reference in an attribute stands for. Undefined leaves it as it is written. */
function replacementIn(parser: ParserState, name: string): string | undefined {
  if (name === '') return undefined;
  if (name.startsWith('#')) {
    const char = referencedCharacter(name);
    if (char === undefined) parser.error('Illegal character entity', `&${name}`);
    return char;
  }
  const entity = findEntity(parser, name);
  if (entity === undefined) return undefined;
  const text = entityText(parser, entity) ?? '';
  parser.expansions.enter(entity, text);
  const value = entity.kind === 'markup' ? expandAttribute(parser, text) : text;
  parser.expansions.leave();
  return value;
}
