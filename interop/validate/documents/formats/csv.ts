/** Tables, as a dict a row. */
import { compound, dict, list, type Term } from '../../../../lib/foreign.ts';
import { START, type Lines } from '../lines.ts';
import { Malformed, type Content } from '../content.ts';
import { SpotLocator, stepsTo, type Spot } from '../spots.ts';
import { cellValue, evidentMark, mustNotDependOnMark, type DecimalMark } from './csv-numbers.ts';
import { findDelimiter, findHeader, rowsOf, type Cell, type Row } from './csv-records.ts';

/** Each is worked out from the file unless it is given. */
export interface CsvOptions {
  delimiter?: string | undefined;
  decimal?: DecimalMark | undefined;
  /** The row of the header, from 1, blank rows included. */
  headerRow?: number | undefined;
}

const keyOf = ({ text }: Cell): string => text.replace(/\s+/g, ' ').toLowerCase();

/** A column without a name is `column_N`, if it holds anything. */
function keysOf(lines: Lines, header: Row, body: Row[]): (string | undefined)[] {
  const seen = new Set<string>();
  return header.cells.map((cell, i) => {
    if (cell.text === '' && !body.some(({ cells }) => cells[i]?.text)) return undefined;
    const key = keyOf(cell) || `column_${i + 1}`;
    if (seen.has(key))
      throw new Malformed(`the header has two columns "${key}"`, lines.positionAt(cell.at));
    seen.add(key);
    return key;
  });
}

function mustFit(lines: Lines, header: Row, body: Row[]): void {
  const width = header.cells.length;
  const stray = width > 2 ? body.find(({ fieldCount }) => fieldCount === 1) : undefined;
  if (stray !== undefined)
    throw new Malformed(
      `this row has 1 field, but the header in row ${header.number} has ${width}`,
      lines.positionAt(stray.cells[0]!.at),
    );
  const cells = body.find((row) => row.cells.length > width)?.cells;
  if (cells === undefined) return;
  throw new Malformed(
    `this row has ${cells.length} fields, but the header in row ${header.number} has ${width}; ` +
      'quote a field that holds the delimiter, or name the header with --csv-header-row',
    lines.positionAt(cells[width]!.at),
  );
}

function decimalMarks(lines: Lines, columns: Cell[][], delimiter: string): DecimalMark[] {
  const evident = columns.map(evidentMark);
  const shown = new Set(evident.filter((mark) => mark !== undefined));
  // Beside decimal points, and between commas, "1,2" is a list.
  if (shown.size > 1 && delimiter === ',') return columns.map(() => '.');
  return columns.map((column, i) => {
    const mark = evident[i] ?? (shown.size === 1 ? [...shown][0] : undefined);
    if (mark === undefined) mustNotDependOnMark(lines, column, delimiter);
    return mark ?? '.';
  });
}

/** Notes are lines of prose at the end, below a blank row. */
function withoutNotes(rows: Row[]): Row[] {
  const last = rows.findLastIndex(({ cells }) => cells.length > 1 || !cells[0]!.text.includes(' '));
  const isApart = last >= 0 && (rows[last + 1]?.number ?? 0) > rows[last]!.number + 1;
  return isApart && rows[last]!.fieldCount > 2 ? rows.slice(0, last + 1) : rows;
}

function splitAtHeader(rows: Row[], headerRow: number | undefined): [Row, Row[]] {
  const index =
    headerRow === undefined ? findHeader(rows) : rows.findIndex((row) => row.number === headerRow);
  const header = rows[index];
  if (header === undefined)
    throw new Malformed(`there is no header${headerRow ? ` in row ${headerRow}` : ''}`, START);
  const names = header.cells.map(keyOf);
  // Files that were joined end to end repeat it.
  const isRepeat = ({ cells }: Row): boolean =>
    cells.length === names.length && cells.every((cell, i) => keyOf(cell) === names[i]);
  return [header, rows.slice(index + 1).filter((row) => names.length === 1 || !isRepeat(row))];
}

export function readCsv(lines: Lines, options: CsvOptions): Content {
  const delimiter = options.delimiter ?? findDelimiter(lines);
  const rows = [...rowsOf(lines, delimiter)];
  if (/^"?sep=."?\n/i.test(lines.text)) rows.shift();
  const [header, body] = splitAtHeader(withoutNotes(rows), options.headerRow);
  mustFit(lines, header, body);
  const keys = keysOf(lines, header, body);
  const columns = keys.map((_, i) => body.flatMap(({ cells }) => cells[i] ?? []));
  const { decimal } = options;
  const marks = decimal ? keys.map(() => decimal) : decimalMarks(lines, columns, delimiter);
  const entriesOf = ({ cells }: Row): [string, Term, Cell | undefined][] =>
    keys.flatMap((key, i) =>
      key === undefined ? [] : [[key, cells[i] ? cellValue(cells[i], marks[i]!) : '', cells[i]]],
    );
  const dicts = body.map((row) =>
    dict(
      'row',
      entriesOf(row).map(([key, value]) => [key, value]),
    ),
  );
  const table: Spot = { term: list(dicts), parent: undefined, step: '', at: header.cells[0]!.at };
  const spotsOf = (row: Row, i: number): Spot[] => {
    const { at } = row.cells[0]!;
    const parent = { term: dicts[i]!, parent: table, step: `row ${i + 1}`, at };
    const cells = entriesOf(row);
    return [
      parent,
      ...cells.map(([step, term, cell]) => ({ term, parent, step, at: cell?.at ?? at })),
    ];
  };
  const locator = new SpotLocator(
    () => [table].concat(body.flatMap(spotsOf)),
    (spot) => ({ ...lines.positionAt(spot.at as number), path: stepsTo(spot).join(', ') }),
  );
  return { documents: [compound('csv', table.term)], locator };
}
