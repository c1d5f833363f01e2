/** The canonical form of a part of a document, which xmldsigjs writes. */
import type { Document, Element as DomElement, Node as DomNode } from '@xmldom/xmldom';
import { domainError } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { declarationName, XML_NAMESPACE } from '../../markup/index.ts';
import {
  attribute,
  descend,
  isElement,
  type Attribute,
  type Element,
  type Node,
  type QualifiedName,
} from './tree.ts';

const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const VERSION_1_1 = 'http://www.w3.org/2006/12/xml-c14n11';
const VERSION_1_0 = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
const XMLNS = 'http://www.w3.org/2000/xmlns/';

export interface Form {
  /** Whether a namespace is shown even where no name uses it. */
  keeps(prefix: string): boolean;
  /** Whether an `xml:` attribute of an ancestor is shown on the top element. */
  inherits(local: string): boolean;
}

export const DEFAULT_FORM: Form = { keeps: () => true, inherits: () => true };

/** The form that a `Transform` or `CanonicalizationMethod` names, if it names one. */
export function formOf(method: Element): Form | undefined {
  // A document term holds no comments.
  const algorithm = attribute(method, 'Algorithm')?.replace(/#?(WithComments)?$/, '');
  if (algorithm === VERSION_1_0) return DEFAULT_FORM;
  if (algorithm === VERSION_1_1) return { ...DEFAULT_FORM, inherits: (local) => local !== 'id' };
  if (`${algorithm}#` !== EXCLUSIVE) return undefined;
  const prefixes = descend(method, EXCLUSIVE, 'InclusiveNamespaces').flatMap(
    (names) => attribute(names, 'PrefixList')?.split(/\s+/) ?? [],
  );
  return { keeps: (prefix) => prefixes.includes(prefix || '#default'), inherits: () => false };
}

/** xmldsigjs would misread other prefixes, and leave their attributes out of the signed text. */
function checkedPrefix(prefix: string): string {
  if (!/^[\w.-]*$/.test(prefix) || prefix.endsWith('xmlns'))
    throw domainError('namespace_prefix', prefix);
  return prefix;
}

function written({ prefix, uri, local }: QualifiedName): string {
  if (prefix !== '' && uri === '')
    throw domainError('namespace_prefix', prefix, 'it is not declared');
  return prefix === '' ? local : `${checkedPrefix(prefix)}:${local}`;
}

/** xmldsigjs writes namespace names as they are. */
function escaped(uri: string): string {
  const escapes: Record<string, string> = { '&': '&amp;', '<': '&lt;', '"': '&quot;' };
  return uri.replace(/[&<"]/g, (char) => escapes[char]!);
}

/** The element with what it has in scope from its ancestors. */
function withContext(element: Element, form: Form): Element {
  const declarations = new Map(element.declarations);
  const attributes = [...element.attributes];
  const isInherited = ({ uri, local }: Attribute): boolean =>
    uri === XML_NAMESPACE &&
    form.inherits(local) &&
    !attributes.some((own) => own.uri === uri && own.local === local);
  for (let above = element.parent; above !== undefined; above = above.parent) {
    for (const [prefix, uri] of above.declarations)
      if (!declarations.has(prefix)) declarations.set(prefix, uri);
    attributes.push(...above.attributes.filter(isInherited));
  }
  return { ...element, declarations, attributes };
}

/** xmldsigjs declares the namespaces that names use; the others are declared here. */
function domElement(
  document: Document,
  element: Element,
  form: Form,
  defaultAbove: string,
): [DomElement, string] {
  const made = document.createElementNS(escaped(element.uri) || null, written(element));
  const shown = new Map([...element.declarations].filter(([prefix]) => form.keeps(prefix)));
  if (element.prefix === '') shown.set('', element.uri);
  const defaultHere = shown.get('') ?? defaultAbove;
  if (defaultHere === defaultAbove) shown.delete('');
  for (const [prefix, uri] of shown)
    made.setAttributeNS(XMLNS, declarationName(checkedPrefix(prefix)), escaped(uri));
  for (const each of element.attributes)
    made.setAttributeNS(escaped(each.uri) || null, written(each), each.value);
  return [made, defaultHere];
}

/** `nodes` is a whole document or one element; `omitted` is an enveloped signature. */
export function canonicalText(nodes: Node[], form: Form, omitted?: Element): string {
  const document = new (packages.xmldom().DOMImplementation)().createDocument(null, '');
  const pending: [nodes: Node[], parent: DomNode, defaultAbove: string][] = [
    [
      nodes
        .filter((node) => node !== omitted)
        .map((node) => (isElement(node) ? withContext(node, form) : node)),
      document,
      '',
    ],
  ];
  for (const [children, parent, defaultAbove] of pending) {
    for (const node of children) {
      if (typeof node === 'string') {
        if (parent !== document) parent.appendChild(document.createTextNode(node));
        else if (/[^ \t\r\n]/.test(node))
          throw domainError('xml_document', node, 'text outside the root element');
      } else if (!isElement(node)) {
        const [, target, data] = /^([^ \t\r\n]*)[ \t\r\n]*(.*)$/s.exec(node.instruction)!;
        // xmldsigjs would leave it out, so it could split a signed text unnoticed.
        if (target === 'xml' && parent !== document)
          throw domainError('xml_document', node.instruction, 'a declaration inside an element');
        parent.appendChild(document.createProcessingInstruction(target!, data!));
      } else if (node !== omitted) {
        if (parent === document && document.documentElement !== null)
          throw domainError('xml_document', node.local, 'a second root element');
        const [made, defaultHere] = domElement(document, node, form, defaultAbove);
        pending.push([node.children, parent.appendChild(made), defaultHere]);
      }
    }
  }
  return new (packages.xmldsig().XmlCanonicalizer)(false, false).Canonicalize(document as never);
}
