/** What the worker thread does: the asynchronous work that the main thread must wait for. */
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { MessagePort } from 'node:worker_threads';
import type { Command, Exit } from '../platform.ts';
import type { NetworkOperations, networkOperations } from './worker-network.ts';

/** A descriptor, a kind of stream, or an earlier child's pipe. */
export type Connection = number | 'inherit' | 'ignore' | 'pipe' | { readonly pipe: string };

export interface Operations extends NetworkOperations {
  /** Returns the process id. The pipes are named `KEY:0`, `KEY:1` and `KEY:2`. */
  spawn(key: number, command: Omit<Command, 'streams'>, streams: Connection[]): Promise<number>;
  exit(key: number): Promise<Exit>;
  read(pipe: string): Promise<Uint8Array>;
  write(pipe: string, bytes: Uint8Array): Promise<void>;
  end(pipe: string): void;
  close(...pipes: string[]): void;
}

export interface Reply {
  readonly id: number;
  readonly value?: unknown;
  readonly failure?: { readonly code: string | undefined; readonly message: string };
}

/** The worker runs this from its source text, so it must use nothing but globals. */
export function serve(network: typeof networkOperations): void {
  const { workerData } = process.getBuiltinModule('node:worker_threads');
  const { port, replyCount } = workerData as { port: MessagePort; replyCount: Int32Array };
  const exits = new Map<number, Promise<Exit>>();
  const pipes = new Map<string, Duplex>();
  const readers = new Map<string, AsyncIterator<Uint8Array, undefined>>();
  const ignore = (): void => {};

  const take = <Key, Value>(map: Map<Key, Value>, key: Key): Value | undefined => {
    const value = map.get(key);
    map.delete(key);
    return value;
  };

  const operations: Operations = {
    ...network(pipes),
    spawn(key, { program, args, directory, environment, isDetached }, streams) {
      const child = process.getBuiltinModule('node:child_process').spawn(program, args, {
        cwd: directory,
        env: environment,
        detached: isDetached,
        stdio: streams.map((stream) => (typeof stream === 'object' ? 'pipe' : stream)),
      });
      streams.forEach((stream, i) => {
        const own = child.stdio?.[i] as Duplex | null | undefined;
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
      // A socket can still be written to when there is no more to read.
      if (!readers.has(pipe))
        readers.set(pipe, pipes.get(pipe)!.iterator({ destroyOnReturn: false }));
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
    end: (pipe) => void pipes.get(pipe)?.end(),
    close(...names) {
      const streams = new Set(names.map((name) => take(pipes, name) as Socket | undefined));
      for (const name of names) readers.delete(name);
      for (const stream of streams)
        if (stream?.writableLength && stream.connecting === false) stream.destroySoon();
        else stream?.destroy();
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
      (error: Error) => {
        // There is a list of errors if several addresses were tried.
        const { code, message } = (
          error instanceof AggregateError ? error.errors[0] : error
        ) as NodeJS.ErrnoException;
        answer({ id, failure: { code, message } });
      },
    );
  });
}
