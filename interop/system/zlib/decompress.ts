/** Reading compressed data. All of it is inflated at the first read, within a limit. */
import {
  bytesDevice,
  failureCode,
  mustBeNonNegative,
  resourceError,
  type Device,
  type InputStream,
  type Machine,
  type Options,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import type { Format } from './compress.ts';

const DEFAULT_MAX_SIZE = 2 ** 29;
const FIRST_ATTEMPT = 1 << 12;
const GZIP_TRAILER_SIZE = 8;

interface Inflated {
  readonly buffer: Uint8Array;
  readonly engine: { readonly bytesWritten: number };
}

export interface Inflation {
  readonly format: Format;
  /** Whether gzip members that follow the first belong to the data. */
  readonly isMultiPart: boolean;
  readonly maxSize: number;
}

/** The option `max_size`, within the host's limit on memory. */
export function maxSizeOf(m: Machine, options: Options): number {
  const asked = options.read('max_size', (size) =>
    size === 'infinite' ? Infinity : mustBeNonNegative(size),
  );
  return Math.min(asked ?? DEFAULT_MAX_SIZE, m.runtime.memory.ceiling);
}

/** RFC 1952 section 2.3. */
function gzipHeaderSize(bytes: Uint8Array): number {
  const flags = bytes[3]!;
  let size = 10;
  if (flags & 4) size += 2 + bytes[size]! + 256 * bytes[size + 1]!;
  for (const textFlag of [8, 16])
    if (flags & textFlag) size = bytes.indexOf(0, size) + 1 || bytes.length;
  return flags & 2 ? size + 2 : size;
}

function inflate(bytes: Uint8Array, { format, isMultiPart, maxSize }: Inflation): Inflated {
  const zlib = packages.zlib();
  const options = { info: true, maxOutputLength: Math.max(1, Math.min(maxSize, 2 ** 32 - 1)) };
  const run = (method: typeof zlib.inflateSync, data: Uint8Array): Inflated =>
    method(data, options) as unknown as Inflated;
  if (format === 'raw_deflate') return run(zlib.inflateRawSync, bytes);
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  if (format === 'deflate' || (format === 'auto' && !isGzip)) return run(zlib.inflateSync, bytes);
  if (isMultiPart || !isGzip) return run(zlib.gunzipSync, bytes);
  const start = gzipHeaderSize(bytes);
  const end = start + run(zlib.inflateRawSync, bytes.subarray(start)).engine.bytesWritten;
  return run(zlib.gunzipSync, bytes.subarray(0, end + GZIP_TRAILER_SIZE));
}

/** Leaves in `parent` whatever follows the compressed data. */
function inflateFrom(parent: InputStream, inflation: Inflation): Uint8Array {
  const takesAll = inflation.isMultiPart || parent.canSeek;
  for (let wanted = FIRST_ATTEMPT; ; wanted *= 4) {
    const bytes = parent.peekBytes(takesAll ? inflation.maxSize + FIRST_ATTEMPT : wanted);
    if (bytes.length === 0) return bytes;
    try {
      const { buffer, engine } = inflate(bytes, inflation);
      parent.readBytes(engine.bytesWritten);
      return buffer;
    } catch (error) {
      const isCutShort = failureCode(error) === 'Z_BUF_ERROR' && !parent.isExhausted;
      if (
        failureCode(error) === 'ERR_BUFFER_TOO_LARGE' ||
        (isCutShort && bytes.length > inflation.maxSize)
      )
        throw resourceError('decompressed_size', `the data exceeds max_size(${inflation.maxSize})`);
      if (!isCutShort) throw error;
    }
  }
}

export function decompressor(parent: InputStream, inflation: Inflation): Device {
  let inflated: Device | undefined;
  return {
    read: (buffer) => (inflated ??= bytesDevice(inflateFrom(parent, inflation))).read!(buffer),
  };
}
