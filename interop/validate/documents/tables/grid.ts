/** What a table is read from: delimited text, or a sheet of a workbook. */
import type { Term } from '../../../../lib/foreign.ts';
import type { Position } from '../lines.ts';
import { cellsIn, positionIn, type TableRecord, type Written } from './records.ts';

/** Each is worked out from the file unless it is given. */
export interface CsvOptions {
  delimiter?: string | undefined;
  decimal?: '.' | ',' | undefined;
  /** The row of the header, from 1, blank rows included; 0 if there is none. */
  headerRow?: number | undefined;
  /** The columns whose cells all stay text. */
  text?: readonly string[] | undefined;
  /** The columns of amounts, in which 12.5 and 12.50 are one number, and $5 and (5) are numbers. */
  numbers?: readonly string[] | undefined;
}

export function mustBeCsvOptions(
  { delimiter, decimal, headerRow, text = [], numbers = [] }: CsvOptions,
  fault: (message: string) => unknown = (message) => new TypeError(message),
): void {
  if (delimiter !== undefined && !/^[^"\r\n]$/.test(delimiter))
    throw fault(`The CSV delimiter must be one character, not "${delimiter}"`);
  if (decimal !== undefined && !['.', ','].includes(decimal))
    throw fault(`The decimal mark must be "." or ",", not "${decimal}"`);
  if (headerRow !== undefined && !(Number.isInteger(headerRow) && headerRow >= 0))
    throw fault(`The header row must be a whole number, not ${headerRow}`);
  for (const names of [text, numbers])
    if (!Array.isArray(names) || names.some((name) => typeof name !== 'string'))
      throw fault('The columns of text and of numbers must be lists of names');
}

export interface GridRecord extends TableRecord {
  /** In a sheet, the cells that are stored as numbers. */
  readonly numbers?: readonly (Term | undefined)[];
}

export interface Grid {
  /** That of the sheet, or of the file without its folder and extension. */
  readonly name: string;
  readonly isSheet: boolean;
  /** What separates the cells in the text of a record. */
  readonly delimiter: string;
  /** Reads those that are not blank, afresh each time. */
  records(): Iterable<GridRecord>;
}

function columnLetters(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}

/** Where a cell is, or its record if it has no such cell. In a sheet, that has a path. */
export function cellPosition(
  grid: Grid,
  record: Written,
  column = 0,
): Position & { path?: string } {
  const position = positionIn(record, cellsIn(record, grid.delimiter)[column]?.at ?? 0);
  if (!grid.isSheet) return position;
  const sheet = /^[\p{L}\d_]+$/u.test(grid.name) ? grid.name : `'${grid.name}'`;
  const path = `${sheet}!${columnLetters(column)}${record.line}`;
  return { ...position, line: record.line, column: column + 1, path };
}
