/** XML namespaces: prefixes in scope, and the terms for qualified names. */
import { compound, type Term } from '../../../../lib/foreign.ts';
import type { ParserState } from './state.ts';
import { Scope } from './scope.ts';

/** The prefix that an attribute declares, if it is a namespace declaration. */
export function declaredPrefix(attribute: string): string | undefined {
  if (!attribute.startsWith('xmlns')) return undefined;
  return attribute.length === 5 ? '' : attribute[5] === ':' ? attribute.slice(6) : undefined;
}

function qualified(parser: ParserState, prefix: string, uri: string, local: string): Term {
  if (uri === '') return local;
  return compound(':', parser.settings.keepsPrefixes ? compound('ns', prefix, uri) : uri, local);
}

/** An undeclared prefix is reported once, and then stands for itself within the element. */
function resolve(parser: ParserState, prefix: string): string {
  const element = parser.current!;
  const uri = prefix === '' ? undefined : element.scope.uriOf(prefix);
  if (uri !== undefined) return uri;
  if (parser.settings.reportsMissingNamespaces) parser.missing('namespace', prefix);
  if (prefix !== '') element.scope = new Scope(element.scope, prefix, prefix);
  return prefix;
}

/** The term for the name of the current element. */
export function elementName(parser: ParserState): Term {
  const element = parser.current!;
  const { name } = element.type;
  let term = element.scope.elementNames.get(name);
  if (term !== undefined) return term;
  const colon = name.indexOf(':');
  const prefix = colon < 0 ? '' : name.slice(0, colon);
  const uri = colon < 0 ? (element.scope.uriOf('') ?? '') : resolve(parser, prefix);
  term = colon === 0 ? name : qualified(parser, prefix, uri, name.slice(colon + 1));
  element.scope.elementNames.set(name, term);
  return term;
}

/** The term for the name of an attribute of the current element. */
export function attributeName(parser: ParserState, name: string): Term {
  const element = parser.current!;
  let term = element.scope.attributeNames.get(name);
  if (term !== undefined) return term;
  const colon = name.indexOf(':');
  if (colon < 0 && parser.settings.qualifiesAttributes) {
    const own = element.type.name;
    const prefix = own.slice(0, Math.max(0, own.indexOf(':')));
    return qualified(parser, '', element.scope.uriOf(prefix) ?? '', name);
  }
  const [prefix, local] = [name.slice(0, colon), name.slice(colon + 1)];
  if (colon <= 0) term = name;
  else if (prefix.startsWith('xml')) term = reservedName(parser, prefix, local);
  else term = qualified(parser, prefix, resolve(parser, prefix), local);
  element.scope.attributeNames.set(name, term);
  return term;
}

function reservedName(parser: ParserState, prefix: string, local: string): Term {
  const isBuiltIn = prefix === 'xml' || prefix === 'xmlns';
  const uri = isBuiltIn ? undefined : parser.current!.scope.uriOf(prefix);
  return uri === undefined
    ? qualified(parser, '', prefix, local)
    : qualified(parser, prefix, uri, local);
}
