/** What passes between an instance and the thread that runs its SPARQL queries. */
import type { MessagePort } from 'node:worker_threads';

/** Names that are no IRIs, such as the graph `user`, stand under this base. */
const NAMES = 'x-hornbeam:/';
export const escapedName = (name: string): string => NAMES + encodeURIComponent(name);

export const unescapedName = (iri: string): string =>
  iri.startsWith(NAMES) ? decodeURIComponent(iri.slice(NAMES.length)) : iri;

/** With a language tag that Oxigraph refuses, this makes a datatype. */
export const ODD_LANGUAGE = 'x-hornbeam:language:';

/** A kind is `<`, `_`, `@` and a language, `^` and a datatype, or empty for the default graph. */
export interface Quads {
  readonly values: string[];
  readonly kinds: string[];
  /** Four terms a quad. */
  readonly rows: number[];
}

export type Request = { readonly store: number } & (
  | { readonly action: 'add' | 'delete'; readonly quads: Quads }
  | { readonly action: 'drop' }
  | {
      readonly action: 'query';
      readonly id: number;
      readonly query: string;
      readonly format: string;
    }
);

export interface Reply {
  readonly id: number;
  /** The results, or what went wrong. */
  readonly text: string;
  /** After a crash, the thread is of no further use. */
  readonly outcome: 'results' | 'fault' | 'crash';
}

export interface WorkerInput {
  readonly port: MessagePort;
  /** Counts the replies. */
  readonly signal: Int32Array;
}
