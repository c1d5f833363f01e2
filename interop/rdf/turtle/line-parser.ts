/** The grammar of N-Triples and N-Quads: one statement a line. */
import { hasScheme } from '../../web/index.ts';
import type { Parser, Sink } from './parser.ts';
import type { Token } from './token.ts';
import { RdfSyntaxError, Tokens, type Reader } from './tokens.ts';

export class LineParser<Node> implements Parser {
  line = 0;
  readonly base = '';
  readonly prefixes = new Map<string, string>();
  private readonly tokens: Tokens;
  private readonly sink: Sink<Node>;
  private readonly allowsGraphs: boolean;
  /** The last token of the present line that was accepted. */
  private last: Token | undefined = undefined;

  constructor(read: Reader, sink: Sink<Node>, allowsGraphs: boolean) {
    this.tokens = new Tokens(read, true);
    this.sink = sink;
    this.allowsGraphs = allowsGraphs;
  }

  readStatement(): boolean {
    const first = this.tokens.peek();
    if (first.type === 'eof') return false;
    if (first.line === this.line && this.last !== undefined) throw this.fault('end-of-line');
    this.line = first.line;
    this.last = undefined;
    const subject = this.readResource('subject');
    if (!this.isAt('IRI')) throw this.fault('predicate');
    const predicate = this.readIri();
    const object = this.isAt('literal') ? this.readLiteral() : this.readResource('object');
    const hasGraph = this.allowsGraphs && (this.isAt('IRI') || this.isAt('blank'));
    const graph = hasGraph ? this.readResource('graph') : undefined;
    if (!this.isAt('.')) throw this.fault('fullstop (.)');
    this.take();
    this.sink.triple(subject, predicate, object, graph, this.line);
    return true;
  }

  recover({ offset }: RdfSyntaxError): void {
    const { line, start } = this.tokens.peek();
    // A line that ended too soon must not take the next one with it.
    if (line > this.line) this.tokens.restartAfter(offset - start, /^/);
    else this.tokens.restartAfter(offset, /(?=[\r\n])/);
    this.last = undefined;
  }

  private isAt(type: string): boolean {
    const token = this.tokens.peek();
    return token.type === type && token.line === this.line;
  }

  private take(): string {
    this.last = this.tokens.peek();
    this.tokens.skip();
    return this.last.value;
  }

  private fault(wanted: string): RdfSyntaxError {
    const token = this.tokens.peek();
    const position = this.tokens.positionOf(token);
    const isMalformed = token.type === 'fault' && token.value !== '' && !token.value.includes(':');
    const problem = isMalformed ? token.value : `${wanted} expected`;
    if (token.line === this.line) return new RdfSyntaxError(problem, position);
    return new RdfSyntaxError(problem, {
      ...position,
      line: this.line,
      column: this.last?.end ?? 0,
    });
  }

  private readIri(): Node {
    const token = this.tokens.peek();
    if (!hasScheme(token.value)) {
      const position = this.tokens.positionOf(token);
      this.sink.warn(new RdfSyntaxError('absolute uriref expected', position));
    }
    return this.sink.iri(this.take());
  }

  private readResource(role: string): Node {
    if (this.isAt('IRI')) return this.readIri();
    if (!this.isAt('blank')) throw this.fault(role);
    return this.sink.blank(this.take());
  }

  private readLiteral(): Node {
    const text = this.take();
    if (this.isAt('langcode')) return this.sink.literal(text, this.take(), undefined);
    return this.sink.literal(text, undefined, this.isAt('typeIRI') ? this.readIri() : undefined);
  }
}
