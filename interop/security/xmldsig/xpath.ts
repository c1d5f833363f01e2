/** The expressions of a signature's transforms, which the xpath package evaluates. */
import { domainError, type Machine } from '../../../lib/foreign.ts';
import {
  namespacesAt,
  writtenName,
  type XmlAttribute,
  type XmlElement,
  type XmlNode,
  type XmlTree,
} from '../../markup/index.ts';
import packages from '../../packages.cts';
import { elementWithId, textIn } from './elements.ts';

/** Undefined stands for the document. */
export type XPathNode = XmlNode | XmlAttribute | undefined;

const NODE_TYPES = { element: 1, attribute: 2, text: 3, pi: 7, comment: 8, document: 9 };
const [PRECEDES, FOLLOWS] = [2, 4];
/** The package numbers `*`, `prefix:*` and `name` first. */
const LAST_NAME_TEST = 2;
const VISITS_PER_POLL = 1024;

/** What the package has beyond its declared types. */
interface XPathPackage {
  readonly Step: (new () => Step) & { readonly STEPNAMES: Record<number, string> };
  parse(text: string): {
    readonly expression: object;
    evaluate(options: object): {
      booleanValue(): boolean;
      nodeset(): { toUnsortedArray(): DomNode[] };
    };
  };
}

interface Step {
  readonly axis: number;
  nodeTest: { readonly type: number; matches(node: DomNode, context: unknown): boolean };
}

/** As much of the DOM's interface as the package reads. */
class DomNode {
  readonly source: XPathNode;
  readonly nodeType: number;
  readonly order: number;
  readonly parentNode: DomNode | undefined;
  readonly ownerElement: DomNode | undefined;
  readonly attributes = Object.assign([] as DomNode[], { item: Array.prototype.at });
  firstChild: DomNode | undefined;
  previousSibling: DomNode | undefined;
  nextSibling: DomNode | undefined;
  readonly nodeName: string = '';
  readonly localName: string | undefined;
  readonly namespaceURI: string | undefined;
  readonly target: string | undefined;
  readonly nodeValue: string | undefined;

  constructor(source: XPathNode, parent: DomNode | undefined, order: number) {
    this.source = source;
    this.nodeType = NODE_TYPES[source?.kind ?? 'document'];
    this.order = order;
    this.parentNode = parent;
    if (source === undefined) return;
    if (source.kind !== 'element') this.nodeValue = source.value;
    if (source.kind === 'attribute') this.ownerElement = parent;
    if (source.kind === 'pi') {
      this.nodeName = this.target = source.value.split(' ', 1)[0]!;
      this.nodeValue = source.value.slice(this.target.length + 1);
    } else if ('local' in source) {
      this.nodeName = writtenName(source);
      this.localName = source.local;
      this.namespaceURI = source.uri;
    }
  }

  get name(): string {
    return this.nodeName;
  }

  get value(): string | undefined {
    return this.nodeValue;
  }

  compareDocumentPosition(other: DomNode): number {
    return other.order < this.order ? PRECEDES : FOLLOWS;
  }
}

function domOf(tree: XmlTree): Map<XPathNode, DomNode> {
  const made = new Map<XPathNode, DomNode>([[undefined, new DomNode(undefined, undefined, 0)]]);
  const lastChildren = new Map<DomNode, DomNode>();
  for (const pending: XPathNode[] = tree.nodes.toReversed(); pending.length > 0;) {
    const source = pending.pop()!;
    const parent = made.get(source.parent)!;
    const node = new DomNode(source, parent, made.size);
    made.set(source, node);
    if (source.kind === 'attribute') parent.attributes.push(node);
    else {
      node.previousSibling = lastChildren.get(parent);
      if (node.previousSibling === undefined) parent.firstChild = node;
      else node.previousSibling.nextSibling = node;
      lastChildren.set(parent, node);
    }
    if (source.kind === 'element')
      for (const below of [...source.attributes, ...source.children].reverse()) pending.push(below);
  }
  return made;
}

function stepsIn(expression: object, { Step }: XPathPackage): Step[] {
  const parts = new Set([expression]);
  for (const part of parts)
    for (const value of Object.values(part))
      if (typeof value === 'object' && value !== null) parts.add(value);
  return [...parts].filter((part) => part instanceof Step);
}

export class XPathExpression {
  private readonly text: string;
  private readonly dom: Map<XPathNode, DomNode>;
  private readonly parsed: ReturnType<XPathPackage['parse']>;
  private readonly options: object;

  /** `holder` is the `XPath` element, which has the text and the prefixes. */
  constructor(m: Machine, holder: XmlElement, tree: XmlTree) {
    const xpath = packages.xpath() as unknown as XPathPackage;
    this.text = textIn(holder).trim();
    this.dom = domOf(tree);
    this.parsed = this.attempt(() => xpath.parse(this.text));
    for (const step of stepsIn(this.parsed.expression, xpath))
      this.correct(m, step, xpath.Step.STEPNAMES[step.axis]!);
    const namespaces = namespacesAt(holder);
    const nodes = (...elements: (XmlElement | undefined)[]): DomNode[] =>
      elements.flatMap((element) => (element && this.dom.get(element)) ?? []);
    const functions = new Map<string, unknown>([
      ['here', () => nodes(holder)],
      [
        'id',
        (_: unknown, ids: object) => nodes(...wordsOf(ids).map((id) => elementWithId(tree, id))),
      ],
    ]);
    this.options = {
      namespaces: (prefix: string) => namespaces.get(prefix),
      functions: (name: string) => functions.get(name),
    };
  }

  holdsFor(node: XPathNode): boolean {
    return this.attempt(() => this.evaluate(node).booleanValue());
  }

  /** The nodes that it selects from the document. */
  select(): Set<XPathNode> {
    const nodes = this.attempt(() => this.evaluate(undefined).nodeset().toUnsortedArray());
    return new Set(nodes.map(({ source }) => source));
  }

  private evaluate(node: XPathNode): ReturnType<XPathExpression['parsed']['evaluate']> {
    return this.parsed.evaluate({ ...this.options, node: this.dom.get(node) });
  }

  /**
   * The package lets a name match an attribute on any axis, so that one named `Signature` would go
   * unsigned. It also walks three axes wrongly, and looks at no limit.
   */
  private correct(m: Machine, step: Step, axis: string): void {
    if (axis === 'following' || axis === 'preceding' || axis === 'namespace')
      throw domainError('xpath', this.text, `the ${axis} axis is not supported`);
    const test = step.nodeTest;
    const wantsElement = axis !== 'attribute' && test.type <= LAST_NAME_TEST;
    let visits = 0;
    step.nodeTest = {
      type: test.type,
      matches(node, context) {
        if (++visits % VISITS_PER_POLL === 0) m.poll();
        return (
          (!wantsElement || node.nodeType === NODE_TYPES.element) && test.matches(node, context)
        );
      },
    };
  }

  private attempt<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw error instanceof Error ? domainError('xpath', this.text, error.message) : error;
    }
  }
}

function wordsOf(value: object): string[] {
  return (value as { stringValue(): string }).stringValue().match(/\S+/g) ?? [];
}
