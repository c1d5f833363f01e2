/** From a reference to the bytes that it signs. */
import { compound, deref, domainError, Str, Var, type Machine } from '../../../lib/foreign.ts';
import {
  canonicalText,
  DEFAULT_FORM,
  EXCLUSIVE_C14N,
  formNamed,
  xmlTreeOf,
  type CanonicalForm,
  type NodeSet,
  type XmlElement,
  type XmlNode,
  type XmlTree,
} from '../../markup/index.ts';
import { parseBase64 } from '../crypto/bytes.ts';
import { algorithmOf, attribute, descend, DSIG, elementWithId, only } from './elements.ts';
import { XPathExpression, type XPathNode } from './xpath.ts';

const XPATH = 'http://www.w3.org/TR/1999/REC-xpath-19991116';
const FILTER_2 = 'http://www.w3.org/2002/06/xmldsig-filter2';

interface Selection extends NodeSet {
  readonly tree: XmlTree;
  /** Set by a canonicalization, after which the nodes stand for their text. */
  readonly form?: CanonicalForm;
}

type Data = Selection | Uint8Array;

/** The form that a `Transform` or `CanonicalizationMethod` names, if it names one. */
export function formOf(method: XmlElement): CanonicalForm | undefined {
  const form = formNamed(algorithmOf(method));
  const prefixes = descend(method, EXCLUSIVE_C14N, 'InclusiveNamespaces')
    .flatMap((names) => attribute(names, 'PrefixList')?.match(/\S+/g) ?? [])
    .map((prefix) => (prefix === '#default' ? '' : prefix));
  return form && { ...form, prefixes };
}

function wholeDocument(tree: XmlTree): Selection {
  const stray = tree.nodes.find((node) => node.kind === 'text' && /[^ \t\r\n]/.test(node.value));
  if (stray?.kind === 'text')
    throw domainError('xml_document', stray.value, 'text outside the root element');
  const second = tree.nodes.filter((node) => node.kind === 'element')[1];
  if (second !== undefined)
    throw domainError('xml_document', second.local, 'a second root element');
  const roots = tree.nodes.filter(({ kind }) => kind !== 'text');
  return { tree: { ...tree, nodes: roots }, roots, has: () => true };
}

function narrowed(selection: Selection, test: NodeSet['has']): Selection {
  return { ...selection, has: (node) => selection.has(node) && test(node) };
}

/** Only parts of the document itself can be referred to: nothing is fetched. */
function targetOf(tree: XmlTree, uri: string | undefined): Selection | undefined {
  if (uri === undefined || /^[^#]/.test(uri)) throw domainError('resolvable_uri', uri ?? '');
  const has = uri.startsWith('#xpointer(')
    ? () => true
    : (node: XPathNode) => node!.kind !== 'comment';
  if (uri === '' || uri === '#xpointer(/)') return { ...wholeDocument(tree), has };
  const id = /^#xpointer\(id\((['"])(.*)\1\)\)$/.exec(uri)?.[2] ?? uri.slice(1);
  const element = elementWithId(tree, id);
  return element && { tree, roots: [element], has };
}

/** A test of whether a node is one of `tops` or below one. */
function isUnder(tops: ReadonlySet<XPathNode>): NodeSet['has'] {
  const known = new Map<XPathNode, boolean>([[undefined, tops.has(undefined)]]);
  for (const top of tops) known.set(top, true);
  return (node) => {
    const passed: XPathNode[] = [];
    let at: XPathNode = node;
    for (; !known.has(at); at = at!.parent) passed.push(at);
    for (const each of passed) if (each!.kind === 'element') known.set(each, known.get(at)!);
    return known.get(at)!;
  };
}

function filter2(m: Machine, transform: XmlElement, tree: XmlTree): NodeSet['has'] {
  return descend(transform, FILTER_2, 'XPath').reduce<NodeSet['has']>(
    (before, holder) => {
      const filter = attribute(holder, 'Filter') ?? '';
      const isSelected = isUnder(new XPathExpression(m, holder, tree).select());
      if (filter === 'intersect') return (node) => before(node) && isSelected(node);
      if (filter === 'subtract') return (node) => before(node) && !isSelected(node);
      if (filter === 'union') return (node) => before(node) || isSelected(node);
      throw domainError('xpath_filter', filter);
    },
    () => true,
  );
}

function textOf({ roots, has }: Selection): string {
  let text = '';
  for (const pending: XmlNode[] = roots.toReversed(); pending.length > 0;) {
    const node = pending.pop()!;
    if (node.kind === 'element')
      for (const child of node.children.toReversed()) pending.push(child);
    else if (node.kind === 'text' && has(node)) text += node.value;
  }
  return text;
}

function serialized(m: Machine, data: Data): string | Uint8Array {
  return data instanceof Uint8Array ? data : canonicalText(m, data, data.form ?? DEFAULT_FORM);
}

function asText(m: Machine, data: Data): string {
  const content = serialized(m, data);
  return typeof content === 'string' ? content : new TextDecoder().decode(content);
}

const isNodes = (data: Data): data is Selection =>
  !(data instanceof Uint8Array) && data.form === undefined;

function asNodes(m: Machine, data: Data): Selection {
  if (isNodes(data)) return data;
  const dom = new Var();
  const source = compound('string', new Str(asText(m, data)));
  m.once(compound(':', 'xmldsig', compound('load_exactly', source, dom)));
  return wholeDocument(xmlTreeOf(m, deref(dom)));
}

function transformed(m: Machine, data: Data, transform: XmlElement, signature: XmlElement): Data {
  const algorithm = algorithmOf(transform);
  const form = formOf(transform);
  if (form !== undefined) return { ...asNodes(m, data), form };
  if (algorithm === `${DSIG}base64`) {
    const bytes = parseBase64(isNodes(data) ? textOf(data) : asText(m, data));
    if (bytes === undefined) throw domainError('transform', algorithm, 'the text is not base64');
    return bytes;
  }
  if (algorithm === `${DSIG}enveloped-signature` && !(data instanceof Uint8Array)) {
    const isInSignature = isUnder(new Set([signature]));
    return narrowed(data, (node) => !isInSignature(node));
  }
  if (algorithm !== XPATH && algorithm !== FILTER_2) throw domainError('transform', algorithm);
  const nodes = asNodes(m, data);
  if (algorithm === FILTER_2) return narrowed(nodes, filter2(m, transform, nodes.tree));
  const expression = new XPathExpression(m, only(transform, 'XPath'), nodes.tree);
  return narrowed(nodes, (node) => expression.holdsFor(node));
}

/** Canonical XML, or the bytes that a transform has decoded. Undefined if the target is missing. */
export function referencedContent(
  m: Machine,
  tree: XmlTree,
  reference: XmlElement,
  signature: XmlElement,
): string | Uint8Array | undefined {
  const target = targetOf(tree, attribute(reference, 'URI'));
  if (target === undefined) return undefined;
  const data = descend(reference, DSIG, 'Transforms', 'Transform').reduce<Data>(
    (before, transform) => transformed(m, before, transform, signature),
    target,
  );
  return serialized(m, data);
}
