/** The foreign part of library(http/websocket), on the package `ws`. */
import type { Duplex } from 'node:stream';
import {
  compound,
  coroutine,
  det,
  domainError,
  holdResource,
  mustBeAtom,
  mustBeList,
  mustBeSmallInteger,
  mustBeText,
  Options,
  pendingOf,
  type Builtin,
  type Channel,
  type Machine,
  type Pending,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { mustBeOctets } from '../http/body.ts';
import { requestOf } from '../http/index.ts';
import { connect } from '../http/request.ts';
import { mustBeExchange } from '../server/index.ts';
import { takeSocket } from '../server/upgrade.ts';
import { answerOf } from '../socket/failures.ts';
import { Link, mustBeLink } from './link.ts';

function unifyLink(m: Machine, link: Link, streams: Term): boolean {
  const { socket, input, output } = link;
  socket.on(
    'close',
    holdResource(m, () => socket.terminate(), { wakesThreads: false }),
  );
  return m.unify(streams, compound('-', input, output));
}

function protocolsIn(term: Term): string[] {
  return mustBeList(term).map((name) => mustBeText(name));
}

/** accept_websocket(+Reply, +Subprotocols, -In-Out) fails if the handshake is faulty. */
function accept(m: Machine, reply: Term, protocols: Term, streams: Term): boolean {
  const exchange = mustBeExchange(reply);
  const known = protocolsIn(protocols);
  const server = new (packages.ws().WebSocketServer)({
    noServer: true,
    clientTracking: false,
    maxPayload: Math.min(exchange.site.maxBodySize, 2 ** 31 - 1),
    handleProtocols: (offered) => [...offered].find((name) => known.includes(name)) ?? false,
  });
  const [socket, lines] = takeSocket(exchange);
  let link: Link | undefined;
  server.on('headers', (headers) => headers.push(...lines));
  server.handleUpgrade(
    exchange.response.req,
    socket,
    Buffer.alloc(0),
    (opened) => (link = new Link(m, opened)),
  );
  return link !== undefined && unifyLink(m, link, streams);
}

function duplexOf(channel: Channel): Duplex {
  const outcome = async <Result>(pending: Pending<Result>): Promise<Result> => {
    await pending.settled;
    return pending.result();
  };
  return new (process.getBuiltinModule('node:stream').Duplex)({
    read() {
      outcome(channel.read()).then(
        (bytes) => this.push(bytes.length === 0 ? null : bytes),
        (error: Error) => this.destroy(error),
      );
    },
    write: (bytes: Uint8Array, _, done) =>
      void outcome(channel.write(new Uint8Array(bytes))).then(() => done(), done),
    final: (done) => (channel.end(), done()),
    destroy: (error, done) => (channel.close(), done(error)),
  });
}

/** open_websocket(+HttpUrl, +Headers, +Subprotocols, +Options, -In-Out) connects as http_open/3 does. */
function* open(
  m: Machine,
  url: Term,
  headers: Term,
  protocols: Term,
  options: Term,
  streams: Term,
): Task<boolean> {
  const request = yield* requestOf(m, url, 'get', headers, 'none', new Options(options));
  const names = protocolsIn(protocols);
  m.runtime.host.network.mustAllowUrl(request.url);
  const [channel] = yield* connect(m, request, true);
  const socket = new (packages.ws().WebSocket)(request.url.replace(/^http/i, 'ws'), names, {
    headers: Object.fromEntries(request.headers),
    perMessageDeflate: false,
    createConnection: (() => duplexOf(channel)) as never,
  });
  const link = new Link(m, socket);
  const answer = pendingOf(
    new Promise((resolve, reject) => socket.on('open', resolve).on('error', reject)),
  );
  const close = (): void =>
    [link.input, link.output].forEach((stream) => m.runtime.streams.close(stream));
  yield* answerOf(m, { answer, close }, request.timeout, request.url);
  return unifyLink(m, link, streams);
}

export const predicates: Builtin[] = [
  det('accept_websocket', 3, accept),
  coroutine('open_websocket', 5, open),
  coroutine('receive_message', 2, function* (m, handle, message) {
    return m.unify(message, yield* mustBeLink(m, handle).receive(m));
  }),
  coroutine('send_message', 3, function* (m, handle, opcode, data) {
    const kind = mustBeAtom(opcode);
    if (!['text', 'binary', 'ping', 'pong'].includes(kind)) throw domainError('ws_opcode', opcode);
    yield* mustBeLink(m, handle).send(
      m,
      kind === 'binary' ? mustBeOctets(data) : mustBeText(data),
      kind,
    );
    return true;
  }),
  det('send_close', 3, (m, handle, code, reason) => {
    const status = mustBeSmallInteger(code);
    if (!/^(100[0-37-9]|101[0-4]|[34]\d{3})$/.test(String(status)))
      throw domainError('ws_close_code', code);
    mustBeLink(m, handle).hangUp(status, mustBeText(reason));
    return true;
  }),
  det('subprotocol', 2, (m, handle, name) => m.unify(name, mustBeLink(m, handle).socket.protocol)),
];
