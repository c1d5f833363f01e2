/** All that Hornbeam asks of its surroundings. Only `Host` may use the parts that need permission. */

/** A source or sink of bytes, under a stream. */
export interface Device {
  /** Fills part of `buffer` and returns the count: 0 at the end. */
  read?(buffer: Uint8Array): number;
  write?(bytes: Uint8Array): void;
  close?(): void;
  readonly isTerminal?: boolean;
}

export type OpenMode = 'read' | 'write' | 'append' | 'update';

export interface FileStatus {
  readonly isDirectory: boolean;
  readonly size: number;
  /** Seconds since 1970. */
  readonly modified: number;
}

/** Paths are absolute. Failures are thrown as errors with a POSIX `code`. */
export interface Files {
  open(path: string, mode: OpenMode): Device;
  status(path: string): FileStatus | undefined;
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
