/** JSON-LD 1.1, through Oxigraph's parser, with lines and with word of what the format drops. */
import type { Quad } from 'oxigraph';
import { type Machine, type Task } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { hasScheme } from '../../web/index.ts';
import type { Sink } from '../turtle/parser.ts';
import { faultAt, RdfSyntaxError, type Position } from '../turtle/tokens.ts';
import { RDF_TYPE } from '../turtle/vocabulary.ts';
import { isObject, resolveContext, Unavailable } from './contexts.ts';
import { findLines, Terms, type Located } from './lines.ts';
import { outlineOf, type Outline } from './outline.ts';

const START: Position = { line: 1, column: 0, offset: 0 };

const RESOURCE = '<([a-zA-Z][a-zA-Z\\d+.-]*:[^\\0- <>"{}|^`\\\\]*)>|(_:\\S+)';
const LITERAL = `("[^"\\\\]*(?:\\\\.[^"\\\\]*)*")(?:@([a-zA-Z]+(?:-[a-zA-Z\\d]+)*)(?:--\\w+)?|\\^\\^(?:${RESOURCE}))?`;
const QUAD = new RegExp(
  `^(?:${RESOURCE}) (?:${RESOURCE}) (?:${RESOURCE}|${LITERAL})(?: (?:${RESOURCE}))?$`,
);

interface Statement extends Located {
  readonly isLiteral: boolean;
  readonly language: string | undefined;
  readonly datatype: string | undefined;
  readonly graph: string | undefined;
}

/** Undefined if a part of it is not RDF. Its text is quicker to get than its parts. */
function statementOf(quad: Quad): Statement | undefined {
  const found = QUAD.exec(quad.toString());
  if (found === null) return undefined;
  const resource = (at: number): string | undefined => found[at] ?? found[at + 1];
  const [quoted, language] = [found[7], found[8]];
  return {
    subject: resource(1)!,
    predicate: resource(3)!,
    object: resource(5) ?? (JSON.parse(quoted!) as string),
    isLiteral: quoted !== undefined,
    language,
    datatype: resource(9),
    graph: resource(11),
    line: 0,
  };
}

/** The package's types leave its parser out. */
interface Parser {
  parse(text: string, options: object): Quad[];
}

function loadParser(): Parser {
  try {
    return packages.oxigraph() as unknown as Parser;
  } catch {
    throw new Unavailable('JSON-LD needs Node.js, and Hornbeam outside any bundle', START);
  }
}

function parse(text: string, base: string, lenient: boolean): Quad[] {
  const parser = loadParser();
  const options = { format: 'application/ld+json', lenient };
  try {
    return parser.parse(text, hasScheme(base) ? { ...options, base_iri: base } : options);
  } catch (error) {
    // The text is JSON, and the parser has no places for the faults of JSON-LD.
    throw new RdfSyntaxError((error as Error).message, START);
  }
}

/** JSON-LD drops a key that no context defines, and an IRI or a language tag that is ill-formed. */
function warnOfDropped(quads: Quad[], { parts }: Outline, warn: Sink<unknown>['warn']): void {
  const problems = new Map<string, string>();
  for (const quad of quads) {
    const { subject, predicate, object } = quad;
    const key = predicate.value;
    if (!hasScheme(key)) problems.set(key, `no context defines "${key}", so it is left out`);
    else {
      const isSound = (iri: string): boolean => new RegExp(`^(?:${RESOURCE})$`).test(`<${iri}>`);
      const terms = [subject, predicate, object.termType === 'Literal' ? object.datatype : object];
      const iri = terms.find(({ termType, value }) => termType === 'NamedNode' && !isSound(value));
      const text = iri?.value ?? ('language' in object ? object.language : quad.graph.value);
      const kind = iri === undefined && 'language' in object ? 'language tag' : 'absolute IRI';
      problems.set(text, `"${text}" is no ${kind}, so its triples are left out`);
    }
  }
  const places = new Map<string | undefined, Position>();
  for (const { key, text, position } of parts.toReversed())
    places.set(text, position).set(key, position);
  for (const [text, problem] of problems)
    warn(new RdfSyntaxError(problem, places.get(text) ?? START));
}

/** A type that no context defines is taken for a file beside the document, which no shape targets. */
function undefinedTypes(
  { parts }: Outline,
  terms: Terms,
  statements: Statement[],
): RdfSyntaxError[] {
  const types = statements.filter(({ predicate }) => predicate === RDF_TYPE);
  const files = new Set(types.map(({ object }) => object).filter((iri) => iri.startsWith('file:')));
  const problems: RdfSyntaxError[] = [];
  for (const { key, text = '', position } of files.size === 0 ? [] : parts)
    if (/^\w+$/.test(text) && terms.ofKey(key) === RDF_TYPE && files.delete(terms.ofId(text)))
      problems.push(new RdfSyntaxError(`no context defines the type "${text}"`, position));
  return problems;
}

export interface JsonLdDocument<Node> {
  readonly prefixes: [string, string][];
  readonly subjectLines: [Node, number][];
}

/** @throws RdfSyntaxError, which may be a `Unavailable`. */
export function* readJsonLd<Node>(
  m: Machine,
  text: string,
  base: string,
  sink: Sink<Node>,
): Task<JsonLdDocument<Node>> {
  try {
    JSON.parse(text);
  } catch (error) {
    throw faultAt(text, Number(/position (\d+)/.exec(String(error))?.[1] ?? 0), 'Not JSON');
  }
  const outline = outlineOf(text);
  const contexts: unknown[] = [];
  let [whole, copied] = ['', 0];
  for (const { position, end } of outline.contexts) {
    const given: unknown = JSON.parse(text.slice(position.offset, end));
    const resolved = yield* resolveContext(m, given, base, position);
    whole +=
      text.slice(copied, position.offset) +
      JSON.stringify(resolved.length === 1 ? resolved[0] : resolved);
    copied = end;
    contexts.push(...resolved);
  }
  whole += text.slice(copied);

  // A lenient parse keeps what the format drops. If there is any, a strict one gives the graph.
  const quads = parse(whole, base, true);
  let found = quads.map(statementOf);
  if (found.includes(undefined)) {
    warnOfDropped(
      quads.filter((_, i) => found[i] === undefined),
      outline,
      (problem) => sink.warn(problem),
    );
    found = parse(whole, base, false).map(statementOf);
  }
  m.poll();
  const statements = found.filter((each) => each !== undefined);
  const terms = new Terms(contexts.filter(isObject), base);
  for (const problem of undefinedTypes(outline, terms, statements)) sink.warn(problem);
  const subjectLines = findLines(statements, outline, terms);

  const blanks = new Map<string, Node>();
  const node = (name: string): Node => {
    if (!name.startsWith('_:')) return sink.iri(name);
    if (!blanks.has(name)) blanks.set(name, sink.blank(blanks.size + 1));
    return blanks.get(name)!;
  };
  const optional = (name: string | undefined): Node | undefined =>
    name === undefined ? name : node(name);
  for (const {
    subject,
    predicate,
    object,
    isLiteral,
    language,
    datatype,
    graph,
    line,
  } of statements) {
    const [s, p] = [node(subject), node(predicate)];
    const o = isLiteral ? sink.literal(object, language, optional(datatype)) : node(object);
    sink.triple(s, p, o, optional(graph), line);
  }
  return {
    prefixes: terms.prefixes,
    subjectLines: [...subjectLines].map(([subject, line]) => [node(subject), line]),
  };
}
