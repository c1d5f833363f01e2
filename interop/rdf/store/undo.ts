/** Takes back what some queries have done to the store. */
import type { Machine, Term } from '../../../lib/foreign.ts';
import { ANY, collect, Cursor } from './cursor.ts';
import { graphTerm, objectNode } from './patterns.ts';
import { sessionOf, storeOf } from './store.ts';
import { GRAPH, OBJECT, PREDICATE, SUBJECT } from './table.ts';
import { addTriple } from './updates.ts';

interface Change {
  readonly wasAdded: boolean;
  readonly triple: [subject: Term, predicate: Term, object: Term];
  readonly graph: string;
  /** The graph with the line. */
  readonly source: Term;
}

/**
 * Notes each change that `isWatched` accepts, until the result is called to undo them. They are kept
 * as terms, since the store renumbers its rows when it compacts.
 */
export function watchChanges(
  owner: Pick<Machine, 'runtime'>,
  isWatched: (m: Machine, graph: string) => boolean,
): (m: Machine) => void {
  const store = storeOf(owner);
  const changes: Change[] = [];
  const existing = new Map(store.graphs);
  const named = new Set<string>();
  const watcher: (typeof store.watchers)[number] = (m, { base: { table }, log, graphChanges }) => {
    for (const { name } of graphChanges) if (isWatched(m, name)) named.add(name);
    for (const entry of log) {
      const row = Math.abs(entry);
      const graph = table.nodes.name(table.get(row, GRAPH));
      if (!isWatched(m, graph)) continue;
      const at = (place: number): Term => table.nodes.term(table.get(row, place));
      const triple: Change['triple'] = [at(SUBJECT), at(PREDICATE), at(OBJECT)];
      changes.push({ wasAdded: entry > 0, triple, graph, source: graphTerm(table, row) });
    }
  };
  store.watchers.push(watcher);
  return (m) => {
    store.watchers.splice(store.watchers.indexOf(watcher), 1);
    if (changes.length === 0 && named.size === 0) return;
    const session = sessionOf(m);
    const { nodes } = session;
    session.change(() => {
      for (const { wasAdded, triple, graph, source } of changes.reverse()) {
        if (!wasAdded) {
          addTriple(m, session, ...triple, source);
          continue;
        }
        const [s, p, g] = [triple[0], triple[1], graph].map((name) =>
          nodes.resource(name as string),
        );
        const o = objectNode(m, nodes, triple[2]);
        const [row] = collect(new Cursor(session.view, s!, p!, o, g!, false)).slice(-1);
        if (row !== undefined) session.remove(row);
      }
      for (const name of named) {
        const isEmpty = (): boolean =>
          new Cursor(session.view, ANY, ANY, ANY, nodes.resource(name), false).next() === 0;
        if (existing.has(name)) session.setGraph(name, true, existing.get(name)!.source);
        else if (isEmpty()) session.setGraph(name, false);
      }
    });
  };
}
