/** What the kinds of schema have in common. */
import type { Place } from '../documents/content.ts';
import type { Source } from '../documents/source.ts';

export type Complain = (place: Place, message: string) => void;

export interface Schema {
  /** Its own file, and those that it refers to. */
  readonly files: readonly string[];
  /** Gives the number of documents or rows that it checked. */
  check(source: Source, complain: Complain): number;
}
