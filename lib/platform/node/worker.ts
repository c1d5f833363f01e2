/** Lets synchronous code wait for asynchronous work, which a worker thread does. */
import type { MessagePort } from 'node:worker_threads';
import { exchange } from '../fetch.ts';
import { openSecurely } from './tls.ts';
import { serve, type Operations, type Reply } from './worker-main.ts';
import type { HttpExchange, HttpRequest, Pending } from '../platform.ts';

/** Bundlers that keep function names wrap each function in a call of `__name`. */
const PRELUDE = 'const __name = (target) => target;';

class WorkerLink {
  private readonly port: MessagePort;
  private readonly replyCount = new Int32Array(new SharedArrayBuffer(4));
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private readonly threads = process.getBuiltinModule('node:worker_threads');
  private lastKey = 0;

  constructor() {
    const { port1, port2 } = new this.threads.MessageChannel();
    this.port = port1;
    new this.threads.Worker(
      `${PRELUDE}(${serve.toString()})(${exchange.toString()}, ${openSecurely.toString()})`,
      {
        eval: true,
        execArgv: [],
        workerData: { port: port2, replyCount: this.replyCount },
        transferList: [port2],
      },
    ).unref();
  }

  newKey(): number {
    return ++this.lastKey;
  }

  ask<Name extends keyof Operations>(
    name: Name,
    ...args: Parameters<Operations[Name]>
  ): Pending<Awaited<ReturnType<Operations[Name]>>> {
    const id = this.newKey();
    let reply: Reply | undefined;
    this.waiting.set(id, (received) => (reply = received));
    this.port.postMessage({ id, name, args });
    return {
      isDone: (milliseconds) => this.receiveUntil(() => reply !== undefined, milliseconds),
      result() {
        const { value, failure } = reply!;
        if (failure !== undefined) throw Object.assign(new Error(failure.message), failure);
        return value as Awaited<ReturnType<Operations[Name]>>;
      },
    };
  }

  private receiveUntil(isDone: () => boolean, milliseconds: number): boolean {
    for (const deadline = performance.now() + milliseconds; ;) {
      const seen = Atomics.load(this.replyCount, 0);
      for (let next; (next = this.threads.receiveMessageOnPort(this.port));) {
        const reply = next.message as Reply;
        this.waiting.get(reply.id)!(reply);
        this.waiting.delete(reply.id);
      }
      const left = deadline - performance.now();
      if (isDone() || left <= 0) return isDone();
      Atomics.wait(this.replyCount, 0, seen, left);
    }
  }
}

/** One worker serves every instance. It holds nothing of theirs but open requests and pipes. */
let link: WorkerLink | undefined;

export function worker(): WorkerLink {
  return (link ??= new WorkerLink());
}

export function fetchInWorker(request: HttpRequest): HttpExchange {
  const key = worker().newKey();
  return { ...worker().ask('fetch', key, request), cancel: () => void worker().ask('cancel', key) };
}
