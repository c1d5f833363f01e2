/** Connections live in the worker, so that a query that cannot park can still wait for them. */
import type { Server } from 'node:http';
import type { Address, Channel, HttpService, Listener, Network, Opening } from '../network.ts';
import { pendingOf } from '../pending.ts';
import type { Pending } from '../pending.ts';
import { worker } from './worker.ts';

const START_LIMIT = 60_000;
const LONGEST_TIMER = 2 ** 31 - 1;

class WorkerChannel<Answer> implements Opening<Answer> {
  readonly key = worker().newKey();
  readonly answer: Pending<Answer>;
  private readonly readsAhead: Pending<Uint8Array>[];

  constructor(open: (key: number) => Pending<Answer>, readsAhead = 0) {
    this.answer = open(this.key);
    this.readsAhead = Array.from({ length: readsAhead }, () =>
      worker().ask('read', `${this.key}:1`),
    );
  }

  read(): Pending<Uint8Array> {
    return this.readsAhead.shift() ?? worker().ask('read', `${this.key}:1`);
  }

  write(bytes: Uint8Array): Pending<void> {
    return worker().finishBeforeExit(worker().ask('write', `${this.key}:0`, bytes));
  }

  end(): void {
    worker().ask('end', `${this.key}:0`);
  }

  close(): void {
    worker().ask('close', `${this.key}:0`, `${this.key}:1`);
  }
}

function keyOf(connection: Channel | undefined): number | undefined {
  return (connection as WorkerChannel<unknown> | undefined)?.key;
}

function listen(address: Address): Listener {
  const listener = worker().newKey();
  return {
    answer: worker().ask('listen', listener, address),
    accept: () => new WorkerChannel((key) => worker().ask('accept', key, listener)),
    close: () => worker().ask('unlisten', listener),
  };
}

function createServer({ tls, maxHeaderSize, respond, ...given }: HttpService): Server {
  const timeout = Math.ceil(Math.min(given.timeout, LONGEST_TIMER));
  const options = {
    maxHeaderSize,
    headersTimeout: timeout,
    // A large body may take long. Whoever reads it looks out for silence.
    requestTimeout: 0,
    keepAliveTimeout: Math.ceil(Math.min(given.keepAliveTimeout, LONGEST_TIMER)),
    connectionsCheckingInterval: Math.ceil(Math.min(timeout / 4, 5000)),
  };
  return tls === undefined
    ? process.getBuiltinModule('node:http').createServer(options, respond)
    : process
        .getBuiltinModule('node:https')
        .createServer({ ...options, ...tls, handshakeTimeout: timeout }, respond);
}

function serve(
  address: Address,
  service: HttpService,
  mayPark: boolean,
): [Server, Pending<number>] {
  const server = createServer(service);
  const start = (at: Address): Pending<number> =>
    pendingOf(
      new Promise((resolve, reject) =>
        server
          .on('error', reject)
          .listen({ ...at, backlog: 4096 }, () =>
            resolve((server.address() as { port?: number }).port ?? 0),
          ),
      ),
    );
  if (mayPark) return [server, start(address)];
  // The outcome would come by the event loop, so the worker tries the address first.
  const trial = listen(address);
  trial.answer.isDone(START_LIMIT);
  trial.close().isDone(START_LIMIT);
  const port = trial.answer.result();
  start('path' in address ? address : { ...address, port });
  return [server, trial.answer];
}

export const nodeNetwork: Network = {
  // Two reads bring a short body and its end along with the head.
  request: (request, _mayPark, connection) =>
    new WorkerChannel(
      (key) => worker().ask('request', key, request, keyOf(connection)),
      request.method === 'CONNECT' ? 0 : 2,
    ),
  sockets: {
    connect: (address) => new WorkerChannel((key) => worker().ask('connect', key, address)),
    listen,
    secure: (connection, handshake) =>
      new WorkerChannel((key) => worker().ask('secure', key, keyOf(connection)!, handshake)),
    lookUp: (host, isReverse) => worker().ask('lookUp', host, isReverse),
    hostName: () => process.getBuiltinModule('node:os').hostname(),
    serve,
  },
};
