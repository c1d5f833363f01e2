/** The foreign part of library(socket), and the connections of library(ssl). */
import {
  Blob,
  ByteInput,
  compound,
  coroutine,
  det,
  domainError,
  existenceError,
  expected,
  holdResource,
  isVar,
  copyTerm,
  list,
  mustBeInput,
  mustBeOutput,
  mustBeSmallInteger,
  mustBeStream,
  Options,
  permissionError,
  Str,
  waitFor,
  type Builtin,
  type Channel,
  type Listener,
  type Machine,
  type Opening,
  type Peer,
  type Stream,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { mustBeAddress, mustBeHost, mustBeOwnAddress, peerTerm } from './addresses.ts';
import { answerOf, resultOf } from './failures.ts';
import { openStreams } from './streams.ts';
import { createContext, mustBeContext, negotiate, peers } from './tls.ts';
import { chainOf } from './trust.ts';

const CLOSE_LIMIT_MS = 10_000;

class Socket extends Blob {
  readonly isUnix: boolean;
  isClosed = false;
  listener: Listener | undefined = undefined;
  channel: Channel | undefined = undefined;
  /** Outlasts a wait that is interrupted, so that no client is lost. */
  accepting: Opening<string | undefined> | undefined = undefined;
  /** Takes it off the list of what `prolog.close()` ends. */
  release: (() => void) | undefined = undefined;

  constructor(isUnix: boolean) {
    super();
    this.isUnix = isUnix;
  }

  get type(): string {
    return 'socket';
  }

  hold(m: Machine): this {
    this.release = holdResource(m, () => this.close(), { wakesThreads: false });
    return this;
  }

  nextClient(): Opening<string | undefined> {
    if (this.isClosed) throw existenceError('socket', this);
    if (this.listener === undefined)
      throw permissionError('accept', 'socket', this, 'it is not bound');
    return (this.accepting ??= this.listener.accept());
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.release?.();
    // The port is free when this returns.
    this.listener?.close().isDone(CLOSE_LIMIT_MS);
    this.accepting?.close();
    this.channel?.close();
  }
}

const sockets = new WeakMap<Stream, Socket>();

function mustBeSocket(m: Machine, term: Term): Socket {
  const socket =
    term instanceof Socket || !(term instanceof Blob) ? term : sockets.get(mustBeStream(m, term));
  if (!(socket instanceof Socket)) throw expected('socket', term);
  return socket;
}

function mustBeUnused(m: Machine, term: Term, action: string): Socket {
  const socket = mustBeSocket(m, term);
  if (socket.isClosed) throw existenceError('socket', term);
  if (socket.listener ?? socket.channel)
    throw permissionError(action, 'socket', term, 'it is bound or connected already');
  return socket;
}

function* bind(m: Machine, handle: Term, given: Term): Task<boolean> {
  const socket = mustBeUnused(m, handle, 'bind');
  const [address, freePort] = mustBeOwnAddress(m, given, socket.isUnix);
  const listener = m.runtime.host.network.listen(address);
  const port = yield* answerOf(m, listener);
  socket.hold(m).listener = listener;
  return freePort === undefined || m.unify(freePort, port);
}

function* accept(m: Machine, handle: Term, client: Term, peer: Term): Task<boolean> {
  const socket = mustBeSocket(m, handle);
  let channel;
  // Of several threads that wait, the first to wake gets the client.
  do yield* waitFor(m, (channel = socket.nextClient()).answer);
  while (channel !== socket.nextClient());
  socket.accepting = undefined;
  const address = yield* answerOf(m, channel);
  const accepted = Object.assign(new Socket(socket.isUnix).hold(m), { channel });
  return m.unify(client, accepted) && m.unify(peer, peerTerm(address));
}

function* connect(m: Machine, handle: Term, address: Term): Task<boolean> {
  const socket = mustBeUnused(m, handle, 'connect');
  const channel = m.runtime.host.network.connect(mustBeAddress(m, address));
  yield* answerOf(m, channel);
  socket.hold(m).channel = channel;
  return true;
}

/** A listening socket has only an input stream, which is ready when a client waits. */
function openSocket(m: Machine, handle: Term, input: Term, output: Term): boolean {
  const socket = mustBeSocket(m, handle);
  if (socket.isClosed) throw existenceError('socket', handle);
  if (socket.channel === undefined && socket.listener === undefined)
    throw permissionError('open', 'socket', handle, 'it is not connected');
  const listening = {
    read: () => 0,
    isReady: () => socket.nextClient().answer.isDone(0),
    close: () => socket.close(),
  };
  const streams =
    socket.channel === undefined
      ? [m.runtime.streams.add(new ByteInput(listening, 'octet'))]
      : openStreams(m, socket.channel);
  socket.release!();
  for (const stream of streams) sockets.set(stream, socket);
  return streams.every((stream, i) => m.unify(i === 0 ? input : output, stream));
}

function* hostAndAddress(m: Machine, name: Term, address: Term): Task<boolean> {
  const isReverse = isVar(name);
  const found = yield* resultOf(
    m,
    m.runtime.host.network.lookUp(mustBeHost(isReverse ? address : name), isReverse),
  );
  return isReverse ? m.unify(name, found) : m.unify(address, peerTerm(found));
}

function* secure(
  m: Machine,
  given: Term,
  plainIn: Term,
  plainOut: Term,
  input: Term,
  output: Term,
): Task<boolean> {
  const context = mustBeContext(given);
  const plain = [mustBeInput(m, plainIn), mustBeOutput(m, plainOut)] as const;
  const { channel } = sockets.get(plain[0]) ?? {};
  if (channel === undefined || sockets.get(plain[1])?.channel !== channel)
    throw domainError('socket_stream', plainIn);
  if (plain[0].hasPending)
    throw permissionError('negotiate', 'stream', plainIn, 'it holds input that has not been read');
  const host = context.options.text('host');
  if (
    !context.isServer &&
    host === undefined &&
    context.options.get('cert_verify_hook') === undefined
  )
    throw existenceError(
      'option',
      'host',
      "a client needs host(Name) to check the server's certificate",
    );
  plain[1].flush();
  const [secured, peer] = yield* negotiate(m, channel, context, {
    host,
    timeout: plain[0].feed!.timeout,
  });
  const closeParent = (): void => {
    if (context.options.boolean('close_parent'))
      for (const stream of plain) m.runtime.streams.close(stream);
  };
  const streams = openStreams(m, secured, closeParent);
  for (const stream of streams) peers.set(stream, peer);
  return m.unify(input, streams[0]) && m.unify(output, streams[1]);
}

function peerOf(m: Machine, handle: Term): Peer {
  const peer = peers.get(mustBeStream(m, handle));
  if (peer === undefined) throw domainError('ssl_stream', handle);
  return peer;
}

export const predicates: Builtin[] = [
  det('new_socket', 2, (m, domain, socket) => m.unify(socket, new Socket(domain === 'unix'))),
  det('close_socket', 1, (m, socket) => (mustBeSocket(m, socket).close(), true)),
  det('check_listening', 2, (m, socket, backlog) => {
    mustBeSmallInteger(backlog);
    mustBeSocket(m, socket).nextClient();
    return true;
  }),
  coroutine('bind_socket', 2, bind),
  coroutine('accept_client', 3, accept),
  coroutine('connect_socket', 2, connect),
  det('open_socket', 3, openSocket),
  coroutine('host_and_address', 2, hostAndAddress),
  det('host_name', 1, (m, name) => m.unify(name, m.runtime.host.network.hostName())),
  coroutine('new_context', 3, function* (m, isServer, options, context) {
    return m.unify(
      context,
      yield* createContext(m, isServer === 'true', new Options(copyTerm(options))),
    );
  }),
  det('context_options', 3, (m, given, isServer, options) => {
    const context = mustBeContext(given);
    const terms = context.options.entries.map(([name, value]) => compound(name, value));
    return m.unify(isServer, String(context.isServer)) && m.unify(options, list(terms));
  }),
  coroutine('secure_streams', 5, secure),
  det('peer_chain', 2, (m, stream, chain) => m.unify(chain, list(chainOf(peerOf(m, stream))))),
  det('session_properties', 2, (m, stream, session) => {
    const { version = '', cipher, protocol } = peerOf(m, stream);
    const alpn = protocol === undefined ? [] : [compound('alpn_protocol', new Str(protocol))];
    return m.unify(
      session,
      list([compound('ssl_version', version), compound('cipher', new Str(cipher)), ...alpn]),
    );
  }),
];
