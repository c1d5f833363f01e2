/** Rows as an aligned table, as CSV and as JSON. */
import { isNumber, type Module, type Term } from '../../../lib/foreign.ts';
import { cellText, isPlainNumber, jsonObject } from './cells.ts';

export interface Rows {
  readonly names: string[];
  readonly rows: Term[][];
  /** Has the operators with which a compound is written. */
  readonly module: Module;
}

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;
const DOUBLE_WIDTH =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;
const CONTROL = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return Array.from(text.replace(ZERO_WIDTH, '').replace(DOUBLE_WIDTH, '  ')).length;
}

/** Data must neither break the table's lines nor give the terminal commands. */
function printable(text: string): string {
  return text.replace(CONTROL, (char) =>
    char === '\n' ? '\\n' : char === '\t' ? '\\t' : `\\x${char.charCodeAt(0).toString(16)}\\`,
  );
}

export function* alignedLines({ names, rows, module }: Rows): Generator<string> {
  const header = names.map(printable);
  const texts = rows.map((row) => row.map((value) => printable(cellText(value, module))));
  const widths = header.map((name, i) =>
    texts.reduce((most, row) => Math.max(most, widthOf(row[i]!)), widthOf(name)),
  );
  const toRight = names.map((_, i) =>
    rows.every((row, r) => isNumber(row[i]!) || texts[r]![i] === ''),
  );
  const line = (cells: string[]): string =>
    cells
      .map((cell, i) => {
        const padding = ' '.repeat(widths[i]! - widthOf(cell));
        return toRight[i] ? padding + cell : cell + padding;
      })
      .join('  ')
      .trimEnd();
  yield line(header);
  yield line(widths.map((width) => '-'.repeat(width)));
  for (const row of texts) yield line(row);
}

/** A spreadsheet would compute this, unless an apostrophe goes first. A sign and digits are harmless. */
const FORMULA = /^(?![-+][\d.,]*$)\s*[-+=@\uff0b\uff0d\uff1d\uff20]/;

export function* delimitedLines(
  { names, rows, module }: Rows,
  delimiter: string,
): Generator<string> {
  const field = (value: Term): string => {
    const plain = cellText(value, module);
    const text = !isPlainNumber(value) && FORMULA.test(plain) ? `'${plain}` : plain;
    return /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  // An empty line would be no row at all.
  const line = (values: Term[]): string => values.map(field).join(delimiter) || '""';
  yield line(names);
  for (const row of rows) yield line(row);
}

export function* jsonLines({ names, rows, module }: Rows): Generator<string> {
  yield '[';
  for (const [r, row] of rows.entries()) {
    const object = jsonObject(
      row.map((value, i) => [names[i]!, value]),
      module,
    );
    yield `  ${object}${r < rows.length - 1 ? ',' : ''}`;
  }
  yield ']';
}
