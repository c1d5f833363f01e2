/** Queries on an instance's own store, for Prolog and for the host. */
import {
  compound,
  errorIn,
  transientState,
  existenceError,
  Var,
  type Machine,
  type Module,
  type Task,
} from '../../../lib/foreign.ts';
import { namespaceOf } from '../prefixes/table.ts';
import { sessionOf } from '../store/store.ts';
import { RdfSyntaxError } from '../turtle/tokens.ts';
import { SparqlEngine } from './engine.ts';
import { Query } from './query.ts';
import type { Results, Solution } from './results.ts';

export const engineOf = transientState(() => new SparqlEngine());

/** The query need not declare the prefixes that `module` knows. */
export function* queryStore(
  m: Machine,
  text: string,
  module: Module,
  given: Solution,
): Task<Results> {
  try {
    const query = new Query(text, (alias) => namespaceOf(m, module, alias));
    const unused = Object.keys(given).find((name) => !query.variables.includes(name));
    if (unused !== undefined) throw existenceError('sparql_variable', unused);
    return yield* engineOf(m).run(m, sessionOf(m).view, query, { rows: [given] });
  } catch (error) {
    if (!(error instanceof RdfSyntaxError)) throw error;
    const { problem, line, column } = error;
    const message = `SPARQL, line ${line}, column ${column + 1}: ${problem}`;
    throw errorIn(compound('syntax_error', message), new Var());
  }
}

/** A query of the host's, which goes through Prolog for the sake of its limits. */
export interface HostQuery {
  readonly text: string;
  readonly bindings: Solution;
  results?: Results;
}

export const hostQueries = transientState(() => ({ count: 0, open: new Map<number, HostQuery>() }));
