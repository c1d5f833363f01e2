/** Looks a table over: its header, its columns, which records are its rows, and what does not fit. */
import { counted } from '../../../../lib/foreign.ts';
import { Malformed, type Problem } from '../content.ts';
import { START } from '../lines.ts';
import { Column, type Remark } from './column.ts';
import { cellPosition, type CsvOptions, type Grid, type GridRecord } from './grid.ts';
import { findHeader, looksLikeData, sampleOf } from './header.ts';
import type { Written } from './records.ts';

/** Beyond this many, the faults of rows are only counted. */
const MOST_PROBLEMS = 1000;
const HEADER_OPTION = '--csv-header-row';

const keyOf = (cell: string): string => cell.replace(/\s+/g, ' ').toLowerCase();

function headerOf(
  grid: Grid,
  sample: GridRecord[],
  headerRow: number | undefined,
): GridRecord | undefined {
  if (headerRow === undefined) return sample[findHeader(sample)];
  if (headerRow === 0 && sample[0] !== undefined) {
    const width = Math.max(...sample.map((record) => record.width));
    const count = grid.isSheet ? width : sample[0].cells.length;
    return { ...sample[0], cells: Array<string>(count).fill(''), width: 0, number: 0 };
  }
  for (const record of grid.records())
    if (record.number >= headerRow) return record.number === headerRow ? record : undefined;
  return undefined;
}

export class Layout {
  readonly header: GridRecord;
  readonly columns: Column[] = [];
  readonly problems: Problem[] = [];
  /** How many rows there are. */
  size = 0;
  private readonly grid: Grid;
  private readonly options: CsvOptions;
  private readonly names: string[];
  /** How many fields a row has at least and at most. Some files end each row with a delimiter. */
  private readonly fewest: number;
  private readonly most: number;
  /** The number of the record at which the notes below the table begin. */
  private end = Infinity;
  private unlisted = 0;

  constructor(grid: Grid, options: CsvOptions) {
    const { headerRow } = options;
    const sample = sampleOf(grid.records());
    const header = headerOf(grid, sample, headerRow);
    if (header === undefined) {
      // A fault in the first record is the better thing to report.
      const [first] = grid.records();
      const where = grid.isSheet ? `the sheet ${grid.name}` : 'the file';
      const cause = first ? `${where} has no header in row ${headerRow}` : `${where} is empty`;
      throw new Malformed(cause, START);
    }
    [this.grid, this.options, this.header] = [grid, options, header];
    this.names = header.cells.map(keyOf);
    const counts = sample.flatMap(({ cells, number }) =>
      number > header.number && cells.length >= header.cells.length ? cells.length : [],
    );
    this.fewest = grid.isSheet ? 0 : header.width || header.cells.length;
    this.most = header.cells.length === 1 ? 1 : Math.min(...counts);
    if (headerRow === undefined) this.reportGuesses(sample[0]!);
    for (const name of this.names) this.addColumn(name);
    this.survey();
    this.settleColumns();
  }

  /** Whether it counts as a row, even if it has too many fields to be given to rules. */
  isRow(record: GridRecord): boolean {
    return record.number > this.header.number && record.number < this.end && !this.isRepeat(record);
  }

  isTooWide({ cells, width }: GridRecord): boolean {
    return !this.grid.isSheet && (width > this.names.length || cells.length > this.most);
  }

  /** An unnamed column that holds nothing is none. */
  isShown(index: number): boolean {
    return Boolean(this.names[index]) || !this.columns[index]!.isEmpty;
  }

  private isRepeat({ cells, width }: GridRecord): boolean {
    const { names } = this;
    if (width !== this.header.width || width < 2) return false;
    const last = width - 1;
    return (
      cells[last]!.length === this.header.cells[last]!.length &&
      cells[0]!.length === this.header.cells[0]!.length &&
      cells.every((cell, i) => keyOf(cell) === (names[i] ?? ''))
    );
  }

  private report(severity: Problem['severity'], message: string, at: Written, column = 0): void {
    if (this.problems.length >= MOST_PROBLEMS && severity === 'error') this.unlisted++;
    else this.problems.push({ severity, message, position: cellPosition(this.grid, at, column) });
  }

