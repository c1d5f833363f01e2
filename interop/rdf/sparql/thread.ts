/** An instance's way to the thread that runs its SPARQL queries. */
import type { MessagePort, Worker } from 'node:worker_threads';
import {
  compound,
  errorIn,
  existenceError,
  transientState,
  Var,
  waitFor,
  type Machine,
  type Task,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import type { Reply, Request, WorkerInput } from './protocol.ts';

/** Ends the thread of an instance that is no longer used. */
let leftBehind: FinalizationRegistry<Worker> | undefined;

export class Thread {
  isEnded = false;
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly signal: Int32Array;
  private readonly replies = new Map<number, Reply>();
  private count = 0;

  constructor() {
    const [threads, file] = [packages.workerThreads(), packages.sparqlWorkerFile()];
    if (threads === undefined || file === undefined)
      throw existenceError(
        'feature',
        'sparql',
        'it needs Node.js, and Hornbeam outside any bundle',
      );
    const { port1, port2 } = new threads.MessageChannel();
    this.port = port1;
    this.signal = new Int32Array(new SharedArrayBuffer(4));
    const workerData: WorkerInput = { port: port2, signal: this.signal };
    this.worker = new threads.Worker(file, { workerData, transferList: [port2], execArgv: [] });
    this.worker.unref();
    this.worker.on('error', () => {});
    (leftBehind ??= new FinalizationRegistry((worker) => void worker.terminate())).register(
      this,
      this.worker,
    );
  }

  /** A number that nothing else in this thread has. */
  newNumber(): number {
    return ++this.count;
  }

  post(request: Request): void {
    this.port.postMessage(request);
  }

  /** Undefined if the thread was ended for the sake of another query. An interrupt ends it. */
  *replyTo(m: Machine, id: number): Task<Reply | undefined> {
    let reply: Reply | undefined;
    try {
      yield* waitFor(m, { isDone: (milliseconds) => this.has(id, milliseconds) });
      reply = this.replies.get(id);
      this.replies.delete(id);
    } finally {
      if (reply === undefined || reply.outcome === 'crash') this.end();
    }
    if (reply?.outcome !== 'crash') return reply;
    const context = compound('context', new Var(), `the SPARQL engine gave up: ${reply.text}`);
    throw errorIn(compound('resource_error', 'sparql'), context);
  }

  private has(id: number, milliseconds: number): boolean {
    const { receiveMessageOnPort } = packages.workerThreads()!;
    for (let mayWait = milliseconds > 0; !this.isEnded && !this.replies.has(id);) {
      const seen = Atomics.load(this.signal, 0);
      const reply = receiveMessageOnPort(this.port)?.message as Reply | undefined;
      if (reply !== undefined) this.replies.set(reply.id, reply);
      else if (!mayWait) return false;
      else {
        Atomics.wait(this.signal, 0, seen, milliseconds);
        mayWait = false;
      }
    }
    return true;
  }

  private end(): void {
    this.isEnded = true;
    this.port.close();
    void this.worker.terminate();
  }
}

const current = transientState((): { thread?: Thread } => ({}));

/** Started on first use, and again after it was ended. */
export function threadOf(m: Machine): Thread {
  const state = current(m);
  if (state.thread?.isEnded !== false) state.thread = new Thread();
  return state.thread;
}
