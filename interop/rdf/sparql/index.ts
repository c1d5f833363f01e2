/** The foreign part of library(semweb/rdf_sparql). */
import {
  arg,
  compound,
  coroutine,
  hasFunctor,
  list,
  mustBeAtom,
  mustBeList,
  mustBeSmallInteger,
  mustBeText,
  typeError,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import { XSD_STRING } from '../graph/triples.ts';
import { visiblePrefixes } from '../prefixes/table.ts';
import type { RdfTerm } from '../rdfjs/terms.ts';
import { objectNode } from '../store/patterns.ts';
import { sessionOf } from '../store/store.ts';
import { engineOf, hostQueries, queryStore } from './host.ts';
import { resultsText } from './printing.ts';
import { valueIn, type Solution } from './results.ts';

/** A term that the store does not hold, in the form of rdf_db. */
function newTerm(term: RdfTerm): Term {
  const { termType, value } = term;
  if (termType !== 'Literal') return termType === 'BlankNode' ? `_:${value}` : value;
  const { language, datatype } = term;
  if (language !== '') return compound('literal', compound('lang', language, value));
  const isPlain = datatype.value === XSD_STRING;
  return compound('literal', isPlain ? value : compound('type', datatype.value, value));
}

/** sparql_results(+Query, +Module, +Bindings, -Names, -Results) */
const sparqlResults = coroutine(
  'sparql_results',
  5,
  function* (m, query, module, pairs, names, found) {
    const { view } = sessionOf(m);
    const { nodes } = view.table;
    const mapping = engineOf(m).mappingFor(m, view);
    const given: Solution = {};
    for (const pair of mustBeList(pairs)) {
      if (!hasFunctor(pair, '=', 2)) throw typeError('binding', pair);
      given[mustBeAtom(arg(pair, 0))] = mapping.term(objectNode(m, nodes, arg(pair, 1)));
    }
    const results = yield* queryStore(
      m,
      mustBeText(query),
      m.runtime.module(mustBeAtom(module)),
      given,
    );
    const termOf = (term: RdfTerm | undefined): Term => {
      if (term === undefined) return '$null$';
      const node = mapping.nodesFor(term).at(-1);
      return node === undefined ? newTerm(term) : nodes.term(node);
    };
    const answer = (variables: string[], answers: Term[]): boolean =>
      m.unify(names, list(variables)) && m.unify(found, list(answers));
    if (typeof results === 'boolean') return answer([], [String(results)]);
    if (Array.isArray(results))
      return answer(
        [],
        results.map((each) =>
          compound('rdf', ...[each.subject, each.predicate, each.object].map(termOf)),
        ),
      );
    const { variables, rows } = results;
    const rowOf = (row: Solution): Term =>
      variables.length === 0
        ? 'row'
        : compound('row', ...variables.map((name) => termOf(valueIn(row, name))));
    return answer(variables, rows.map(rowOf));
  },
);

/** print_results(+Query, +Format) */
const printResults = coroutine('print_results', 2, function* (m, query, format) {
  const { user } = m.runtime;
  const results = yield* queryStore(m, mustBeText(query), user, {});
  const chosen = format === 'default' ? undefined : mustBeAtom(format);
  m.output.write(resultsText(results, chosen, visiblePrefixes(m, user)));
  return true;
});

/** host_query(+Number) */
const hostQuery = coroutine('host_query', 1, function* (m, number) {
  const query = hostQueries(m).open.get(mustBeSmallInteger(number));
  if (query === undefined) return false;
  query.results = yield* queryStore(m, query.text, m.runtime.user, query.bindings);
  return true;
});

export const predicates: Builtin[] = [sparqlResults, printResults, hostQuery];
