/** The grammar of Turtle and TriG. It yields triples in SWI-Prolog's order and words its faults alike. */
import { hasScheme, resolveIri } from '../../web/index.ts';
import type { Parser, Sink } from './parser.ts';
import type { Token } from './token.ts';
import { RdfSyntaxError, Tokens, type Reader } from './tokens.ts';
import { RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE } from './vocabulary.ts';

const DEFAULT_MAX_DEPTH = 100_000;
const NAME_SLOTS = 1024;

export type TurtleFormat = 'auto' | 'turtle' | 'trig';

/** An open `[`, or the properties of a statement's subject. */
interface Description<Node> {
  readonly subject: Node;
  predicate: Node;
}

/** An open `(`. */
interface Collection<Node> {
  readonly head: Node;
  cell: Node;
}

interface PrefixedName<Node> {
  readonly prefix: string;
  readonly local: string;
  readonly node: Node;
}

/** A hash of the length and the last few characters, which tell most names apart. */
function slotOf(local: string): number {
  let hash = local.length;
  for (let i = Math.max(0, hash - 4); i < local.length; i++) hash = hash * 31 + local.charCodeAt(i);
  return hash & (NAME_SLOTS - 1);
}

export class TurtleParser<Node> implements Parser {
  line = 1;
  base: string;
  /** How deep `[ ]` and `( )` may nest. */
  maxDepth = DEFAULT_MAX_DEPTH;
  readonly prefixes = new Map<string, string>();
  private readonly tokens: Tokens;
  private readonly sink: Sink<Node>;
  private format: TurtleFormat | 'flattened';
  /** The latest name in each slot. A `Map` would cost more than it saves. */
  private recentNames: (PrefixedName<Node> | undefined)[] | undefined = undefined;
  private readonly labels = new Map<string, Node>();
  private readonly constants = new Map<string, Node>();
  private blankCount = 0;
  private isInGraph = false;
  private graph: Node | undefined = undefined;
  /** The line on which the last token ended; 0 before the first. */
  private lastLine = 0;

  constructor(read: Reader, sink: Sink<Node>, base: string, format: TurtleFormat) {
    this.tokens = new Tokens(read, false);
    this.sink = sink;
    this.base = base;
    this.format = format;
  }

  readStatement(): boolean {
    const token = this.tokens.peek();
    this.line = Math.min(token.line, this.lastLine + 1);
    switch (token.type) {
      case 'eof':
        if (!this.isInGraph) return false;
        this.isInGraph = false;
        throw this.fault('Expected "}"');
      case '@prefix':
      case 'PREFIX':
      case '@base':
      case 'BASE':
        this.readDirective(token);
        break;
      case '{':
        this.openGraph(undefined);
        break;
      case '}':
        if (!this.isInGraph) throw this.fault('Unexpected "}" in Turtle format');
        this.take(token);
        this.isInGraph = false;
        this.graph = undefined;
        break;
      case 'GRAPH':
        this.take(token);
        this.openGraph(this.readGraphName());
        break;
      default:
        this.readTriples(token);
    }
    return true;
  }

  recover(error: RdfSyntaxError): void {
    this.lastLine = error.line;
    this.tokens.restartAfter(error.offset, /\.(?=\s)/);
  }

  private take(token: Token): void {
    this.lastLine = token.endLine ?? token.line;
    this.tokens.skip();
  }

  private takeIf(type: string): boolean {
    const token = this.tokens.peek();
    if (token.type !== type) return false;
    this.take(token);
    return true;
  }

  private fault(problem: string, prefix?: string): RdfSyntaxError {
    return new RdfSyntaxError(problem, this.tokens.positionOf(this.tokens.peek()), prefix);
  }

  private missingTerm({ type, value }: Token): RdfSyntaxError {
    if (type === 'fault' && value !== '') return this.fault(value);
    if (type.startsWith('<<')) return this.fault('Illegal IRIREF');
    if (type.startsWith('@')) return this.fault('Unknown directive');
    return this.fault(/^[A-Z]|^abbr/.test(type) ? 'Expected ":"' : 'PN_PREFIX expected');
  }

