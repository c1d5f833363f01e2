/** Runs SPARQL queries on a table of triples, through Oxigraph. */
import {
  codePointCount,
  compound,
  deref,
  mustBeText,
  Var,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { TermMapping } from '../rdfjs/nodes.ts';
import { RdfLiteral, RdfNode, type RdfTerm } from '../rdfjs/terms.ts';
import type { View } from '../store/view.ts';
import { faultAt } from '../turtle/tokens.ts';
import { markedType, MARK, withMarks } from './literals.ts';
import type { Query } from './query.ts';
import { Replica } from './replica.ts';
import {
  isWritable,
  readJsonResults,
  readTriples,
  spellTerm,
  valuesOf,
  type Results,
  type Solution,
} from './results.ts';
import { threadOf, type Thread } from './thread.ts';

/** A query cannot name a blank node, so rows that have one are put in this graph for its time. */
const BINDINGS = 'x-hornbeam:bindings';
/** What a reply takes as terms, for each of its characters. */
const BYTES_A_CHARACTER = 4;

export interface Inputs {
  /** The query is run for each of them, with those values for its variables. */
  readonly rows?: readonly Solution[];
  /** Quads that only this query sees. */
  readonly extra?: RdfTerm[][];
}

const named = (iri: string): RdfTerm => new RdfNode('NamedNode', iri);

function marked(term: RdfTerm): RdfTerm {
  if (term.termType !== 'Literal' || term.language !== '') return term;
  return new RdfLiteral(term.value, undefined, markedType(term.value, term.datatype.value));
}

/** The pattern that binds the variables, and the quads that it needs. */
function bindingsOf(query: Query, rows: readonly Solution[]): [string, RdfTerm[][]] {
  if (rows.every((row) => Object.values(row).every(isWritable)))
    return [valuesOf(rows, (term) => spellTerm(marked(term))), []];
  const names = Object.keys(rows[0]!);
  const open = query.tokens.find(({ text }, i) => {
    const next = query.tokens[i + 1];
    return (
      text === 'FROM' ||
      (text === 'GRAPH' && next?.kind === 'variable' && !names.includes(next.text.slice(1)))
    );
  });
  if (open !== undefined)
    throw query.faultAt(open, 'a query that is given a blank node may not choose its graphs');
  const property = (name: string): string => `${BINDINGS}:${encodeURIComponent(name)}`;
  const quads = rows.flatMap((row, i) =>
    names.map((name) => [
      named(`${BINDINGS}#${i}`),
      named(property(name)),
      row[name]!,
      named(BINDINGS),
    ]),
  );
  return [
    `GRAPH <${BINDINGS}> { [] ${names.map((name) => `<${property(name)}> ?${name}`).join(' ; ')} }`,
    quads,
  ];
}

/** Oxigraph's fault, at its place in the source. */
function faultOf(query: Query, pieces: string[], message: string): Error {
  const [, column, problem = message] = /^error at 1:(\d+): (.*)/s.exec(message) ?? [];
  if (column === undefined) return faultAt(query.source, 0, message);
  let passed = 0;
  const token =
    query.tokens[pieces.findIndex((piece) => (passed += codePointCount(piece)) > Number(column))];
  // Its parser lists what it expected, and among that why it gave up on a rule.
  const reason =
    /(?:^expected (?:one of )?|, )([A-Z][a-z]+ [^,"]{12,}|[A-Z]+ [a-z*][^,"]{12,})/.exec(
      problem,
    )?.[1];
  const found =
    token === undefined ? 'the query ends too soon' : `${token.text} is not expected here`;
  return faultAt(query.source, token?.start ?? query.source.length, reason ?? found);
}

const formatOf = ({ form }: Query): string => (form === 'SELECT' || form === 'ASK' ? 'json' : 'nt');

function post(thread: Thread, store: number, query: string, format: string): number {
  const id = thread.newNumber();
  thread.post({ store, action: 'query', id, query, format });
  return id;
}

/** Tries a query on an empty store. */
export function* faultIn(m: Machine, query: Query): Task<Error | undefined> {
  const pieces = query.spaced(query.tokens.map(({ text }) => text.replace(/[\n\r]/g, ' ')));
  for (let thread = threadOf(m); ; thread = threadOf(m)) {
    const reply = yield* thread.replyTo(m, post(thread, 0, pieces.join(''), formatOf(query)));
    if (reply?.outcome === 'fault') return faultOf(query, pieces, reply.text);
    if (reply !== undefined) return undefined;
  }
}

/** The text of a literal whose value is a term, as the writers have it. */
function textOfValue(m: Machine, value: Term): string {
  const [text, module] = [new Var(), m.runtime.module('$rdf_triples_out')];
  const literal = (content: Term): Term => compound('literal', compound('type', 't', content));
  m.once(compound('use_module', compound('library', 'semweb/support/triples_out')), module);
  m.once(compound('writable_object', 'turtle', literal(value), literal(text)), module);
  return mustBeText(deref(text));
}

/** The queries on one table, which share a copy of it. */
export class SparqlEngine {
  private replica: Replica | undefined;

  /** For the nodes of the table that the last query saw. */
  mappingFor(m: Machine, view: View): TermMapping {
    return this.replicaFor(m, view).mapping;
  }

  /** @throws RdfSyntaxError if the query has a fault. */
  *run(
    m: Machine,
    view: View,
    query: Query,
    { rows = [], extra = [] }: Inputs = {},
  ): Task<Results> {
    const [bindings, bound] = bindingsOf(query, rows);
    const temporary = [...bound, ...extra];
    for (;;) {
      const replica = this.replicaFor(m, view);
      replica.follow(view, query.predicates, query.hasWord('GRAPH', 'FROM'));
      replica.send('add', temporary);
      const texts = withMarks(query.tokens, replica.hasMarks || bindings.includes(MARK));
      const id = post(replica.thread, replica.store, query.write(texts, bindings), formatOf(query));
      replica.send('delete', temporary);
      const reply = yield* replica.thread.replyTo(m, id);
      if (reply === undefined) continue;
      if (reply.outcome === 'fault')
        throw (yield* faultIn(m, query)) ?? faultAt(query.source, 0, reply.text);
      m.reserve(reply.text.length * BYTES_A_CHARACTER);
      if (formatOf(query) === 'nt') return readTriples(reply.text);
      const results = readJsonResults(reply.text);
      const hasStar = query.tokens.some(
        ({ text, frame }) => text === '*' && frame.parent === undefined,
      );
      if (typeof results === 'boolean' || !hasStar) return results;
      return {
        ...results,
        variables: query.variables.filter((name) => results.variables.includes(name)),
      };
    }
  }

  /** Frees the copy. */
  close(): void {
    if (this.replica?.thread.isEnded === false) this.replica.drop();
    this.replica = undefined;
  }

  private replicaFor(m: Machine, view: View): Replica {
    const [thread, { runtime }] = [threadOf(m), m];
    if (this.replica?.canFollow(thread, view) === true) return this.replica;
    this.close();
    const mapping = new TermMapping(view.table.nodes, (value) =>
      textOfValue(runtime.running!, value),
    );
    return (this.replica = new Replica(thread, view, mapping));
  }
}
