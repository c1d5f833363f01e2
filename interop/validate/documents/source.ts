/** A data file once it is read. */
import type { Namespaces } from '../../markup/index.ts';
import type { Content, Malformed } from './content.ts';
import type { Graph } from './formats/rdf-graph.ts';
import type { Lines } from './lines.ts';
import type { Table } from './tables/table.ts';

export interface Source extends Content {
  readonly file: string;
  /** Of a table, the first alone. */
  readonly lines: Lines;
  /** They make their documents when asked. */
  readonly tables?: Table[];
  /** In XML, the namespaces at the first use of each name. */
  readonly names?: ReadonlyMap<string, Namespaces>;
  readonly graph?: Graph;
  /** It is RDF, but a problem kept its graph from being read. */
  readonly lacksGraph?: boolean;
  /** The URL of a SPARQL endpoint, which has no documents but which shapes can query. */
  readonly endpoint?: string;
  /** If it is set, there are no documents. */
  readonly fault?: Malformed;
}
