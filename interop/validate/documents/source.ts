/** A data file once it is read. */
import type { Content, Malformed } from './content.ts';
import type { Graph } from './formats/rdf.ts';
import type { Lines } from './lines.ts';

export interface Source extends Content {
  readonly file: string;
  readonly lines: Lines;
  readonly graph?: Graph;
  /** If it is set, there are no documents. */
  readonly fault?: Malformed;
}
