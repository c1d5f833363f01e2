/** A document term as a tree with parents and resolved names: the data model of XPath. */
import {
  arg,
  domainError,
  expected,
  hasFunctor,
  isCyclic,
  mustBeList,
  mustBeText,
  typeError,
  type Compound,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import {
  attributesOf,
  Bindings,
  nameOf,
  nodesOf,
  textOfNode,
  XML_NAMESPACE,
  type Name,
} from '../xml-write/dom.ts';

export interface QualifiedName {
  readonly prefix: string;
  readonly uri: string;
  readonly local: string;
}

export interface XmlAttribute extends QualifiedName {
  readonly kind: 'attribute';
  readonly parent: XmlElement;
  readonly value: string;
}

export interface XmlElement extends QualifiedName {
  readonly kind: 'element';
  readonly parent: XmlElement | undefined;
  /** Namespaces by prefix: those that it declares, and those that its names need. */
  readonly declarations: ReadonlyMap<string, string>;
  readonly attributes: XmlAttribute[];
  readonly children: XmlNode[];
  /** The list from which the children were made. */
  readonly content: Term;
  /** Whether the term's name held its namespace, so that a child's plain name has none. */
  readonly isQualified: boolean;
}

export interface XmlLeaf {
  readonly kind: 'text' | 'comment' | 'pi';
  readonly parent: XmlElement | undefined;
  readonly value: string;
}

export type XmlNode = XmlElement | XmlLeaf;

export interface XmlTree {
  readonly nodes: XmlNode[];
  /** In document order. */
  readonly elements: XmlElement[];
}

const ELEMENTS_PER_POLL = 1024;
const NO_DECLARATIONS: ReadonlyMap<string, string> = new Map();

export const writtenName = ({ prefix, local }: QualifiedName): string =>
  prefix === '' ? local : `${prefix}:${local}`;

function unusedPrefix(scope: Bindings): string {
  let number = 1;
  while (scope.uriOf(`xns${number}`) !== undefined) number++;
  return `xns${number}`;
}

/** Completes a name that was read without its prefix, or without its namespace. */
function resolve(scope: Bindings, name: Name, isAttribute: boolean): QualifiedName {
  const { uri, local } = name;
  if (uri !== undefined) {
    // An attribute without a prefix would be in no namespace.
    const given = isAttribute && name.prefix === '' && uri !== '' ? undefined : name.prefix;
    return { prefix: given ?? scope.prefixOf(uri, isAttribute) ?? unusedPrefix(scope), uri, local };
  }
  const colon = local.indexOf(':');
  const prefix = local.slice(0, Math.max(colon, 0));
  const inScope = prefix === 'xml' ? XML_NAMESPACE : scope.uriOf(prefix);
  return {
    prefix,
    uri: prefix === '' && isAttribute ? '' : (inScope ?? ''),
    local: local.slice(colon + 1),
  };
}

/** Refuses what could make two readers see different attributes in one canonical text. */
function elementOf(term: Compound, parent: XmlElement | undefined, scope: Bindings): XmlElement {
  let declarations: Map<string, string> | undefined;
  const declare = (prefix: string, uri: string): void => {
    (declarations ??= new Map()).set(prefix, uri);
    scope.bind(prefix, uri);
  };
  const declared = (name: QualifiedName, isAttribute: boolean): QualifiedName => {
    const { prefix, uri } = name;
    const needsNone = prefix === 'xml' || (isAttribute && prefix === '');
    if (!needsNone && (scope.uriOf(prefix) ?? '') !== uri) declare(prefix, uri);
    return name;
  };
  const given = attributesOf(arg(term, 1)).filter(({ name, value, declares }) => {
    const hasNamespace = name.uri !== undefined && name.uri !== '' && name.uri !== 'xmlns';
    if (declares === undefined || hasNamespace) return true;
    if (value === 'xmlns' || value === 'xml') throw domainError('xml_namespace', value);
    if (declarations?.has(declares)) throw domainError('unique_attribute', name.local);
    declare(declares, value);
    return false;
  });
  const name = nameOf(arg(term, 0));
  const isQualified = name.uri !== undefined;
  if (parent?.isQualified && !isQualified && !declarations?.has('')) declare('', '');
  const { prefix, uri, local } = declared(resolve(scope, name, false), false);
  const names = given.map((each) => declared(resolve(scope, each.name, true), true));
  const element: XmlElement = {
    kind: 'element',
    prefix,
    uri,
    local,
    parent,
    declarations: declarations ?? NO_DECLARATIONS,
    attributes: [],
    children: [],
    content: arg(term, 2),
    isQualified,
  };
  const seen = names.length > 1 ? new Set<string>() : undefined;
  for (const [index, { prefix, uri, local }] of names.entries()) {
    if (seen?.add(`${local} ${uri}`).size === index) throw domainError('unique_attribute', local);
    const { value } = given[index]!;
    element.attributes.push({ kind: 'attribute', parent: element, prefix, uri, local, value });
  }
  return element;
}

function leafOf(term: Term, parent: XmlElement | undefined): XmlLeaf {
  const text = textOfNode(term);
  if (text !== undefined) return { kind: 'text', parent, value: text };
  if (!hasFunctor(term, 'pi', 1) && !hasFunctor(term, 'comment', 1))
    throw expected('sgml_content', term);
  const kind = term.functor.name as 'pi' | 'comment';
  const value = mustBeText(arg(term, 0)).replaceAll('\r\n', '\n');
  if (value.includes(kind === 'pi' ? '?>' : '--')) throw domainError('sgml_content', term);
  if (kind === 'comment') return { kind, parent, value };
  return { kind, parent, value: value.replace(/[ \t\r\n]+/, ' ').replace(/^([^ ]*) $/, '$1') };
}

export function xmlTreeOf(m: Machine, dom: Term): XmlTree {
  if (isCyclic(dom)) throw typeError('acyclic_term', dom);
  const tree: XmlTree = { nodes: [], elements: [] };
  const scope = new Bindings();
  const open = [
    { parent: undefined as XmlElement | undefined, rest: nodesOf(dom).reverse(), mark: 0 },
  ];
  while (open.length > 0) {
    const { parent, rest } = open.at(-1)!;
    const term = rest.pop();
    const siblings = parent?.children ?? tree.nodes;
    if (term === undefined) scope.restore(open.pop()!.mark);
    else if (hasFunctor(term, 'element', 3)) {
      const { mark } = scope;
      const element = elementOf(term, parent, scope);
      siblings.push(element);
      open.push({ parent: element, rest: mustBeList(element.content).reverse(), mark });
      if (tree.elements.push(element) % ELEMENTS_PER_POLL === 0) m.poll();
    } else siblings.push(leafOf(term, parent));
  }
  return tree;
}

/** The namespaces in force at an element, by prefix. */
export function namespacesAt(element: XmlElement): Map<string, string> {
  const found = new Map<string, string>();
  for (let at: XmlElement | undefined = element; at !== undefined; at = at.parent)
    for (const [prefix, uri] of at.declarations) if (!found.has(prefix)) found.set(prefix, uri);
  return found;
}
