/** The files that declarations name: found through catalogs, read under the host's permissions. */
import { instanceState, TextInput, Thrown, type Machine } from '../../../../lib/foreign.ts';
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
  if (base === undefined || isUrl(name) || /^([\\/]|[a-z]:[\\/])/i.test(name)) return name;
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

/** What the catalogs give for an external identifier. `keyword` says what `name` is the name of. */
function cataloguedFile(
  m: Machine,
  name: string,
  { publicId, systemId }: ExternalId,
  keyword: 'ENTITY' | 'DOCTYPE',
): string | undefined {
  return (
    lookUp(m, 'SYSTEM', systemId) ??
    lookUp(m, 'PUBLIC', publicId) ??
    (systemId === undefined || isUrl(systemId) ? lookUp(m, keyword, name) : undefined) ??
    (/^-\/\/W3C\/\/ENTITIES (Latin ?1|Special|Symbols)\/\/EN\/\/HTML$/.test(publicId ?? '')
      ? `${DTD_FOLDER}/html.ent`
      : undefined)
  );
}

function namedFile({ base, systemId }: ExternalId): string | undefined {
  return systemId === undefined ? undefined : besideFile(base, systemId);
}

/** The file of an external entity. */
export function fileOf(parser: ParserState, name: string, id: ExternalId): string | undefined {
  return cataloguedFile(parser.machine, name, id, 'ENTITY') ?? namedFile(id);
}

/** A document that is not read from a file may be anyone's. A name given by `file(F)` may be too. */
export function mayNameFiles({ machine, settings, source }: ParserState): boolean {
  const file = source.feed?.stream.fileName;
  return (
    settings.readsExternalDtd ??
    (settings.readsSystemEntities ||
      (file !== undefined && !isUrl(file) && machine.runtime.host.status(file)?.isFile === true))
  );
}

/** Scripts name the DTDs of their own folder from a text, so the command sets this flag. */
function isLocalDtd({ machine, settings, source }: ParserState, file: string): boolean {
  const { flags, host } = machine.runtime;
  const parts = file.split('/');
  return (
    flags.get('sgml_local_dtd') === 'true' &&
    settings.readsExternalDtd === undefined &&
    source.feed?.stream instanceof TextInput &&
    /^[^/\\:\0][^\\:\0]*\.(dtd|ent|mod)$/i.test(file) &&
    parts.every((part, i) => part !== '..' && !host.readLink(parts.slice(0, i + 1).join('/')))
  );
}

/** The file of a DTD or parameter entity; null if the document may not name it. */
export function declarationsFile(
  parser: ParserState,
  name: string,
  id: ExternalId,
  keyword: 'ENTITY' | 'DOCTYPE' = 'ENTITY',
): string | null | undefined {
  const listed = cataloguedFile(parser.machine, name, id, keyword);
  if (listed !== undefined) return listed;
  const file = namedFile(id);
  if (file === undefined || isUrl(file) || id.isTrusted || isLocalDtd(parser, file)) return file;
  if (parser.settings.readsExternalDtd !== false)
    parser.warn(`DTD "${file}" not read, as the document is no file.  Use external_dtd(true)`);
  return null;
}
