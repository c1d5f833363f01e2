/** Parses the large files of a list on worker threads, while the store takes in those before them. */
import type { MessagePort, Worker } from 'node:worker_threads';
import { closeStream, machineState, openFile, type Machine } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import type { Builder } from '../turtle/reading.ts';
import {
  BEATS,
  DONE,
  NodeKind,
  type ParsedDocument,
  type ParseRequest,
} from '../turtle/worker-protocol.ts';

/** Below this, starting a thread costs more than it saves; above, its result takes too much memory. */
const SMALLEST_FILE = 4 << 20;
const LARGEST_FILE = 256 << 20;
const POLL_MILLISECONDS = 20;
/** A thread that has made no progress for this long has died. */
const PATIENCE_MILLISECONDS = 10_000;

export type Job = Pick<ParseRequest, 'syntax' | 'format' | 'base'> & { readonly path: string };

interface Running {
  readonly job: Job;
  readonly worker: Worker;
  readonly port: MessagePort;
  readonly signal: Int32Array;
}

class Prefetcher {
  private waiting: Job[] = [];
  private running: Running[] = [];
  private threadCount = 0;
  private readonly m: Machine;

  constructor(m: Machine) {
    this.m = m;
  }

  /** Replaces the plan. The first large file is left to this thread, which would otherwise idle. */
  plan(jobs: Job[], threadCount: number): void {
    for (const { worker } of this.running.splice(0)) void worker.terminate();
    const isLarge = ({ path }: Job): boolean => {
      const size = this.m.runtime.host.status(path)?.size ?? 0;
      return size >= SMALLEST_FILE && size <= LARGEST_FILE;
    };
    this.waiting = packages.rdfWorkerFile() === undefined ? [] : jobs.filter(isLarge).slice(1);
    this.threadCount = threadCount;
    this.startThreads(threadCount - 1);
  }

  /** The document, if a thread was given it and found no fault. */
  take({ path, syntax, format, base }: Job): ParsedDocument | undefined {
    const index = this.running.findIndex(
      ({ job }) =>
        job.path === path && job.syntax === syntax && job.format === format && job.base === base,
    );
    if (index < 0) return undefined;
    this.startThreads(this.threadCount);
    const { signal, port } = this.running[index]!;
    for (let beats = -1, idle = 0; idle < PATIENCE_MILLISECONDS; idle += POLL_MILLISECONDS) {
      if (Atomics.wait(signal, DONE, 0, POLL_MILLISECONDS) !== 'timed-out') break;
      this.m.poll();
      if (beats !== (beats = Atomics.load(signal, BEATS))) idle = 0;
    }
    const reply = packages.workerThreads()!.receiveMessageOnPort(port);
    for (const { worker } of this.running.splice(0, index + 1)) void worker.terminate();
    this.startThreads(this.threadCount - 1);
    return reply?.message as ParsedDocument | undefined;
  }

  private startThreads(count: number): void {
    while (this.running.length < count && this.waiting.length > 0) {
      const threads = packages.workerThreads()!;
      const job = this.waiting.shift()!;
      const input = openFile(this.m, job.path, 'read', { binary: true });
      let bytes: Uint8Array;
      try {
        bytes = input.readAllBytes();
      } finally {
        closeStream(this.m, input);
      }
      const { port1: port, port2 } = new threads.MessageChannel();
      const signal = new Int32Array(new SharedArrayBuffer(8));
      const workerData: ParseRequest = { ...job, bytes, signal, port: port2 };
      const transferList = [port2, bytes.buffer as ArrayBuffer];
      const worker = new threads.Worker(packages.rdfWorkerFile()!, {
        workerData,
        transferList,
        execArgv: [],
      });
      worker.on('error', () => {}).unref();
      this.running.push({ job, worker, port, signal });
    }
  }
}

export const prefetcherOf = machineState((m) => new Prefetcher(m));

export function replay(
  m: Machine,
  { texts, kinds, rows }: ParsedDocument,
  builder: Builder<number>,
): void {
  const nodes = new Int32Array(texts.length);
  for (let i = 1; i < texts.length; i++) {
    const [kind, text] = [kinds[i]!, texts[i]!];
    if (kind === NodeKind.iri) nodes[i] = builder.iri(text);
    else if (kind === NodeKind.blank) nodes[i] = builder.blank(text);
    else if (kind === NodeKind.plain) nodes[i] = builder.literal(text, undefined, undefined);
    else if (kind === NodeKind.language) continue;
    else if (kinds[kind] === NodeKind.language)
      nodes[i] = builder.literal(text, texts[kind], undefined);
    else nodes[i] = builder.literal(text, undefined, nodes[kind]);
  }
  for (let i = 0; i < rows.length; i += 5) {
    if (i % 50_000 === 0) m.poll();
    builder.triple(
      nodes[rows[i]!]!,
      nodes[rows[i + 1]!]!,
      nodes[rows[i + 2]!]!,
      nodes[rows[i + 3]!] || undefined,
      rows[i + 4]!,
    );
  }
}
