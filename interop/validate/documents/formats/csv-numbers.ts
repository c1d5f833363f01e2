/** Numbers as spreadsheets write them, with a decimal point or a decimal comma. */
import { Float, integer, type Term } from '../../../../lib/foreign.ts';
import type { Lines } from '../lines.ts';
import { Malformed } from '../content.ts';
import type { Cell } from './csv-records.ts';

export type DecimalMark = '.' | ',';

// A leading zero or plus sign marks a code or a telephone number, which stays text.
const SPELLINGS = {
  '.': /^[-−]?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[,'’\u00a0\u202f]\d{3})+|[1-9]\d{0,2}(?: \d{3})+(?=\.))(?:\.\d+(?:[eE][-+]?\d\d?)?|[eE][-+]\d\d?)?$/,
  ',': /^[-−]?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[.'’\u00a0\u202f]\d{3})+|[1-9]\d{0,2}(?: \d{3})+(?=,))(?:,\d+(?:[eE][-+]?\d\d?)?|[eE][-+]\d\d?)?$/,
};

/** The mark that most of the cells which leave no doubt are written with. */
export function evidentMark(cells: Cell[]): DecimalMark | undefined {
  let lead = 0;
  for (const { text } of cells)
    lead += Number(SPELLINGS['.'].test(text)) - Number(SPELLINGS[','].test(text));
  if (lead === 0) return undefined;
  return lead > 0 ? '.' : ',';
}

/** The cell as a number if it is one, else as an atom. */
export function cellValue({ text }: Cell, mark: DecimalMark): Term {
  if (!SPELLINGS[mark].test(text)) return text;
  const plain = text
    .replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '')
    .replace(',', '.')
    .replace('−', '-');
  return /[.e]/i.test(plain) ? new Float(Number(plain)) : integer(BigInt(plain));
}

/** For a column that shows no mark: refuses a number whose value depends on it. */
export function mustNotDependOnMark(lines: Lines, column: Cell[], delimiter: string): void {
  // Where commas or tabs separate the columns, 1.234 is taken at face value.
  const doubtful = delimiter === ';' ? /^[-−]?[1-9]\d{0,2}[.,]\d{3}$/ : /^[-−]?[1-9]\d{0,2},\d{3}$/;
  const cell = column.find(({ text }) => doubtful.test(text));
  if (cell === undefined) return;
  const [whole, fraction] = [cell.text.replace(/[.,]/, ''), cell.text.replace(',', '.')];
  throw new Malformed(
    `${cell.text} may mean ${whole} or ${fraction}; name the decimal mark with --csv-decimal`,
    lines.positionAt(cell.at),
  );
}
