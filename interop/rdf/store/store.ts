/** The triple store of one instance, and each machine's way into it. */
import {
  instanceState,
  machineState,
  notePersonal,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { ANY, collect, Cursor } from './cursor.ts';
import { Nodes } from './nodes.ts';
import { BORN, DIED, GRAPH, LINE, OBJECT, PREDICATE, SUBJECT, Table, TWIN } from './table.ts';
import { Transaction, View, type Source } from './view.ts';

export interface Graph {
  source?: Source | undefined;
  isModified: boolean;
}

export interface Journal {
  /** Stores a transaction, or a lone change outside one, before it takes effect. Throwing cancels it. */
  record(m: Machine, transaction: Transaction, isLone: boolean): void;
}

const SMALL_GRAPH = 16;

export class Store {
  table = new Table(new Nodes());
  generation = 1;
  /** The number of committed triples. */
  count = 0;
  readonly graphs = new Map<string, Graph>();
  readonly inverses = new Map<string, string>();
  readonly transitives = new Set<string>();
  readonly declaredPredicates = new Set<string>();
  journal: Journal | undefined = undefined;
  /** Told of each transaction once it has taken effect. */
  monitor: ((m: Machine, transaction: Transaction) => void) | undefined = undefined;
  /** The same, for those that may want to undo it. */
  readonly watchers: ((m: Machine, transaction: Transaction) => void)[] = [];
  /** The open transactions and snapshots, which need row numbers to stay as they are. */
  pins = 0;
  collections = 0;
  reclaimed = 0;
  collectionTime = 0;
  blankCount = 0;
  /** Open transactions up to this number have seen another one commit. */
  latestOverlapped = 0;
  private transactionCount = 0;
  private current: View | undefined = undefined;

  get view(): View {
    const { current, table, generation } = this;
    if (current?.generation === generation && current.table === table) return current;
    return (this.current = new View(table, generation));
  }

  fieldsForFork(): object {
    if (this.journal !== undefined)
      throw new Error('An instance cannot be forked while rdf_attach_db/2 holds a folder');
    return { pins: 0, watchers: [], current: undefined };
  }

  begin(base: View): Transaction {
    this.pins++;
    return new Transaction(++this.transactionCount, base);
  }

  /** Makes the changes visible, all in one generation. */
  apply({ log, graphChanges, touchedGraphs }: Transaction): void {
    const { table } = this;
    const generation = log.length > 0 ? ++this.generation : this.generation;
    if (log.length + graphChanges.length > 0) this.latestOverlapped = this.transactionCount;
    for (const entry of log) {
      if (entry > 0) table.set(entry, BORN, generation);
      else if (table.get(-entry, DIED) === 0) table.set(-entry, DIED, generation);
      else continue;
      this.count += entry > 0 ? 1 : -1;
    }
    for (const { name, exists } of graphChanges) {
      if (!exists) this.graphs.delete(name);
      else if (!this.graphs.has(name)) this.graphs.set(name, { isModified: false });
    }
    for (const node of touchedGraphs) {
      const graph = this.graphs.get(table.nodes.name(node));
      if (graph !== undefined) graph.isModified = true;
    }
    const loads = graphChanges.filter(({ source }) => source !== undefined);
    const lastChanges = new Map<number, number>();
    for (let i = loads[0]?.position ?? log.length; i < log.length; i++)
      lastChanges.set(table.get(Math.abs(log[i]!), GRAPH), i);
    for (const { name, source, position } of loads) {
      const isModified = (lastChanges.get(table.nodes.findResource(name)) ?? -1) >= position;
      if (this.graphs.has(name)) this.graphs.set(name, { source, isModified });
    }
  }

  /** Compacts if removed rows have come to cost more, in memory or time, than that would. */
  tidy(): void {
    const { size, waste } = this.table;
    if (size - this.count > this.count + 4096 || waste > 32 * size + 65_536) this.compact();
  }

  /** Moves to a table without removed rows. Running queries keep the old one. */
  compact(): void {
    const { table: old, view } = this;
    const garbage = old.size - 1 - this.count;
    if (this.pins > 0 || garbage === 0) return;
    const started = performance.now();
    const table = new Table(garbage > this.count / 2 ? new Nodes() : old.nodes);
    const renumbered = new Int32Array(table.nodes === old.nodes ? 0 : old.nodes.size);
    const moved = (row: number, place: number): number => {
      const node = old.get(row, place);
      if (table.nodes === old.nodes) return node;
      return (renumbered[node]! ||= table.nodes.adopt(old.nodes, node));
    };
    for (let row = 1; row < old.size; row++) {
      if (!view.shows(row)) continue;
      const [s, p, o] = [moved(row, SUBJECT), moved(row, PREDICATE), moved(row, OBJECT)];
      table.append(s, p, o, moved(row, GRAPH), old.get(row, LINE), 1);
    }
    this.table = table;
    this.collections++;
    this.collectionTime += (performance.now() - started) / 1000;
    this.reclaimed += garbage;
  }
}

export const storeOf = instanceState(() => new Store());

export class Session {
  readonly store: Store;
  transaction: Transaction | undefined = undefined;
  /** The identifiers of the open transactions, outermost first. */
  readonly identifiers: Term[] = [];
  private readonly m: Machine;

  constructor(m: Machine) {
    this.m = m;
    this.store = storeOf(m);
  }

  get view(): View {
    const { transaction, store } = this;
    if (transaction === undefined) return store.view;
    notePersonal(this.m);
    return new View(store.table, transaction.base.generation, transaction);
  }

  get nodes(): Nodes {
    return this.store.table.nodes;
  }

  /** Runs `update` in the open transaction, or else in one of its own. */
  change(update: () => void): void {
    if (this.transaction !== undefined) return update();
    const transaction = (this.transaction = this.store.begin(this.store.view));
    let isDone = false;
    try {
      update();
      isDone = true;
    } finally {
      this.transaction = undefined;
      this.finish(transaction, isDone, true);
    }
  }

  finish(transaction: Transaction, commits: boolean, isLone = false): void {
    const { store } = this;
    let isApplied = false;
    try {
      if (!commits) return;
      if (transaction.number <= store.latestOverlapped) this.reconcile(transaction);
      store.journal?.record(this.m, transaction, isLone);
      store.apply(transaction);
      isApplied = true;
      for (const watcher of store.watchers) watcher(this.m, transaction);
      store.monitor?.(this.m, transaction);
    } finally {
      if (!isApplied) transaction.rollBackTo([0, 0, 0]);
      store.pins--;
      store.tidy();
    }
  }

  /** Adds a triple to the open transaction, unless its graph has it from the same line or from none. */
  add(s: number, p: number, o: number, g: number, line: number): void {
    const transaction = this.transaction!;
    const { table } = this.store;
    const twin = table.find(s, p, o);
    if (twin !== 0 && holds(this.view, twin, g, line)) return;
    if (!transaction.touchedGraphs.has(g)) {
      transaction.touchedGraphs.add(g);
      this.setGraph(table.nodes.name(g), true);
    }
    transaction.log.push(table.append(s, p, o, g, line, -transaction.number));
  }

  remove(row: number): void {
    const { log, removedAt, touchedGraphs } = this.transaction!;
    if (removedAt.has(row)) return;
    touchedGraphs.add(this.store.table.get(row, GRAPH));
    removedAt.set(row, log.push(-row) - 1);
  }

  /** Whether a row is gone for everyone once the open transaction is committed. */
  isRemoved(row: number): boolean {
    return this.transaction!.removedAt.has(row) || this.store.view.hasLost(row);
  }

  clearGraph(name: string): void {
    const graph = this.nodes.findResource(name);
    if (graph === 0) return;
    for (const row of collect(new Cursor(this.view, ANY, ANY, ANY, graph, false))) this.remove(row);
  }

  setGraph(name: string, exists: boolean, source?: Source): void {
    const { log, graphChanges, touchedGraphs } = this.transaction!;
    if (!exists) touchedGraphs.delete(this.nodes.findResource(name));
    if (!exists || source || graphChanges.length > 0 || !this.store.graphs.has(name))
      graphChanges.push({ position: log.length, name, exists, source });
  }

  hasGraph(name: string): boolean {
    const change = this.transaction?.graphChanges.findLast((entry) => entry.name === name);
    return change?.exists ?? this.store.graphs.has(name);
  }

  sourceOf(name: string): Source | undefined {
    const change = this.transaction?.graphChanges.findLast(
      (entry) => entry.name === name && (!entry.exists || entry.source !== undefined),
    );
    return (change ?? this.store.graphs.get(name))?.source;
  }

  graphNames(): string[] {
    const names = new Set(this.store.graphs.keys());
    for (const { name, exists } of this.transaction?.graphChanges ?? []) {
      if (exists) names.add(name);
      else names.delete(name);
    }
    return [...names];
  }

  /** Fits a transaction to what others have committed since it began. */
  private reconcile(transaction: Transaction): void {
    const { log, removedAt } = transaction;
    const { table, view } = this.store;
    const added = log.filter((row) => row > 0 && !removedAt.has(row));
    const stays = (row: number): boolean => !removedAt.has(row);
    for (const row of added)
      if (
        holds(
          view,
          table.find(...tripleOf(table, row)),
          table.get(row, GRAPH),
          table.get(row, LINE),
          stays,
        )
      )
        removedAt.set(row, log.push(-row) - 1);
    // A graph that has triples exists, whoever has dropped it.
    const revived = new Set(added.map((row) => table.nodes.name(table.get(row, GRAPH))));
    for (const { name, exists } of transaction.graphChanges) {
      const graph = exists ? 0 : table.nodes.findResource(name);
      if (graph !== 0 && collect(new Cursor(view, ANY, ANY, ANY, graph, false)).some(stays))
        revived.add(name);
    }
    for (const name of revived)
      transaction.graphChanges.push({
        position: log.length,
        name,
        exists: true,
        source: undefined,
      });
  }
}

function tripleOf(table: Table, row: number): [s: number, p: number, o: number] {
  return [table.get(row, SUBJECT), table.get(row, PREDICATE), table.get(row, OBJECT)];
}

/** Whether a graph has the triple of the row `newest`, from that line or from none. */
function holds(
  view: View,
  newest: number,
  g: number,
  line: number,
  counts?: (row: number) => boolean,
): boolean {
  const { table } = view;
  const isSame = (row: number): boolean =>
    table.get(row, GRAPH) === g &&
    [0, line].includes(table.get(row, LINE)) &&
    counts?.(row) !== false;
  if (table.count(g, GRAPH) < SMALL_GRAPH)
    return collect(new Cursor(view, ...tripleOf(table, newest), g, false)).some(isSame);
  for (let row = newest; (row = view.twinFrom(row)) !== 0; row = table.get(row, TWIN))
    if (isSame(row)) return true;
  return false;
}

export const sessionOf = machineState((m) => new Session(m));
