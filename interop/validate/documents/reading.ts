/** From a file's name and bytes to its documents. */
import { joinBytes, type Machine, type Task } from '../../../lib/foreign.ts';
import { decodeAll, decodeDocument, declaredCharset } from '../../markup/index.ts';
import { readCsv, type CsvOptions } from './formats/csv.ts';
import { readJson } from './formats/json.ts';
import { readMarkup } from './formats/markup.ts';
import { readRdf, withGraph } from './formats/rdf.ts';
import { readYaml } from './formats/yaml.ts';
import { Lines, START } from './lines.ts';
import { Malformed, type Content } from './content.ts';
import type { Source } from './source.ts';

/** For each syntax, the functor of its documents and its extensions. */
const SYNTAXES = {
  xml: ['xml', 'xml xsd xsl xslt xhtml svg rss atom gpx kml'],
  html: ['html', 'html htm'],
  json: ['json', 'json geojson jsonld'],
  jsonl: ['json', 'jsonl ndjson'],
  yaml: ['json', 'yaml yml'],
  csv: ['csv', 'csv tsv tab'],
  turtle: ['rdf', 'ttl trig nt n3'],
  nquads: ['rdf', 'nq'],
  rdfxml: ['rdf', 'rdf rdfs owl'],
} as const;

export type Syntax = keyof typeof SYNTAXES;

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
  [/^\s*[[{]/, 'json'],
];

const FIRST_READ = 4096;
const DOS_END_OF_FILE = '\x1a';

export interface Input {
  readonly file: string;
  readonly syntax: Syntax;
  /** If it is not given, the file is read. */
  readonly content?: string | Uint8Array | undefined;
}

type Host = Machine['runtime']['host'];

export const kindOf = (syntax: Syntax): string => SYNTAXES[syntax][0];

/** XML may be RDF/XML too, and JSON may be JSON-LD. */
export const mayHold = (syntax: Syntax, kind: string): boolean =>
  kindOf(syntax) === kind || (kind === 'rdf' && (syntax === 'xml' || syntax === 'json'));

export function syntaxByExtension(file: string): Syntax | undefined {
  return BY_EXTENSION.get(/\.(\w+)$/.exec(file)?.[1]!.toLowerCase() ?? '');
}

/** By the extension or, failing that, by how the file begins. */
export function syntaxOf(host: Host, file: string, content?: Input['content']): Syntax | undefined {
  const known = syntaxByExtension(file);
  if (known !== undefined) return known;
  const start = textOf(content ?? bytesOf(host, file), 'xml').slice(0, 4096);
  const shown = BY_START.find(([pattern]) => pattern.test(start))?.[1];
  return shown ?? (/\.(txt|dat)$/i.test(file) ? 'csv' : undefined);
}

function bytesOf(host: Host, file: string): Uint8Array {
  const device = host.open(file, 'read');
  try {
    const parts: Uint8Array[] = [];
    for (let buffer = new Uint8Array(FIRST_READ), total = 0; ;) {
      const count = device.read!(buffer);
      if (count === 0) return parts.length === 1 ? parts[0]! : joinBytes(parts);
      parts.push(buffer.subarray(0, count));
      total += count;
      buffer = count < buffer.length ? buffer.subarray(count) : new Uint8Array(total);
    }
  } finally {
    device.close?.();
  }
}

function decode(bytes: Uint8Array, syntax: Syntax): string {
  // UTF-16 without a byte order mark: the first characters are ASCII in every format.
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0) return decodeAll(bytes, 'utf-16le');
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0) return decodeAll(bytes, 'utf-16be');
  return decodeDocument(bytes, (syntax === 'html' ? declaredCharset(bytes) : undefined) ?? 'utf-8');
}

/** The same text however it was saved. */
function textOf(content: string | Uint8Array, syntax: Syntax): string {
  let text = typeof content === 'string' ? content : decode(content, syntax);
  if (text.startsWith('\ufeff')) text = text.replace(/^\ufeff+/, '');
  if (text.includes('\r')) text = text.replace(/\r(\r?\n)?/g, '\n');
  if (text.endsWith(DOS_END_OF_FILE)) text = text.slice(0, -1);
  if (syntax === 'html') text = text.trimEnd();
  return text;
}

function mustBeText({ text }: Lines): void {
  if (text.startsWith('PK\x03\x04'))
    throw new Malformed('this is a ZIP archive, such as a workbook; export it as text', START);
  if (text.includes('\0'))
    throw new Malformed(
      'this is binary data, or text in another encoding; save it as UTF-8',
      START,
    );
}

function* contentOf(m: Machine, input: Input, lines: Lines, csv: CsvOptions): Task<Content> {
  const { file, syntax } = input;
  mustBeText(lines);
  switch (syntax) {
    case 'xml':
    case 'html':
      return yield* readMarkup(m, syntax, lines, m.runtime.host.absolute(file));
    case 'json':
    case 'jsonl':
      return readJson(lines, syntax === 'jsonl');
    case 'yaml':
      return readYaml(lines);
    case 'csv':
      return readCsv(lines, csv);
    case 'rdfxml':
    case 'turtle':
    case 'nquads':
      return yield* readRdf(m, syntax, lines, file);
  }
}

export function* readSource(m: Machine, input: Input, csv: CsvOptions): Task<Source> {
  const { file, syntax, content } = input;
  const text = textOf(content ?? bytesOf(m.runtime.host, file), syntax);
  // In RDF, composed and decomposed letters differ by definition.
  const lines = new Lines(kindOf(syntax) === 'rdf' ? text : text.normalize());
  try {
    const read = yield* contentOf(m, input, lines, csv);
    const mayBeRdf = syntax === 'xml' || syntax === 'json';
    return { file, lines, ...(mayBeRdf ? yield* withGraph(m, read, new Lines(text), file) : read) };
  } catch (fault) {
    if (!(fault instanceof Malformed)) throw fault;
    return {
      file,
      lines,
      documents: [],
      locator: { exact: () => undefined, equal: () => [] },
      fault,
    };
  }
}
