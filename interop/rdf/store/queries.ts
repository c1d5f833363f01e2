/** rdf/3 and rdf/4. */
import {
  arg,
  Compound,
  deref,
  nondet,
  Var,
  type Builtin,
  type Machine,
  type Solutions,
  type Term,
} from '../../../lib/foreign.ts';
import type { Rows } from './cursor.ts';
import {
  graphTerm,
  matchingRows,
  objectPattern,
  resourcePattern,
  rowsInGraph,
  type LiteralPattern,
} from './patterns.ts';
import { sessionOf } from './store.ts';
import { GRAPH, LINE, OBJECT, PREDICATE, SUBJECT, type Table } from './table.ts';

interface Binder {
  bind(row: number): boolean;
}

/** It looks one row ahead, to end without a choice point. */
export function eachRow(rows: Rows, binder: Binder): Solutions | boolean {
  const row = rows.next();
  const ahead = row === 0 ? 0 : rows.next();
  return ahead === 0 ? row !== 0 && binder.bind(row) : new RowSolutions(rows, binder, row, ahead);
}

class RowSolutions {
  private readonly rows: Rows;
  private readonly binder: Binder;
  private row: number;
  private ahead: number;

  constructor(rows: Rows, binder: Binder, row: number, ahead: number) {
    this.rows = rows;
    this.binder = binder;
    this.row = row;
    this.ahead = ahead;
  }

  next(): IteratorResult<boolean, boolean> {
    const { row, ahead } = this;
    this.row = ahead;
    if (ahead !== 0) this.ahead = this.rows.next();
    return { value: this.binder.bind(row), done: ahead === 0 } as IteratorResult<boolean, boolean>;
  }
}

/** Binds the arguments of a query to a row. */
export class Answers {
  private readonly m: Machine;
  private readonly table: Table;
  private readonly subject: Term;
  private readonly predicate: Term;
  private readonly object: Term;
  private readonly pattern: number | LiteralPattern;
  graph: Term | undefined = undefined;

  constructor(
    m: Machine,
    table: Table,
    s: Term,
    p: Term,
    o: Term,
    pattern: number | LiteralPattern,
  ) {
    this.m = m;
    this.table = table;
    this.subject = s;
    this.predicate = p;
    this.object = o;
    this.pattern = pattern;
  }

  bind(row: number): boolean {
    const { m, table, subject, predicate, object, pattern, graph } = this;
    const { nodes } = table;
    if (subject instanceof Var && !m.unify(subject, nodes.name(table.get(row, SUBJECT))))
      return false;
    if (predicate instanceof Var && !m.unify(predicate, nodes.name(table.get(row, PREDICATE))))
      return false;
    if (typeof pattern !== 'number') {
      if (!pattern.unify(m, table.get(row, OBJECT))) return false;
    } else if (object instanceof Var && !m.unify(object, nodes.term(table.get(row, OBJECT))))
      return false;
    return graph === undefined || this.bindGraph(deref(graph), row);
  }

  private bindGraph(graph: Term, row: number): boolean {
    const { m, table } = this;
    if (graph instanceof Var || (graph instanceof Compound && table.get(row, LINE) !== 0))
      return m.unify(graph, graphTerm(table, row));
    const name = graph instanceof Compound ? arg(graph, 0) : graph;
    return m.unify(name, table.nodes.name(table.get(row, GRAPH)));
  }
}

/** A predicate on a subject and a property. Given both, it mostly has one solution, which needs no choice point. */
export function query(name: string, arity: number, run: Parameters<typeof nondet>[2]): Builtin {
  return nondet(name, arity, run, {
    shortcut: (m, s, p, o, last) =>
      typeof s === 'string' && typeof p === 'string' ? run(m, s, p, o, last) : undefined,
  });
}

const triples = query('rdf', 3, (m, subject, predicate, object) => {
  const { view } = sessionOf(m);
  const { nodes } = view.table;
  const s = resourcePattern(m, nodes, subject);
  const p = resourcePattern(m, nodes, predicate);
  const o = objectPattern(nodes, object);
  const rows = matchingRows(view, s, p, o, 0, true);
  return eachRow(rows, new Answers(m, view.table, subject, predicate, object, o));
});

const quads = query('rdf', 4, (m, subject, predicate, object, graph) => {
  const { view } = sessionOf(m);
  const o = objectPattern(view.table.nodes, object);
  const answers = new Answers(m, view.table, subject, predicate, object, o);
  answers.graph = graph;
  return eachRow(rowsInGraph(m, view, subject, predicate, o, graph), answers);
});

export const queryPredicates: Builtin[] = [triples, quads];
