/** Writes a document as XML or SGML. */
import {
  arg,
  domainError,
  expected,
  hasFunctor,
  mustBeList,
  mustBeText,
  type Compound,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { skipBlanks } from '../sgml/characters.ts';
import type { Dtd } from '../sgml/dtd/dtd.ts';
import {
  attributesOf,
  Bindings,
  declarationName,
  nameOf,
  mustBeAcyclic,
  textOfNode,
  type Attribute,
  type Name,
} from './dom.ts';

export interface Style {
  readonly isXml: boolean;
  readonly hasLayout: boolean;
  /** Whether to shorten tags: `<a/>` in XML, `<a/text/` in SGML. */
  readonly hasShortTags: boolean;
  readonly dropsRepeatedDeclarations: boolean;
  readonly dtd: Dtd | undefined;
  /** The highest code that the stream holds. */
  readonly maxCode: number;
}

/** An element whose start tag has been written. */
interface Level {
  readonly nodes: readonly Term[];
  next: number;
  readonly indent: number;
  /** Whether each child gets a line. */
  readonly isLaidOut: boolean;
  readonly endTag: string;
  readonly bindingsMark: number;
}

/** An attribute's name as it is written, and its value. */
type Pair = readonly [name: string, value: string];

const ESCAPES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' };
/** Attributes that are longer than this together get a line each. */
const ATTRIBUTE_WIDTH = 60;
const NODES_PER_POLL = 1024;
const BYTES_PER_NODE = 32;
/** Only a document this deep is checked for cycles, or one that has turned out to be faulty. */
const SUSPICIOUS_DEPTH = 256;

export function indentation(columns: number): string {
  return '\t'.repeat(columns >> 3) + ' '.repeat(columns & 7);
}

function isElement(node: Term): boolean {
  return hasFunctor(node, 'element', 3);
}

function isBlankText(node: Term): boolean {
  const text = textOfNode(node);
  return text !== undefined && skipBlanks(text, 0) === text.length;
}

export class Writer {
  readonly bindings = new Bindings();
  private readonly m: Machine;
  private readonly style: Style;
  private readonly levels: Level[] = [];
  private readonly pieces: string[] = [];
  private readonly specialInText: RegExp;
  private readonly specialInValue: RegExp;
  private entityNames: Map<string | undefined, string> | undefined = undefined;
  /** The namespaces that were used but not declared, in order. */
  readonly undeclared = new Set<string>();

  constructor(m: Machine, style: Style) {
    this.m = m;
    this.style = style;
    const beyond =
      style.maxCode > 0xffff ? '' : `\\u{${(style.maxCode + 1).toString(16)}}-\\u{10ffff}`;
    this.specialInText = new RegExp(`[<>&\\r${beyond}]`, 'gu');
    this.specialInValue = new RegExp(`[<&"\\t\\n\\r${beyond}]`, 'gu');
  }

  /** The text of one top-level node. `declarations` are added to it if it is an element. */
  text(root: Term, indent: number, declarations: readonly Attribute[] = []): string {
    const { levels, pieces } = this;
    const chunks: string[] = [];
    let mayBeCyclic = true;
    this.node(root, indent, declarations);
    for (
      let level = levels.at(-1), count = 1;
      level !== undefined;
      level = levels.at(-1), count++
    ) {
      if (count % NODES_PER_POLL === 0) {
        this.m.poll();
        chunks.push(pieces.splice(0).join(''));
        this.m.reserve(count * BYTES_PER_NODE);
      }
      if (mayBeCyclic && levels.length > SUSPICIOUS_DEPTH) {
        mustBeAcyclic(root);
        mayBeCyclic = false;
      }
      const node = level.nodes[level.next++];
      const columns = node === undefined ? level.indent : level.indent + 2;
      if (level.isLaidOut) pieces.push('\n', indentation(columns));
      if (node !== undefined) this.node(node, level.isLaidOut ? columns : level.indent, []);
      else {
        pieces.push(level.endTag);
        this.bindings.restore(levels.pop()!.bindingsMark);
      }
    }
    return [...chunks, ...pieces.splice(0)].join('');
  }

  private node(node: Term, indent: number, declarations: readonly Attribute[]): void {
    const text = hasFunctor(node, 'sdata', 1) ? mustBeText(arg(node, 0)) : textOfNode(node);
    if (text !== undefined) this.pieces.push(this.escape(text, this.specialInText));
    else if (hasFunctor(node, 'element', 3)) this.element(node, indent, declarations);
    else if (hasFunctor(node, 'pi', 1)) {
      const content = mustBeText(arg(node, 0));
      const closer = this.style.isXml ? '?>' : '>';
      if (content.includes(closer)) throw domainError('processing_instruction', node);
      this.pieces.push(`<?${content}${closer}`);
    } else if (hasFunctor(node, 'comment', 1)) {
      const content = mustBeText(arg(node, 0));
      if (/--|^-?>|-$/.test(content)) throw domainError('sgml_content', node);
      this.pieces.push(`<!--${content}-->`);
    } else throw expected('sgml_content', node);
  }

  private element(element: Compound, indent: number, declarations: readonly Attribute[]): void {
    const { pieces, bindings, style } = this;
    const bindingsMark = bindings.mark;
    const attributes = [...declarations, ...attributesOf(arg(element, 1))].filter((attribute) =>
      this.declare(attribute),
    );
    const implied: Pair[] = [];
    const tag = this.qualify(nameOf(arg(element, 0)), false, implied);
    const own = attributes.map(({ name, value, declares }): Pair => [
      declares === undefined ? this.qualify(name, true, implied) : declarationName(declares),
      value,
    ]);
    const pairs = [...implied, ...own];
    const width = pairs.reduce(
      (sum, [name, value]) => sum + name.replace(':', '').length + value.length + 4,
      0,
    );
    const isSpread = style.hasLayout && width > ATTRIBUTE_WIDTH;
    const separator = isSpread ? `\n${indentation(indent + 4)}` : ' ';
    pieces.push('<', tag);
    for (const [name, value] of pairs)
      pieces.push(separator, name, '="', this.escape(value, this.specialInValue), '"');
    const content = mustBeList(arg(element, 2));
    const rest = this.shortContent(tag, content);
    if (rest !== undefined) {
      pieces.push(rest);
      bindings.restore(bindingsMark);
      return;
    }
    const isLaidOut =
      style.hasLayout &&
      (content.length > 1 || content.some(isElement)) &&
      content.every((node) => isElement(node) || isBlankText(node));
    const nodes = isLaidOut ? content.filter(isElement) : content;
    pieces.push('>');
    this.levels.push({ nodes, next: 0, indent, isLaidOut, endTag: `</${tag}>`, bindingsMark });
  }

  /** The rest of an element that is empty, shortened, or holds raw text. */
  private shortContent(tag: string, content: readonly Term[]): string | undefined {
    const { isXml, hasShortTags, dtd } = this.style;
    if (isXml) return content.length === 0 && hasShortTags ? '/>' : undefined;
    const kind = dtd?.find(tag)?.content?.kind;
    if (content.length === 0) return kind === 'empty' ? '>' : hasShortTags ? '//' : undefined;
    if (!content.every((node) => textOfNode(node) !== undefined)) return undefined;
    const text = content.map(textOfNode).join('');
    // To a browser, entities count in a textarea.
    if (kind === 'cdata' && tag !== 'textarea') {
      if (text.toLowerCase().includes(`</${tag.toLowerCase()}`))
        throw domainError('raw_text', text, `it would end <${tag}>`);
      return `>${text}</${tag}>`;
    }
    const isShort = hasShortTags && content.length === 1 && text.length < 20 && !text.includes('/');
    return isShort ? `/${this.escape(text, this.specialInText)}/` : undefined;
  }

  /** Acts on a namespace declaration. False if the attribute is to be left out. */
  private declare({ declares, value }: Attribute): boolean {
    if (declares === undefined) return true;
    if (this.bindings.uriOf(declares) === value) return !this.style.dropsRepeatedDeclarations;
    this.bindings.bind(declares, value);
    return true;
  }

  /** The name as it is written. A declaration that its prefix needs goes into `implied`. */
  private qualify({ prefix, uri, local }: Name, isAttribute: boolean, implied: Pair[]): string {
    if (/[\s<>&"'=/]|^$/.test(local)) throw domainError('xml_name', local);
    if (uri === undefined) return local;
    let chosen = isAttribute && prefix === '' ? undefined : prefix;
    if (chosen !== undefined && chosen !== 'xml' && this.bindings.uriOf(chosen) !== uri) {
      this.bindings.bind(chosen, uri);
      implied.push([declarationName(chosen), uri]);
    }
    chosen ??= this.bindings.prefixOf(uri, isAttribute);
    if (chosen === undefined && this.style.isXml) this.undeclared.add(uri);
    return chosen === '' ? local : `${chosen ?? uri}:${local}`;
  }

  private escape(text: string, special: RegExp): string {
    return text.replace(
      special,
      (char) => (this.style.isXml && ESCAPES[char]) || this.reference(char),
    );
  }

  private reference(char: string): string {
    const entities = this.style.isXml ? [] : (this.style.dtd?.entities.values() ?? []);
    this.entityNames ??= new Map([...entities].map(({ text, name }) => [text, name]));
    const name = this.entityNames.get(char);
    return `&${name ?? `#x${char.codePointAt(0)!.toString(16).toUpperCase()}`};`;
  }
}
