/** The foreign part of the HTTP server: listening, and what a handler may do to its reply. */
import type { Server } from 'node:http';
import {
  Blob,
  coroutine,
  det,
  expected,
  holdResource,
  copyTerm,
  mustBeFileName,
  mustBeNonNegative,
  mustBeSeconds,
  mustBeText,
  NIL,
  Options,
  type Builtin,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { headerName } from '../http/fields.ts';
import { unbounded } from '../http/index.ts';
import { mustBeOwnAddress } from '../socket/addresses.ts';
import { answerOf, networkError } from '../socket/failures.ts';
import { openStreams } from '../socket/streams.ts';
import { mustBeContext } from '../socket/tls.ts';
import { outboxOf } from './outbox.ts';
import { Exchange, Site } from './site.ts';
import { switchProtocol } from './upgrade.ts';

const DEFAULT_MAX_HEADER_SIZE = 1 << 14;
const DEFAULT_KEEP_ALIVE_MS = 5000;

class Listening extends Blob {
  readonly site: Site;
  readonly server: Server;
  readonly port: number;

  constructor(site: Site, server: Server, port: number) {
    super();
    this.port = port;
    this.site = site;
    this.server = server;
  }

  get type(): string {
    return 'http_server';
  }
}

export function mustBeExchange(term: Term): Exchange {
  if (term instanceof Exchange) return term;
  throw expected('http_reply', term);
}

function mustBeMilliseconds(term: Term): number {
  return 1000 * unbounded(mustBeSeconds)(term);
}

/** start_server(+Goal, ?Address, +Options, -Server) */
function* start(
  m: Machine,
  goal: Term,
  given: Term,
  optionList: Term,
  result: Term,
): Task<boolean> {
  const options = new Options(optionList);
  const [address, freePort] = mustBeOwnAddress(m, given, options.get('unix_socket') !== undefined);
  const site = new Site(
    m.runtime,
    copyTerm(goal),
    options.read('max_body_size', unbounded(mustBeNonNegative)),
    options.read('timeout', mustBeMilliseconds),
  );
  const service = {
    tls: options.read('ssl_context', mustBeContext)?.settings,
    maxHeaderSize: options.read('max_header_size', mustBeNonNegative) ?? DEFAULT_MAX_HEADER_SIZE,
    timeout: site.timeout,
    keepAliveTimeout:
      options.read('keep_alive_timeout', mustBeMilliseconds) ?? DEFAULT_KEEP_ALIVE_MS,
    respond: site.respond.bind(site),
  };
  let server, answer;
  try {
    [server, answer] = m.runtime.host.network.serve(address, service, m.canPark);
  } catch (error) {
    throw networkError(error);
  }
  const outbox = outboxOf(m);
  const close = (): void => {
    outbox.flush();
    server.close().closeAllConnections();
  };
  const port = yield* answerOf(m, { answer, close });
  m.runtime.host.network.ownPorts.add(port);
  server.on('close', holdResource(m, close));
  return (
    m.unify(result, new Listening(site, server, port)) &&
    (freePort === undefined || m.unify(freePort, port))
  );
}

/** A deterministic predicate on the reply that is its first argument. */
function onReply(
  name: string,
  arity: number,
  run: (m: Machine, reply: Exchange, a: Term, b: Term) => boolean | void,
): Builtin {
  return det(name, arity, (m, reply, a, b) => run(m, mustBeExchange(reply), a, b) !== false);
}

export const predicates: Builtin[] = [
  coroutine('start_server', 4, start),
  det('stop_server', 1, (m, listening) => {
    const { site, server, port } = listening as Listening;
    m.runtime.host.network.ownPorts.delete(port);
    site.isStopped = true;
    outboxOf(m).flush();
    server.close();
    return true;
  }),
  det('limit_workers', 2, (_, listening, count) => {
    const { site } = listening as Listening;
    site.workers = unbounded(mustBeNonNegative)(count);
    site.admit();
    return true;
  }),
  onReply('add_field', 3, (_, reply, name, value) => {
    if (reply.response.headersSent || reply.isFinished) return false;
    return reply.addField(headerName(mustBeText(name)), mustBeText(value));
  }),
  onReply('restart_reply', 2, (_, reply, keepsFields) => reply.restart(keepsFields === 'true')),
  onReply('stream_reply', 2, (_, reply, length) =>
    reply.stream(typeof length === 'number' ? length : undefined),
  ),
  onReply('finish_reply', 1, (_, reply) => reply.finish()),
  onReply('abandon_reply', 1, (_, reply) => {
    if (!reply.isFinished) reply.response.destroy();
    reply.isFinished = true;
  }),
  onReply(
    'reply_outcome',
    3,
    (m, { status = 500, sent }, code, bytes) => m.unify(code, status) && m.unify(bytes, sent),
  ),
  onReply('limit_time', 2, (_, reply, seconds) => reply.limitTime(mustBeMilliseconds(seconds))),
  onReply('release_worker', 1, (_, reply) => reply.releaseWorker()),
  onReply('switch_protocol', 3, (m, reply, input, output) => {
    const streams = openStreams(m, switchProtocol(reply));
    return m.unify(input, streams[0]) && m.unify(output, streams[1]);
  }),
  det('status_phrase', 2, (m, code, phrase) =>
    m.unify(
      phrase,
      process.getBuiltinModule('node:http').STATUS_CODES[mustBeNonNegative(code)] ?? '',
    ),
  ),
  det('become_user', 2, (m, user, group) => {
    m.runtime.host.processes.becomeUser(
      mustBeText(user),
      group === NIL ? undefined : mustBeText(group),
    );
    return true;
  }),
  det('real_path', 2, (m, path, real) => {
    const { host } = m.runtime;
    const found = host.status(mustBeFileName(path)) && host.realPath(mustBeFileName(path));
    return found !== undefined && m.unify(real, found);
  }),
];
