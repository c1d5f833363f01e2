/** Writes RDF/XML. One writer serves a stream from header to footer. */
import {
  arg,
  compareText,
  domainError,
  hasFunctor,
  mustBeText,
  type Options,
  type OutputStream,
  type Term,
} from '../../../lib/foreign.ts';
import { isBlankName, RDF, RDF_TYPE, splitName } from '../turtle/vocabulary.ts';
import { resolveIri } from '../../web/index.ts';
import { MAX_INLINE_DEPTH, textLiteral, type Graph } from './graph.ts';

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' };
const ENCODINGS: Record<string, string> = { iso_latin_1: 'ISO-8859-1', ascii: 'US-ASCII' };
const RESERVED_ALIAS = /^(?:xml|lt$|gt$|amp$|quot$|apos$)/i;
// oxlint-disable-next-line no-control-regex
const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

export class XmlWriter {
  private readonly out: OutputStream;
  private readonly aliases = new Map([[RDF, 'rdf']]);
  private readonly labels = new Map<string, string>();
  private readonly written = new Set<string>();
  private hasEntities = false;
  private base: string | undefined = undefined;
  private language: string | undefined = undefined;
  private graph!: Graph;
  private options!: Options;

  constructor(out: OutputStream) {
    this.out = out;
  }

  writeHeader(graph: Graph, known: [string, string][], options: Options): void {
    const used = new Set(Array.from(new Set(graph.iris()), (iri) => splitName(iri)[0]));
    for (const [alias, namespace] of known) {
      const isUsable =
        alias !== 'rdf' &&
        alias !== '' &&
        splitName(alias)[0] === '' &&
        !RESERVED_ALIAS.test(alias);
      if (
        isUsable &&
        !this.aliases.has(namespace) &&
        (used.has(namespace) || options.get('namespaces'))
      )
        this.aliases.set(namespace, alias);
    }
    let serial = 0;
    for (const properties of graph.subjects.values())
      for (const predicate of properties.keys()) {
        const [namespace] = this.nameParts(predicate);
        while (namespace !== '' && !this.aliases.has(namespace))
          if (![...this.aliases.values()].includes(`ns${++serial}`))
            this.aliases.set(namespace, `ns${serial}`);
      }
    const entries = [...this.aliases].sort(([, a], [, b]) => compareText(a, b));
    const entityValue = (text: string): string =>
      this.quoted(text).replaceAll('&', '&#38;').replace(/['%]/g, reference);
    const base = options.boolean('write_xml_base') === false ? undefined : options.text('base_uri');
    this.language = options.atom('document_language');
    this.hasEntities = true;
    const lines = [
      `<?xml version='1.0' encoding='${ENCODINGS[this.out.encoding] ?? 'UTF-8'}'?>`,
      '<!DOCTYPE rdf:RDF [',
      ...entries.map(([namespace, alias]) => `    <!ENTITY ${alias} '${entityValue(namespace)}'>`),
      ']>\n\n<rdf:RDF',
      ...entries.map(([, alias]) => `    xmlns:${alias}="&${alias};"`),
      ...(base === undefined ? [] : [`    xml:base="${this.quoted(base)}"`]),
      ...(this.language === undefined ? [] : [`    xml:lang="${this.quoted(this.language)}"`]),
      '>\n',
    ];
    this.out.write(lines.join('\n'));
  }

  writeNodes(graph: Graph, options: Options): void {
    this.graph = graph;
    this.options = options;
    this.base = options.text('base_uri');
    this.language = options.atom('document_language') ?? this.language;
    const subjects = [...graph.subjects.keys()].sort(compareText);
    const blanks = subjects.filter(isBlankName);
    const roots = subjects.filter((name) => !isBlankName(name));
    const others =
      options.boolean('anon') === false
        ? []
        : [...blanks.filter((name) => !graph.references.has(name)), ...blanks];
    for (const queue of [roots, others])
      for (const subject of queue)
        if (!this.written.has(subject)) this.out.write(`${this.node(subject, 0, queue)}\n\n`);
  }

  /** `queue` takes the blank nodes that are too deep to describe in place. */
  private node(subject: string, depth: number, queue: string[]): string {
    this.written.add(subject);
    const margin = ' '.repeat(4 * depth);
    const type = this.graph.subjects
      .get(subject)
      ?.get(RDF_TYPE)
      ?.find((object) => this.isElementName(object));
    const [tag, declaration] =
      typeof type === 'string' ? this.elementName(type) : ['rdf:Description', ''];
    const isAnonymous = isBlankName(subject) && this.needsNoLabel(subject, Math.min(depth, 1));
    let start = `${margin}<${tag}${declaration}${isAnonymous ? '' : this.identity(subject, 'about')}`;
    const children: string[] = [];
    for (const [predicate, objects] of this.graph.propertiesOf(subject)) {
      const attribute = this.asAttribute(predicate, objects);
      if (attribute !== undefined) start += `\n${margin}    ${attribute}`;
      else
        for (const object of objects)
          if (predicate !== RDF_TYPE || object !== type)
            children.push(this.property(predicate, object, depth, queue));
    }
    return children.length === 0
      ? `${start}/>`
      : `${start}>\n${children.join('\n')}\n${margin}</${tag}>`;
  }

  private property(predicate: string, object: Term, depth: number, queue: string[]): string {
    const margin = ' '.repeat(4 * depth + 2);
    const [tag, declaration] = this.elementName(predicate);
    const start = `${margin}<${tag}${declaration}`;
    if (hasFunctor(object, 'markup', 1))
      return `${start} rdf:parseType="Literal">${this.narrowed(mustBeText(arg(object, 0)))}</${tag}>`;
    if (typeof object !== 'string') {
      const { text, language, datatype } = textLiteral(object);
      let qualifier =
        language === this.language ? '' : ` xml:lang="${this.quoted(language ?? '')}"`;
      if (datatype !== undefined) qualifier = ` rdf:datatype="${this.iri(datatype)}"`;
      // The reader drops white space that stands alone, and a line end next to a tag.
      if (/^\s+$|^[\r\n]|[\r\n]$/.test(text)) qualifier += ' xml:space="preserve"';
      const content = this.escaped(text, /[<>&\r]/g);
      return `${start}${qualifier}>${content}</${tag}>`;
    }
    const isBlank = isBlankName(object);
    const mayInline =
      isBlank || (this.options.boolean('inline') === true && this.graph.subjects.has(object));
    if (mayInline && !this.written.has(object) && depth < MAX_INLINE_DEPTH)
      return `${start}>\n${this.node(object, depth + 1, queue)}\n${margin}</${tag}>`;
    if (isBlank) queue.push(object);
    return `${start}${this.identity(object, 'resource')}/>`;
  }

  private asAttribute(predicate: string, [object, other]: Term[]): string | undefined {
    if (other !== undefined || !hasFunctor(object, 'literal', 1) || predicate.startsWith(RDF))
      return undefined;
    if (this.options.boolean('xml_attributes') === false || !this.isElementName(predicate))
      return undefined;
    const { text, language, datatype } = textLiteral(object);
    if (language !== this.language || datatype !== undefined || !/^\S(?:.{0,58}\S)?$/.test(text))
      return undefined;
    return `${this.elementName(predicate)[0]}="${this.quoted(text)}"`;
  }

  private needsNoLabel(node: string, references: number): boolean {
    return (
      this.options.get('partial') === undefined &&
      (this.graph.references.get(node) ?? 0) === references
    );
  }

  private identity(node: string, attribute: string): string {
    if (!isBlankName(node)) return ` rdf:${attribute}="${this.iri(node)}"`;
    if (!this.labels.has(node)) this.labels.set(node, `bn${this.labels.size}`);
    return ` rdf:nodeID="${this.labels.get(node)}"`;
  }

  private isElementName(iri: Term): boolean {
    if (typeof iri !== 'string' || isBlankName(iri) || iri === `${RDF}Description`) return false;
    const [namespace, local] = splitName(iri);
    return local !== '' && this.aliases.has(namespace);
  }

  private nameParts(iri: string): [namespace: string, local: string] {
    const parts = splitName(iri);
    if (parts[1] === '')
      throw domainError('xml_name', iri, 'RDF/XML needs a predicate that ends in an XML name');
    return parts;
  }

  private elementName(iri: string): [tag: string, declaration: string] {
    const [namespace, local] = this.nameParts(iri);
    const alias = this.aliases.get(namespace);
    if (alias !== undefined) return [`${alias}:${local}`, ''];
    return namespace === ''
      ? [local, '']
      : [`_ns:${local}`, ` xmlns:_ns="${this.quoted(namespace)}"`];
  }

  private iri(iri: string): string {
    const { base } = this;
    if (base !== undefined)
      for (const relative of [iri.slice(base.length), iri.slice(base.lastIndexOf('/') + 1)])
        if (resolveIri(relative, base) === iri) return this.quoted(relative);
    const [namespace, local] = splitName(iri);
    const alias = this.hasEntities ? this.aliases.get(namespace) : undefined;
    return alias === undefined ? this.quoted(iri) : `&${alias};${this.quoted(local)}`;
  }

  private quoted(text: string): string {
    return this.escaped(text, /[<>&"\t\r\n]/g);
  }

  private escaped(text: string, special: RegExp): string {
    if (NOT_XML.test(text))
      throw domainError('xml_text', text, 'XML cannot hold this control character');
    return this.narrowed(text.replace(special, (found) => ENTITIES[found] ?? reference(found)));
  }

  private narrowed(text: string): string {
    const { maxCode } = this.out;
    return text.replace(/[\x80-\u{10ffff}]/gu, (found) =>
      found.codePointAt(0)! > maxCode ? reference(found) : found,
    );
  }
}

function reference(character: string): string {
  return `&#${character.codePointAt(0)};`;
}
