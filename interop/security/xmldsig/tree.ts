/** A document term as a tree with parents and resolved names. */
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
} from '../../markup/index.ts';

export interface QualifiedName {
  readonly prefix: string;
  readonly uri: string;
  readonly local: string;
}

export interface Attribute extends QualifiedName {
  readonly value: string;
}

export interface Element extends QualifiedName {
  readonly parent: Element | undefined;
  readonly declarations: Map<string, string>;
  readonly attributes: Attribute[];
  readonly children: Node[];
  /** The list from which the children were made. */
  readonly content: Term;
  /** Whether the term's name held its namespace, so that a child's plain name has none. */
  readonly isQualified: boolean;
}

export interface Instruction {
  readonly instruction: string;
}

export type Node = Element | Instruction | string;

export interface Tree {
  readonly nodes: Node[];
  /** In document order. */
  readonly elements: Element[];
}

const ELEMENTS_PER_POLL = 1024;

export function isElement(node: Node): node is Element {
  return typeof node !== 'string' && 'local' in node;
}

function resolve(
  scope: Bindings,
  { prefix, uri, local }: Name,
  isAttribute: boolean,
): QualifiedName {
  if (uri !== undefined) {
    const chosen = prefix ?? scope.prefixOf(uri, isAttribute);
    if (chosen === undefined)
      throw domainError('prefixed_name', local, 'read the document with keep_prefix(true)');
    return { prefix: chosen, uri, local };
  }
  const colon = local.indexOf(':');
  const own = local.slice(0, Math.max(colon, 0));
  const inScope = own === 'xml' ? XML_NAMESPACE : scope.uriOf(own);
  return {
    prefix: own,
    uri: own === '' && isAttribute ? '' : (inScope ?? ''),
    local: local.slice(colon + 1),
  };
}

/** Refuses what could make two readers see different attributes under one signature. */
function elementOf(term: Compound, parent: Element | undefined, scope: Bindings): Element {
  const declarations = new Map<string, string>();
  const given = attributesOf(arg(term, 1)).filter(({ name, value, declares }) => {
    const hasNamespace = name.uri !== undefined && name.uri !== '' && name.uri !== 'xmlns';
    if (declares === undefined || hasNamespace) return true;
    if (value === 'xmlns' || value === 'xml') throw domainError('xml_namespace', value);
    if (declarations.has(declares)) throw domainError('unique_attribute', name.local);
    declarations.set(declares, value);
    scope.bind(declares, value);
    return false;
  });
  const seen = new Set<string>();
  const attributes = given.map(({ name, value }) => {
    const { prefix, uri, local } = resolve(scope, name, true);
    const key = `${local} ${uri}`;
    if (seen.has(key)) throw domainError('unique_attribute', local);
    seen.add(key);
    return { prefix, uri, local, value };
  });
  const name = nameOf(arg(term, 0));
  const isQualified = name.uri !== undefined;
  if (parent?.isQualified && !isQualified && !declarations.has('')) {
    declarations.set('', '');
    scope.bind('', '');
  }
  const content = arg(term, 2);
  const { prefix, uri, local } = resolve(scope, name, false);
  return {
    prefix,
    uri,
    local,
    parent,
    declarations,
    attributes,
    children: [],
    content,
    isQualified,
  };
}

export function treeOf(m: Machine, dom: Term): Tree {
  if (isCyclic(dom)) throw typeError('acyclic_term', dom);
  const tree: Tree = { nodes: [], elements: [] };
  const scope = new Bindings();
  const open = [
    { parent: undefined as Element | undefined, rest: nodesOf(dom).reverse(), mark: 0 },
  ];
  while (open.length > 0) {
    const { parent, rest } = open.at(-1)!;
    const term = rest.pop();
    const siblings = parent?.children ?? tree.nodes;
    if (term === undefined) scope.restore(open.pop()!.mark);
    else if (hasFunctor(term, 'pi', 1)) siblings.push({ instruction: mustBeText(arg(term, 0)) });
    else if (hasFunctor(term, 'element', 3)) {
      const { mark } = scope;
      const element = elementOf(term, parent, scope);
      siblings.push(element);
      open.push({ parent: element, rest: mustBeList(element.content).reverse(), mark });
      if (tree.elements.push(element) % ELEMENTS_PER_POLL === 0) m.poll();
    } else {
      const text = textOfNode(term);
      if (text === undefined) throw expected('sgml_content', term);
      siblings.push(text);
    }
  }
  return tree;
}

export function attribute(element: Element, name: string): string | undefined {
  return element.attributes.find(({ uri, local }) => uri === '' && local === name)?.value;
}

/** The elements at the end of a path of names, all in one namespace. */
export function descend(element: Element, uri: string, ...path: string[]): Element[] {
  return path.reduce(
    (parents, local) =>
      parents
        .flatMap(({ children }) => children.filter(isElement))
        .filter((child) => child.uri === uri && child.local === local),
    [element],
  );
}

export function textIn({ children }: Element): string {
  return children.filter((child) => typeof child === 'string').join('');
}
