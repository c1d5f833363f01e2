/** A member of an archive, whatever its format. */
import { compound, formalError, Thrown } from '../../../lib/foreign.ts';

export const FILE_TYPES = [
  'file',
  'directory',
  'link',
  'socket',
  'character_device',
  'block_device',
  'fifo',
] as const;

export interface Entry {
  name: string;
  filetype: (typeof FILE_TYPES)[number];
  /** Seconds since 1970. */
  mtime: number;
  size: number;
  permissions: number;
  linkTarget?: string | undefined;
  /** What archive_header_property/2 calls the format. */
  format: string;
  content(): Uint8Array;
}

export const NO_BYTES = new Uint8Array(0);
/** The number that SWI-Prolog reports for data that it cannot make sense of. */
const EILSEQ = 84;

export function archiveError(message: string): Thrown {
  return formalError(compound('archive_error', EILSEQ, message));
}

/** Runs a package's code, and raises its complaint as an `archive_error`. */
export function reporting<Result>(operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    if (error instanceof Thrown || !(error instanceof Error)) throw error;
    throw archiveError(error.message.replace(/^(ADM-ZIP|TAR_\w+): /, ''));
  }
}

export const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
