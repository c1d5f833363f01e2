/** The failures of a platform, as Prolog errors. */
import {
  existenceError,
  formalError,
  permissionError,
  representationError,
  resourceError,
  Thrown,
} from '../terms/errors.ts';
import { compound, type Term } from '../terms/types.ts';

const DESCRIPTIONS: Readonly<Record<string, string>> = {
  EACCES: 'Permission denied',
  EADDRINUSE: 'Address already in use',
  EADDRNOTAVAIL: 'Cannot assign requested address',
  EBADF: 'Bad file descriptor',
  EBUSY: 'Device or resource busy',
  ECONNREFUSED: 'Connection refused',
  ECONNRESET: 'Connection reset by peer',
  EEXIST: 'File exists',
  EFBIG: 'File too large',
  EINVAL: 'Invalid argument',
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  EMFILE: 'Too many open files',
  ENAMETOOLONG: 'File name too long',
  ENOENT: 'No such file or directory',
  ENOSPC: 'No space left on device',
  ENOTDIR: 'Not a directory',
  ENOTEMPTY: 'Directory not empty',
  EPERM: 'Operation not permitted',
  EPIPE: 'Broken pipe',
  EROFS: 'Read-only file system',
  ESRCH: 'No such process',
  EXDEV: 'Invalid cross-device link',
};

/** An error as a platform throws it. */
export function failure(code: string): Error {
  return Object.assign(new Error(DESCRIPTIONS[code] ?? code), { code });
}

export function failureCode(error: unknown): string {
  return (error as { code?: string } | undefined)?.code ?? '';
}

export function describeFailure(error: unknown): string {
  return (
    DESCRIPTIONS[failureCode(error)] ?? (error instanceof Error ? error.message : String(error))
  );
}

/** The error for a failed `action` on the `kind` of thing (`file`, `directory` ...) at `path`. */
export function fileError(error: unknown, action: string, kind: string, path: Term): Thrown {
  if (error instanceof Thrown) return error;
  const detail = describeFailure(error);
  switch (failureCode(error)) {
    case 'ENOENT':
    case 'ENOTDIR':
    case 'EISDIR':
    case 'EINVAL':
    case 'EEXIST':
      return existenceError(kind, path, detail);
    case 'EACCES':
    case 'EPERM':
    case 'EROFS':
    case 'ENOTEMPTY':
      return permissionError(action, kind, path, detail);
    case 'EMFILE':
      return resourceError('max_files', detail);
    case 'ELOOP':
      return representationError('max_symbolic_links', detail);
    case 'ENAMETOOLONG':
      return representationError('max_path_length', detail);
    default:
      return formalError(compound('io_error', action, path), detail);
  }
}
