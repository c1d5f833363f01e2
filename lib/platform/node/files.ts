/** Files and the standard descriptors, in Node. */
import { fs, paths } from './modules.ts';
import { failureCode } from '../failures.ts';
import { lockFile } from './locks.ts';
import { withSlashes } from '../paths.ts';
import type { Access, Device, Files, OpenMode } from '../platform.ts';

const { O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_TRUNC, O_WRONLY, R_OK, W_OK, X_OK } = fs.constants;

const OPEN_FLAGS: Record<OpenMode, number> = {
  read: O_RDONLY,
  write: O_WRONLY | O_CREAT | O_TRUNC,
  append: O_WRONLY | O_CREAT | O_APPEND,
  update: O_WRONLY | O_CREAT,
};

const ACCESS_FLAGS: Record<Access, number> = { read: R_OK, write: W_OK, execute: X_OK };

export function block(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Repeats an operation that a non-blocking pipe or terminal is not ready for. */
function whenReady(operation: () => number): number {
  for (let pause = 0.05; ; pause = Math.min(pause * 2, 10)) {
    try {
      return operation();
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (failureCode(error) === 'EOF') return 0;
      if (failureCode(error) !== 'EAGAIN') throw error;
      block(pause);
    }
  }
}

function sequentialDevice(descriptor: number): Device {
  return {
    descriptor,
    read: (buffer) => whenReady(() => fs.readSync(descriptor, buffer, 0, buffer.length, null)),
    write(bytes) {
      for (let done = 0; done < bytes.length;)
        done += whenReady(() => fs.writeSync(descriptor, bytes, done));
    },
  };
}

export function standardDevice(descriptor: number): Device {
  let isTerminal: boolean | undefined;
  return {
    ...sequentialDevice(descriptor),
    setRaw: (isRaw) => void process.stdin.setRawMode(isRaw),
    windowSize: () => [process.stdout.rows, process.stdout.columns],
    get isTerminal() {
      // Loading node:tty takes milliseconds, which a pipe or file need not pay.
      return (isTerminal ??=
        fs.fstatSync(descriptor).isCharacterDevice() &&
        process.getBuiltinModule('node:tty').isatty(descriptor));
    },
  };
}

/** A new name lasts only once its folder is on the disk. Not every system can open or sync one. */
function syncFolderOf(path: string): void {
  const folder = orUndefined(() => fs.openSync(paths.dirname(path), O_RDONLY));
  if (folder === undefined) return;
  orUndefined(() => fs.fsyncSync(folder));
  fs.closeSync(folder);
}

function regularFileDevice(descriptor: number, path: string, appends: boolean): Device {
  let isNameSynced = false;
  // Until the first seek the descriptor's own offset is used, which child processes share.
  let position: number | null = null;
  const advanced = (count: number): number => {
    if (position !== null) position += count;
    return count;
  };
  return {
    descriptor,
    read: (buffer) => advanced(fs.readSync(descriptor, buffer, 0, buffer.length, position)),
    write(bytes) {
      for (let done = 0; done < bytes.length;)
        done += advanced(
          fs.writeSync(descriptor, bytes, done, undefined, appends ? null : position),
        );
    },
    seek: (offset) => void (position = offset),
    size: () => fs.fstatSync(descriptor).size,
    status() {
      const { size, nlink } = fs.fstatSync(descriptor);
      return { size, isNamed: nlink > 0 };
    },
    truncate: (size) => fs.ftruncateSync(descriptor, size),
    sync() {
      fs.fsyncSync(descriptor);
      if (!isNameSynced) syncFolderOf(path);
      isNameSynced = true;
    },
  };
}

function orUndefined<Result>(operation: () => Result): Result | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}

export const nodeFiles: Files = {
  lock: lockFile,
  open(path, mode, { exclusive, permissions }) {
    const descriptor = fs.openSync(path, OPEN_FLAGS[mode] | (exclusive ? O_EXCL : 0), permissions);
    const device = fs.fstatSync(descriptor).isFile()
      ? regularFileDevice(descriptor, path, mode === 'append')
      : sequentialDevice(descriptor);
    device.close = () => fs.closeSync(descriptor);
    return device;
  },
  status(path) {
    const status = orUndefined(() => fs.statSync(path, { throwIfNoEntry: false }));
    return (
      status && {
        isDirectory: status.isDirectory(),
        isFile: status.isFile(),
        size: status.size,
        modified: status.mtimeMs / 1000,
        accessed: status.atimeMs / 1000,
        changed: status.ctimeMs / 1000,
        permissions: status.mode & 0o7777,
        identity: `${status.dev}:${status.ino}`,
      }
    );
  },
  canAccess: (path, access) =>
    orUndefined(() => {
      fs.accessSync(path, ACCESS_FLAGS[access]);
      return true;
    }) ?? false,
  list: (path) => fs.readdirSync(path),
  makeDirectory: (path) => fs.mkdirSync(path),
  removeDirectory: (path) => fs.rmdirSync(path),
  remove: (path) => fs.unlinkSync(path),
  rename: (from, to) => fs.renameSync(from, to),
  readLink: (path) =>
    orUndefined(() =>
      fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()
        ? withSlashes(fs.readlinkSync(path))
        : undefined,
    ),
  link: (target, path, kind) =>
    kind === 'hard' ? fs.linkSync(target, path) : fs.symlinkSync(target, path),
  setTimes: (path, accessed, modified) => fs.utimesSync(path, accessed, modified),
  setPermissions: (path, permissions) => fs.chmodSync(path, permissions),
  temporaryDirectory: () => withSlashes(process.getBuiltinModule('node:os').tmpdir()),
};
