/** An instance's view of the outside world. Permissions are checked here and nowhere else. */
import { existenceError, formalError, permissionError } from '../terms/errors.ts';
import { compound } from '../terms/types.ts';
import { resolvePath } from './paths.ts';
import type { Device, FileStatus, OpenMode, Platform } from './platform.ts';

/** What a program may reach: everything, nothing, or the listed folders, hosts or commands. */
export interface Permissions {
  read?: boolean | readonly string[];
  write?: boolean | readonly string[];
  network?: boolean | readonly string[];
  process?: boolean | readonly string[];
}

/** The folder under which the embedded Prolog sources appear. It is always readable. */
export const HOME = '/$hornbeam';

export function bytesDevice(bytes: Uint8Array): Device {
  let offset = 0;
  return {
    read(buffer) {
      const part = bytes.subarray(offset, offset + buffer.length);
      buffer.set(part);
      offset += part.length;
      return part.length;
    },
  };
}

export class Host {
  /** The instance's own working directory; the process's is never changed. */
  directory: string;
  private readonly platform: Platform;
  private readonly permissions: Permissions;
  private readonly embedded: ReadonlyMap<string, string>;

  constructor(platform: Platform, permissions: Permissions, embedded: ReadonlyMap<string, string>) {
    this.platform = platform;
    this.permissions = permissions;
    this.embedded = embedded;
    this.directory = platform.workingDirectory();
  }

  absolute(path: string): string {
    return resolvePath(this.directory, path);
  }

  open(path: string, mode: OpenMode): Device {
    const absolute = this.absolute(path);
    const source = mode === 'read' ? this.embeddedSource(absolute) : undefined;
    if (source !== undefined) return bytesDevice(new TextEncoder().encode(source));
    const access = mode === 'read' ? 'read' : 'write';
    if (!this.allows(access, absolute))
      throw permissionError(
        'open',
        'source_sink',
        path,
        `the host has not granted the ${access} permission`,
      );
    try {
      return this.platform.files.open(absolute, mode);
    } catch (error) {
      const { code, message } = error as { code?: string; message: string };
      if (code === 'ENOENT' || code === 'ENOTDIR')
        throw existenceError('source_sink', path, 'No such file or directory');
      if (code === 'EACCES')
        throw permissionError('open', 'source_sink', path, 'Permission denied');
      throw formalError(compound('io_error', 'open', path), message);
    }
  }

  /** Undefined if there is no such file, or it may not be read. */
  status(path: string): FileStatus | undefined {
    const absolute = this.absolute(path);
    const source = this.embeddedSource(absolute);
    if (source !== undefined) return { isDirectory: false, size: source.length, modified: 0 };
    return this.allows('read', absolute) ? this.platform.files.status(absolute) : undefined;
  }

  private embeddedSource(absolute: string): string | undefined {
    return absolute.startsWith(`${HOME}/`)
      ? this.embedded.get(absolute.slice(HOME.length + 1))
      : undefined;
  }

  private allows(access: 'read' | 'write', absolute: string): boolean {
    const granted = this.permissions[access] ?? false;
    if (typeof granted === 'boolean') return granted;
    const start = this.platform.workingDirectory();
    return granted.some((folder) =>
      `${absolute}/`.startsWith(resolvePath(start, folder).replace(/\/?$/, '/')),
    );
  }
}
