/** Serving requests with a goal: each gets a thread of its own. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  compound,
  copyTerm,
  transientState,
  startThread,
  type Instance,
  type Term,
  type Thread,
} from '../../../lib/foreign.ts';
import { hasBody, receiveBody, refuse, startTimer, type Intake } from './body.ts';
import { Reply } from './reply.ts';
import { requestTerm, splitTarget } from './request.ts';

export const DEFAULT_MAX_BODY_SIZE = 2 ** 26;
export const DEFAULT_TIMEOUT_MS = 60_000;

/** A reply of this size fits the buffer of a socket, whether or not the client reads. */
const SURELY_TAKEN = 1 << 14;

const requestCounts = transientState(() => ({ count: 0 }));

/** A request that is being answered. */
export class Exchange extends Reply {
  readonly site: Site;
  thread: Thread | undefined = undefined;
  hasEnded = false;
  private isWorker = true;
  private readonly startedAt = performance.now();
  private timeLimit = Infinity;
  private timer: NodeJS.Timeout | undefined = undefined;

  constructor(site: Site, response: ServerResponse) {
    super(site.runtime, response);
    this.site = site;
  }

  override finish(): void {
    if (this.site.isStopped) this.response.shouldKeepAlive = false;
    super.finish();
  }

  /** Most handlers end in their first turn, and so need no timer. */
  limitTime(milliseconds: number): void {
    this.timeLimit = milliseconds;
    if (this.timer !== undefined) clearTimeout(this.timer);
    if (this.thread === undefined || milliseconds === Infinity) return;
    const expire = (): void => this.thread!.signal(compound('throw', 'time_limit_exceeded'));
    this.timer = startTimer(expire, Math.max(0, this.startedAt + milliseconds - performance.now()));
  }

  /** Lets a request that waits for a worker begin. */
  releaseWorker(): void {
    if (!this.isWorker) return;
    this.isWorker = false;
    this.site.busy--;
    this.site.admit();
  }

  /** For a handler that has not ended at once. */
  watch(thread: Thread): void {
    this.thread = thread;
    this.limitTime(this.timeLimit);
    this.response.on('close', () => {
      if (!this.isFinished) thread.abort();
    });
  }

  end(status: Term): void {
    this.hasEnded = this.isClosed = true;
    this.limitTime(Infinity);
    if (!this.isFinished)
      refuse(this.response, status === 'true' || status === 'false' ? 500 : 503);
    this.isFinished = true;
    this.releaseWorker();
  }
}

export class Site implements Intake {
  readonly runtime: Instance;
  readonly maxBodySize: number;
  readonly timeout: number;
  arriving = 0;
  /** How many handlers may run at once, and how many do. */
  workers = Infinity;
  busy = 0;
  isStopped = false;
  private readonly goal: Term;
  private readonly waiting = new Set<() => void>();
  private isAdmitting = false;

  constructor(
    runtime: Instance,
    goal: Term,
    maxBodySize = DEFAULT_MAX_BODY_SIZE,
    timeout = DEFAULT_TIMEOUT_MS,
  ) {
    this.runtime = runtime;
    this.goal = goal;
    this.maxBodySize = Math.min(maxBodySize, runtime.memory.ceiling);
    this.timeout = timeout;
  }

  respond(request: IncomingMessage, response: ServerResponse): void {
    if (hasBody(request)) receiveBody(this, response, (body) => this.enqueue(response, body));
    else this.enqueue(response, undefined);
  }

  /** Calls `next`, with the body untouched, unless a handler is declared for the path. */
  respondIfDeclared(request: IncomingMessage, response: ServerResponse, next: () => void): void {
    this.start(response, compound('has_handler', splitTarget(request.url!)[0]), 'http_dispatch', {
      onEnd: (status) =>
        status === 'false' ? queueMicrotask(next) : this.respond(request, response),
    });
  }

  admit(): void {
    if (this.isAdmitting || this.waiting.size === 0) return;
    this.isAdmitting = true;
    for (const run of this.waiting) {
      if (this.busy >= this.workers) break;
      this.waiting.delete(run);
      run();
    }
    this.isAdmitting = false;
  }

  private enqueue(response: ServerResponse, body: Uint8Array | undefined): void {
    if (this.busy < this.workers) return this.run(response, body);
    const run = (): void => this.run(response, body);
    this.waiting.add(run);
    response.on('close', () => this.waiting.delete(run));
  }

  private start(
    response: ServerResponse,
    goal: Term,
    module: string,
    options: { output?: Reply; onEnd(this: void, status: Term): void },
  ): Thread | undefined {
    try {
      return startThread(this, goal, { module: this.runtime.module(module), ...options });
    } catch {
      // The instance has been closed.
      refuse(response, 503);
      return undefined;
    }
  }

  private run(response: ServerResponse, body: Uint8Array | undefined): void {
    if (response.destroyed) return;
    const exchange = new Exchange(this, response);
    const request = requestTerm(response.req, body);
    const goal = compound(
      'serve',
      exchange,
      ++requestCounts(this).count,
      copyTerm(this.goal),
      request,
    );
    this.busy++;
    const thread = this.start(response, goal, 'httpd_wrapper', {
      output: exchange,
      onEnd: (status) => exchange.end(status),
    });
    if (thread === undefined) return exchange.releaseWorker();
    if (!exchange.hasEnded) exchange.watch(thread);
    if (!exchange.hasEnded || exchange.sent > SURELY_TAKEN) this.dropIfStalled(response);
  }

  /** Hangs up on a client that has stopped reading. */
  private dropIfStalled(response: ServerResponse): void {
    if (this.timeout === Infinity) return;
    const { socket } = response.req;
    response.setTimeout(this.timeout, () => {
      if (socket.writableLength > 0) socket.destroy();
    });
  }
}
