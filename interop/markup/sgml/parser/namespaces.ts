/** XML namespaces: prefixes in scope, and the terms for qualified names. */
import { compound, type Term } from '../../../../lib/foreign.ts';
import type { Parser } from './parser.ts';

/** The prefixes in force. Elements that declare none share their parent's scope. */
export class Scope {
  readonly elementNames = new Map<string, Term>();
  readonly attributeNames = new Map<string, Term>();
  private readonly prefix: string | undefined;
  private readonly uri: string;
  private readonly outer: Scope | undefined;
  /** The prefixes of all scopes of this parser, so that an undeclared one needs no search. */
  private readonly everDeclared: Set<string | undefined>;
  private found: Map<string, string | undefined> | undefined = undefined;

  /** The empty prefix stands for the default namespace. */
  constructor(outer?: Scope, prefix?: string, uri = '') {
    this.outer = outer;
    this.prefix = prefix;
    this.uri = uri;
    this.everDeclared = (outer?.everDeclared ?? new Set<string | undefined>()).add(prefix);
  }

  uriOf(prefix: string): string | undefined {
    if (this.prefix === prefix) return this.uri;
    if (!this.everDeclared.has(prefix)) return undefined;
    let scope = this.outer;
    while (scope !== undefined && scope.prefix !== prefix && !scope.found?.has(prefix))
      scope = scope.outer;
    const uri = scope?.prefix === prefix ? scope.uri : scope?.found!.get(prefix);
    (this.found ??= new Map()).set(prefix, uri);
    return uri;
  }
}

/** The prefix that an attribute declares, if it is a namespace declaration. */
export function declaredPrefix(attribute: string): string | undefined {
  if (!attribute.startsWith('xmlns')) return undefined;
  return attribute.length === 5 ? '' : attribute[5] === ':' ? attribute.slice(6) : undefined;
}

function qualified(parser: Parser, prefix: string, uri: string, local: string): Term {
  if (uri === '') return local;
  return compound(':', parser.settings.keepsPrefixes ? compound('ns', prefix, uri) : uri, local);
}

/** An undeclared prefix is reported once, and then stands for itself within the element. */
function resolve(parser: Parser, prefix: string): string {
  const element = parser.nesting.current!;
  const uri = prefix === '' ? undefined : element.scope.uriOf(prefix);
  if (uri !== undefined) return uri;
  if (parser.settings.reportsMissingNamespaces) parser.missing('namespace', prefix);
  if (prefix !== '') element.scope = new Scope(element.scope, prefix, prefix);
  return prefix;
}

/** The term for the name of the current element. */
export function elementName(parser: Parser): Term {
  const element = parser.nesting.current!;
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
export function attributeName(parser: Parser, name: string): Term {
  const element = parser.nesting.current!;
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

function reservedName(parser: Parser, prefix: string, local: string): Term {
  const isBuiltIn = prefix === 'xml' || prefix === 'xmlns';
  const uri = isBuiltIn ? undefined : parser.nesting.current!.scope.uriOf(prefix);
  return uri === undefined
    ? qualified(parser, '', prefix, local)
    : qualified(parser, prefix, uri, local);
}
