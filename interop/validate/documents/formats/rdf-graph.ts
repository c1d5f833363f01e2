/** The triples of one file, and the lines on which they stand. */
import { arg, atomicText, hasFunctor, type Term } from '../../../../lib/foreign.ts';
import { ANY, Triples, XSD_STRING } from '../../../rdf/index.ts';
import { START, type Lines } from '../lines.ts';
import type { Locator, Place } from '../content.ts';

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

export class Graph extends Triples implements Locator {
  readonly name: string;
  /** Where the text about a subject starts, blank lines and comments included, if that is known. */
  readonly subjectLines = new Map<number, number>();
  readonly prefixes = new Map<string, string>();
  private readonly lines: Lines;
  /** By row, the objects that rules see otherwise than shapes do, such as `"a"@en-GB`. */
  private readonly written = new Map<number, number>();

  constructor(name: string, lines: Lines) {
    super();
    this.name = name;
    this.lines = lines;
  }

  /** Adds a triple whose object is any node of `nodes`. `text` is that of an XML literal's tree. */
  state(subject: number, predicate: number, object: number, line: number, text?: string): void {
    const { nodes } = this;
    const [language, datatype] = [nodes.language(object), nodes.datatype(object)];
    const isPlain =
      text === undefined && datatype !== XSD_STRING && language === language?.toLowerCase();
    const plain = isPlain ? object : this.literal(text ?? this.text(object), language, datatype);
    const row = this.add(subject, predicate, plain, line);
    if (plain !== object) this.written.set(row, object);
  }

  get statements(): Iterable<Statement> {
    return this.eachStatement();
  }

  exact(where: Term): Place | undefined {
    if (where !== this.name || this.firstRow(this.resource(where), ANY, ANY) !== 0)
      return undefined;
    return { ...START, path: where };
  }

  equal(where: Term, key?: Term): Place[] {
    const isTriple = hasFunctor(where, 'rdf', 3) || hasFunctor(where, 'rdf', 4);
    const [subject, predicate, object] = isTriple
      ? [arg(where, 0), arg(where, 1), arg(where, 2)]
      : [where, key];
    const [s, p] = [this.nodeLike(subject), this.nodeLike(predicate)];
    const text = object && nodeText(object);
    const values = s === ANY || p === ANY ? [] : this.objects(s, p);
    const place = this.placeOf(s, p, values.find((value) => this.text(value) === text) ?? ANY);
    return place === undefined ? [] : [place];
  }

  /** The line of the triple, else of the property, else of the subject, else of a mention of it. */
  placeOf(subject: number, predicate = ANY, object = ANY): Place | undefined {
    if (subject === ANY) return undefined;
    const lineOf = (s: number, p: number, o: number): number | undefined => {
      const row = this.firstRow(s, p, o);
      return row === 0 ? undefined : this.lineAt(row);
    };
    const ofProperty =
      predicate === ANY
        ? undefined
        : (lineOf(subject, predicate, object) ?? lineOf(subject, predicate, ANY));
    const line =
      ofProperty ??
      this.subjectLine(subject) ??
      lineOf(subject, ANY, ANY) ??
      lineOf(ANY, ANY, subject);
    return line === undefined ? line : { ...this.lines.startOf(line), path: this.text(subject) };
  }

  /** The first row that has the node in any place, or 0. */
  firstUse(node: number): number {
    const rows = [
      this.firstRow(node, ANY, ANY),
      this.firstRow(ANY, node, ANY),
      this.firstRow(ANY, ANY, node),
    ];
    return rows.filter((row) => row !== 0).sort((a, b) => a - b)[0] ?? 0;
  }

  private subjectLine(subject: number): number | undefined {
    let line = this.subjectLines.get(subject);
    while (line !== undefined && /^\s*(#|$)/.test(this.lines.line(line))) line++;
    return line;
  }

  /** The resource of that name, or else a literal with that text. */
  private nodeLike(term: Term | undefined): number {
    const text = term === undefined ? undefined : nodeText(term);
    return text === undefined ? ANY : this.nodes.findResource(text) || this.nodes.findValue(text);
  }

  private *eachStatement(): Generator<Statement, void> {
    for (let row = 1; row <= this.size; row++)
      yield {
        subject: this.text(this.subjectAt(row)),
        predicate: this.text(this.predicateAt(row)),
        object: this.nodes.term(this.written.get(row) ?? this.objectAt(row)),
        line: this.lineAt(row),
      };
  }
}
