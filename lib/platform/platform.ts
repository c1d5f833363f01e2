/** All that Hornbeam asks of its surroundings. Only `Host` may use the parts that need permission. */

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
  truncate?(size: number): void;
  /** Returns once what was written would survive a power cut. */
  sync?(): void;
  /** Whether a read would return within this many milliseconds. Taken as true if absent. */
  isReady?(milliseconds: number): boolean;
  readonly isTerminal?: boolean;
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

export interface Platform {
  readonly files: Files;
  readonly stdin: Device;
  readonly stdout: Device;
  readonly stderr: Device;
  workingDirectory(): string;
  /** Milliseconds on a clock that never goes back. */
  now(): number;
  /** Seconds of processor time. */
  cpuTime(): number;
  /** Settles after the event loop has run its timers and I/O. */
  nextTurn(): Promise<void>;
  /** Bytes of the JavaScript heap, where the platform tells. */
  heap(): { used: number; limit: number } | undefined;
  collectGarbage(): void;
}
