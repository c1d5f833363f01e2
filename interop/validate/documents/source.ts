/** A data file once it is read: its documents, and where their parts are. */
import type { Term } from '../../../lib/foreign.ts';
import type { Graph } from './formats/rdf.ts';
import type { Lines, Position } from './lines.ts';

export interface Place extends Position {
  /** An XPath, a JSON pointer, a row or an IRI; empty for a whole file. */
  readonly path: string;
}

export interface Locator {
  /** The place of the very term that the reader built, or of its member `key`. */
  exact(where: Term, key?: Term): Place | undefined;
  /** The places of terms equal to `where`, which may be a copy. */
  equal(where: Term, key?: Term): Place[];
}

export interface Content {
  /** Such as `xml(DOM)`. YAML and JSON Lines may have several. */
  readonly documents: Term[];
  readonly locator: Locator;
  readonly graph?: Graph;
}

export interface Source extends Content {
  readonly file: string;
  readonly lines: Lines;
  /** If it is set, there are no documents. */
  readonly fault?: Malformed;
}

/** Why a file cannot be read as what it claims to be. */
export class Malformed extends Error {
  readonly position: Position;

  constructor(message: string, position: Position) {
    super(message);
    this.position = position;
  }
}
