/** Turns the attributes of a start tag into terms, by the DTD's types and defaults. */
import {
  Compound,
  Cons,
  detach,
  functor,
  integer,
  list,
  NIL,
  Str,
  type Term,
} from '../../../../lib/foreign.ts';
import { abridge, isLowerAscii, normalizeBlanks, skipName, startsName } from '../characters.ts';
import type { Attribute, ElementType } from '../dtd/dtd.ts';
import type { Settings } from '../settings.ts';
import { attributeName, declaredPrefix, elementName } from './namespaces.ts';
import { Scope } from './scope.ts';
import type { OpenElement } from './open-element.ts';
import type { ParserState } from './state.ts';
import { expandAttribute } from './references.ts';
import type { StartTag } from './start-tag.ts';

const PAIR = functor('=', 2);
/** Defaults can blow a document up as entities can, so each counts as this many characters. */
const COST_OF_DEFAULT = 5;

/** The attributes of the element that has just opened. They also settle its name and space mode. */
export function attributeList(parser: ParserState, element: OpenElement, tag: StartTag): Term {
  const { settings } = parser;
  const { type } = element;
  let first: Term = NIL;
  let last: Cons | undefined;
  let written: Set<Term> | undefined;
  const given = tag.count;
  const total = given + (settings.addsDefaults ? type.defaults.length : 0);
  for (let index = 0; index < total; index++) {
    const pair =
      index < given
        ? writtenAttribute(parser, element, tag, index)
        : defaultAttribute(
            parser,
            element,
            type.defaults[index - given]!,
            (written ??= namesIn(first)),
          );
    if (pair === undefined) continue;
    const cell: Cons = new Cons(pair, NIL);
    if (last === undefined) first = cell;
    else last.tail = cell;
    last = cell;
  }
  if (tag.junk !== undefined) parser.error('Bad attribute list', tag.junk);
  if (settings.dialect === 'xmlns') {
    element.tag = elementName(parser);
    for (let cell: Term = first; cell instanceof Cons; cell = cell.tail) {
      const pair = cell.head as Compound;
      pair.first = attributeName(parser, pair.first as string);
    }
  }
  return first;
}

function writtenAttribute(
  parser: ParserState,
  element: OpenElement,
  tag: StartTag,
  index: number,
): Compound | undefined {
  const { type } = element;
  const name = tag.names[index]!;
  let text = tag.values[index];
  let attribute: Attribute | undefined;
  if (text === undefined) {
    const word = parser.settings.tokenCase === 'sensitive' ? name : name.toLowerCase();
    attribute = ownerOfValue(parser, type, word);
    if (attribute === undefined && !parser.settings.isHtml) return undefined;
    if (attribute === undefined) return new Compound(PAIR, word, textTerm(parser.settings, ''));
    text = word;
  } else {
    attribute = type.attributes.get(name) ?? findAttribute(parser, type, name);
    if (!tag.areQuoted[index] && (text === '' || skipName(text, 0) < text.length))
      parser.warn('Attribute value requires quotes', text);
    if (!tag.arePlain[index]) text = expandAttribute(parser, text);
    if (parser.detachesText) text = detach(text);
  }
  if (attribute.presence === 'conref') tag.refersToContent = true;
  return pairOf(parser, element, attribute, text);
}

function namesIn(pairs: Term): Set<Term> {
  const names = new Set<Term>();
  for (let cell = pairs; cell instanceof Cons; cell = cell.tail)
    names.add((cell.head as Compound).at(0));
  return names;
}

function defaultAttribute(
  parser: ParserState,
  element: OpenElement,
  attribute: Attribute,
  written: ReadonlySet<Term>,
): Compound | undefined {
  if (written.has(attribute.name)) return undefined;
  parser.expansions.charge(COST_OF_DEFAULT);
  return pairOf(parser, element, attribute, attribute.value!);
}

function pairOf(
  parser: ParserState,
  element: OpenElement,
  attribute: Attribute,
  text: string,
): Compound {
  const { name } = attribute;
  if (name.charCodeAt(0) === 0x78 && parser.settings.isXml) obey(parser, element, name, text);
  const value =
    attribute.type === 'cdata' ? textTerm(parser.settings, text) : tokens(parser, attribute, text);
  return new Compound(PAIR, name, value);
}

