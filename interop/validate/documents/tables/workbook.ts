/** The sheets of an .xlsx workbook (ECMA-376), as grids. */
import { Float, willAllocate, type Compound, type Term } from '../../../../lib/foreign.ts';
import packages from '../../../packages.cts';
import { Malformed, type Problem } from '../content.ts';
import { START } from '../lines.ts';
import { composed, decode, tidied } from '../text.ts';
import { cellPosition, type Grid, type GridRecord } from './grid.ts';
import { trimCells } from './records.ts';
import { attribute, children, elementsNamed, textIn } from './sheet-xml.ts';
import { dateWriter, type DateWriter } from './sheet-dates.ts';

const MOST_COLUMNS = 16_384;
const LARGEST_PART = 2 ** 29;

const damaged = (cause: string): Malformed =>
  new Malformed(`this workbook is damaged: ${cause}`, START);

/** The elements of a name in one file of the archive. None if there is no such file. */
function partReader(bytes: Uint8Array): (path: string, name: string) => Iterable<Compound> {
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf)
    throw new Malformed('this workbook has a password, or is an .xls; save it as .xlsx', START);
  const { unzipSync } = packages.fflate();
  let last: { path: string; text: string | undefined } | undefined;
  const textAt = (path: string): string | undefined => {
    const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
      if (name.toLowerCase() !== path.toLowerCase()) return false;
      if (originalSize > LARGEST_PART) throw new Malformed(`${name} is over 512 MB`, START);
      willAllocate(originalSize);
      return true;
    };
    try {
      const [part] = Object.values(unzipSync(bytes, { filter }));
      return part && composed(tidied(decode(part)));
    } catch (error) {
      if (!(error instanceof Error) || error instanceof Malformed) throw error;
      throw damaged(bytes.length === 0 ? 'it is empty' : 'it is not a whole ZIP archive');
    }
  };
  return (path, name) => {
    if (last?.path !== path) last = { path, text: textAt(path) };
    if (last.text === undefined && name === 'row') throw damaged(`${path} is missing`);
    const fault = (): Malformed => damaged(`${path} is not well-formed`);
    return last.text === undefined ? [] : elementsNamed(last.text, name, fault);
  };
}

/** The text of a string and of its runs, without their phonetic guides. */
function stringIn(item: Compound): string {
  const parts = [item, ...children(item, 'r')].flatMap((run) => children(run, 't'));
  return parts
    .map(textIn)
    .join('')
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\n?/g, '\n');
}

function columnIndex(reference: string): number {
  let index = 0;
  for (const letter of /^[A-Z]*/.exec(reference)![0])
    index = index * 26 + letter.charCodeAt(0) - 64;
  if (index < 1 || index > MOST_COLUMNS) throw damaged(`there is no cell ${reference}`);
  return index - 1;
}

