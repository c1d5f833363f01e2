/** A file system in memory, without links. */
import { ByteStore } from './devices.ts';
import { failure } from './failures.ts';
import { baseName, directoryOf, isWithin, resolvePath } from './paths.ts';
import type { Access, Device, Files, FileStatus, OpenMode, OpenOptions } from './platform.ts';

interface Entry {
  readonly identity: string;
  /** Undefined for a directory. */
  readonly store: ByteStore | undefined;
  permissions: number;
  accessed: number;
  modified: number;
}

const TEMPORARY = '/tmp';
const OWNER_BITS: Record<Access, number> = { read: 0o400, write: 0o200, execute: 0o100 };

const seconds = (): number => Date.now() / 1000;

export class MemoryFiles implements Files {
  private readonly entries = new Map<string, Entry>();
  private created = 0;

  /** A relative name is taken from the root. Folders are made as needed. */
  constructor(contents: Readonly<Record<string, string | Uint8Array>>) {
    this.add('/', undefined);
    this.add(TEMPORARY, undefined);
    for (const [name, content] of Object.entries(contents)) {
      if (typeof content !== 'string' && !(content instanceof Uint8Array))
        throw new TypeError(`The file ${name} must be a string or a Uint8Array`);
      const path = resolvePath('/', name);
      for (let folder = directoryOf(path); !this.entries.has(folder); folder = directoryOf(folder))
        this.add(folder, undefined);
      const bytes =
        typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content);
      this.add(path, new ByteStore(bytes));
    }
  }

  open(path: string, mode: OpenMode, { exclusive, permissions }: OpenOptions): Device {
    const isNew = mode !== 'read' && (exclusive === true || !this.entries.has(path));
    const entry = isNew ? this.create(path, new ByteStore()) : this.existing(path);
    const { store } = entry;
    if (store === undefined) throw failure('EISDIR');
    if (!this.canAccess(path, mode === 'read' ? 'read' : 'write')) throw failure('EACCES');
    if (isNew && permissions !== undefined) entry.permissions = permissions;
    if (mode === 'read') return store.device();
    if (mode === 'write') store.resize(0);
    entry.modified = seconds();
    const device = store.device(mode === 'append' ? store.size : 0);
    return {
      ...device,
      write(bytes) {
        if (mode === 'append') device.seek!(store.size);
        device.write!(bytes);
        entry.modified = seconds();
      },
    };
  }

  status(path: string): FileStatus | undefined {
    const entry = this.entries.get(path);
    if (entry === undefined) return undefined;
    const { store, ...rest } = entry;
    const isFile = store !== undefined;
    return {
      ...rest,
      isFile,
      isDirectory: !isFile,
      size: store?.size ?? 0,
      changed: rest.modified,
    };
  }

  canAccess(path: string, access: Access): boolean {
    return ((this.entries.get(path)?.permissions ?? 0) & OWNER_BITS[access]) !== 0;
  }

  list(path: string): string[] {
    if (this.existing(path).store !== undefined) throw failure('ENOTDIR');
    return [...this.entries.keys()]
      .filter((other) => other !== path && directoryOf(other) === path)
      .map(baseName);
  }

  makeDirectory(path: string): void {
    this.create(path, undefined);
  }

  removeDirectory(path: string): void {
    if (this.list(path).length > 0) throw failure('ENOTEMPTY');
    this.entries.delete(path);
  }

  remove(path: string): void {
    if (this.existing(path).store === undefined) throw failure('EISDIR');
    this.entries.delete(path);
  }

  rename(from: string, to: string): void {
    const { store } = this.existing(from);
    if (from === to) return;
    if (isWithin(from, to)) throw failure('EINVAL');
    this.mustHaveParent(to);
    if (this.entries.has(to) && store === undefined) this.removeDirectory(to);
    else if (this.entries.has(to)) this.remove(to);
    for (const [path, entry] of [...this.entries].filter(([other]) => isWithin(from, other))) {
      this.entries.delete(path);
      this.entries.set(to + path.slice(from.length), entry);
    }
  }

  readLink(): undefined {
    return undefined;
  }

  link(): void {
    throw failure('EPERM');
  }

  setTimes(path: string, accessed: number, modified: number): void {
    Object.assign(this.existing(path), { accessed, modified });
  }

  setPermissions(path: string, permissions: number): void {
    this.existing(path).permissions = permissions;
  }

  temporaryDirectory(): string {
    return TEMPORARY;
  }

  private existing(path: string): Entry {
    const entry = this.entries.get(path);
    if (entry === undefined) throw failure('ENOENT');
    return entry;
  }

  private mustHaveParent(path: string): void {
    if (this.existing(directoryOf(path)).store !== undefined) throw failure('ENOTDIR');
  }

  private create(path: string, store: ByteStore | undefined): Entry {
    if (this.entries.has(path)) throw failure('EEXIST');
    this.mustHaveParent(path);
    return this.add(path, store);
  }

  private add(path: string, store: ByteStore | undefined): Entry {
    const entry = {
      identity: String(++this.created),
      store,
      permissions: store === undefined ? 0o755 : 0o644,
      accessed: seconds(),
      modified: seconds(),
    };
    this.entries.set(path, entry);
    return entry;
  }
}
