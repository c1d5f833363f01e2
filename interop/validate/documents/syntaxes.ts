/** Which syntax a file has. */
import type { Host } from '../../../lib/foreign.ts';
import { piecesOf, unpacked, withoutGzip, type DataFile } from './bytes.ts';
import { Malformed } from './content.ts';
import type { CsvOptions } from './tables/grid.ts';
import { decode, tidied } from './text.ts';

/** For each syntax, the functor of its documents and its extensions. */
const SYNTAXES = {
  xml: ['xml', 'xml xsd xsl xslt xhtml svg rss atom opml gpx kml'],
  html: ['html', 'html htm'],
  json: ['json', 'json geojson jsonld'],
  jsonl: ['json', 'jsonl ndjson'],
  yaml: ['json', 'yaml yml'],
  toml: ['json', 'toml'],
  csv: ['csv', 'csv tsv tab'],
  xlsx: ['csv', 'xlsx xlsm'],
  turtle: ['rdf', 'ttl trig nt n3'],
  nquads: ['rdf', 'nq'],
  rdfxml: ['rdf', 'rdf rdfs owl'],
} as const;

export type Syntax = keyof typeof SYNTAXES;

export interface Input extends DataFile {
  readonly syntax: Syntax;
  /** For a SPARQL endpoint, its URL with any password. `file` has none. */
  readonly endpoint?: string;
  /** Its own table options, which come before those of the run. */
  readonly csv?: CsvOptions;
}

/** The name that standard input has unless it is given one. */
export const STANDARD_INPUT = '-';

const BY_EXTENSION = new Map(
  Object.entries(SYNTAXES).flatMap(([syntax, [, extensions]]) =>
    extensions.split(' ').map((extension) => [extension, syntax as Syntax]),
  ),
);

const BY_START: [RegExp, Syntax][] = [
  [/^\s*<(!doctype\s+html|html)\b/i, 'html'],
  [/^\s*(#.*\s+)*(@prefix|@base|PREFIX|BASE)\s/, 'turtle'],
  [/^\s*<[a-z][^\s<>"]*:[^\s<>"]*>\s*<[a-z][^\s<>"]*:[^\s<>"]*>[ \t]+(<\w+:\/|"|_:)/i, 'nquads'],
  [/^\s*</, 'xml'],
  [/^\s*\{.*\}[ \t]*\n\s*\{/, 'jsonl'],
  // A word in brackets opens a table of TOML.
  [/^\s*(\{|\[(?!\[?(?!true\b|false\b|null\b)[a-z]))/i, 'json'],
];

/** A first line with a delimiter, and nothing that suggests YAML or TOML. */
const TABLE_START = /^(?![#-]|.*(: | = )).*[,;\t|]/;

export const kindOf = (syntax: Syntax): string => SYNTAXES[syntax][0];

/** A table has rows. XML may be RDF/XML too, and JSON may be JSON-LD. */
export const mayHold = (syntax: Syntax, kind: string): boolean =>
  kindOf(syntax) === (kind === 'row' ? 'csv' : kind) ||
  (kind === 'rdf' && (syntax === 'xml' || syntax === 'json'));

/** With its last slash. */
export const folderOf = (file: string): string => file.replace(/[^\\/]*$/, '');

/** Without folder and extension. */
export const stemOf = (file: string): string =>
  withoutGzip(file)
    .replace(/^.*[\\/]/s, '')
    .replace(/(?<=.)\.\w+$/s, '');

export function syntaxByExtension(file: string): Syntax | undefined {
  return BY_EXTENSION.get(/\.(\w+)$/.exec(withoutGzip(file))?.[1]!.toLowerCase() ?? '');
}

function startOf(host: Host, data: DataFile): string {
  try {
    const [first = new Uint8Array()] = piecesOf(host, unpacked(host, data));
    return tidied(decode(first)).slice(0, 4096);
  } catch (error) {
    if (error instanceof Malformed) return '';
    throw error;
  }
}

/** By the extension or, failing that, by how the file begins. */
export function syntaxOf(host: Host, data: DataFile): Syntax | undefined {
  const known = syntaxByExtension(data.file);
  if (known !== undefined) return known;
  const start = startOf(host, data);
  const shown = BY_START.find(([pattern]) => pattern.test(start))?.[1];
  if (shown !== undefined || /\.(txt|dat)$/i.test(withoutGzip(data.file))) return shown ?? 'csv';
  if (data.file !== STANDARD_INPUT && !data.file.startsWith('/dev/')) return undefined;
  if (start.startsWith('PK\x03\x04')) return 'xlsx';
  return TABLE_START.test(start) ? 'csv' : undefined;
}
