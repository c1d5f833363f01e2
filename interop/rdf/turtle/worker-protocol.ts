/** What passes between the store and a parsing thread. */
import type { MessagePort } from 'node:worker_threads';
import type { TurtleFormat } from './turtle-parser.ts';

/** The cells of `signal`. */
export const DONE = 0;
export const BEATS = 1;

export interface ParseRequest {
  readonly bytes: Uint8Array;
  readonly syntax: string;
  readonly format: TurtleFormat;
  readonly base: string;
  readonly signal: Int32Array;
  readonly port: MessagePort;
}

/** A positive kind is a literal's: the index of the node that is its datatype or language. */
export const NodeKind = { iri: 0, blank: -1, plain: -2, language: -3 };

export interface ParsedDocument {
  /** The nodes, from index 1. */
  readonly texts: string[];
  readonly kinds: Int32Array<ArrayBuffer>;
  /** Subject, predicate, object, graph (or 0) and line of each triple. */
  readonly rows: Int32Array<ArrayBuffer>;
  readonly prefixes: ReadonlyMap<string, string>;
  readonly base: string;
}
