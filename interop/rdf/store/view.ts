/** The store as it was at one moment, which is what a query, transaction or snapshot sees. */
import type { Term } from '../../../lib/foreign.ts';
import { gapAt, type Gap } from './gaps.ts';
import { BORN, DIED, TWIN, WIDTH, type Table } from './table.ts';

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

  /** Whether no later view of the same transaction, or of none, will show the row either. */
  hasLost(row: number): boolean {
    const { table, transaction } = this;
    const born = table.get(row, BORN);
    if (transaction !== undefined)
      return (born !== -transaction.number || row < this.rowLimit) && !this.shows(row);
    const died = table.get(row, DIED);
    return born === NEVER || (died !== 0 && died <= this.generation);
  }

  get gaps(): Map<number, Gap> {
    return (this.transaction ?? this.table).gaps;
  }

  /** Orders the views that share their gaps. */
  get moment(): number {
    return this.transaction === undefined ? this.generation : this.changes;
  }

  /** The first row that it shows of `row` and the earlier ones with the same triple, or 0. */
  twinFrom(row: number): number {
    const { table } = this;
    while (row !== 0 && !this.shows(row)) {
      const twins = { kind: TWIN, rowAt: Number, after: (at: number) => table.get(at, TWIN) };
      row = table.get(gapAt(this, twins, row, Infinity)?.last ?? row, TWIN);
    }
    return row;
  }

  /** The rows that it shows of the same triple as `newest`, oldest first. */
  twins(newest: number): number[] {
    const found: number[] = [];
    for (let row = newest; (row = this.twinFrom(row)) !== 0; row = this.table.get(row, TWIN))
      found.push(row);
    return found.reverse();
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
  readonly gaps = new Map<number, Gap>();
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
      else if (this.removedAt.delete(-entry)) this.gaps.clear();
    }
    for (const { name } of this.graphChanges.splice(graphChanges))
      this.touchedGraphs.delete(this.base.table.nodes.findResource(name));
    this.notes.length = notes;
  }
}

export type Savepoint = readonly [changes: number, graphChanges: number, notes: number];
