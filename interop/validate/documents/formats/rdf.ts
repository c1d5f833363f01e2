/** RDF in any syntax, as a graph whose triples know their line. */
import {
  arg,
  compound,
  copyTerm,
  listItems,
  mustBeText,
  type Compound,
  type Machine,
  type Task,
  type Term,
} from '../../../../lib/foreign.ts';
import {
  LineParser,
  Unavailable,
  objectNode,
  RDF,
  rdfFamilyOf,
  RdfSyntaxError,
  readJsonLd,
  TurtleParser,
  type Sink,
} from '../../../rdf/index.ts';
import { type Lines, type Position } from '../lines.ts';
import { Malformed, type Content, type Problem } from '../content.ts';
import { readXml } from './markup.ts';
import { Graph } from './rdf-graph.ts';

type RdfSyntax = 'turtle' | 'nquads' | 'rdfxml' | 'jsonld';

/** Nothing that an IRI cannot hold, and a scheme. */
// oxlint-disable-next-line no-control-regex
const IRI = /^[a-z][a-z\d+.-]*:[^\0- <>"{}|^`\\]*$/i;
const DOUBTFUL_IRI = /%(?![\da-f]{2})|#[^#]*#/i;

const positionOf = ({ line, column }: RdfSyntaxError): Position => ({ line, column: column + 1 });

class GraphReader {
  readonly graph: Graph;
  readonly problems: Problem[] = [];
  private readonly m: Machine;
  private readonly lines: Lines;
  private readonly file: string;

  constructor(m: Machine, lines: Lines, file: string) {
    this.m = m;
    this.lines = lines;
    this.file = file;
    const path = m.runtime.host.absolute(file).replace(/^(?!\/)/, '/');
    this.graph = new Graph(
      `file://${path.replace(/[\0- "#%<>?^`{|}]/g, encodeURIComponent)}`,
      lines,
    );
  }

  *read(syntax: RdfSyntax): Task<void> {
    if (syntax === 'rdfxml') yield* this.readXml();
    else if (syntax === 'jsonld') yield* this.readJsonLd();
    else this.readTurtle(syntax);
    this.checkIris();
  }

  private sink(warn: Sink<number>['warn']): Sink<number> {
    const { graph, file } = this;
    const { nodes } = graph;
    return {
      iri: (text) => nodes.resource(text),
      blank: (label) => nodes.resource(`_:${file}#${label}`),
      literal: (text, language, datatype) =>
        nodes.literal(text, datatype ?? nodes.qualifier(language, undefined)),
      triple: (subject, predicate, object, _, line) =>
        graph.state(subject, predicate, object, line),
      warn,
    };
  }

  private readTurtle(syntax: RdfSyntax): void {
    const { m, graph } = this;
    const pieces = [this.lines.text];
    const read = (): string => pieces.pop() ?? '';
    const sink = this.sink((fault) => {
      throw fault;
    });
    const parser =
      syntax === 'nquads'
        ? new LineParser(read, sink, true)
        : new TurtleParser(read, sink, graph.name, 'trig');
    for (let statements = 1, size = 0; parser.readStatement(); size = graph.size) {
      if (statements++ % 1024 === 0) m.poll();
      const subject = graph.subjectAt(graph.size);
      if (graph.size > size && !graph.subjectLines.has(subject))
        graph.subjectLines.set(subject, parser.line);
    }
    for (const [alias, iri] of parser.prefixes) graph.prefixes.set(alias, iri);
  }

  private *readJsonLd(): Task<void> {
    const { m, graph, problems } = this;
    const sink = this.sink((fault) => {
      const severity = fault.problem.startsWith('no context') ? 'warning' : 'error';
      problems.push({ severity, position: positionOf(fault), message: fault.problem });
    });
    const { prefixes, subjectLines } = yield* readJsonLd(m, this.lines.text, graph.name, sink);
    for (const [alias, iri] of prefixes) graph.prefixes.set(alias, iri);
    for (const [subject, line] of subjectLines) graph.subjectLines.set(subject, line);
  }

  private *readXml(): Task<void> {
    const { m, graph, file } = this;
    // The parser numbers blank nodes across files, which would make reports depend on their order.
    const blanks = new Map<string, string>();
    const node = (term: Term): number => {
      if (typeof term !== 'string' || !term.startsWith('_:'))
        return objectNode(m, graph.nodes, term);
      if (!blanks.has(term)) blanks.set(term, `_:${file}#${blanks.size + 1}`);
      return graph.resource(blanks.get(term)!);
    };
    const answer = copyTerm(yield* readXml(m, 'rdf', this.lines, graph.name)) as Compound;
    for (const found of listItems(arg(answer, 0)) as Compound[]) {
      const [subject, predicate, object] = [0, 1, 2].map((i) => node(arg(found, i)));
      const markup = mustBeText(arg(found, 4)) || undefined;
      graph.state(subject!, predicate!, object!, Number(arg(found, 3)), markup);
    }
    for (const pair of listItems(arg(answer, 1)) as Compound[])
      graph.prefixes.set(mustBeText(arg(pair, 0)), mustBeText(arg(pair, 1)));
  }

  /** The grammars let through some text that is no IRI, and that of RDF/XML any. */
  private checkIris(): void {
    const { graph } = this;
    for (let node = 1; node < graph.nodes.size; node++) {
      if (!graph.isIri(node)) continue;
      const iri = graph.text(node);
      const isInvalid = !IRI.test(iri);
      const row = isInvalid || DOUBTFUL_IRI.test(iri) ? graph.firstUse(node) : 0;
      if (row === 0) continue;
      this.problems.push({
        severity: isInvalid ? 'error' : 'warning',
        position: this.lines.startOf(graph.lineAt(row)),
        message: `<${iri}> is no IRI: ${isInvalid ? 'it needs a scheme, and %20 for a space or the like' : 'write %25 for a percent sign, and %23 for a second #'}`,
      });
    }
  }
}

