/** Writing gzip (RFC 1952), zlib (RFC 1950) and raw deflate data, block by block. */
import type { Device, OutputStream } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';

export const FORMATS = ['auto', 'gzip', 'deflate', 'raw_deflate'] as const;
export type Format = (typeof FORMATS)[number];

const WINDOW_SIZE = 1 << 15;
const ADLER_MODULUS = 65521;
/** The magic number, method 8, no flags, no time, Unix. */
const GZIP_HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3];
const ZLIB_HEADER = [0x78, 0x9c];
const EMPTY_LAST_BLOCK = [3, 0];

function adler32(bytes: Uint8Array, previous: number): number {
  let low = previous & 0xffff;
  let high = previous >>> 16;
  for (const byte of bytes) {
    low = (low + byte) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}

function littleEndian(value: number): number[] {
  return [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff);
}

/** Each block ends on a byte boundary, so the platform's one-shot compressor can make the next. */
export function compressor(parent: OutputStream, format: Format, level: number): Device {
  const zlib = packages.zlib();
  const isGzip = format === 'gzip' || format === 'auto';
  let checksum = isGzip ? 0 : 1;
  let size = 0;
  let dictionary: Uint8Array | undefined;
  if (format !== 'raw_deflate')
    parent.writeBytes(Uint8Array.from(isGzip ? GZIP_HEADER : ZLIB_HEADER));
  return {
    write(bytes) {
      const finishFlush = zlib.constants.Z_SYNC_FLUSH;
      parent.writeBytes(
        zlib.deflateRawSync(bytes, { level, finishFlush, ...(dictionary && { dictionary }) }),
      );
      dictionary = bytes.slice(-WINDOW_SIZE);
      checksum = isGzip ? zlib.crc32(bytes, checksum) : adler32(bytes, checksum);
      size += bytes.length;
    },
    flush: () => parent.flush(),
    close() {
      const trailer = isGzip
        ? [...littleEndian(checksum), ...littleEndian(size)]
        : littleEndian(checksum).reverse();
      parent.writeBytes(
        Uint8Array.from([...EMPTY_LAST_BLOCK, ...(format === 'raw_deflate' ? [] : trailer)]),
      );
    },
  };
}
