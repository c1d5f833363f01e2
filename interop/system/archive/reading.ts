/** From the bytes of a stream to the entries of an archive. */
import {
  ByteInput,
  joinBytes,
  latin1Text,
  resourceError,
  type InputStream,
} from '../../../lib/foreign.ts';
import { decompressor } from '../zlib/decompress.ts';
import { archiveError, reporting, type Entry } from './entry.ts';
import { isTar, readTar } from './tar.ts';
import { isZip, readZip } from './zip.ts';

export interface Accepted {
  readonly formats: readonly string[];
  readonly filters: readonly string[];
  readonly maxSize: number;
}

/** Such data must not pass for the plain content of a `raw` archive. */
const OTHER_PACKERS = Object.entries({
  bzip2: /^BZh[1-9]1AY&SY/,
  xz: /^\xfd7zXZ/,
  zstd: /^\(\xb5\/\xfd/,
  '7zip': /^7z\xbc\xaf'/,
});
const MOST_FILTERS = 8;

const tooLarge = (maxSize: number): unknown =>
  resourceError('decompressed_size', `the archive exceeds max_size(${maxSize})`);

function contentOf(input: InputStream, maxSize: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  for (let part = input.readBytes(); part.length > 0; part = input.readBytes()) {
    if ((size += part.length) > maxSize) throw tooLarge(maxSize);
    parts.push(new Uint8Array(part));
  }
  return joinBytes(parts);
}

function entriesOf(bytes: Uint8Array, formats: readonly string[]): Entry[] {
  const accepts = (...names: string[]): boolean => names.some((name) => formats.includes(name));
  if (bytes.length === 0 && accepts('all', 'empty')) return [];
  if (accepts('all', 'tar', 'gnutar') && isTar(bytes)) return readTar(bytes);
  if (accepts('all', 'zip') && isZip(bytes)) return readZip(bytes);
  const start = latin1Text(bytes.subarray(0, 10));
  const packer = OTHER_PACKERS.find(([, magic]) => magic.test(start))?.[0];
  if (packer) throw archiveError(`Cannot read ${packer} data: only zip, tar and gzip are known`);
  if (!accepts('raw')) throw archiveError('Unrecognized archive format');
  const fields = { mtime: 0, size: bytes.length, permissions: 0o644, format: 'raw' };
  return [{ name: 'data', filetype: 'file', ...fields, content: () => bytes }];
}

export function readArchive(
  source: InputStream,
  { formats, filters, maxSize }: Accepted,
): { entries: Entry[]; filters: string[] } {
  const applied: string[] = [];
  let input = source;
  const takesGzip = filters.includes('all') || filters.includes('gzip');
  while (takesGzip && latin1Text(input.peekBytes(2).subarray(0, 2)) === '\x1f\x8b') {
    if (applied.push('gzip') > MOST_FILTERS) throw archiveError('Input requires too many filters');
    const device = decompressor(input, { format: 'gzip', isMultiPart: true, maxSize });
    input = new ByteInput({ read: (buffer) => reporting(() => device.read!(buffer)) }, 'octet');
  }
  const bytes = contentOf(input, maxSize);
  const entries = reporting(() => entriesOf(bytes, formats));
  if (entries.reduce((sum, { size }) => sum + size, 0) > maxSize) throw tooLarge(maxSize);
  return { entries, filters: applied };
}
