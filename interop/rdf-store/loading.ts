/** Parsing straight into the store, inside a transaction that rdf_load/2 has opened. */
import {
  arg,
  coroutine,
  det,
  expected,
  hasFunctor,
  mustBeAtom,
  mustBeInput,
  mustBeList,
  Options,
  type Builtin,
} from '../../lib/foreign.ts';
import { Reading, type Builder } from '../turtle/reading.ts';
import { languageQualifier, PLAIN } from './nodes.ts';
import { sessionOf, type Session } from './store.ts';
import { addTriple } from './updates.ts';

export function storeBuilder(session: Session, options: Options): Builder<number> {
  const { nodes } = session;
  const defaultGraph = nodes.resource(options.atom('graph')!);
  const prefix = options.atom('anon_prefix')!;
  return {
    iri: (text) => nodes.resource(text),
    blank: (label) => nodes.resource(prefix + label),
    literal: (text, language, datatype) =>
      nodes.literal(
        text,
        language === undefined ? (datatype ?? PLAIN) : languageQualifier(nodes.resource(language)),
      ),
    triple(subject, predicate, object, graph, line) {
      session.add(subject, predicate, object, graph ?? defaultGraph, line);
    },
  };
}

/** load_triples(+Syntax, +Stream, +Options) */
const loadTriples = coroutine('load_triples', 3, (m, syntax, stream, given) => {
  const options = new Options(given);
  const builder = storeBuilder(sessionOf(m), options);
  return new Reading(m, mustBeInput(m, stream), mustBeAtom(syntax), options, builder).run();
});

/** assert_triples(+Triples, +Graph) */
const assertTriples = det('assert_triples', 2, (m, triples, graph) => {
  const session = sessionOf(m);
  for (const triple of mustBeList(triples)) {
    if (!hasFunctor(triple, 'rdf', 3)) throw expected('rdf_triple', triple);
    addTriple(m, session, arg(triple, 0), arg(triple, 1), arg(triple, 2), graph);
  }
  return true;
});

export const loadingPredicates: Builtin[] = [loadTriples, assertTriples];