/** The start of the file overrules `named`, the syntax of its extension. */
export function* readRdf(
  m: Machine,
  named: RdfSyntax,
  lines: Lines,
  file: string,
): Task<Content & { graph: Graph }> {
  const turtle = named === 'nquads' ? named : 'turtle';
  const shown = rdfFamilyOf(lines.text.slice(0, 4096));
  const syntax = shown && ({ xml: 'rdfxml', jsonld: 'jsonld', turtle } as const)[shown];
  const reader = new GraphReader(m, lines, file);
  try {
    yield* reader.read(syntax ?? named);
  } catch (error) {
    if (!(error instanceof RdfSyntaxError)) throw error;
    throw Object.assign(new Malformed(error.problem, positionOf(error)), { cause: error });
  }
  const { graph, problems } = reader;
  return { documents: [compound('rdf', graph.name)], locator: graph, graph, problems };
}

const ROOT_TAG = /<[^?!](?:[^"'>]|"[^"]*"|'[^']*')*>/;

/** Whether the root is `rdf:RDF`, or a description of a resource. */
function isRdfXml(text: string): boolean {
  const start = text.slice(0, 65_536).replace(/<!--[^]*?(?:-->|$)/g, '');
  const tag = start.includes(RDF) ? (ROOT_TAG.exec(start)?.[0] ?? '') : '';
  return /^<(?:[^\s:]+:)?RDF\s|^<rdf:Description\s|\srdf:(?:about|ID|nodeID)\s*=/.test(tag);
}

/**
 * Gives XML or JSON its graph as a further document, if it is RDF/XML or JSON-LD. `exact` has the
 * text before it was composed.
 */
export function* withGraph(
  m: Machine,
  content: Content,
  exact: Lines,
  file: string,
): Task<Content & { graph?: Graph; lacksGraph?: boolean }> {
  const { text } = exact;
  const isNamed = /\.jsonld(\.gz)?$/i.test(file);
  const isJsonLd = isNamed || /^\s*(?:\[\s*)?\{[^{]*"@context"\s*:/.test(text.slice(0, 4096));
  if (!isJsonLd && !(/^\s*</.test(text) && isRdfXml(text))) return content;
  const { documents, locator, problems = [] } = content;
  try {
    const rdf = yield* readRdf(m, isJsonLd ? 'jsonld' : 'rdfxml', exact, file);
    return {
      ...content,
      documents: [...documents, ...rdf.documents],
      locator: {
        exact: (where, key) => locator.exact(where, key) ?? rdf.locator.exact(where, key),
        equal(where, key) {
          const places = rdf.locator.equal(where, key);
          return places.length > 0 ? places : locator.equal(where, key);
        },
      },
      graph: rdf.graph,
      problems: [...problems, ...rdf.problems!],
    };
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    const { position, message, cause } = error;
    const severity = isNamed && !(cause instanceof Unavailable) ? 'error' : 'warning';
    const problem = { severity, position, message: `not read as RDF: ${message}` } as const;
    return { ...content, problems: [...problems, problem], lacksGraph: true };
  }
}
