/** Graphs and their properties. */
import {
  compound,
  det,
  eachOf,
  Float,
  mustBeAtom,
  mustBeSmallInteger,
  mustBeText,
  nondet,
  Var,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { ANY, collect, countRows, Cursor, NO_ROWS, type Rows } from './cursor.ts';
import { note } from './monitors.ts';
import { sessionOf, storeOf } from './store.ts';
import { GRAPH, LINE, OBJECT, PREDICATE, SUBJECT } from './table.ts';
import { encodeValue } from './values.ts';
import type { View } from './view.ts';

export function graphRows(view: View, name: string): Rows {
  const graph = view.table.nodes.findResource(name);
  return graph === 0 ? NO_ROWS : new Cursor(view, ANY, ANY, ANY, graph, false);
}

function md5(bytes: Uint8Array): Uint8Array {
  return packages.legacyHashes().md5(bytes);
}

function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** The sum of the digests of the triples, so that their order does not matter. */
function graphHash(view: View, name: string): string {
  const { table } = view;
  const sum = new Uint8Array(16);
  const encoder = new TextEncoder();
  for (const row of collect(graphRows(view, name))) {
    const triple = [SUBJECT, PREDICATE, OBJECT].map((place) =>
      encodeValue(table.nodes.term(table.get(row, place))),
    );
    const digest = md5(encoder.encode(JSON.stringify([triple, table.get(row, LINE)])));
    for (let i = 0; i < sum.length; i++) sum[i]! += digest[i]!;
  }
  return hex(sum);
}

const currentGraph = nondet('rdf_graph', 1, (m, graph) => {
  const session = sessionOf(m);
  if (!(graph instanceof Var)) return session.hasGraph(mustBeAtom(graph));
  return eachOf(session.graphNames(), (name) => m.unify(graph, name));
});

const unloadGraph = det('rdf_unload_graph', 1, (m, graph) => {
  const [session, name] = [sessionOf(m), mustBeAtom(graph)];
  const boundary = (edge: string) => (): Term =>
    compound('transaction', compound(edge, session.identifiers.length), compound('unload', name));
  if (!session.hasGraph(name)) return true;
  session.change(() => {
    note(session, boundary('begin'));
    session.clearGraph(name);
    session.setGraph(name, false);
    note(session, boundary('end'));
  });
  return true;
});

/** rdf_set_graph_source(+Graph, +URL, +Modified) marks a graph as freshly loaded. */
const setSource = det('rdf_set_graph_source', 3, (m, name, url, modified) => {
  const session = sessionOf(m);
  const source = { url: mustBeAtom(url), modified: (modified as Float).value };
  session.change(() => session.setGraph(mustBeAtom(name), true, source));
  return true;
});

export const graphPredicates: Builtin[] = [
  currentGraph,
  unloadGraph,
  setSource,
  det('rdf_create_graph', 1, (m, name) => {
    sessionOf(m).change(() => sessionOf(m).setGraph(mustBeAtom(name), true));
    return true;
  }),
  det('graph_source', 3, (m, name, url, modified) => {
    const source = sessionOf(m).sourceOf(mustBeAtom(name));
    return !!source && m.unify(url, source.url) && m.unify(modified, new Float(source.modified));
  }),
  det('graph_modified', 2, (m, name, result) =>
    m.unify(result, String(storeOf(m).graphs.get(mustBeAtom(name))?.isModified ?? true)),
  ),
  det('clear_graph_modified', 1, (m, name) => {
    const graph = storeOf(m).graphs.get(mustBeAtom(name));
    if (graph !== undefined) graph.isModified = false;
    return true;
  }),
  det('graph_size', 2, (m, name, size) => {
    const { view, store } = sessionOf(m);
    const { table } = view;
    const graph = table.nodes.findResource(mustBeAtom(name));
    const isExact = view.transaction === undefined && table.size - 1 === store.count;
    return m.unify(
      size,
      isExact ? table.count(graph, GRAPH) : countRows(graphRows(view, mustBeAtom(name))),
    );
  }),
  det('rdf_md5', 2, (m, name, hash) =>
    m.unify(hash, graphHash(sessionOf(m).view, mustBeAtom(name))),
  ),
  det('rdf_atom_md5', 3, (m, text, times, hash) => {
    let bytes = md5(new TextEncoder().encode(mustBeText(text)));
    for (let round = mustBeSmallInteger(times); round > 1; round--) bytes = md5(bytes);
    return m.unify(hash, hex(bytes));
  }),
];
