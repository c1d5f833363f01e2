/** All that Hornbeam asks of its surroundings. Only `Host` may use the parts that need permission. */
import type { Network } from './network.ts';
import type { Pending } from './pending.ts';

/** A source or sink of bytes, under a stream. */
export interface Device {
  /** Fills part of `buffer` and returns the count: 0 at the end. */
  read?(buffer: Uint8Array): number;
  /** Takes all of `bytes`, which the caller reuses afterwards. */
  write?(bytes: Uint8Array): void;
  /** Passes on what the device itself holds back. */
  flush?(): void;
  close?(): void;
  /** Moves to a byte offset. A device that has this also has `size`. */
  seek?(offset: number): void;
  size?(): number;
  /** What has become of a file since it was opened: it has no name once it is deleted or replaced. */
  status?(): { size: number; isNamed: boolean };
  truncate?(size: number): void;
  /** Returns once what was written would survive a power cut. */
  sync?(): void;
  /** Whether a read would return within this many milliseconds. Taken as true if absent. */
  isReady?(milliseconds: number): boolean;
  /** What a writer should wait for, while the network has yet to take much of what it wrote. */
  backlog?(): Pending<void> | undefined;
  readonly isTerminal?: boolean;
  /** Makes a terminal pass on each key at once, without echo. */
  setRaw?(isRaw: boolean): void;
  windowSize?(): [rows: number, columns: number];
  readonly descriptor?: number;
}

export type OpenMode = 'read' | 'write' | 'append' | 'update';

export interface OpenOptions {
  /** Fail with `EEXIST` if the file exists. */
  readonly exclusive?: boolean | undefined;
  /** The permission bits of a file that is created. */
  readonly permissions?: number | undefined;
}

export type Access = 'read' | 'write' | 'execute';

/** Times are seconds since 1970. */
export interface FileStatus {
  readonly isDirectory: boolean;
  /** False for a directory, pipe or device. */
  readonly isFile: boolean;
  readonly size: number;
  readonly modified: number;
  readonly accessed: number;
  readonly changed: number;
  readonly permissions: number;
  /** Equal for two names of one file. */
  readonly identity: string;
}

/** Paths are absolute. Failures are thrown as errors with a POSIX `code`. */
export interface Files {
  open(path: string, mode: OpenMode, options: OpenOptions): Device;
  /** Gives the function that unlocks, or undefined if another process is in the way. */
  lock?(path: string, isShared: boolean): (() => void) | undefined;
  status(path: string): FileStatus | undefined;
  canAccess(path: string, access: Access): boolean;
  /** The names in a directory, without `.` and `..`. */
  list(path: string): string[];
  makeDirectory(path: string): void;
  removeDirectory(path: string): void;
  remove(path: string): void;
  rename(from: string, to: string): void;
  /** What a symbolic link holds; undefined for anything else. */
  readLink(path: string): string | undefined;
  link(target: string, path: string, kind: 'hard' | 'symbolic'): void;
  setTimes(path: string, accessed: number, modified: number): void;
  setPermissions(path: string, permissions: number): void;
  temporaryDirectory(): string;
}

/** `output` sends standard error where standard output goes. A device is a file or a pipe. */
export type Redirection = 'inherit' | 'ignore' | 'pipe' | 'output' | Device;

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  readonly directory: string;
  readonly environment: Readonly<Record<string, string>>;
  readonly streams: readonly [Redirection, Redirection, Redirection];
  readonly isDetached: boolean;
  /** As for `nice`. */
  readonly priority: number | undefined;
}

/** `signal` is 0 unless one ended the process. */
export interface Exit {
  readonly status: number;
  readonly signal: number;
}

export interface Child {
  readonly id: number;
  readonly program: string;
  /** A device for each standard stream that is a `pipe`. */
  readonly pipes: readonly (Device | undefined)[];
  readonly exit: Pending<Exit>;
}

export interface Processes {
  readonly ownId: number;
  environment(): Map<string, string>;
  variable(name: string): string | undefined;
  /** The program and arguments that run a command line. */
  shell(line: string): [string, ...string[]];
  /** `onWait` is called every few milliseconds while a pipe blocks, and may throw. */
  start(command: Command, onWait: () => void): Child;
  /** A signal is a number or a name such as `SIGTERM`. A negative id is a group. */
  kill(id: number, signal: string | number): void;
  /** Gives up the process's rights for those of a user, with that user's group by default. */
  becomeUser(user: string, group: string | undefined): void;
  /** Calls `listener` in place of a signal's own action, until the result is called. */
  trap(signal: string, listener: () => void): () => void;
}

export interface Platform {
  readonly files: Files;
  readonly processes?: Processes;
  readonly network: Network;
  readonly stdin: Device;
  readonly stdout: Device;
  readonly stderr: Device;
  workingDirectory(): string;
  /** Milliseconds on a clock that never goes back. */
  now(): number;
  /** Seconds of processor time. */
  cpuTime(): number;
  /** Of that, the seconds spent in the operating system. */
  systemTime(): number;
  /** Stops this thread for some milliseconds. */
  block(milliseconds: number): void;
  /** Settles after the event loop has run its timers and I/O. */
  nextTurn(): Promise<void>;
  /** Bytes of the JavaScript heap, where the platform tells; the limit is that for lasting objects. */
  heap(): { used: number; limit: number } | undefined;
  collectGarbage(): void;
  /** What fetches the code that an embedded Prolog file needs, if any has yet to arrive. */
  missingCode?(file: string): (() => Promise<unknown>) | undefined;
}
