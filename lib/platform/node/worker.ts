/** Lets synchronous code wait for asynchronous work, which a worker thread does. */
import type { MessagePort } from 'node:worker_threads';
import { serve, type Operations, type Reply } from './worker-main.ts';
import { networkOperations } from './worker-network.ts';
import type { Pending } from '../pending.ts';

/** Bundlers that keep function names wrap each function in a call of `__name`. */
const PRELUDE = 'const __name = (target) => target;';
/** How long an ending process waits for the network to take what was written. */
const LINGER_MS = 2000;

class Question<Result> implements Pending<Result> {
  private readonly link: WorkerLink;
  private reply: Reply | undefined = undefined;
  private promise: Promise<void> | undefined = undefined;
  private settle: (() => void) | undefined = undefined;

  constructor(link: WorkerLink) {
    this.link = link;
  }

  /** Whoever asks for this keeps the process alive until the reply comes. */
  get settled(): Promise<void> {
    return (this.promise ??= new Promise((resolve) => {
      if (this.reply !== undefined) return resolve();
      this.settle = resolve;
      this.link.countListeners(1);
    }));
  }

  isDone(milliseconds: number): boolean {
    return (
      this.reply !== undefined ||
      this.link.receiveUntil(() => this.reply !== undefined, milliseconds)
    );
  }

  result(): Result {
    const { value, failure } = this.reply!;
    if (failure !== undefined) throw Object.assign(new Error(failure.message), failure);
    return value as Result;
  }

  receive(reply: Reply): void {
    this.reply = reply;
    if (this.settle === undefined) return;
    this.settle();
    this.link.countListeners(-1);
  }
}

class WorkerLink {
  private readonly port: MessagePort;
  private readonly replyCount = new Int32Array(new SharedArrayBuffer(4));
  private readonly waiting = new Map<number, Question<unknown>>();
  private readonly writes = new WeakSet<Pending<void>>();
  private readonly threads = process.getBuiltinModule('node:worker_threads');
  private lastKey = 0;
  private listeners = 0;

  constructor() {
    const { port1, port2 } = new this.threads.MessageChannel();
    this.port = port1;
    new this.threads.Worker(`${PRELUDE}(${serve.toString()})(${networkOperations.toString()})`, {
      eval: true,
      execArgv: [],
      workerData: { port: port2, replyCount: this.replyCount },
      transferList: [port2],
    }).unref();
    port1.on('message', (reply: Reply) => this.deliver(reply)).unref();
    process.on('exit', () => {
      const isSent = (): boolean =>
        ![...this.waiting.values()].some((each) => this.writes.has(each as Pending<void>));
      this.receiveUntil(isSent, LINGER_MS);
    });
  }

  newKey(): number {
    return ++this.lastKey;
  }

  ask<Name extends keyof Operations>(
    name: Name,
    ...args: Parameters<Operations[Name]>
  ): Pending<Awaited<ReturnType<Operations[Name]>>> {
    const id = this.newKey();
    const question = new Question<Awaited<ReturnType<Operations[Name]>>>(this);
    this.waiting.set(id, question);
    this.port.postMessage({ id, name, args });
    return question;
  }

  finishBeforeExit(writing: Pending<void>): Pending<void> {
    this.writes.add(writing);
    return writing;
  }

  countListeners(change: number): void {
    if ((this.listeners += change) > 0) this.port.ref();
    else this.port.unref();
  }

  receiveUntil(isDone: () => boolean, milliseconds: number): boolean {
    for (const deadline = performance.now() + milliseconds; ;) {
      const seen = Atomics.load(this.replyCount, 0);
      for (let next; (next = this.threads.receiveMessageOnPort(this.port));)
        this.deliver(next.message as Reply);
      const left = deadline - performance.now();
      if (isDone() || left <= 0) return isDone();
      Atomics.wait(this.replyCount, 0, seen, left);
    }
  }

  private deliver(reply: Reply): void {
    this.waiting.get(reply.id)!.receive(reply);
    this.waiting.delete(reply.id);
  }
}

/** One worker serves every instance. It holds nothing of theirs but connections and pipes. */
let link: WorkerLink | undefined;

export function worker(): WorkerLink {
  return (link ??= new WorkerLink());
}
