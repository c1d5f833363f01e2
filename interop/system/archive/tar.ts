/** Tar archives: ustar, with the GNU and pax forms of long names. */
import type { ReadEntry } from 'tar';
import { joinBytes, latin1Text } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { archiveError, bufferOf, type Entry } from './entry.ts';

const BLOCK_SIZE = 512;
const TYPE_NAMES = {
  file: 'File',
  directory: 'Directory',
  link: 'SymbolicLink',
  character_device: 'CharacterDevice',
  block_device: 'BlockDevice',
  fifo: 'FIFO',
} as const;
type Filetype = keyof typeof TYPE_NAMES;
const FILETYPES = new Map(Object.entries(TYPE_NAMES).map(([type, name]) => [name as string, type]));

export function isTar(bytes: Uint8Array): boolean {
  if (bytes.length < BLOCK_SIZE) return false;
  const block = bufferOf(bytes.subarray(0, BLOCK_SIZE));
  if (block.every((byte) => byte === 0)) return bytes.every((byte) => byte === 0);
  const { Header } = packages.tarHeader();
  try {
    return new Header(block).cksumValid;
  } catch {
    return false;
  }
}

function formatOf(bytes: Uint8Array, { extended }: ReadEntry): string {
  const magic = latin1Text(bytes.subarray(257, 263));
  if (magic === 'ustar ') return 'gnu tar format';
  if (magic !== 'ustar\0') return 'tar (non-posix)';
  return extended ? 'posix pax interchange format' : 'posix ustar format';
}

export function readTar(bytes: Uint8Array): Entry[] {
  if (bytes[0] === 0) return [];
  const entries: Entry[] = [];
  const byName = new Map<string, Entry>();
  const parser = new (packages.tarParse().Parser)({ strict: true, brotli: false, zstd: false });
  parser.on('ignoredEntry', ({ path, type }: ReadEntry) => {
    throw archiveError(`${path} is of a kind that cannot be read: ${type}`);
  });
  parser.on('entry', (member: ReadEntry) => {
    const parts: Uint8Array[] = [];
    const entry: Entry = {
      name: member.path,
      filetype: (FILETYPES.get(member.type) ?? 'file') as Filetype,
      mtime: Math.floor(Number(member.mtime ?? 0) / 1000),
      size: member.size,
      permissions: member.mode ?? 0o644,
      linkTarget: member.type === 'SymbolicLink' ? member.linkpath : undefined,
      format: formatOf(bytes, member),
      content: () => joinBytes(parts),
    };
    if (member.type === 'Link') {
      // A hard link is a second name for an earlier member.
      const original = byName.get(member.linkpath!);
      if (original === undefined) throw archiveError(`${entry.name} links to no earlier member`);
      Object.assign(entry, original, { name: entry.name });
    }
    entries.push(entry);
    byName.set(entry.name, entry);
    member.on('data', (part) => parts.push(part));
  });
  parser.end(bufferOf(bytes));
  return entries;
}

export function writeTar(entries: readonly Entry[]): Uint8Array {
  const blocks = entries.flatMap((entry) => {
    if (entry.filetype === 'socket') throw archiveError('tar cannot hold a socket');
    const content = entry.content();
    const fields = {
      path: entry.name,
      type: TYPE_NAMES[entry.filetype],
      mode: entry.permissions,
      mtime: new Date(entry.mtime * 1000),
      size: content.length,
      uid: 0,
      gid: 0,
      ...(entry.linkTarget !== undefined && { linkpath: entry.linkTarget }),
    };
    const header = new (packages.tarHeader().Header)(fields);
    const extension = header.encode() ? [new (packages.tarPax().Pax)(fields).encode()] : [];
    const padding = new Uint8Array(-content.length & (BLOCK_SIZE - 1));
    return [...extension, header.block!, content, padding];
  });
  return joinBytes([...blocks, new Uint8Array(2 * BLOCK_SIZE)]);
}
