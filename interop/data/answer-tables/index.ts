/** The foreign part of library(answer_tables). */
import {
  closeStream,
  det,
  domainError,
  mustBeAtom,
  mustBeFileName,
  mustBeList,
  mustBeOutput,
  mustBeText,
  openFile,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { alignedLines, delimitedLines, jsonLines, type Rows } from './text-formats.ts';
import { workbookBytes } from './workbook.ts';

const WRITERS = new Map<string, (rows: Rows) => Iterable<string>>([
  ['table', alignedLines],
  ['csv', (rows) => delimitedLines(rows, ',')],
  ['tsv', (rows) => delimitedLines(rows, '\t')],
  ['json', jsonLines],
]);

function rowsOf(m: Machine, names: Term, rows: Term): Rows {
  const header = mustBeList(names).map(mustBeText);
  const cellsOf = (row: Term): Term[] => {
    const cells = mustBeList(row);
    if (cells.length !== header.length) throw domainError('row_as_wide_as_header', row);
    return cells;
  };
  return { names: header, rows: mustBeList(rows).map(cellsOf), module: m.runtime.user };
}

function linesOf(format: Term, rows: Rows): Iterable<string> {
  const writer = WRITERS.get(mustBeAtom(format));
  if (writer === undefined) throw domainError('table_format', format);
  return writer(rows);
}

export const predicates: Builtin[] = [
  det('write_table', 4, (m, stream, format, names, rows) => {
    const output = mustBeOutput(m, stream);
    for (const line of linesOf(format, rowsOf(m, names, rows))) output.write(`${line}\n`);
    return true;
  }),
  det('save_table', 4, (m, file, format, names, given) => {
    const rows = rowsOf(m, names, given);
    // All is made first, so that an error leaves an existing file as it was.
    const bytes =
      format === 'xlsx'
        ? workbookBytes(rows)
        : new TextEncoder().encode(`${[...linesOf(format, rows)].join('\n')}\n`);
    const output = openFile(m, mustBeFileName(file), 'write', { binary: true });
    try {
      output.writeBytes(bytes);
    } finally {
      closeStream(m, output);
    }
    return true;
  }),
];
