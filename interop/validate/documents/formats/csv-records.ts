/** Splits delimited text into records, and finds out the delimiter and the header. */
import type { Lines } from '../lines.ts';
import { Malformed } from '../content.ts';

export interface Cell {
  /** Without the quotes, or the blanks around it. */
  readonly text: string;
  readonly at: number;
}

export interface Row {
  /** Without the empty ones at the end; so a blank row has none. */
  readonly cells: Cell[];
  /** How many were written. */
  readonly fieldCount: number;
  /** As a spreadsheet would number it. */
  readonly number: number;
}

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_ROWS = 100;

/** The rows that are not blank. */
export function* rowsOf(lines: Lines, delimiter: string): Generator<Row, void> {
  const { text } = lines;
  const isEnd = (at: number): boolean =>
    at >= text.length || text[at] === delimiter || text[at] === '\n';
  const skipSpaces = (at: number): number => {
    while (text[at] === ' ' && !isEnd(at)) at++;
    return at;
  };
  for (let at = 0, number = 1; at < text.length; number++) {
    const cells: Cell[] = [];
    do {
      const start = (at = skipSpaces(at));
      let value: string | undefined;
      if (text[start] === '"') {
        do at = text.indexOf('"', at + 1) + 1;
        while (at > 0 && text[at] === '"');
        if (at === 0) throw new Malformed('this quote is never closed', lines.positionAt(start));
        value = text.slice(start + 1, at - 1).replaceAll('""', '"');
        at = skipSpaces(at);
        if (!isEnd(at)) {
          const problem = 'text follows the closing quote; a quote within quotes is written twice';
          throw new Malformed(problem, lines.positionAt(start));
        }
      }
      while (!isEnd(at)) at++;
      cells.push({ text: (value ?? text.slice(start, at)).trim(), at: start });
    } while (text[at++] === delimiter);
    const fieldCount = cells.length;
    while (cells.at(-1)?.text === '') cells.pop();
    if (cells.length > 0) yield { cells, fieldCount, number };
  }
}

/** The first rows, as far as they can be read. */
function sample(lines: Lines, delimiter: string): Row[] {
  const rows: Row[] = [];
  try {
    for (const row of rowsOf(lines, delimiter)) if (rows.push(row) === SAMPLE_ROWS) break;
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
  }
  return rows;
}

function commonWidth(rows: Row[]): number {
  const counts: number[] = [];
  for (const { cells } of rows) counts[cells.length] = (counts[cells.length] ?? 0) + 1;
  // A line of one cell is more often a title or a note than a row.
  const wide = counts.slice(2).filter(Boolean);
  return wide.length === 0 ? 1 : counts.lastIndexOf(Math.max(...wide));
}

const isNumeric = ({ text }: Cell): boolean => /^[-+]?\d[\d.,:/-]*$/.test(text);
const filled = ({ cells }: Row): number => cells.filter(({ text }) => text !== '').length;

/** The index of the first row that is as wide as the table. Titles and notes are narrower. */
export function findHeader(all: Row[]): number {
  const rows = all.slice(0, SAMPLE_ROWS);
  const width = commonWidth(rows);
  const isWide = (row: Row): boolean => row.cells.length >= width && 2 * filled(row) >= width;
  const index = Math.max(0, rows.findIndex(isWide));
  if (index === 0) return 0;
  // If that row looks like data, it is too wide for the header above it, and is refused as such.
  const isData = index === rows.length - 1 || rows[index]!.cells.some(isNumeric);
  const above = rows[index - 1]!;
  if (isData && above.number + 1 === rows[index]!.number && filled(above) > 1) return index - 1;
  // In a table of one column, a stray delimiter does not start the table.
  const narrow = rows.slice(index).filter((row) => row.cells.length === 1).length;
  return 2 * (narrow + (isData ? index : 0)) > rows.length ? 0 : index;
}

/** The delimiter under which the header has several names, and most rows fit it. */
export function findDelimiter(lines: Lines): string {
  const declared = /^"?sep=(.)"?\n/i.exec(lines.text)?.[1];
  if (declared !== undefined) return declared;
  const candidates = DELIMITERS.filter((delimiter) => lines.text.includes(delimiter));
  const scored = candidates.map((delimiter) => {
    const rows = sample(lines, delimiter);
    const [header, ...body] = rows.slice(findHeader(rows));
    const width = header?.cells.length ?? 0;
    const fitting = body.filter(({ cells }) => cells.length > 1 && cells.length <= width);
    const score = width < 2 ? 0 : (fitting.length + 1) * width;
    return { delimiter, score, header };
  });
  const [best, next] = scored.sort((a, b) => b.score - a.score);
  if (best === undefined) return ',';
  if (best.score === 0)
    return candidates.includes(',') && candidates.length > 1 ? ',' : best.delimiter;
  if (best.score !== next?.score) return best.delimiter;
  const [first, second] = [best, next].map(({ delimiter }) => JSON.stringify(delimiter));
  throw new Malformed(
    `the columns may be separated by ${first} or by ${second}; say which with --csv-delimiter`,
    lines.positionAt(best.header!.cells[0]!.at),
  );
}
