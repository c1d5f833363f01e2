/** RDF in any syntax, as statements that know their line. */
import {
  arg,
  atomicText,
  compareTerms,
  compound,
  copyTerm,
  hasFunctor,
  listItems,
  type Compound,
  type Machine,
  type Task,
  type Term,
} from '../../../../lib/foreign.ts';
import { LineParser, RdfSyntaxError, TurtleParser, type Sink } from '../../../rdf/index.ts';
import { START, type Lines } from '../lines.ts';
import { Malformed, type Content, type Locator, type Place } from '../content.ts';
import { groupBy } from '../spots.ts';
import { readXml } from './markup.ts';

/** Its nodes are those of library(semweb/rdf_db). */
export interface Statement {
  readonly subject: string;
  readonly predicate: string;
  readonly object: Term;
  readonly line: number;
}

/** An IRI, or the text of a literal as rdf_db or rdf11 has it. */
function nodeText(node: Term): string | undefined {
  if (hasFunctor(node, '^^', 2) || hasFunctor(node, '@', 2)) return atomicText(arg(node, 0));
  if (!hasFunctor(node, 'literal', 1)) return atomicText(node);
  const value = arg(node, 0);
  const isQualified = hasFunctor(value, 'lang', 2) || hasFunctor(value, 'type', 2);
  return atomicText(isQualified ? arg(value, 1) : value);
}

export class Graph implements Locator {
  readonly name: string;
  readonly statements: Statement[] = [];
  /** Where a subject is first written, if that is known better than from its statements. */
  readonly subjectLines = new Map<string, number>();
  readonly prefixes = new Map<string, string>();
  private readonly lines: Lines;
  private bySubject: Map<Term, Statement[]> | undefined;
  private byObject: Map<string | undefined, Statement[]> | undefined;

  constructor(name: string, lines: Lines) {
    this.name = name;
    this.lines = lines;
  }

  exact(where: Term): Place | undefined {
    return where === this.name && !this.about(where) ? { ...START, path: where } : undefined;
  }

  equal(where: Term, key?: Term): Place[] {
    const isTriple = hasFunctor(where, 'rdf', 3) || hasFunctor(where, 'rdf', 4);
    const place = isTriple
      ? this.placeOf(arg(where, 0), arg(where, 1), arg(where, 2))
      : this.placeOf(where, key);
    return place === undefined ? [] : [place];
  }

  /** The line of the triple, else of the property, else of the subject, else of a mention of it. */
  placeOf(subject: Term, predicate?: Term, object?: Term): Place | undefined {
    const about = this.about(subject);
    const values = about?.filter((statement) => statement.predicate === predicate) ?? [];
    const triple =
      object === undefined
        ? undefined
        : (values.find((statement) => compareTerms(statement.object, object) === 0) ??
          values.find((statement) => nodeText(statement.object) === nodeText(object)));
    const path = nodeText(subject) ?? '';
    const line =
      (triple ?? values[0])?.line ??
      (about && (this.subjectLines.get(path) ?? about[0]!.line)) ??
      (this.byObject ??= groupBy(this.statements, (each) => nodeText(each.object))).get(path)?.[0]!
        .line;
    return line === undefined ? undefined : { ...this.lines.startOf(line), path };
  }

  private about(subject: Term): Statement[] | undefined {
    this.bySubject ??= groupBy<Statement, Term>(this.statements, (each) => each.subject);
    return this.bySubject.get(subject);
  }
}

function sinkInto(graph: Graph, file: string): Sink<Term> {
  return {
    iri: (text) => text,
    blank: (label) => `_:${file}#${label}`,
    literal(text, language, datatype) {
      if (language !== undefined) return compound('literal', compound('lang', language, text));
      return compound('literal', datatype === undefined ? text : compound('type', datatype, text));
    },
    triple(subject, predicate, object, _graph, line) {
      graph.statements.push({ subject, predicate, object, line } as Statement);
    },
    warn(problem) {
      throw problem;
    },
  };
}

function parseInto(m: Machine, graph: Graph, lines: Lines, file: string, syntax: string): void {
  const pieces = [lines.text];
  const [read, sink] = [() => pieces.pop() ?? '', sinkInto(graph, file)];
  const parser =
    syntax === 'nquads'
      ? new LineParser(read, sink, true)
      : new TurtleParser(read, sink, graph.name, 'trig');
  const { statements, subjectLines } = graph;
  for (let count = 0; parser.readStatement(); count = statements.length) {
    if (count % 1024 === 0) m.poll();
    const last = statements.at(-1)!;
    if (statements.length === count || subjectLines.has(last.subject)) continue;
    let { line } = parser;
    while (line < last.line && /^\s*(#|$)/.test(lines.line(line))) line++;
    subjectLines.set(last.subject, line);
  }
  for (const [alias, iri] of parser.prefixes) graph.prefixes.set(alias, iri);
}

function* parseXmlInto(m: Machine, graph: Graph, lines: Lines, file: string): Task<void> {
  // The parser numbers blank nodes across files, which would make reports depend on their order.
  const blanks = new Map<string, string>();
  const renamed = (node: Term): Term => {
    if (typeof node !== 'string' || !node.startsWith('_:')) return node;
    if (!blanks.has(node)) blanks.set(node, `_:${file}#${blanks.size + 1}`);
    return blanks.get(node)!;
  };
  for (const found of listItems(copyTerm(yield* readXml(m, 'rdf', lines, graph.name)))!) {
    const [subject, predicate, object, line] = [0, 1, 2, 3].map((i) =>
      renamed(arg(found as Compound, i)),
    );
    graph.statements.push({ subject, predicate, object, line } as Statement);
  }
}

export function* readRdf(
  m: Machine,
  syntax: 'turtle' | 'nquads' | 'rdfxml',
  lines: Lines,
  file: string,
): Task<Content & { graph: Graph }> {
  const path = m.runtime.host.absolute(file).replace(/^(?!\/)/, '/');
  const graph = new Graph(
    `file://${path.replace(/[\0- "#%<>?^`{|}]/g, encodeURIComponent)}`,
    lines,
  );
  try {
    if (syntax === 'rdfxml') yield* parseXmlInto(m, graph, lines, file);
    else parseInto(m, graph, lines, file, syntax);
  } catch (error) {
    if (!(error instanceof RdfSyntaxError)) throw error;
    throw new Malformed(error.problem, { line: error.line, column: error.column + 1 });
  }
  return { documents: [compound('rdf', graph.name)], locator: graph, graph };
}
