/** A table as a dict a row. Rows are read as they are asked for, and kept only if all are asked for at once. */
import {
  arg,
  atomicText,
  checkLimits,
  compareTerms,
  Compound,
  DICT,
  dict,
  functor,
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

export class Table implements Locator {
  readonly grid: Grid;
  readonly layout: Layout;
  /** The index of each column, by its key, in the order of the file. */
  readonly columns = new Map<string, number>();
  /** The arguments of a row, each value being the index of its column. */
  private readonly pattern: readonly Term[];
  private readonly principal: Functor;
  private kept: Row[] | undefined;
  private keptList: Term | undefined;
  private latest: Row | undefined;
  private byFingerprint: Map<string, Row[]> | undefined;
  private byValue: Map<string | undefined, [Row, string][]> | undefined;

  constructor(grid: Grid, options: CsvOptions) {
    this.grid = grid;
    this.layout = new Layout(grid, options);
    for (const [index, { key }] of this.layout.columns.entries())
      if (this.layout.isShown(index)) this.columns.set(key, index);
    this.pattern = dict('row', this.columns).args;
    this.principal = functor(DICT, this.pattern.length);
  }

  rows(): Iterator<Row, void> & Iterable<Row> {
    return this.kept?.values() ?? this.read();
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
    if (!isDict(where) || where.functor !== this.principal) return [];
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
    const valueOf = ([row, name]: [Row, string]): Term =>
      arg(row, this.pattern.indexOf(name, 1) - 1);
    const cellsOf = (row: Row): [Row, string][] => [...this.columns.keys()].map((k) => [row, k]);
    const { kept, latest } = this;
    const cells =
      kept === undefined
        ? latest && cellsOf(latest)
        : (this.byValue ??= groupBy(kept.flatMap(cellsOf), (cell) =>
            atomicText(valueOf(cell)),
          )).get(text);
    return (cells ?? [])
      .filter((cell) => compareTerms(valueOf(cell), where) === 0)
      .map((cell) => this.placeOf(...cell));
  }

  private placeOf(row: Row, key: Term | undefined): Place {
    const column = typeof key === 'string' ? this.columns.get(key) : undefined;
    const path = `row ${row.number}${column === undefined ? '' : `, ${key as string}`}`;
    return { path, ...cellPosition(this.grid, row, column) };
  }

  private *read(): Generator<Row, void> {
    const { layout } = this;
    let number = 0;
    for (const record of this.grid.records()) {
      if (!layout.isRow(record)) continue;
      number++;
      if (!layout.isTooWide(record)) yield (this.latest = this.rowOf(record, number));
    }
  }

  private rowOf(record: GridRecord, number: number): Row {
    const { cells, numbers } = record;
    const { columns } = this.layout;
    const args = this.pattern.slice();
    for (let i = 1; i < args.length; i += 2) {
      const index = args[i] as number;
      const text = index < cells.length ? cells[index]! : '';
      const column = columns[index]!;
      args[i] = numbers ? column.storedValue(text, numbers[index]) : column.valueOf(text);
    }
    return remembered(new Row(this, this.principal, args, record, number));
  }
}
