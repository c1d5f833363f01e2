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
import type { RdfTerm } from '../rdfjs/terms.ts';
import { objectNode } from '../store/patterns.ts';
import { sessionOf } from '../store/store.ts';
import { engineOf, hostQueries, queryStore } from './host.ts';
import type { Solution } from './results.ts';

/** A term that the store does not hold, in the form of rdf_db. */
function newTerm(term: RdfTerm): Term {
  const { termType, value } = term;
  if (termType !== 'Literal') return termType === 'BlankNode' ? `_:${value}` : value;
  const { language, datatype } = term;
  if (language !== '') return compound('literal', compound('lang', language, value));
  const isPlain = datatype.value === XSD_STRING;
  return compound('literal', isPlain ? value : compound('type', datatype.value, value));
}

/** sparql_results(+Query, +Module, +Bindings, -Form, -Results), where Form is select(Names), ask or graph. */
const sparqlResults = coroutine(
  'sparql_results',
  5,
  function* (m, query, module, pairs, form, found) {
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
    const answer = (kind: Term, answers: Term[]): boolean =>
      m.unify(form, kind) && m.unify(found, list(answers));
    if (typeof results === 'boolean') return answer('ask', [String(results)]);
    if (Array.isArray(results))
      return answer(
        'graph',
        results.map((each) =>
          compound('rdf', ...[each.subject, each.predicate, each.object].map(termOf)),
        ),
      );
    const { variables, rows } = results;
    const rowOf = (row: Solution): Term =>
      variables.length === 0
        ? 'row'
        : compound(
            'row',
            ...variables.map((name) => termOf(Object.hasOwn(row, name) ? row[name] : undefined)),
          );
    return answer(compound('select', list(variables)), rows.map(rowOf));
  },
);

/** host_query(+Number) */
const hostQuery = coroutine('host_query', 1, function* (m, number) {
  const query = hostQueries(m).open.get(mustBeSmallInteger(number));
  if (query === undefined) return false;
  query.results = yield* queryStore(m, query.text, m.runtime.user, query.bindings);
  return true;
});

export const predicates: Builtin[] = [sparqlResults, hostQuery];
