/** What the worker thread does: the asynchronous work that the main thread must wait for. */
import type { Readable, Writable } from 'node:stream';
import type { MessagePort } from 'node:worker_threads';
import type { exchange, Opener } from '../fetch.ts';
import type { Command, Exit, HttpReply, HttpRequest } from '../platform.ts';

/** A descriptor, a kind of stream, or an earlier child's pipe. */
export type Connection = number | 'inherit' | 'ignore' | 'pipe' | { readonly pipe: string };

export interface Operations {
  fetch(key: number, request: HttpRequest): Promise<HttpReply>;
  cancel(key: number): void;
  /** Returns the process id. The pipes are named `KEY:0`, `KEY:1` and `KEY:2`. */
  spawn(key: number, command: Omit<Command, 'streams'>, streams: Connection[]): Promise<number>;
  exit(key: number): Promise<Exit>;
  read(pipe: string): Promise<Uint8Array>;
  write(pipe: string, bytes: Uint8Array): Promise<void>;
  close(pipe: string): void;
}

export interface Reply {
  readonly id: number;
  readonly value?: unknown;
  readonly failure?: { readonly code: string | undefined; readonly message: string };
}

/** The worker runs this from its source text, so it must use nothing but globals. */
export function serve(send: typeof exchange, open: Opener): void {
  const { workerData } = process.getBuiltinModule('node:worker_threads');
  const { port, replyCount } = workerData as { port: MessagePort; replyCount: Int32Array };
  const controllers = new Map<number, AbortController>();
  const exits = new Map<number, Promise<Exit>>();
  const pipes = new Map<string, Readable & Writable>();
  const readers = new Map<string, AsyncIterator<Uint8Array, undefined>>();
  const ignore = (): void => {};

  const take = <Key, Value>(map: Map<Key, Value>, key: Key): Value | undefined => {
    const value = map.get(key);
    map.delete(key);
    return value;
  };

  const operations: Operations = {
    fetch(key, request) {
      controllers.set(key, new AbortController());
      return send(request, controllers.get(key)!, open).finally(() => controllers.delete(key));
    },
    cancel: (key) => controllers.get(key)?.abort(),
    spawn(key, { program, args, directory, environment, isDetached }, streams) {
      const child = process.getBuiltinModule('node:child_process').spawn(program, args, {
        cwd: directory,
        env: environment,
        detached: isDetached,
        stdio: streams.map((stream) => (typeof stream === 'object' ? 'pipe' : stream)),
      });
      streams.forEach((stream, i) => {
        const own = child.stdio?.[i] as (Readable & Writable) | null | undefined;
        if (!own) return;
        own.on('error', ignore);
        if (typeof stream === 'object') {
          const other = take(pipes, stream.pipe)!.off('readable', ignore);
          const [from, to] = i === 0 ? [other, own] : [own, other];
          from.pipe(to).on('close', () => from.destroy());
        } else {
          // Node discards what a finished child wrote unless someone is listening.
          pipes.set(`${key}:${i}`, i === 0 ? own : own.on('readable', ignore));
        }
      });
      const { signals } = process.getBuiltinModule('node:os').constants;
      const exit = new Promise<Exit>((resolve) =>
        child.on('exit', (status, signal) =>
          resolve({ status: status ?? 0, signal: signal === null ? 0 : signals[signal] }),
        ),
      );
      return new Promise((resolve, reject) =>
        child.on('error', reject).on('spawn', () => {
          exits.set(key, exit);
          resolve(child.pid!);
        }),
      );
    },
    exit: (key) => take(exits, key)!,
    async read(pipe) {
      if (!pipes.has(pipe)) return new Uint8Array(0);
      if (!readers.has(pipe)) readers.set(pipe, pipes.get(pipe)![Symbol.asyncIterator]());
      return new Uint8Array((await readers.get(pipe)!.next()).value ?? []);
    },
    write: (pipe, bytes) =>
      new Promise((resolve, reject) => {
        const broken = (): void =>
          reject(Object.assign(new Error('Broken pipe'), { code: 'EPIPE' }));
        if (pipes.has(pipe))
          pipes.get(pipe)!.write(bytes, (error) => (error ? broken() : resolve()));
        else broken();
      }),
    close(pipe) {
      readers.delete(pipe);
      take(pipes, pipe)?.destroy();
    },
  };

  const answer = (reply: Reply): void => {
    port.postMessage(reply);
    Atomics.add(replyCount, 0, 1);
    Atomics.notify(replyCount, 0);
  };
  port.on('message', ({ id, name, args }: { id: number; name: keyof Operations; args: [] }) => {
    new Promise((resolve) => resolve((operations[name] as () => unknown)(...args))).then(
      (value) => answer({ id, value }),
      ({ code, message }: NodeJS.ErrnoException) => answer({ id, failure: { code, message } }),
    );
  });
}
