/** An instance's view of the outside world. Permissions are checked here, `processes` and `network` included, and nowhere else. */
import { domainError, existenceError } from '../terms/errors.ts';
import { Str } from '../terms/types.ts';
import { bytesDevice } from './devices.ts';
import { fileError } from './failures.ts';
import {
  baseName,
  directoryOf,
  followLinks,
  HOME,
  isWithin,
  mayLeadInto,
  resolvePath,
} from './paths.ts';
import { refusal, type Permissions } from './permissions.ts';
import { HostNetwork } from './host-network.ts';
import { HostProcesses } from './host-processes.ts';
import type { Access, Device, FileStatus, OpenMode, OpenOptions, Platform } from './platform.ts';

export { HOME, type Permissions };

/** The texts that come with the package, by their paths below `HOME`. */
export type Embedded = Pick<ReadonlyMap<string, string>, 'get' | 'has' | 'keys'>;

export class Host {
  /** The instance's own working directory; the process's is never changed. */
  directory: string;
  expandsVariables = false;
  readonly processes: HostProcesses;
  readonly network: HostNetwork;
  private readonly platform: Platform;
  private readonly embedded: Embedded;
  /** Resolved at the start, so that a program cannot redirect them with links. */
  private folders: Record<'read' | 'write', boolean | readonly string[]>;

  constructor(platform: Platform, permissions: Permissions, embedded: Embedded) {
    this.platform = platform;
    this.embedded = embedded;
    this.network = new HostNetwork(platform.network, permissions, (path) =>
      this.allows('write', path),
    );
    this.processes = new HostProcesses(platform, permissions.process ?? false, this);
    this.directory = platform.workingDirectory();
    const resolved = (granted: Permissions['read'] = false): boolean | string[] =>
      typeof granted === 'boolean' ? granted : granted.flatMap((path) => this.realPath(path) ?? []);
    this.folders = { read: resolved(permissions.read), write: resolved(permissions.write) };
  }

  /** Takes over the surroundings of a forked instance, and if asked the folders that it resolved. */
  inherit(original: Host, withFolders: boolean): void {
    this.directory = original.directory;
    this.expandsVariables = original.expandsVariables;
    this.processes.inherit(original.processes);
    if (withFolders) this.folders = original.folders;
  }

  absolute(path: string): string {
    if (path.includes('\0')) throw domainError('file_name', new Str(path));
    return resolvePath(this.directory, this.meaningOf(path));
  }

  /** The name that a program means, given the flag `file_name_variables`. */
  meaningOf(path: string): string {
    return this.expandsVariables && !path.startsWith(HOME) ? this.withVariables(path) : path;
  }

  /** Replaces a leading `~`, `$NAME` and `${NAME}`. */
  withVariables(path: string): string {
    return path.replace(
      /^~(?=\/|$)|\\\$|\$([A-Za-z_]\w*)|\$\{(\w+)\}/g,
      (found, plain?: string, braced?: string) => {
        if (found === '\\$') return '$';
        const name = plain ?? braced ?? 'HOME';
        const value = this.processes.variables(name).get(name);
        if (value === undefined) throw existenceError('variable', name);
        return value;
      },
    );
  }

  open(path: string, mode: OpenMode, options: OpenOptions = {}): Device {
    const source = mode === 'read' ? this.embeddedSource(this.absolute(path)) : undefined;
    if (source !== undefined) return bytesDevice(new TextEncoder().encode(source));
    return this.onFile(mode === 'read' ? 'read' : 'write', 'open', 'source_sink', path, (file) =>
      this.platform.files.open(file, mode, options),
    );
  }

  /** Gives the function that unlocks, or undefined if another process is in the way. */
  lock(path: string, mode: OpenMode, isShared: boolean): (() => void) | undefined {
    const { files } = this.platform;
    if (files.lock === undefined || isWithin(HOME, this.absolute(path))) return () => {};
    return this.onFile(mode === 'read' ? 'read' : 'write', 'open', 'source_sink', path, (file) =>
      files.lock!(this.realPath(file) ?? file, isShared),
    );
  }

  /** Undefined if there is no such file, or it may be neither read nor written. */
  status(path: string): FileStatus | undefined {
    if (path === '') return undefined;
    const absolute = this.absolute(path);
    if (isWithin(HOME, absolute)) return this.embeddedStatus(absolute);
    const isVisible = this.allows('read', absolute) || this.allows('write', absolute);
    return isVisible ? this.platform.files.status(absolute) : undefined;
  }

  /** Whether the file exists and allows the access, or for `write` could be created. */
  canAccess(path: string, access: Access): boolean {
    if (path === '') return false;
    const absolute = this.absolute(path);
    const { files } = this.platform;
    if (isWithin(HOME, absolute)) return access === 'read' && this.status(absolute) !== undefined;
    if (!this.allows(access === 'write' ? 'write' : 'read', absolute)) return false;
    if (access !== 'write' || files.status(absolute)) return files.canAccess(absolute, access);
    const parent = directoryOf(absolute);
    return files.status(parent)?.isDirectory === true && files.canAccess(parent, 'write');
  }

  /** The names in a directory, without `.` and `..`. */
  list(path: string): string[] {
    const absolute = this.absolute(path);
    if (isWithin(HOME, absolute)) return this.embeddedNames(absolute);
    return this.onFile('read', 'read', 'file', path, (file) => this.platform.files.list(file));
  }

