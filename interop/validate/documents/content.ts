/** What a reader makes of a file: its documents, where their parts are, and what is wrong with it. */
import type { Term } from '../../../lib/foreign.ts';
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

export const NOWHERE: Locator = { exact: () => undefined, equal: () => [] };

/** A fault that does not keep the rest of the file from being read, or a part that is left unchecked. */
export interface Problem {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly position: Position & { readonly path?: string };
}

export interface Content {
  /** Such as `xml(DOM)`. YAML and JSON Lines may have several. */
  readonly documents: Term[];
  readonly locator: Locator;
  readonly problems?: readonly Problem[];
}

/** Why a file cannot be read as what it claims to be. */
export class Malformed extends Error implements Problem {
  readonly severity = 'error';
  readonly position: Position;

  constructor(message: string, position: Position) {
    super(message);
    this.position = position;
  }
}

/** Blames a no-break space at a place where syntax is, if there is one nearby: it looks like a space. */
export function faultNear(lines: Lines, offset: number, message: string): Malformed {
  const position = lines.positionAt(offset);
  for (const line of [position.line, position.line - 1, position.line + 1]) {
    const found = /(?<=^ *-?|[:=])\u00a0|\u00a0=/.exec(lines.line(line));
    const cause = 'this is a no-break space (U+00A0), where an ordinary one is needed';
    if (found !== null) return new Malformed(cause, { line, column: found.index + 1 });
  }
  return new Malformed(message, position);
}