const quoted = (cell: string): string =>
  /[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;

class Workbook {
  readonly sheets: Grid[] = [];
  /** By place, since a sheet is read more than once. */
  readonly problems = new Map<string, Problem>();
  private readonly read: ReturnType<typeof partReader>;
  private readonly strings: string[];
  /** For each style, how it shows a date; undefined if it shows a number. */
  private readonly styles: (DateWriter | undefined)[];

  constructor(bytes: Uint8Array) {
    const read = (this.read = partReader(bytes));
    const [book] = this.partsOf('', 'officeDocument').values();
    if (book === undefined) throw new Malformed('this ZIP archive is not a workbook', START);
    const [strings = '', styles = ''] = ['sharedStrings', 'styles'].map(
      (kind) => [...this.partsOf(book, kind).values()][0],
    );
    this.strings = Array.from(read(strings, 'si'), stringIn);
    const [settings] = read(book, 'workbookPr');
    const startsIn1904 = /^(1|true)$/.test((settings && attribute(settings, 'date1904')) ?? '');
    const codes = new Map(
      Array.from(read(styles, 'numFmt'), (format) => [
        attribute(format, 'numFmtId'),
        attribute(format, 'formatCode'),
      ]),
    );
    this.styles = [...read(styles, 'cellXfs')]
      .flatMap((all) => children(all, 'xf'))
      .map((style) => attribute(style, 'numFmtId'))
      .map((id) => dateWriter(Number(id), codes.get(id), startsIn1904));
    const paths = this.partsOf(book, 'worksheet');
    for (const sheet of read(book, 'sheet')) {
      const [name = '', path] = [attribute(sheet, 'name'), paths.get(attribute(sheet, 'id'))];
      // A sheet that is a chart has no cells.
      if (path === undefined) continue;
      const records = (): Iterable<GridRecord> => this.recordsOf(grid, path);
      const grid: Grid = { name, isSheet: true, delimiter: ',', records };
      const [first] = records();
      if (first !== undefined) this.sheets.push(grid);
    }
  }

  /** The paths of the parts of one kind that a part refers to, by their identifiers. */
  private partsOf(owner: string, kind: string): Map<string | undefined, string> {
    const folder = owner.slice(0, owner.lastIndexOf('/') + 1);
    const links = this.read(`${folder}_rels/${owner.slice(folder.length)}.rels`, 'Relationship');
    return new Map(
      [...links]
        .filter((link) => attribute(link, 'Type')?.endsWith(`/${kind}`))
        .map((link) => [attribute(link, 'Id'), attribute(link, 'Target') ?? ''] as const)
        .map(([id, target]) => [id, target.startsWith('/') ? target.slice(1) : folder + target]),
    );
  }

  private *recordsOf(grid: Grid, path: string): Generator<GridRecord, void> {
    let number = 0;
    for (const row of this.read(path, 'row')) {
      number = Number(attribute(row, 'r') ?? number + 1);
      const cells: string[] = [];
      const numbers: (Term | undefined)[] = [];
      const uncomputed: number[] = [];
      for (const cell of children(row, 'c')) {
        const reference = attribute(cell, 'r');
        const column = reference === undefined ? cells.length : columnIndex(reference);
        while (cells.length < column) cells.push('');
        const value = this.valueOf(cell);
        if (value === undefined) uncomputed.push(column);
        cells[column] = String(value ?? '');
        if (typeof value === 'number')
          numbers[column] = Number.isSafeInteger(value) ? value + 0 : new Float(value);
      }
      const written = { text: cells.map(quoted).join(), line: number };
      for (const column of uncomputed) {
        const position = cellPosition(grid, written, column);
        const message = 'this formula has no saved value; open the workbook and save it again';
        this.problems.set(position.path!, { severity: 'error', message, position });
      }
      const width = trimCells(cells);
      if (width > 0) yield { ...written, cells, width, number, numbers };
    }
  }

  /** Undefined for a formula that was never worked out. */
  private valueOf(cell: Compound): string | number | undefined {
    const type = attribute(cell, 't') ?? 'n';
    if (type === 'inlineStr') return children(cell, 'is').map(stringIn).join('');
    const [stored] = children(cell, 'v');
    const text = stored === undefined ? '' : textIn(stored);
    if (text === '') return type !== 'str' && children(cell, 'f').length > 0 ? undefined : '';
    if (type === 'b') return String(text === '1' || text === 'true');
    if (type === 'd') return text.replace(/T00:00:00(\.0+)?Z?$/, '');
    if (type !== 'n' && type !== 's') return text;
    const number = Number(text);
    const value = type === 's' ? this.strings[number] : number;
    if (value === undefined || !Number.isFinite(number)) throw damaged(`a cell holds "${text}"`);
    if (typeof value === 'string') return value;
    // A spreadsheet shows and compares 15 digits. It stores 17, as in 1.1000000000000001.
    const shown = Number.isSafeInteger(value) ? value : Number(value.toPrecision(15));
    return this.styles[Number(attribute(cell, 's') ?? 0)]?.(value) ?? shown;
  }
}

/** The sheets that hold anything. `problems` is complete once each has been read through. */
export function readWorkbook(bytes: Uint8Array): {
  sheets: Grid[];
  problems: ReadonlyMap<string, Problem>;
} {
  return new Workbook(bytes);
}
