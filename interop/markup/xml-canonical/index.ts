/** The foreign part of library(c14n2): Canonical XML 1.0 and 1.1, and Exclusive Canonicalization. */
import {
  arg,
  compareText,
  det,
  domainError,
  expected,
  hasFunctor,
  isCyclic,
  mustBeList,
  mustBeOutput,
  mustBeText,
  Options,
  typeError,
  type Builtin,
  type Compound,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import {
  attributesOf,
  Bindings,
  declarationName,
  nameOf,
  nodesOf,
  textOfNode,
  XML_NAMESPACE,
  type Name,
} from '../xml-write/dom.ts';

const INCLUSIVE =
  /^http:\/\/www\.w3\.org\/(TR\/2001\/REC-xml-c14n-20010315|2006\/12\/xml-c14n11|2010\/xml-c14n2)(#(WithComments)?)?$/;
const EXCLUSIVE = /^http:\/\/www\.w3\.org\/2001\/10\/xml-exc-c14n#(WithComments)?$/;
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

interface Resolved {
  readonly prefix: string;
  readonly uri: string;
  readonly local: string;
}

function written({ prefix, local }: Resolved): string {
  return prefix === '' ? local : `${prefix}:${local}`;
}

/** What to do when an element's content has been written. */
class EndOfElement {
  readonly tag: string;
  readonly marks: readonly [declared: number, rendered: number];

  constructor(tag: string, marks: readonly [number, number]) {
    this.tag = tag;
    this.marks = marks;
  }
}

class Canonicalizer {
  private readonly declared = new Bindings();
  private readonly rendered = new Bindings();
  private readonly pending: (Term | EndOfElement)[] = [];
  /** For each open element, whether its name says its namespace. */
  private readonly areQualified: boolean[] = [];
  private readonly isExclusive: boolean;

  constructor(isExclusive: boolean) {
    this.isExclusive = isExclusive;
  }

  text(m: Machine, root: Term): string {
    const { pending } = this;
    const pieces: string[] = [];
    for (
      let node: Term | EndOfElement | undefined = root;
      node !== undefined;
      node = pending.pop()
    ) {
      if (pieces.length % NODES_PER_POLL === NODES_PER_POLL - 1) m.poll();
      pieces.push(node instanceof EndOfElement ? this.endTag(node) : this.node(node));
    }
    return pieces.join('');
  }

  private node(node: Term): string {
    if (hasFunctor(node, 'element', 3)) return this.startTag(node);
    if (hasFunctor(node, 'pi', 1))
      return `<?${mustBeText(arg(node, 0))
        .replace(/\s+/, ' ')
        .replace(/^(\S*) $/, '$1')
        .replaceAll('\r\n', '\n')}?>`;
    const text = textOfNode(node);
    if (text === undefined) throw expected('sgml_content', node);
    return text.replace(/[&<>\r]/g, (char) => ESCAPES[char]!);
  }

  private startTag(element: Compound): string {
    const { declared, rendered } = this;
    const marks = [declared.mark, rendered.mark] as const;
    const all = attributesOf(arg(element, 1));
    const wanted = new Map<string, string>();
    for (const { declares, value } of all) {
      if (declares === undefined) continue;
      declared.bind(declares, value);
      if (!this.isExclusive) wanted.set(declares, value);
    }
    const given = nameOf(arg(element, 0));
    // Among qualified names, a plain one is in no namespace.
    const leavesNamespace = given.uri === undefined && this.areQualified.at(-1) === true;
    if (leavesNamespace && !all.some(({ declares }) => declares === '')) declared.bind('', '');
    this.areQualified.push(given.uri !== undefined);
    const name = this.resolve(given, false);
    const attributes = all
      .filter(({ declares }) => declares === undefined)
      .map((attribute) => ({ ...this.resolve(attribute.name, true), value: attribute.value }))
      .sort((a, b) => compareText(a.uri, b.uri) || compareText(a.local, b.local));
    wanted.set(name.prefix, name.uri);
    for (const { prefix, uri } of attributes) if (prefix !== '') wanted.set(prefix, uri);
    let tag = `<${written(name)}`;
    for (const [prefix, uri] of [...wanted].sort(([a], [b]) => compareText(a, b))) {
      if (prefix === 'xml' || (rendered.uriOf(prefix) ?? '') === uri) continue;
      rendered.bind(prefix, uri);
      tag += attributeText(declarationName(prefix), uri);
    }
    for (const attribute of attributes) tag += attributeText(written(attribute), attribute.value);
    this.pending.push(new EndOfElement(written(name), marks));
    for (const child of mustBeList(arg(element, 2)).reverse()) this.pending.push(child);
    return `${tag}>`;
  }

  private endTag({ tag, marks }: EndOfElement): string {
    this.areQualified.pop();
    this.declared.restore(marks[0]);
    this.rendered.restore(marks[1]);
    return `</${tag}>`;
  }

  private invent(uri: string): string {
    let number = 1;
    while (this.declared.uriOf(`xns${number}`) !== undefined) number++;
    this.declared.bind(`xns${number}`, uri);
    return `xns${number}`;
  }

  /** Completes a name that was read without its prefix, or without its namespace. */
  private resolve({ prefix, uri, local }: Name, isAttribute: boolean): Resolved {
    if (uri !== undefined) {
      return {
        prefix: prefix ?? this.declared.prefixOf(uri, isAttribute) ?? this.invent(uri),
        uri,
        local,
      };
    }
    const colon = local.indexOf(':');
    const own = local.slice(0, Math.max(colon, 0));
    const inScope = own === 'xml' ? XML_NAMESPACE : this.declared.uriOf(own);
    return {
      prefix: own,
      uri: own === '' && isAttribute ? '' : (inScope ?? ''),
      local: local.slice(colon + 1),
    };
  }
}

export const predicates: Builtin[] = [
  det('xml_write_canonical', 3, (m, stream, dom, options) => {
    const output = mustBeOutput(m, stream);
    const method = new Options(options).text('method');
    const isExclusive = EXCLUSIVE.test(method ?? '');
    if (method !== undefined && !isExclusive && !INCLUSIVE.test(method))
      throw domainError('c14n_method', method);
    if (isCyclic(dom)) throw typeError('acyclic_term', dom);
    const nodes = nodesOf(dom);
    const pieces = nodes.map((node, index) => {
      const text = new Canonicalizer(isExclusive).text(m, node);
      // Instructions beside the root stand on lines of their own.
      const isApart =
        index > 0 && (hasFunctor(node, 'pi', 1) || hasFunctor(nodes[index - 1], 'pi', 1));
      return isApart ? `\n${text}` : text;
    });
    output.write(pieces.join(''));
    return true;
  }),
];
