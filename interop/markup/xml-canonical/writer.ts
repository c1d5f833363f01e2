/** Canonical XML 1.0 and 1.1, and Exclusive Canonicalization, of a document or a subset of it. */
import { compareText, type Machine } from '../../../lib/foreign.ts';
import { Bindings, declarationName } from '../xml-write/dom.ts';
import { withInherited, type CanonicalForm } from './forms.ts';
import {
  namespacesAt,
  writtenName,
  type XmlAttribute,
  type XmlElement,
  type XmlLeaf,
  type XmlNode,
} from './tree.ts';

/** The nodes, in or below `roots`, that `has` accepts. Namespaces go with their element. */
export interface NodeSet {
  /** The top nodes of a document, or one element. */
  readonly roots: readonly XmlNode[];
  readonly has: (node: XmlNode | XmlAttribute) => boolean;
}

interface OpenElement {
  readonly children: readonly XmlNode[];
  next: number;
  /** Empty if the element is left out. */
  readonly endTag: string;
  readonly mark: number;
}

const NODES_PER_POLL = 1024;

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

function attributeText(name: string, value: string): string {
  return ` ${name}="${value.replace(/[&<"\t\n\r]/g, (char) => ESCAPES[char]!)}"`;
}

function attributesText(attributes: XmlAttribute[]): string {
  return attributes
    .sort((a, b) => compareText(a.uri, b.uri) || compareText(a.local, b.local))
    .reduce((text, each) => text + attributeText(writtenName(each), each.value), '');
}

class Canonicalizer {
  private readonly rendered = new Bindings();
  private readonly set: NodeSet;
  private readonly form: CanonicalForm;

  constructor(set: NodeSet, form: CanonicalForm) {
    this.set = set;
    this.form = form;
  }

  leaf(node: XmlLeaf): string {
    const { kind, value } = node;
    if ((kind === 'comment' && !this.form.hasComments) || !this.set.has(node)) return '';
    if (kind === 'text') return value.replace(/[&<>\r]/g, (char) => ESCAPES[char]!);
    return kind === 'pi' ? `<?${value}?>` : `<!--${value}-->`;
  }

  element(m: Machine, root: XmlElement): string {
    const pieces: string[] = [];
    const open: OpenElement[] = [];
    const enter = (element: XmlElement, isParentShown: boolean): void => {
      const isShown = this.set.has(element);
      const endTag = isShown ? `</${writtenName(element)}>` : '';
      open.push({ children: element.children, next: 0, endTag, mark: this.rendered.mark });
      const own = element.attributes.filter(this.set.has);
      pieces.push(isShown ? this.startTag(element, own, isParentShown, root) : attributesText(own));
    };
    for (enter(root, false); open.length > 0;) {
      if (pieces.length % NODES_PER_POLL === 0) m.poll();
      const parent = open.at(-1)!;
      const node = parent.children[parent.next++];
      if (node === undefined) {
        pieces.push(parent.endTag);
        this.rendered.restore(open.pop()!.mark);
      } else if (node.kind === 'element') enter(node, parent.endTag !== '');
      else pieces.push(this.leaf(node));
    }
    return pieces.join('');
  }

  private startTag(
    element: XmlElement,
    own: XmlAttribute[],
    isParentShown: boolean,
    root: XmlElement,
  ): string {
    const declared = isParentShown ? element.declarations : namespacesAt(element);
    const attributes = isParentShown
      ? own
      : withInherited(element, own, this.form, (above) => this.isShownBelow(root, above));
    const namespaces = this.namespacesText(declared, [element, ...own.filter((a) => a.prefix)]);
    return `<${writtenName(element)}${namespaces}${attributesText(attributes)}>`;
  }

  private isShownBelow(root: XmlElement, element: XmlElement): boolean {
    let at: XmlElement | undefined = element;
    while (at !== undefined && at !== root) at = at.parent;
    return at === root && this.set.has(element);
  }

  /** The declarations that are wanted here, and not yet in force in the output. */
  private namespacesText(
    declared: ReadonlyMap<string, string>,
    names: readonly { prefix: string; uri: string }[],
  ): string {
    const { version, prefixes } = this.form;
    const added: [prefix: string, uri: string][] = [];
    const want = (prefix: string, uri: string): void => {
      if (prefix === 'xml' || (this.rendered.uriOf(prefix) ?? '') === uri) return;
      this.rendered.bind(prefix, uri);
      added.push([prefix, uri]);
    };
    for (const [prefix, uri] of declared)
      if (version !== 'exclusive' || prefixes?.includes(prefix)) want(prefix, uri);
    for (const { prefix, uri } of names) want(prefix, uri);
    return added
      .sort(([a], [b]) => compareText(a, b))
      .reduce((text, [prefix, uri]) => text + attributeText(declarationName(prefix), uri), '');
  }
}

export function canonicalText(m: Machine, set: NodeSet, form: CanonicalForm): string {
  const writer = new Canonicalizer(set, form);
  const rootIndex = set.roots.findIndex(({ kind }) => kind === 'element');
  const pieces = set.roots.map((node, index) => {
    if (node.kind === 'element') return writer.element(m, node);
    const text = writer.leaf(node);
    if (node.kind === 'text' || text === '') return text;
    // Instructions and comments beside the root stand on lines of their own.
    return index < rootIndex ? `${text}\n` : index > 0 ? `\n${text}` : text;
  });
  return pieces.join('');
}
