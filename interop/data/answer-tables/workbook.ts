/** Rows as an .xlsx workbook of one sheet (ECMA-376). Text is stored as text, so none is a formula. */
import { representationError, type Term } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { cellText, isPlainNumber } from './cells.ts';
import type { Rows } from './text-formats.ts';

const [MOST_ROWS, MOST_COLUMNS, LONGEST_TEXT] = [1_048_576, 16_384, 32_767];
/** A spreadsheet would round a longer integer. */
const LONG_INTEGER = /^-?\d{16,}$/;

const SCHEMAS = 'http://schemas.openxmlformats.org';
const SHEETS = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

const link = (kind: string, target: string): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships"><Relationship Id="r1" Type="${RELATIONS}/${kind}" Target="${target}"/></Relationships>`;

const FIXED_PARTS = {
  '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/xl/workbook.xml" ContentType="${CONTENT}.sheet.main+xml"/><Override PartName="/xl/worksheets/sheet1.xml" ContentType="${CONTENT}.worksheet+xml"/></Types>`,
  '_rels/.rels': link('officeDocument', 'xl/workbook.xml'),
  'xl/workbook.xml': `<workbook xmlns="${SHEETS}" xmlns:r="${RELATIONS}"><sheets><sheet name="Answers" sheetId="1" r:id="r1"/></sheets></workbook>`,
  'xl/_rels/workbook.xml.rels': link('worksheet', 'worksheets/sheet1.xml'),
};

function columnName(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnName(Math.floor(index / 26) - 1) + last;
}

/** What XML cannot hold is written `_xHHHH_`, and so is the start of text that looks like that. */
function escaped(text: string): string {
  return text
    .replace(
      /(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]|_(?=x[\da-f]{4}_)/giu,
      (char) => `_x${char.charCodeAt(0).toString(16).padStart(4, '0')}_`,
    )
    .replace(/[<>&]/g, (char) => `&#${char.charCodeAt(0)};`);
}

export function workbookBytes({ names, rows, module }: Rows): Uint8Array {
  if (rows.length >= MOST_ROWS) throw representationError('xlsx_rows');
  if (names.length > MOST_COLUMNS) throw representationError('xlsx_columns');
  const cell = (value: Term, place: string): string => {
    const text = cellText(value, module);
    if (text === '') return '';
    if (isPlainNumber(value) && !LONG_INTEGER.test(text))
      return `<c r="${place}"><v>${text}</v></c>`;
    if (text.length > LONGEST_TEXT) throw representationError('xlsx_cell_length');
    return `<c r="${place}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
  };
  const lines = [names, ...rows].map(
    (row, r) =>
      `<row r="${r + 1}">${row.map((value, i) => cell(value, `${columnName(i)}${r + 1}`)).join('')}</row>`,
  );
  const sheet = `<worksheet xmlns="${SHEETS}"><sheetData>${lines.join('')}</sheetData></worksheet>`;
  const { strToU8, zipSync } = packages.fflate();
  const parts = Object.entries({ ...FIXED_PARTS, 'xl/worksheets/sheet1.xml': sheet });
  const prologue = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
  return zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, strToU8(prologue + xml)])), {
    level: 3,
  });
}
