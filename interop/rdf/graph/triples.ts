/** One graph in a table of the store's kind, apart from any instance. It only grows. */
import { atomicText } from '../../../lib/foreign.ts';
import { nameOf, TermMapping } from '../rdfjs/nodes.ts';
import type { RdfTerm } from '../rdfjs/terms.ts';
import { ANY, collect, Cursor } from '../store/cursor.ts';
import { Nodes } from '../store/nodes.ts';
import { LINE, OBJECT, PREDICATE, SUBJECT, Table } from '../store/table.ts';
import { View } from '../store/view.ts';
import { isBlankName, RDF, XSD } from '../turtle/vocabulary.ts';

export const XSD_STRING = `${XSD}string`;
export const LANG_STRING = `${RDF}langString`;

/**
 * Nodes are numbers, and 0 in a pattern matches any. As in RDF 1.1, and unlike in rdf_db, `"a"` is
 * `"a"^^xsd:string` and language tags have no case.
 */
export class Triples {
  readonly nodes = new Nodes();
  private readonly table = new Table(this.nodes);
  readonly view = new View(this.table, 1);

  /** Every literal here is text. */
  private readonly mapping = new TermMapping(this.nodes, () => '');

  /** Rows count from 1. A triple that is added twice has two. */
  get size(): number {
    return this.table.size - 1;
  }

  resource(name: string): number {
    return this.nodes.resource(name);
  }

  literal(text: string, language?: string, datatype?: string): number {
    const { nodes } = this;
    const type = datatype === XSD_STRING ? undefined : datatype;
    return nodes.literal(text, nodes.qualifier(language?.toLowerCase(), type));
  }

  /** The number here of a node of another graph. */
  adopt(other: Triples, node: number): number {
    return this.nodes.adopt(other.nodes, node);
  }

  term(node: number): RdfTerm {
    return this.mapping.term(node);
  }

  nodeFor(term: RdfTerm): number {
    if (term.termType !== 'Literal')
      return this.resource(term.termType === 'BlankNode' ? nameOf(term.value) : term.value);
    return this.literal(term.value, term.language || undefined, term.datatype.value);
  }

  add(subject: number, predicate: number, object: number, line = 0): number {
    return this.table.append(subject, predicate, object, ANY, line, 1);
  }

  isLiteral(node: number): boolean {
    return this.nodes.isLiteral(node);
  }

  isBlank(node: number): boolean {
    return !this.isLiteral(node) && isBlankName(this.text(node));
  }

  isIri(node: number): boolean {
    return !this.isLiteral(node) && !isBlankName(this.text(node));
  }

  /** An IRI, the name of a blank node, or the text of a literal. */
  text(node: number): string {
    return atomicText(this.nodes.values[node]!) ?? '';
  }

  /** Undefined for a resource. */
  datatype(node: number): string | undefined {
    const { nodes } = this;
    if (!nodes.isLiteral(node)) return undefined;
    return nodes.datatype(node) ?? (nodes.language(node) === undefined ? XSD_STRING : LANG_STRING);
  }

  /** The first row of each triple that matches. */
  rows(subject: number, predicate: number, object: number): number[] {
    return collect(new Cursor(this.view, subject, predicate, object, ANY, true));
  }

  /** 0 if none matches. */
  firstRow(subject: number, predicate: number, object: number): number {
    return new Cursor(this.view, subject, predicate, object, ANY, false).next();
  }

  subjectAt(row: number): number {
    return this.table.get(row, SUBJECT);
  }

  predicateAt(row: number): number {
    return this.table.get(row, PREDICATE);
  }

  objectAt(row: number): number {
    return this.table.get(row, OBJECT);
  }

  lineAt(row: number): number {
    return this.table.get(row, LINE);
  }

  objects(subject: number, predicate: number): number[] {
    return this.column(OBJECT, subject, predicate, ANY);
  }

  subjects(predicate: number, object: number): number[] {
    return this.column(SUBJECT, ANY, predicate, object);
  }

  /** A predicate comes once for each of its objects. */
  predicates(subject: number): number[] {
    return this.column(PREDICATE, subject, ANY, ANY);
  }

  private column(place: number, subject: number, predicate: number, object: number): number[] {
    const found = this.rows(subject, predicate, object);
    for (let i = 0; i < found.length; i++) found[i] = this.table.get(found[i]!, place);
    return found;
  }
}
