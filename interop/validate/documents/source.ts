/** A data file once it is read. */
import type { Content, Malformed } from './content.ts';
import type { Graph } from './formats/rdf-graph.ts';
import type { Lines } from './lines.ts';

export interface Source extends Content {
  readonly file: string;
  readonly lines: Lines;
  readonly graph?: Graph;
  /** It is RDF, but a problem kept its graph from being read. */
  readonly lacksGraph?: boolean;
  /** If it is set, there are no documents. */
  readonly fault?: Malformed;
}