  private readDirective(keyword: Token): void {
    if (this.isInGraph) throw this.fault('TriG: Unexpected directive in a graph');
    this.take(keyword);
    let alias: string | undefined;
    if (keyword.type.toLowerCase().endsWith('prefix')) {
      const name = this.tokens.peek();
      if (name.type === 'prefix') alias = name.value;
      else if (name.type === 'prefixed' && name.value === '') alias = name.prefix;
      else throw this.fault('Expected ":"');
      this.take(name);
    }
    const target = this.tokens.peek();
    if (target.type !== 'IRI') throw this.fault('Illegal IRIREF');
    const iri = this.resolve(target);
    this.take(target);
    if (alias === undefined) this.base = iri;
    else {
      if ((this.prefixes.get(alias) ?? iri) !== iri) this.recentNames = undefined;
      this.prefixes.set(alias, iri);
    }
    if (keyword.type.startsWith('@')) this.endStatement();
  }

  private endStatement(): void {
    if (this.takeIf('.') || (this.isInGraph && this.tokens.peek().type === '}')) return;
    throw this.fault('End of statement expected');
  }

  private readGraphName(): Node {
    if (!this.takeIf('[')) return this.readResource(this.tokens.peek());
    if (!this.takeIf(']')) throw this.fault('Expected "]"');
    return this.newBlank();
  }

  private openGraph(name: Node | undefined): void {
    if (this.tokens.peek().type !== '{') throw this.fault('TriG: Expected "{"');
    if (this.isInGraph) throw this.fault('TriG: Unexpected "{" (nested graphs are not allowed)');
    if (this.format === 'auto') this.format = 'trig';
    if (this.format === 'turtle') {
      this.format = 'flattened';
      const found = name === undefined ? '{' : '<graph> {';
      this.sink.warn(
        this.fault(`Unexpected "${found}" in Turtle format (assuming TriG, ignoring graphs)`),
      );
    }
    this.takeIf('{');
    this.isInGraph = true;
    this.graph = this.format === 'trig' ? name : undefined;
  }

  private readTriples(first: Token): void {
    let subject: Node;
    let hasProperties = false;
    if (first.type === '(') subject = this.readNested([]);
    else if (this.takeIf('[')) {
      subject = this.newBlank();
      hasProperties = !this.takeIf(']');
      if (hasProperties) {
        this.readNested([{ subject, predicate: this.readVerb() }]);
        if (!this.takeIf(']')) throw this.fault('Expected "]"');
      }
    } else subject = this.readResource(first);
    const { type } = this.tokens.peek();
    if (type === '{' && !hasProperties && first.type !== '(') return this.openGraph(subject);
    if (this.format === 'auto') this.format = 'turtle';
    if (!hasProperties || (type !== '.' && type !== '}'))
      this.readNested([{ subject, predicate: this.readVerb() }]);
    this.endStatement();
  }

  /** Reads objects until the first of `open` has no more, or one object if nothing is open. */
  private readNested(open: (Description<Node> | Collection<Node>)[]): Node {
    const outermost = open[0];
    for (;;) {
      let node = this.readObjectOrOpen(open);
      while (node !== undefined) {
        if (open.length === 0) return node;
        const inner = open[open.length - 1]!;
        if ('cell' in inner) node = this.addItem(inner, node);
        else {
          this.emit(inner.subject, inner.predicate, node);
          if (this.hasMoreObjects(inner)) break;
          if (inner === outermost) return inner.subject;
          if (!this.takeIf(']')) throw this.fault('Expected "]"');
          node = inner.subject;
        }
        if (node !== undefined) open.pop();
      }
    }
  }

  private readObjectOrOpen(open: (Description<Node> | Collection<Node>)[]): Node | undefined {
    const token = this.tokens.peek();
    const { type } = token;
    if (type === 'literal') return this.readLiteral(token);
    if (type === '.') throw this.fault('Unexpected "." (missing object)');
    if (type !== '[' && type !== '(') return this.readResource(token);
    if (open.length > this.maxDepth)
      throw this.fault(`Nested deeper than ${this.maxDepth} levels (max_depth)`);
    this.take(token);
    if (type === '(' && this.takeIf(')')) return this.constant(RDF_NIL);
    const blank = this.newBlank();
    if (type === '(') open.push({ head: blank, cell: blank });
    else if (this.takeIf(']')) return blank;
    else open.push({ subject: blank, predicate: this.readVerb() });
    return undefined;
  }

