/** The store as it was at one moment, which is what a query, transaction or snapshot sees. */
import type { Term } from '../../../lib/foreign.ts';
import { BORN, DIED, WIDTH, type Table } from './table.ts';

/** The `BORN` of a row whose transaction was rolled back. */
export const NEVER = 0x7fffffff;

export class View {
  readonly table: Table;
  readonly generation: number;
  readonly transaction: Transaction | undefined;
  private readonly rowLimit: number;
  private readonly changes: number;

  constructor(table: Table, generation: number, transaction?: Transaction) {
    this.table = table;
    this.generation = generation;
    this.transaction = transaction;
    this.rowLimit = table.size;
    this.changes = transaction?.log.length ?? 0;
  }

  shows(row: number): boolean {
    const { cells } = this.table;
    const born = cells[row * WIDTH + BORN]!;
    const { transaction } = this;
    if (transaction === undefined) {
      const died = cells[row * WIDTH + DIED]!;
      return born > 0 && born <= this.generation && (died === 0 || died > this.generation);
    }
    const { removedAt } = transaction;
    if (removedAt.size > 0 && (removedAt.get(row) ?? Infinity) < this.changes) return false;
    return born === -transaction.number ? row < this.rowLimit : transaction.base.shows(row);
  }
}

/** The URL that a graph was loaded from, and when that had last changed. */
export interface Source {
  readonly url: string;
  readonly modified: number;
}

/** A graph was created, dropped or loaded, at a position in the log. */
export interface GraphChange {
  readonly position: number;
  readonly name: string;
  readonly exists: boolean;
  readonly source: Source | undefined;
}

/** Changes that only their maker sees. A nested transaction is a position in the same log. */
export class Transaction {
  readonly number: number;
  readonly base: View;
  /** A row that was added, or the negation of one that was removed. */
  readonly log: number[] = [];
  readonly removedAt = new Map<number, number>();
  readonly graphChanges: GraphChange[] = [];
  /** Events for monitors. Each is at a position in the log, and stands for `span` of its entries. */
  readonly notes: { position: number; event: Term; span: number }[] = [];
  /** The graphs that its rows are in. */
  readonly touchedGraphs = new Set<number>();

  constructor(number: number, base: View) {
    this.number = number;
    this.base = base;
  }

  mark(): Savepoint {
    return [this.log.length, this.graphChanges.length, this.notes.length];
  }

  rollBackTo([changes, graphChanges, notes]: Savepoint): void {
    while (this.log.length > changes) {
      const entry = this.log.pop()!;
      if (entry > 0) this.base.table.set(entry, BORN, NEVER);
      else this.removedAt.delete(-entry);
    }
    for (const { name } of this.graphChanges.splice(graphChanges))
      this.touchedGraphs.delete(this.base.table.nodes.findResource(name));
    this.notes.length = notes;
  }
}

export type Savepoint = readonly [changes: number, graphChanges: number, notes: number];
