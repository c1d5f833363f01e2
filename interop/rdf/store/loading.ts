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
  mustBeSmallInteger,
  mustBeText,
  Options,
  type Builtin,
  type Compound,
  type Term,
} from '../../../lib/foreign.ts';
import { readJsonLdStream } from '../jsonld/stream.ts';
import { rdfFamilyOf } from '../turtle/recognition.ts';
import { answerOptions, Reading, type Builder } from '../turtle/reading.ts';
import { languageQualifier, PLAIN } from './nodes.ts';
import { prefetcherOf, replay, type Job } from './prefetch.ts';
import { sessionOf, type Session } from './store.ts';
import { GRAPH, OBJECT, SUBJECT } from './table.ts';
import { addTriple } from './updates.ts';

/** Names blank nodes after their labels, but never as another document's that has the same base. */
function freshBlanks(session: Session, prefix: string): (label: string | number) => number {
  const { table } = session.store;
  const { nodes } = table;
  const known = new Map<string | number, number>();
  // Rows that others have yet to commit count too, as does a name that has no row so far.
  const isFree = (node: number): boolean => {
    const rows = [SUBJECT, OBJECT, GRAPH].flatMap((place) => table.rowsWith(node, place));
    return rows.length > 0 && rows.every((row) => session.isRemoved(row));
  };
  return (label) => {
    let node = known.get(label);
    for (let attempt = 1; node === undefined; attempt++) {
      const name =
        attempt === 1 ? prefix + label : `${prefix}${label}_${++session.store.blankCount}`;
      const { size } = nodes;
      const candidate = nodes.resource(name);
      if (candidate >= size || isFree(candidate)) known.set(label, (node = candidate));
    }
    return node;
  };
}

function storeBuilder(session: Session, options: Options): Builder<number> {
  const { nodes } = session;
  const defaultGraph = nodes.resource(options.atom('graph')!);
  const prefix = options.atom('anon_prefix');
  return {
    iri: (text) => nodes.resource(text),
    blank:
      prefix === undefined
        ? freshBlanks(session, `_:${options.text('base_uri')}`)
        : (label) => nodes.resource(prefix + label),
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

function jobFor(path: string, syntax: Term, options: Options): Job {
  const format = (options.atom('format') ?? 'auto') as Job['format'];
  return { path, syntax: mustBeAtom(syntax), format, base: options.text('base_uri')! };
}

/** load_triples(+Syntax, +Stream, +Options) */
const loadTriples = coroutine('load_triples', 3, function* (m, syntax, stream, given) {
  const [input, options] = [mustBeInput(m, stream), new Options(given)];
  const builder = storeBuilder(sessionOf(m), options);
  const reading = new Reading(m, input, mustBeAtom(syntax), options, builder);
  const parsed = prefetcherOf(m).take(jobFor(input.fileName ?? '', syntax, options));
  if (parsed === undefined) return yield* reading.run();
  replay(m, parsed, builder);
  return answerOptions(m, options, parsed, 0);
});

/** load_json_ld(+Stream, +Options) */
const loadJsonLd = coroutine('load_json_ld', 2, (m, stream, given) => {
  const options = new Options(given);
  return readJsonLdStream(m, mustBeInput(m, stream), options, storeBuilder(sessionOf(m), options));
});

/** shown_format(+Start, -Format) */
const shownFormat = det('shown_format', 2, (m, start, format) => {
  const family = rdfFamilyOf(mustBeText(start));
  return family !== undefined && m.unify(format, family);
});

/** prefetch(+Jobs, +Threads), where a job is job(Path, Syntax, Options). */
const prefetch = det('prefetch', 2, (m, terms, threads) => {
  const jobs = (mustBeList(terms) as Compound[]).map((job) =>
    jobFor(mustBeAtom(arg(job, 0)), arg(job, 1), new Options(arg(job, 2))),
  );
  prefetcherOf(m).plan(jobs, mustBeSmallInteger(threads));
  return true;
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

export const loadingPredicates: Builtin[] = [
  loadTriples,
  loadJsonLd,
  shownFormat,
  prefetch,
  assertTriples,
];