  private reportGuesses(first: GridRecord): void {
    const { header } = this;
    const option = `${HEADER_OPTION} ${header.number}`;
    if (first.number < header.number) {
      const message = `row ${header.number} is taken as the header, so what is above it is not checked; ${option} confirms that`;
      this.report('warning', message, first);
    }
    const column = header.cells.findIndex(looksLikeData);
    if (column < 0) return;
    const message = `this row is taken as the header, but ${header.cells[column]} looks like data; ${option} confirms it, and ${HEADER_OPTION} 0 says that there is none`;
    this.report('warning', message, header, column);
  }

  private addColumn(name: string): void {
    const { columns } = this;
    const isTaken = (key: string): boolean => columns.some((column) => column.key === key);
    let key = name;
    if (name === '' || isTaken(name)) {
      key = `column_${columns.length + 1}`;
      while (isTaken(key) || this.names.includes(key)) key += '_';
    }
    if (name !== '' && key !== name) {
      const message = `the header has two columns "${name}"; this one is read as ${key}`;
      this.report('error', message, this.header, columns.length);
    }
    // Nothing hints at the language of a sheet, so its text is as doubtful as between semicolons.
    const delimiter = this.grid.isSheet ? ';' : this.grid.delimiter;
    columns.push(new Column(key, delimiter, this.options));
  }

  private survey(): void {
    /** Lines of prose below a blank row. They are notes if the table ends with them. */
    let notes: GridRecord[] = [];
    let previous = 0;
    for (const record of this.grid.records()) {
      const isApart = record.number > previous + 1;
      previous = record.number;
      if (record.number <= this.header.number) continue;
      if ((isApart || notes.length > 0) && this.isProse(record)) {
        notes.push(record);
        continue;
      }
      if (notes.length > 0) {
        for (const row of notes) this.surveyRow(row);
        notes = [];
      }
      this.surveyRow(record);
    }
    if (notes[0] !== undefined) {
      this.end = notes[0].number;
      const message = 'this is taken as a note below the table, and is not checked';
      for (const note of notes) this.report('warning', message, note);
    }
    if (this.unlisted === 0) return;
    const message = `${this.unlisted} more rows do not fit the header`;
    this.problems.push({
      ...this.problems.findLast(({ severity }) => severity === 'error')!,
      message,
    });
  }

  private isProse({ cells, width }: GridRecord): boolean {
    return width === 1 && cells[0]!.includes(' ') && this.header.width > 2;
  }

  private surveyRow(record: GridRecord): void {
    const { cells, width } = record;
    const { columns, header } = this;
    if (this.isRepeat(record))
      return this.report('warning', 'this row repeats the header, and is left out', record);
    const isTooWide = this.isTooWide(record);
    if (isTooWide || cells.length < this.fewest) {
      const fault = `this row has ${counted(cells.length, 'field')}, but the ${header.number > 0 ? `header in row ${header.number}` : 'first'} has ${header.cells.length}`;
      const remedy = `; quote a field that holds the delimiter, or give --csv-delimiter or ${HEADER_OPTION}`;
      if (isTooWide) return this.report('error', fault + remedy, record, header.cells.length);
      this.report('error', fault, record);
    }
    this.size++;
    while (columns.length < width) this.addColumn('');
    for (let i = 0; i < width; i++) {
      if (record.numbers?.[i] === undefined) columns[i]!.survey(cells[i]!, record);
      else columns[i]!.surveyStored(cells[i]!, record);
    }
  }

  private settleColumns(): void {
    const { columns } = this;
    const remark = (found: Remark | undefined, column: number): void => {
      if (found?.isFatal)
        throw new Malformed(found.message, cellPosition(this.grid, found.record, column));
      if (found !== undefined) this.report('warning', found.message, found.record, column);
    };
    for (const [i, column] of columns.entries()) {
      remark(column.settle(), i);
      remark(column.dressedRemark(), i);
      remark(column.truthRemark(), i);
    }
    const suspects = [...columns.keys()].filter((i) => columns[i]!.mayCollide);
    if (suspects.length === 0) return;
    for (const record of this.grid.records())
      if (this.isRow(record) && !this.isTooWide(record))
        for (const i of suspects) columns[i]!.compare(record.cells[i] ?? '', record);
    for (const i of suspects) remark(columns[i]!.collisionRemark(), i);
  }
}
