/** SPARQL queries on the triple store of an instance. */
import {
  hostQueries,
  RdfLiteral,
  RdfNode,
  type HostQuery,
  type RdfQuad,
  type RdfTerm,
  type RdfTermLike,
} from '../../interop/rdf/index.ts';
import type { Prolog } from './prolog.ts';
import { runtimes } from './runtimes.ts';
import type { QueryOptions } from './types.ts';

export interface SparqlOptions extends Omit<QueryOptions, 'exact'> {
  /** Values for variables, by name. They never become part of the query's text. */
  bindings?: Readonly<Record<string, RdfTermLike>>;
}

/** A row of a SELECT. A variable without a value is absent. */
export type SparqlRow = Partial<Record<string, RdfTerm>>;

/** The rows of a SELECT, the answer of an ASK, or the triples of a CONSTRUCT or DESCRIBE. */
export type SparqlResults = SparqlRow[] | boolean | RdfQuad[];

const GOAL = 'use_module(library(semweb/rdf_sparql), []), rdf_sparql:host_query(Id)';

function ownTerm([name, term]: [string, RdfTermLike]): [string, RdfTerm] {
  const { termType, value, language, datatype } = Object(term) as RdfTermLike;
  if (typeof value === 'string') {
    if (termType === 'NamedNode') return [name, new RdfNode(termType, value)];
    if (termType === 'BlankNode') return [name, new RdfNode(termType, value)];
    if (termType === 'Literal')
      return [name, new RdfLiteral(value, language || undefined, datatype?.value)];
  }
  throw new TypeError(
    `The binding of ${name} must be an RDF/JS term, such as { termType: 'Literal', value: 'a' }`,
  );
}

/** Makes the query known to the instance, until `close`. */
function open(prolog: Prolog, text: string, { bindings = {}, ...limits }: SparqlOptions) {
  const runtime = runtimes.get(prolog);
  if (runtime === undefined || typeof text !== 'string')
    throw new TypeError('sparql takes a Prolog instance and a query');
  const query: HostQuery = {
    text,
    bindings: Object.fromEntries(Object.entries(bindings).map(ownTerm)),
  };
  const queries = hostQueries({ runtime });
  const Id = ++queries.count;
  queries.open.set(Id, query);
  return { query, inputs: { Id }, limits, close: () => queries.open.delete(Id) };
}

const resultsOf = ({ results }: HostQuery): SparqlResults =>
  typeof results === 'object' && 'rows' in results ? results.rows : results!;

/**
 * Runs a SPARQL 1.1 query on the store that `rdf/4` reads. Name the kind of result that the query has.
 * @throws PrologError if the query has a fault, or a limit is passed.
 */
// oxlint-disable-next-line typescript/no-unnecessary-type-parameters
export function sparql<Results extends SparqlResults = SparqlRow[]>(
  prolog: Prolog,
  text: string,
  options: SparqlOptions = {},
): Results {
  const { query, inputs, limits, close } = open(prolog, text, options);
  try {
    prolog.once(GOAL, inputs, limits);
    return resultsOf(query) as Results;
  } finally {
    close();
  }
}

/** As `sparql`, while the event loop goes on. */
export async function sparqlAsync<Results extends SparqlResults = SparqlRow[]>(
  prolog: Prolog,
  text: string,
  options: SparqlOptions = {},
): Promise<Results> {
  const { query, inputs, limits, close } = open(prolog, text, options);
  try {
    await prolog.onceAsync(GOAL, inputs, limits);
    return resultsOf(query) as Results;
  } finally {
    close();
  }
}