  /** Returns the collection if this was its last item. */
  private addItem(collection: Collection<Node>, item: Node): Node | undefined {
    const { cell } = collection;
    this.emit(cell, this.constant(RDF_FIRST), item);
    const isLast = this.takeIf(')');
    collection.cell = isLast ? this.constant(RDF_NIL) : this.newBlank();
    this.emit(cell, this.constant(RDF_REST), collection.cell);
    return isLast ? collection.head : undefined;
  }

  private hasMoreObjects(description: Description<Node>): boolean {
    if (this.takeIf(',')) return true;
    if (!this.takeIf(';')) return false;
    while (this.takeIf(';'));
    const { type } = this.tokens.peek();
    if (type === '.' || type === ']' || type === '}') return false;
    description.predicate = this.readVerb();
    return true;
  }

  private emit(subject: Node, predicate: Node, object: Node): void {
    this.sink.triple(subject, predicate, object, this.graph, this.lastLine);
  }

  private readVerb(): Node {
    const token = this.tokens.peek();
    if (token.type === 'blank') throw this.fault('PN_PREFIX expected');
    if (token.type !== 'abbreviation' || token.value !== 'a') return this.readResource(token);
    this.take(token);
    return this.constant(RDF_TYPE);
  }

  private readResource(token: Token): Node {
    let node: Node | undefined;
    if (token.type === 'prefixed') node = this.expand(token);
    else if (token.type === 'IRI') node = this.sink.iri(this.resolve(token));
    else if (token.type !== 'blank') throw this.missingTerm(token);
    else if ((node = this.labels.get(token.value)) === undefined)
      this.labels.set(token.value, (node = this.newBlank()));
    this.take(token);
    return node;
  }

  private readLiteral(token: Token): Node {
    this.take(token);
    const { value, prefix: impliedType } = token;
    if (impliedType !== '') return this.sink.literal(value, undefined, this.constant(impliedType));
    const suffix = this.tokens.peek();
    let datatype: Node | undefined;
    if (suffix.type === 'type') datatype = this.expand(suffix);
    else if (suffix.type === 'typeIRI') datatype = this.sink.iri(this.resolve(suffix));
    else if (suffix.type === 'fault' && (suffix.prefix === '^^' || suffix.value.startsWith('LANG')))
      throw this.missingTerm(suffix);
    else if (suffix.type !== 'langcode') return this.sink.literal(value, undefined, undefined);
    this.take(suffix);
    return this.sink.literal(value, datatype === undefined ? suffix.value : undefined, datatype);
  }

  private resolve({ value }: Token): string {
    if (hasScheme(value)) return value;
    if (/^[^/?#]*:/.test(value))
      this.sink.warn(this.fault(`<${value}> is no IRI: what comes before ":" is no scheme`));
    return resolveIri(value, this.base);
  }

  private expand({ prefix, value }: Token): Node {
    const names: (PrefixedName<Node> | undefined)[] = (this.recentNames ??= new Array<undefined>(
      NAME_SLOTS,
    ));
    const slot = slotOf(value);
    const known = names[slot];
    if (known !== undefined && known.local === value && known.prefix === prefix) return known.node;
    const namespace = this.prefixes.get(prefix);
    if (namespace === undefined) throw this.fault(`Undefined prefix "${prefix}:"`, prefix);
    const node = this.sink.iri(namespace + value);
    names[slot] = { prefix, local: value, node };
    return node;
  }

  private constant(iri: string): Node {
    let node = this.constants.get(iri);
    if (node === undefined) this.constants.set(iri, (node = this.sink.iri(iri)));
    return node;
  }

  private newBlank(): Node {
    return this.sink.blank(++this.blankCount);
  }
}