  makeDirectory(path: string): void {
    this.onEntry('create', 'directory', path, (file) => this.platform.files.makeDirectory(file));
  }

  removeDirectory(path: string): void {
    this.onEntry('delete', 'directory', path, (file) => this.platform.files.removeDirectory(file));
  }

  remove(path: string): void {
    this.onEntry('delete', 'file', path, (file) => this.platform.files.remove(file));
  }

  rename(from: string, to: string): void {
    const target = this.onEntry('rename', 'file', to, (file) => file);
    this.mustNotReveal('rename', from, target);
    this.onEntry('rename', 'file', from, (file) => this.platform.files.rename(file, target));
  }

  /** A symbolic link may point anywhere, since it is followed before each check. */
  link(target: string, path: string, kind: 'hard' | 'symbolic'): void {
    const source =
      kind === 'hard' ? this.onFile('write', 'link', 'file', target, (file) => file) : target;
    if (kind === 'hard') this.mustNotReveal('link', target, this.absolute(path));
    this.onEntry('link', 'file', path, (file) => this.platform.files.link(source, file, kind));
  }

  readLink(path: string): string | undefined {
    const absolute = this.absolute(path);
    const isVisible = this.allows('read', absolute, false) || this.allows('write', absolute, false);
    return isVisible ? this.platform.files.readLink(absolute) : undefined;
  }

  setTimes(path: string, accessed: number, modified: number): void {
    this.onFile('write', 'set_time', 'file', path, (file) =>
      this.platform.files.setTimes(file, accessed, modified),
    );
  }

  setPermissions(path: string, permissions: number): void {
    this.onFile('write', 'chmod', 'file', path, (file) =>
      this.platform.files.setPermissions(file, permissions),
    );
  }

  temporaryDirectory(): string {
    return this.platform.files.temporaryDirectory();
  }

  /** Undefined if the environment variable is not set, or may not be read. */
  getVariable(name: string): string | undefined {
    return this.processes.isUnrestricted ? this.processes.variables(name).get(name) : undefined;
  }

  private onFile<Result>(
    permission: 'read' | 'write',
    action: string,
    kind: string,
    path: string,
    operation: (absolute: string) => Result,
    followsLast = true,
  ): Result {
    const absolute = this.absolute(path);
    if (path === '' || (permission === 'read' && isWithin(HOME, absolute)))
      throw existenceError(kind, path, 'No such file or directory');
    if (!this.allows(permission, absolute, followsLast))
      throw refusal(permission, action, kind, path);
    try {
      return operation(absolute);
    } catch (error) {
      throw fileError(error, action, kind, path);
    }
  }

  /** For changes to a directory entry, which act on a link and not on what it points to. */
  private onEntry<Result>(
    action: string,
    kind: string,
    path: string,
    operation: (absolute: string) => Result,
  ): Result {
    return this.onFile('write', action, kind, path, operation, false);
  }

  /** A file that may only be written must not get a name under which it may be read. */
  private mustNotReveal(action: string, path: string, newName: string): void {
    if (this.allows('read', newName, false) && !this.allows('read', this.absolute(path), false))
      throw refusal('read', action, 'file', path);
  }

  private allows(permission: 'read' | 'write', absolute: string, followsLast = true): boolean {
    const granted = this.folders[permission];
    if (typeof granted === 'boolean') return granted;
    const isPlausible = (path: string): boolean => mayLeadInto(granted, path);
    if (!isPlausible(absolute)) return false;
    const real = this.realPath(followsLast ? absolute : directoryOf(absolute), isPlausible);
    if (real === undefined) return false;
    const file = followsLast ? real : resolvePath(real, baseName(absolute));
    return isPlausible(file) && granted.some((folder) => isWithin(folder, file));
  }

  /** With every link followed. Undefined if they form a loop. */
  realPath(path: string, mayLook: (path: string) => boolean = () => true): string | undefined {
    const { files } = this.platform;
    return followLinks(this.absolute(path), (link) =>
      mayLook(link) ? files.readLink(link) : undefined,
    );
  }

  private embeddedSource(absolute: string): string | undefined {
    return isWithin(HOME, absolute)
      ? this.embedded.get(absolute.slice(HOME.length + 1))
      : undefined;
  }

  private embeddedNames(absolute: string): string[] {
    const prefix = `${absolute}/`.slice(HOME.length + 1);
    const inside = [...this.embedded.keys()].filter((name) => name.startsWith(prefix));
    return [...new Set(inside.map((name) => name.slice(prefix.length).split('/')[0]!))];
  }

  private embeddedStatus(absolute: string): FileStatus | undefined {
    const path = absolute.slice(HOME.length + 1);
    const { embedded } = this;
    const isFile = embedded.has(path);
    if (!isFile && this.embeddedNames(absolute).length === 0) return undefined;
    const times = { modified: 0, accessed: 0, changed: 0 };
    return {
      isFile,
      isDirectory: !isFile,
      // A library that loads from its image never needs its text.
      get size() {
        return embedded.get(path)?.length ?? 0;
      },
      permissions: 0o444,
      identity: absolute,
      ...times,
    };
  }
}
