/** The files that declarations name: found through catalogs, read under the host's permissions. */
import { instanceState, Thrown, type Machine } from '../../../../lib/foreign.ts';
import { decodeDocument } from '../input/decoding.ts';
import type { Severity } from '../parser/events.ts';
import type { ParserState } from '../parser/state.ts';
import type { ExternalId } from './dtd.ts';

export const DTD_FOLDER = '/$hornbeam/library/DTD';

interface CatalogEntry {
  readonly keyword: string;
  readonly key: string;
  readonly file: string;
}

/** The registered catalog files in order, with the entries of those that have been read. */
export const catalogs = instanceState(() => ({
  files: [] as string[],
  entries: new Map<string, CatalogEntry[]>(),
}));

export function isUrl(name: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(name);
}

function besideFile(base: string | undefined, name: string): string {
  if (base === undefined || isUrl(name) || /^(\/|[a-z]:[\\/])/i.test(name)) return name;
  return base.slice(0, base.lastIndexOf('/') + 1) + name;
}

/** Reads a regular file only: a device or a pipe might never end. */
function readBytes(m: Machine, file: string): Uint8Array | undefined {
  const { host } = m.runtime;
  const status = host.status(file);
  if (!status?.isFile) return undefined;
  m.reserve(status.size);
  const bytes = new Uint8Array(status.size);
  if (bytes.length === 0) return bytes;
  const device = host.open(file, 'read');
  try {
    let length = 0;
    for (let count = 1; count > 0 && length < bytes.length; length += count)
      count = device.read!(bytes.subarray(length));
    return bytes.subarray(0, length);
  } finally {
    device.close?.();
  }
}

/** The text of a file, without its XML declaration. A URL is never fetched. */
export function readFile(
  parser: ParserState,
  file: string,
  ifMissing: Severity = 'error',
): string | undefined {
  let bytes: Uint8Array | undefined;
  try {
    bytes = isUrl(file) ? undefined : readBytes(parser.machine, file);
  } catch (error) {
    if (!(error instanceof Thrown && error.catchable)) throw error;
  }
  if (bytes === undefined) {
    parser.report(ifMissing, `file "${file}" does not exist`);
    return undefined;
  }
  return decodeDocument(bytes, parser.settings.encoding).replace(/^<\?xml\s[^>]*>/, '');
}

const KEYWORDS_WITH_KEY = new Set(['PUBLIC', 'SYSTEM', 'DOCTYPE', 'ENTITY']);

function readCatalog(m: Machine, file: string): CatalogEntry[] {
  const text = decodeDocument(readBytes(m, file) ?? new Uint8Array(), 'utf-8');
  const words = [...text.matchAll(/--[^]*?--|"([^"]*)"|'([^']*)'|([^\s"']+)/g)]
    .map(([, double, single, bare]) => double ?? single ?? bare)
    .filter((word) => word !== undefined);
  const entries: CatalogEntry[] = [];
  for (let i = 0; i + 2 < words.length; i++) {
    const keyword = words[i]!.toUpperCase();
    if (!KEYWORDS_WITH_KEY.has(keyword)) continue;
    const key = words[i + 1] === '%' ? `%${words[(i += 2)]}` : words[++i]!;
    entries.push({ keyword, key, file: besideFile(file, words[++i] ?? '') });
  }
  return entries;
}

function lookUp(m: Machine, keyword: string, key: string | undefined): string | undefined {
  if (key === undefined) return undefined;
  const { files, entries } = catalogs(m);
  const fold = (text: string): string =>
    keyword === 'DOCTYPE' ? text.toLowerCase() : text.replace(/\s+/g, ' ').trim();
  const wanted = fold(key);
  for (const file of files) {
    if (!entries.has(file)) entries.set(file, readCatalog(m, file));
    const entry = entries.get(file)!.find((e) => e.keyword === keyword && fold(e.key) === wanted);
    if (entry !== undefined) return entry.file;
  }
  return undefined;
}

/** The file for an external identifier. `keyword` says what `name` is the name of. */
export function fileOf(
  parser: ParserState,
  name: string,
  { publicId, systemId, base }: ExternalId,
  keyword: 'ENTITY' | 'DOCTYPE' = 'ENTITY',
): string | undefined {
  const m = parser.machine;
  return (
    lookUp(m, 'SYSTEM', systemId) ??
    lookUp(m, 'PUBLIC', publicId) ??
    (systemId === undefined || isUrl(systemId) ? lookUp(m, keyword, name) : undefined) ??
    (/^-\/\/W3C\/\/ENTITIES (Latin ?1|Special|Symbols)\/\/EN\/\/HTML$/.test(publicId ?? '')
      ? `${DTD_FOLDER}/html.ent`
      : undefined) ??
    (systemId === undefined ? undefined : besideFile(base, systemId))
  );
}
