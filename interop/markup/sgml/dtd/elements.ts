/** The declarations `<!ELEMENT …>` and `<!ATTLIST …>`. */
import { normalizeBlanks } from '../characters.ts';
import type { ParserState } from '../parser/state.ts';
import { expandAttribute } from '../parser/references.ts';
import { Content, PCDATA, type Model } from './content-model.ts';
import { BadDeclaration, type DeclarationText } from './declaration-text.ts';
import type { Attribute, ElementType } from './dtd.ts';

const MAX_MODEL_DEPTH = 200;

export function elementTypes(parser: ParserState, text: DeclarationText): ElementType[] {
  return text.names().map((name) => parser.dtd.element(parser.settings.fold(name)));
}

export function declareElement(parser: ParserState, text: DeclarationText): void {
  const types = elementTypes(parser, text);
  const start = text.keyword('-', 'o');
  const end = start === undefined ? undefined : text.keyword('-', 'o');
  if (start !== undefined && end === undefined)
    throw new BadDeclaration('Bad omit-tag declaration', text.rest());
  const kind = text.keyword('empty', 'any', 'cdata', 'rcdata');
  const declared =
    kind === undefined ? ({ kind: 'model', model: model(parser, text, 0) } as const) : { kind };
  const exceptions = new Map<string, boolean>();
  for (let sign = text.take('-', '+'); sign !== undefined; sign = text.take('-', '+')) {
    for (const { name } of elementTypes(parser, text))
      exceptions.set(name, sign === '+' && exceptions.get(name) !== false);
  }
  const content = new Content(declared, { start: start === 'o', end: end === 'o' }, exceptions);
  for (const type of types) {
    if (type.content !== undefined) parser.warn('Redefined element', type.name);
    type.content = content;
  }
  if (!text.isAtEnd) throw text.expected('End of declaration');
}

function model(parser: ParserState, text: DeclarationText, depth: number): Model {
  let result: Model;
  if (text.keyword(PCDATA) !== undefined) result = PCDATA;
  else if (text.take('(') !== undefined) result = group(parser, text, depth + 1);
  else result = parser.dtd.element(parser.settings.fold(text.name())).name;
  // After the whole model, a blank and a plus begin the inclusions.
  const isInclusion = depth === 0 && text.rest().startsWith('+(');
  const operator = isInclusion ? undefined : text.take('?', '*', '+');
  return operator === undefined ? result : { operator, parts: [result] };
}

function group(parser: ParserState, text: DeclarationText, depth: number): Model {
  if (depth > MAX_MODEL_DEPTH) throw parser.limitError('model_depth', MAX_MODEL_DEPTH);
  const parts = [model(parser, text, depth)];
  let operator: '|' | ',' | '&' | undefined;
  while (text.take(')') === undefined) {
    const connector = text.take('|', ',', '&');
    if (connector === undefined) throw text.expected("Connector ('|', ',' or '&')");
    if (connector !== (operator ??= connector))
      throw new BadDeclaration('Different connector types in model', connector);
    parts.push(model(parser, text, depth));
  }
  return operator === undefined ? parts[0]! : { operator, parts };
}

export function declareAttributes(parser: ParserState, text: DeclarationText): void {
  // The attributes of notations reach no program.
  if (text.keyword('#notation') !== undefined) return;
  const types = elementTypes(parser, text);
  while (!text.isAtEnd) {
    const name = parser.settings.fold(text.name());
    const attribute = { name, ...attributeType(parser, text), ...attributeDefault(parser, text) };
    if (attribute.value !== undefined && attribute.type !== 'cdata') {
      attribute.value = normalizeBlanks(attribute.value);
      if (attribute.type !== 'entity') attribute.value = foldToken(parser, attribute.value);
    }
    for (const type of types) type.declare(attribute);
  }
}

function foldToken(parser: ParserState, token: string): string {
  return parser.settings.tokenCase === 'sensitive' ? token : token.toLowerCase();
}

function attributeType(
  parser: ParserState,
  text: DeclarationText,
): Pick<Attribute, 'type' | 'isList' | 'values'> {
  const choices = (): string[] => text.names().map((name) => foldToken(parser, name));
  if (text.peek() === '(') return { type: 'nameof', isList: false, values: choices() };
  const type = text.keyword(
    ...([
      'cdata',
      'entity',
      'id',
      'idref',
      'name',
      'nmtoken',
      'notation',
      'number',
      'nutoken',
    ] as const),
  );
  if (type !== undefined)
    return {
      type,
      isList: false,
      values: type === 'notation' && text.peek() === '(' ? choices() : [],
    };
  const plural = text.keyword('entities', 'idrefs', 'names', 'nmtokens', 'numbers', 'nutokens');
  if (plural === undefined) throw text.expected('Attribute-type');
  const singular = plural === 'entities' ? 'entity' : plural.slice(0, -1);
  return { type: singular as Attribute['type'], isList: true, values: [] };
}

function attributeDefault(
  parser: ParserState,
  text: DeclarationText,
): { presence: Attribute['presence']; value: string | undefined } {
  const keyword = text.keyword('#implied', '#required', '#current', '#conref', '#fixed');
  const presence = (keyword?.slice(1) ?? 'default') as Attribute['presence'];
  const hasValue = presence === 'default' || presence === 'fixed';
  return {
    presence,
    value: hasValue ? expandAttribute(parser, text.literal() ?? text.name()) : undefined,
  };
}
