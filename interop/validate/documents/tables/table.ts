/** A table as a dict a row. Rows are read as they are asked for, and kept only if all are asked for at once. */
import {
  atomicText,
  checkLimits,
  compareTerms,
  Compound,
  dict,
  dictEntries,
  isDict,
  list,
  remembered,
  type Functor,
  type Term,
} from '../../../../lib/foreign.ts';
import type { Locator, Place } from '../content.ts';
import { fingerprint, groupBy } from '../spots.ts';
import { cellPosition, type CsvOptions, type Grid, type GridRecord } from './grid.ts';
import { Layout } from './layout.ts';
import { cellsIn, type Written } from './records.ts';

const ROWS_PER_CHECK = 1 << 12;

/** To Prolog, a dict like any other. A copy of it is an ordinary one. */
export class Row extends Compound implements Written {
  readonly table: Table;
  readonly text: string;
  readonly line: number;
  /** From 1, for the first below the header. */
  readonly number: number;

  constructor(table: Table, principal: Functor, args: Term[], record: Written, number: number) {
    const isWide = args.length > 3;
    super(
      principal,
      isWide ? (args as unknown as Term) : args[0]!,
      isWide ? undefined : args[1],
      isWide ? undefined : args[2],
    );
    this.table = table;
    this.text = record.text;
    this.line = record.line;
    this.number = number;
  }
}

interface Cell {
  readonly row: Row;
  readonly name: string;
  readonly value: Term;
}

export class Table implements Locator {
  readonly grid: Grid;
  readonly layout: Layout;
  /** The index of each column, by its key, in the order of the file. */
  readonly columns = new Map<string, number>();
  private kept: Row[] | undefined;
  private keptList: Term | undefined;
  private latest: Row | undefined;
  private byFingerprint: Map<string, Row[]> | undefined;
  private byValue: Map<string | undefined, Cell[]> | undefined;

  constructor(grid: Grid, options: CsvOptions) {
    this.grid = grid;
    this.layout = new Layout(grid, options);
    for (const [index, { key }] of this.layout.columns.entries())
      if (this.layout.isShown(index)) this.columns.set(key, index);
  }

  /** Given `keys`, a row may lack the other columns. */
  rows(keys?: ReadonlySet<Term>): Iterator<Row, void> & Iterable<Row> {
    const columns = [...this.columns].filter(([key]) => keys?.has(key) ?? true);
    return this.kept?.values() ?? this.read(dict('row', columns));
  }

  /** All the rows, which are then kept. */
  keep(): Row[] {
    const rows: Row[] = [];
    for (const row of this.rows()) if (rows.push(row) % ROWS_PER_CHECK === 0) checkLimits(0);
    return (this.kept = rows);
  }

  get list(): Term {
    return (this.keptList ??= remembered(list(this.keep())));
  }

  /** A cell as it is written, without its quotes. */
  textOf(row: Row, key: string): string {
    return cellsIn(row, this.grid.delimiter)[this.columns.get(key)!]?.text ?? '';
  }

  /** The rows that a dict is a copy of. While rows pass one by one, only the latest is looked at. */
  rowsEqualTo(where: Term): Row[] {
    if (!isDict(where)) return [];
    const { kept, latest } = this;
    const alike =
      kept === undefined
        ? [latest ?? []].flat()
        : (this.byFingerprint ??= groupBy(kept, fingerprint)).get(fingerprint(where));
    return alike?.filter((row) => compareTerms(row, where) === 0) ?? [];
  }

  exact(where: Term, key?: Term): Place | undefined {
    if (where instanceof Row) return where.table === this ? this.placeOf(where, key) : undefined;
    if (where !== this.keptList) return undefined;
    return { path: '', ...cellPosition(this.grid, this.layout.header) };
  }

  equal(where: Term, key?: Term): Place[] {
    const text = atomicText(where);
    if (text === undefined) return this.rowsEqualTo(where).map((row) => this.placeOf(row, key));
    const cellsOf = (row: Row): Cell[] =>
      (dictEntries(row) as [string, Term][])
        .sort(([a], [b]) => this.columns.get(a)! - this.columns.get(b)!)
        .map(([name, value]) => ({ row, name, value }));
    const { kept, latest } = this;
    const cells =
      kept === undefined
        ? latest && cellsOf(latest)
        : (this.byValue ??= groupBy(kept.flatMap(cellsOf), ({ value }) => atomicText(value))).get(
            text,
          );
    return (cells ?? [])
      .filter(({ value }) => compareTerms(value, where) === 0)
      .map(({ row, name }) => this.placeOf(row, name));
  }

  private placeOf(row: Row, key: Term | undefined): Place {
    const column = typeof key === 'string' ? this.columns.get(key) : undefined;
    const path = `row ${row.number}${column === undefined ? '' : `, ${key as string}`}`;
    return { path, ...cellPosition(this.grid, row, column) };
  }

  /** `pattern` is a row in which each value is the index of its column. */
  private *read(pattern: Compound): Generator<Row, void> {
    const { layout } = this;
    let number = 0;
    for (const record of this.grid.records()) {
      if (!layout.isRow(record)) continue;
      number++;
      if (!layout.isTooWide(record)) yield (this.latest = this.rowOf(pattern, record, number));
    }
  }

  private rowOf(pattern: Compound, record: GridRecord, number: number): Row {
    const { cells, numbers } = record;
    const { columns } = this.layout;
    const args = pattern.args.slice();
    for (let i = 1; i < args.length; i += 2) {
      const index = args[i] as number;
      const text = index < cells.length ? cells[index]! : '';
      const column = columns[index]!;
      args[i] = numbers ? column.storedValue(text, numbers[index]) : column.valueOf(text);
    }
    return remembered(new Row(this, pattern.functor, args, record, number));
  }
}
