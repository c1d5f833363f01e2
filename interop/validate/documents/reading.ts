/** From a file to its documents: the one way in, for a validation, `--data` and load_document/2. */
import type { Machine, Task } from '../../../lib/foreign.ts';
import { declaredCharset } from '../../markup/index.ts';
import { bytesOf, unpacked, withoutGzip } from './bytes.ts';
import { Malformed, NOWHERE, type Content, type Problem } from './content.ts';
import { readJson } from './formats/json.ts';
import { readHtml, readXmlDocument } from './formats/markup.ts';
import { readRdf, withGraph } from './formats/rdf.ts';
import { mustMatchEncoding } from './formats/strict-xml.ts';
import { readToml } from './formats/toml.ts';
import { readYaml } from './formats/yaml.ts';
import { Lines, START } from './lines.ts';
import type { Source } from './source.ts';
import { kindOf, stemOf, type Input } from './syntaxes.ts';
import { delimitedGrid } from './tables/delimited.ts';
import type { CsvOptions, Grid } from './tables/grid.ts';
import { Table } from './tables/table.ts';
import { readWorkbook } from './tables/workbook.ts';
import { composed, decode, linesOf, mustBeText, tidied } from './text.ts';

type Read = Omit<Source, 'file' | 'lines'>;

function tablesContent(tables: Table[], problems: Problem[]): Read {
  return {
    documents: [],
    tables,
    problems: [...problems, ...tables.flatMap(({ layout }) => layout.problems)],
    locator: {
      exact: (where, key) => tables.map((table) => table.exact(where, key)).find(Boolean),
      equal: (where, key) => tables.flatMap((table) => table.equal(where, key)),
    },
  };
}

function readSheets(bytes: Uint8Array, options: CsvOptions): Read {
  const workbook = readWorkbook(bytes);
  if (workbook.sheets.length === 0) throw new Malformed('the workbook is empty', START);
  const faults: Problem[] = [];
  const tableOf = (grid: Grid): Table[] => {
    try {
      return [new Table(grid, options)];
    } catch (fault) {
      if (!(fault instanceof Malformed)) throw fault;
      faults.push(fault);
      return [];
    }
  };
  return tablesContent(workbook.sheets.flatMap(tableOf), [
    ...faults,
    ...workbook.problems.values(),
  ]);
}

/** Holds the text, as far as it has been read, so that a fault can show its line. */
class Reading {
  lines = new Lines('');
  private readonly m: Machine;
  private readonly given: Input;

  constructor(m: Machine, given: Input) {
    this.m = m;
    this.given = given;
  }

  *read(options: CsvOptions): Task<Read> {
    const { host } = this.m.runtime;
    const input = unpacked(host, this.given);
    const { file, syntax, content } = input;
    if (syntax === 'xlsx') return readSheets(bytesOf(host, input), options);
    if (syntax !== 'csv')
      return yield* this.readText(typeof content === 'string' ? content : bytesOf(host, input));
    const pieces = (): Iterable<string> => linesOf(host, input);
    const [start = ''] = pieces();
    this.lines = new Lines(start.slice(0, start.indexOf('\n') + 1));
    mustBeText(start);
    const usual = /\.(tsv|tab)$/i.test(withoutGzip(file)) ? '\t' : ',';
    const grid = delimitedGrid(stemOf(file), pieces, usual, options);
    return tablesContent([new Table(grid, options)], []);
  }

  private *readText(content: string | Uint8Array): Task<Read> {
    const { m } = this;
    const { file, syntax } = this.given;
    const isBytes = typeof content !== 'string';
    const charset = isBytes && syntax === 'html' ? declaredCharset(content) : undefined;
    const exact = new Lines(tidied(isBytes ? decode(content, charset) : content));
    // In RDF, composed and decomposed letters differ by definition.
    const lines = kindOf(syntax) === 'rdf' ? exact : new Lines(composed(exact.text));
    this.lines = lines;
    mustBeText(lines.text);
    const isXml = syntax === 'xml' || (syntax === 'rdfxml' && lines.text.startsWith('<?xml'));
    if (isBytes && isXml) mustMatchEncoding(content, exact);
    const andGraph = (read: Content): Task<Read> => withGraph(m, read, exact, withoutGzip(file));
    switch (syntax) {
      case 'xml': {
        const isOnDisk = this.given.content === undefined;
        const path = isOnDisk ? m.runtime.host.absolute(file) : undefined;
        return yield* andGraph(yield* readXmlDocument(m, lines, path));
      }
      case 'html':
        return yield* readHtml(m, lines);
      case 'json':
        return yield* andGraph(readJson(lines, false));
      case 'jsonl':
        return readJson(lines, true);
      case 'yaml':
        return readYaml(lines);
      case 'toml':
        return readToml(lines);
      default:
        return yield* readRdf(m, syntax as 'turtle' | 'nquads' | 'rdfxml', lines, file);
    }
  }
}

export function* readSource(m: Machine, input: Input, options: CsvOptions): Task<Source> {
  const { file, endpoint } = input;
  const reading = new Reading(m, input);
  if (endpoint !== undefined)
    return { file, endpoint, lines: reading.lines, documents: [], locator: NOWHERE };
  try {
    const read = yield* reading.read({ ...options, ...input.csv });
    return Object.assign(read, { file, lines: reading.lines });
  } catch (fault) {
    if (!(fault instanceof Malformed)) throw fault;
    return { file, lines: reading.lines, documents: [], locator: NOWHERE, fault };
  }
}
