/** Finding the rows that match a pattern of nodes. */
import { gapAt, type Path } from './gaps.ts';
import { GRAPH, NEXT, OBJECT, PREDICATE, SUBJECT, TWIN, WIDTH } from './table.ts';
import type { View } from './view.ts';

export const ANY = 0;
/** A chain longer than this is worth an index by predicate. */
const LONG_CHAIN = 48;

export interface Rows {
  /** 0 after the last. */
  next(): number;
}

export const NO_ROWS: Rows = { next: () => 0 };

export function rowsOf(list: readonly number[]): Rows {
  let index = 0;
  return { next: () => list[index++] ?? 0 };
}

export function collect(rows: Rows): number[] {
  const list: number[] = [];
  for (let row = rows.next(); row !== 0; row = rows.next()) list.push(row);
  return list;
}

export function countRows(rows: Rows): number {
  let count = 0;
  while (rows.next() !== 0) count++;
  return count;
}

export function filterRows(rows: Rows, accepts: (row: number) => boolean): Rows {
  return {
    next() {
      let row = rows.next();
      while (row !== 0 && !accepts(row)) row = rows.next();
      return row;
    },
  };
}

/** The rows for each item in turn. */
export function joinRows<Item>(items: readonly Item[], rowsFor: (item: Item) => Rows): Rows {
  if (items.length === 1) return rowsFor(items[0]!);
  let index = 0;
  let rows = NO_ROWS;
  return {
    next() {
      for (;;) {
        const row = rows.next();
        if (row !== 0 || index === items.length) return row;
        rows = rowsFor(items[index++]!);
      }
    },
  };
}

/** How a cursor moves, if not along the chain of a place: the other kinds of `Path`, with `TWIN`. */
const EVERY_ROW = 4;
const SUBJECT_GROUP = 5;
const OBJECT_GROUP = 6;

/** Visits matching rows in the order in which they were added. */
export class Cursor implements Rows, Path {
  kind = EVERY_ROW;
  private readonly view: View;
  private readonly s: number;
  private readonly p: number;
  private readonly o: number;
  private readonly g: number;
  private readonly isDistinct: boolean;
  private list: readonly number[] | undefined = undefined;
  /** The row, or the index in `list`, to visit next. */
  private position = 1;
  private remaining: number;

  /** `isDistinct` gives a triple once, however many graphs hold it. */
  constructor(view: View, s: number, p: number, o: number, g: number, isDistinct: boolean) {
    this.view = view;
    this.s = s;
    this.p = p;
    this.o = o;
    this.g = g;
    this.isDistinct = isDistinct;
    const { table } = view;
    this.remaining = table.size - 1;
    if (s !== ANY) this.consider(s, SUBJECT);
    if (o !== ANY) this.consider(o, OBJECT);
    if (p !== ANY) this.consider(p, PREDICATE);
    if (g !== ANY) this.consider(g, GRAPH);
    if (this.remaining <= LONG_CHAIN || p === ANY) return;
    if (s !== ANY && o !== ANY) this.follow(TWIN, view.twins(table.find(s, p, o)));
    else if (s !== ANY) this.follow(SUBJECT_GROUP, table.groupsOf(s, SUBJECT).get(p));
    else if (o !== ANY) this.follow(OBJECT_GROUP, table.groupsOf(o, OBJECT).get(p));
  }

  /** No fewer than the rows to come. */
  get estimate(): number {
    return this.remaining;
  }

  next(): number {
    const { view, s, p, o, g } = this;
    const { cells } = view.table;
    while (this.remaining > 0) {
      this.remaining--;
      const { position } = this;
      const row = this.rowAt(position);
      const at = row * WIDTH;
      this.position = this.after(position);
      if (p !== ANY && cells[at + PREDICATE] !== p) continue;
      if (s !== ANY && cells[at + SUBJECT] !== s) continue;
      if (o !== ANY && cells[at + OBJECT] !== o) continue;
      if (g !== ANY && cells[at + GRAPH] !== g) continue;
      if (!view.shows(row)) this.passGap(position);
      else if (!this.isDistinct || cells[at + TWIN] === 0 || !this.repeats(row)) return row;
    }
    return 0;
  }

  rowAt(position: number): number {
    return this.list === undefined ? position : this.list[position]!;
  }

  after(position: number): number {
    return this.kind <= GRAPH ? this.view.table.get(position, NEXT + this.kind) : position + 1;
  }

  private passGap(start: number): void {
    const gap = this.kind === TWIN ? undefined : gapAt(this.view, this, start, this.remaining + 1);
    if (gap === undefined) return;
    this.position = this.after(gap.last);
    this.remaining -= gap.length - 1;
  }

  private repeats(row: number): boolean {
    return this.view.twinFrom(this.view.table.get(row, TWIN)) !== 0;
  }

  private consider(node: number, place: number): void {
    const { table } = this.view;
    const count = table.count(node, place);
    if (count >= this.remaining) return;
    this.remaining = count;
    this.kind = place;
    this.position = table.get(table.lastRow(node, place), NEXT + place);
  }

  private follow(kind: number, list: readonly number[] = []): void {
    if (list.length >= this.remaining) return;
    this.kind = kind;
    this.list = list;
    this.position = 0;
    this.remaining = list.length;
  }
}
