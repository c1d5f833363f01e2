/** Adding, removing and changing triples. */
import {
  arg,
  Compound,
  det,
  domainError,
  expected,
  permissionError,
  compound,
  Var,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { ANY, collect, Cursor } from './cursor.ts';
import { eventFor, note } from './monitors.ts';
import { graphAndLine, objectNode, objectPattern, resourceName, rowsInGraph } from './patterns.ts';
import { Answers } from './queries.ts';
import { sessionOf, type Session } from './store.ts';
import { GRAPH, LINE, OBJECT, PREDICATE, SUBJECT } from './table.ts';

export function addTriple(m: Machine, session: Session, s: Term, p: Term, o: Term, g: Term): void {
  const { nodes } = session;
  const [graph, line] = graphAndLine(g);
  session.add(
    nodes.resource(resourceName(m, s)),
    nodes.resource(resourceName(m, p)),
    objectNode(m, nodes, o),
    nodes.resource(graph),
    line,
  );
}

function assertTriple(m: Machine, s: Term, p: Term, o: Term, g: Term = 'user'): boolean {
  const session = sessionOf(m);
  session.change(() => addTriple(m, session, s, p, o, g));
  return true;
}

/** The rows on which rdf/4 would succeed. */
function solutionRows(m: Machine, s: Term, p: Term, o: Term, g: Term): number[] {
  const { view } = sessionOf(m);
  const pattern = objectPattern(view.table.nodes, o);
  const rows = collect(rowsInGraph(m, view, s, p, pattern, g));
  const sharesVariable = s instanceof Var ? s === p || s === o : p instanceof Var && p === o;
  if (!sharesVariable && typeof pattern === 'number') return rows;
  const answers = new Answers(m, view.table, s, p, o, pattern);
  return rows.filter((row) => m.probe(() => answers.bind(row)));
}

function retractAll(m: Machine, s: Term, p: Term, o: Term, g: Term = new Var()): boolean {
  const session = sessionOf(m);
  session.change(() => {
    for (const row of solutionRows(m, s, p, o, g)) session.remove(row);
  });
  return true;
}

const PLACES = ['subject', 'predicate', 'object', 'graph'];

function update(m: Machine, s: Term, p: Term, o: Term, g: Term, action: Term): boolean {
  if (!(action instanceof Compound) || action.arity !== 1) throw expected('rdf_action', action);
  const place = PLACES.indexOf(action.functor.name);
  if (place < 0) throw domainError('rdf_action', action);
  const session = sessionOf(m);
  session.change(() => {
    const { table } = session.store;
    const { nodes } = table;
    const value = arg(action, 0);
    const [graph, line] = place === GRAPH ? graphAndLine(value) : [];
    const node =
      place === OBJECT
        ? objectNode(m, nodes, value)
        : nodes.resource(graph ?? resourceName(m, value));
    const rows = solutionRows(m, s, p, o, g).filter(
      (row) =>
        table.get(row, place) !== node || (line ?? table.get(row, LINE)) !== table.get(row, LINE),
    );
    for (const row of rows) {
      const at = (column: number): number => (column === place ? node : table.get(row, column));
      const position = session.transaction!.log.length;
      session.remove(row);
      session.add(at(SUBJECT), at(PREDICATE), at(OBJECT), at(GRAPH), line ?? at(LINE));
      note(session, () => eventFor('update', table, row, action), position);
    }
  });
  return true;
}

const resetDatabase = det('rdf_reset_db', 0, (m) => {
  const session = sessionOf(m);
  const { store } = session;
  if (session.transaction !== undefined)
    throw permissionError('reset', 'rdf_db', 'default', 'a transaction is open');
  session.change(() => {
    note(session, () => compound('transaction', compound('begin', 0), 'reset'));
    const rows = new Cursor(session.view, ANY, ANY, ANY, ANY, false);
    for (let row = rows.next(); row !== 0; row = rows.next()) session.remove(row);
    for (const name of session.graphNames()) session.setGraph(name, false);
    note(session, () => compound('transaction', compound('end', 0), 'reset'));
  });
  store.compact();
  store.inverses.clear();
  store.transitives.clear();
  store.declaredPredicates.clear();
  return true;
});

export const updatePredicates: Builtin[] = [
  det('rdf_assert', 3, assertTriple),
  det('rdf_assert', 4, assertTriple),
  det('rdf_retractall', 3, retractAll),
  det('rdf_retractall', 4, retractAll),
  det('rdf_update', 4, (m, s, p, o, action) => update(m, s, p, o, new Var(), action)),
  det('rdf_update', 5, update),
  resetDatabase,
];
