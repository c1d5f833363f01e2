/** Terms and quads of the RDF/JS data model (rdf.js.org/data-model-spec). */
import { RDF, XSD } from '../turtle/vocabulary.ts';

/** A term from any RDF/JS library. */
export interface RdfTermLike {
  readonly termType: string;
  readonly value: string;
  readonly language?: string;
  readonly datatype?: RdfTermLike;
}

export interface RdfQuadLike {
  readonly subject: RdfTermLike;
  readonly predicate: RdfTermLike;
  readonly object: RdfTermLike;
  readonly graph: RdfTermLike;
}

export class RdfNode<Type extends string = 'NamedNode' | 'BlankNode'> {
  readonly termType: Type;
  readonly value: string;

  constructor(termType: Type, value: string) {
    this.termType = termType;
    this.value = value;
  }

  equals(other: RdfTermLike | null | undefined): boolean {
    return other?.termType === this.termType && other.value === this.value;
  }
}

export class RdfLiteral extends RdfNode<'Literal'> {
  readonly language: string;
  readonly datatype: RdfNode<'NamedNode'>;

  constructor(value: string, language: string | undefined, datatype: string | undefined) {
    super('Literal', value);
    this.language = language?.toLowerCase() ?? '';
    const implied = language === undefined ? `${XSD}string` : `${RDF}langString`;
    this.datatype = new RdfNode('NamedNode', datatype ?? implied);
  }

  override equals(other: RdfTermLike | null | undefined): boolean {
    return (
      super.equals(other) &&
      other!.language === this.language &&
      this.datatype.equals(other!.datatype)
    );
  }
}

export type RdfResource = RdfNode<'NamedNode'> | RdfNode<'BlankNode'>;
export type RdfTerm = RdfResource | RdfLiteral;
export type RdfGraph = RdfResource | RdfNode<'DefaultGraph'>;

export class RdfQuad {
  readonly termType = 'Quad';
  readonly value = '';
  readonly subject: RdfResource;
  readonly predicate: RdfNode<'NamedNode'>;
  readonly object: RdfTerm;
  readonly graph: RdfGraph;
  /** The line of the source that it was read from, if it was read. */
  readonly line: number | undefined;

  constructor(
    subject: RdfTerm,
    predicate: RdfTerm,
    object: RdfTerm,
    graph: RdfTerm | RdfGraph | undefined,
    line: number,
  ) {
    this.subject = subject as RdfResource;
    this.predicate = predicate as RdfNode<'NamedNode'>;
    this.object = object;
    this.graph = (graph as RdfGraph | undefined) ?? new RdfNode('DefaultGraph', '');
    this.line = line || undefined;
  }

  equals(other: RdfQuadLike | RdfTermLike | null | undefined): boolean {
    if (!other || !('subject' in other)) return false;
    const places = ['subject', 'predicate', 'object', 'graph'] as const;
    return places.every((place) => this[place].equals(other[place]));
  }
}
