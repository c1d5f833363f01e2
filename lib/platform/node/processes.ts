/** Child processes with pipes that can be read and written synchronously. */
import { failure } from '../failures.ts';
import { withSlashes } from '../paths.ts';
import type { Connection } from './worker-main.ts';
import { worker } from './worker.ts';
import type { Device, Processes, Redirection } from '../platform.ts';
import type { Pending } from '../pending.ts';

const WAIT_SLICE = 10;
const START_LIMIT = 60_000;

class Pipe implements Device {
  readonly name: string;
  private readonly onWait: () => void;
  /** Kept when a wait is interrupted, so that no data is lost. */
  private reading: Pending<Uint8Array> | undefined = undefined;
  private unread: Uint8Array = new Uint8Array(0);

  constructor(name: string, onWait: () => void) {
    this.name = name;
    this.onWait = onWait;
  }

  isReady(milliseconds: number): boolean {
    return (
      this.unread.length > 0 ||
      (this.reading ??= worker().ask('read', this.name)).isDone(milliseconds)
    );
  }

  read(buffer: Uint8Array): number {
    while (!this.isReady(WAIT_SLICE)) this.onWait();
    const { reading } = this;
    this.reading = undefined;
    if (reading !== undefined) this.unread = reading.result();
    const part = this.unread.subarray(0, buffer.length);
    buffer.set(part);
    this.unread = this.unread.subarray(part.length);
    return part.length;
  }

  write(bytes: Uint8Array): void {
    const writing = worker().ask('write', this.name, bytes.slice());
    while (!writing.isDone(WAIT_SLICE)) this.onWait();
    writing.result();
  }

  close(): void {
    worker().ask('close', this.name);
  }
}

function connection(redirection: Redirection): Connection {
  if (typeof redirection === 'string') return redirection === 'output' ? 'ignore' : redirection;
  if (redirection instanceof Pipe) return { pipe: redirection.name };
  if (redirection.descriptor === undefined) throw failure('EBADF');
  return redirection.descriptor;
}

function setPriority(id: number, priority: number): void {
  try {
    process.getBuiltinModule('node:os').setPriority(id, priority);
  } catch {
    // It is a request: the child may have ended already, or the system may refuse.
  }
}

function becomeUser(user: string, group: string | undefined): void {
  if (group === undefined && process.getBuiltinModule('node:os').userInfo().username === user)
    return;
  // Node cannot tell the group of another user.
  const entries = process
    .getBuiltinModule('node:fs')
    .readFileSync('/etc/passwd', 'utf8')
    .split('\n');
  const ownGroup = entries.find((entry) => entry.startsWith(`${user}:`))?.split(':')[3];
  const chosen = group ?? (ownGroup === undefined ? user : Number(ownGroup));
  process.setgroups!([chosen]);
  process.setgid!(chosen);
  process.setuid!(user);
}

export const nodeProcesses: Processes = {
  ownId: process.pid,
  variable: (name) => process.env[name],
  environment: () => new Map(Object.entries(process.env as Record<string, string>)),
  shell: (line) =>
    process.platform === 'win32'
      ? [withSlashes(process.env.ComSpec ?? 'cmd.exe'), '/d', '/c', line]
      : ['/bin/sh', '-c', line],
  start({ streams, ...given }, onWait) {
    // Node cannot give two descriptors one pipe; the shell can, and then makes way for the program.
    const command =
      streams[2] === 'output'
        ? {
            ...given,
            program: '/bin/sh',
            args: ['-c', 'exec "$0" "$@" 2>&1', given.program, ...given.args],
          }
        : given;
    const key = worker().newKey();
    const spawning = worker().ask('spawn', key, command, streams.map(connection));
    if (!spawning.isDone(START_LIMIT)) throw failure('ETIMEDOUT');
    const id = spawning.result();
    if (given.priority !== undefined) setPriority(id, given.priority);
    return {
      id,
      program: given.program,
      pipes: streams.map((stream, i) =>
        stream === 'pipe' ? new Pipe(`${key}:${i}`, onWait) : undefined,
      ),
      exit: worker().ask('exit', key),
    };
  },
  kill: (id, signal) => void process.kill(id, signal),
  becomeUser,
  trap(signal, listener) {
    process.on(signal, listener);
    return () => void process.off(signal, listener);
  },
};
