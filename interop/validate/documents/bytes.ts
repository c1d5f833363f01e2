/** The bytes of a data file, whole or in pieces. */
import {
  checkLimits,
  failureCode,
  joinBytes,
  type Host,
  type InputStream,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { Malformed } from './content.ts';
import { START } from './lines.ts';

export interface DataFile {
  readonly file: string;
  /** If it is not given, the file is read. */
  readonly content?: string | Uint8Array | undefined;
}

const FIRST_PIECE = 1 << 12;
const LARGEST_PIECE = 1 << 16;
const LARGEST_UNPACKED = 2 ** 31;

export function* piecesOf(host: Host, { file, content }: DataFile): Generator<Uint8Array, void> {
  if (content !== undefined) {
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    for (let at = 0; at < bytes.length; at += LARGEST_PIECE) {
      if (at > 0) checkLimits(0);
      yield bytes.subarray(at, at + LARGEST_PIECE);
    }
    return;
  }
  const device = host.open(file, 'read');
  try {
    for (let buffer = new Uint8Array(FIRST_PIECE); ;) {
      const count = device.read!(buffer);
      if (count === 0) return;
      yield buffer.subarray(0, count);
      if (count < buffer.length) buffer = buffer.subarray(count);
      else {
        checkLimits(0);
        buffer = new Uint8Array(LARGEST_PIECE);
      }
    }
  } finally {
    device.close?.();
  }
}

export function bytesOf(host: Host, data: DataFile): Uint8Array {
  if (data.content instanceof Uint8Array) return data.content;
  const pieces = [...piecesOf(host, data)];
  return pieces.length === 1 ? pieces[0]! : joinBytes(pieces);
}

export function restOf(input: InputStream): Uint8Array {
  const parts: Uint8Array[] = [];
  for (let part = input.readBytes(); part.length > 0; part = input.readBytes())
    parts.push(new Uint8Array(part));
  return joinBytes(parts);
}

export const withoutGzip = (file: string): string => file.replace(/\.gz$/i, '');

/** The file itself, unless it is gzipped. */
export function unpacked<Data extends DataFile>(host: Host, data: Data): Data {
  if (data.content === undefined && withoutGzip(data.file) === data.file) return data;
  if (typeof data.content === 'string') return data;
  const bytes = bytesOf(host, data);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return data;
  const { gunzipSync } = packages.zlib();
  try {
    return { ...data, content: gunzipSync(bytes, { maxOutputLength: LARGEST_UNPACKED }) };
  } catch (error) {
    const isLarge = failureCode(error) === 'ERR_BUFFER_TOO_LARGE';
    throw new Malformed(
      isLarge
        ? 'this file unpacks to more than 2 GB; unpack it first'
        : `this gzip file is damaged or cut short (${(error as Error).message})`,
      START,
    );
  }
}
