/** What the parsers of Turtle, TriG, N-Triples and N-Quads share. None needs a Prolog instance. */
import type { RdfSyntaxError } from './tokens.ts';

/** Makes the nodes of a document, in whatever form its user keeps them, and takes its triples. */
export interface Sink<Node> {
  iri(text: string): Node;
  /** Turtle numbers its blank nodes; the line formats keep their labels. */
  blank(label: number | string): Node;
  literal(text: string, language: string | undefined, datatype: Node | undefined): Node;
  triple(subject: Node, predicate: Node, object: Node, graph: Node | undefined, line: number): void;
  warn(problem: RdfSyntaxError): void;
}

export interface Parser {
  /** The line on which the text of the last statement began, its leading white space included. */
  readonly line: number;
  readonly base: string;
  readonly prefixes: ReadonlyMap<string, string>;
  /** Reads one statement; false at the end of the document. Throws `RdfSyntaxError`. */
  readStatement(): boolean;
  /** Moves on to where the next statement is likely to start. */
  recover(error: RdfSyntaxError): void;
}