function textTerm(settings: Settings, text: string): Term {
  return settings.valuesAreStrings ? new Str(text) : text;
}

/** Acts on `xml:space` and on namespace declarations. */
function obey(parser: ParserState, element: OpenElement, name: string, value: string): void {
  if (name === 'xml:space' && parser.settings.obeysXmlSpace) {
    if (value === 'preserve' || value === 'default' || value === 'remove' || value === 'sgml')
      element.space = value;
    else parser.missing('xml:space-mode', value);
  }
  const prefix = parser.settings.dialect === 'xmlns' ? declaredPrefix(name) : undefined;
  if (prefix === undefined) return;
  if (element.scope.uriOf(prefix) !== value)
    element.scope = new Scope(element.scope, prefix, detach(value));
  parser.emit('xmlns', value).detail = prefix === '' ? NIL : prefix;
}

function findAttribute(parser: ParserState, type: ElementType, written: string): Attribute {
  const { settings } = parser;
  const name = settings.fold(written);
  const declared = type.attributes.get(name);
  if (declared !== undefined) return declared;
  const isAlwaysAllowed =
    (settings.isXml && declaredPrefix(name) !== undefined) ||
    (settings.dialect.endsWith('5') && name.startsWith('data-'));
  if (type.content !== undefined && !isAlwaysAllowed)
    parser.warn(`Element "${type.name}" has no attribute "${name}"`);
  return type.learnAttribute(name);
}

/** The attribute that a bare word, as in `<input checked>`, is a value of. */
function ownerOfValue(parser: ParserState, type: ElementType, word: string): Attribute | undefined {
  for (const attribute of type.enumerations) {
    if (!attribute.values.includes(word)) continue;
    if (parser.settings.isXml) parser.warn('Value short-hand in XML mode', word);
    return attribute;
  }
  if (parser.settings.isHtml && type.attributes.has(word)) return undefined;
  parser.warn(`Element "${type.name}" has no attribute with value "${word}"`);
  if (!parser.settings.isHtml) parser.error('Bad attribute list', word);
  return undefined;
}

function isToken(type: Attribute['type'], token: string): boolean {
  if (type === 'number') return /^\d+$/.test(token);
  if (token === '' || skipName(token, 0) < token.length) return false;
  if (type === 'nutoken') return /^\d/.test(token);
  return type === 'nmtoken' || type === 'nameof' || startsName(token.charCodeAt(0));
}

/** Whether a value is one valid token that needs no conversion. */
function isPlainToken(type: Attribute['type'], written: string): boolean {
  return isLowerAscii(written) && isToken(type, written);
}

function expectation({ type, isList }: Attribute): string {
  const plural = isList ? 'S' : '';
  if (type === 'entity') return `entity NAME${plural}`;
  if (type === 'nameof') return 'NMTOKEN';
  const isName = type === 'id' || type === 'idref' || type === 'notation';
  return `${isName ? 'NAME' : type.toUpperCase()}${plural}`;
}

function tokens(parser: ParserState, attribute: Attribute, written: string): Term {
  const { settings } = parser;
  const { type, values } = attribute;
  if (type !== 'number' && values.length === 0 && isPlainToken(type, written))
    return attribute.isList ? new Cons(written, NIL) : textTerm(settings, written);
  let text = normalizeBlanks(written);
  if (settings.tokenCase === 'lower' && type !== 'entity') text = text.toLowerCase();
  const parts = text.split(' ');
  if (!parts.every((part) => isToken(type, part)))
    parser.warn(`${expectation(attribute)} expected`, abridge(written));
  const key = settings.tokenCase === 'preserving' ? text.toLowerCase() : text;
  if (values.length > 0 && !values.includes(key)) parser.warn('unexpected value', abridge(written));
  const asNumber = (token: string): Term | undefined =>
    type === 'number' && settings.convertsNumbers && isToken(type, token)
      ? integer(BigInt(token))
      : undefined;
  if (attribute.isList) return list(parts.map((part) => asNumber(part) ?? part));
  return asNumber(text) ?? textTerm(settings, text);
}
