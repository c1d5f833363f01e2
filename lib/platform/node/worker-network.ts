/** The worker's sockets and HTTP requests. Each has the pipes `KEY:0`, to write, and `KEY:1`. */
import type { Agent, IncomingMessage, RequestOptions } from 'node:http';
import type { Server, Socket } from 'node:net';
import type { Duplex, Readable } from 'node:stream';
import type { DetailedPeerCertificate, TLSSocket } from 'node:tls';
import type { Address, Handshake, HttpHead, HttpRequest, Peer } from '../network.ts';

export interface NetworkOperations {
  connect(key: number, address: Address): Promise<void>;
  listen(key: number, address: Address): Promise<number>;
  accept(key: number, listener: number): Promise<string | undefined>;
  unlisten(key: number): void;
  secure(key: number, connection: number, handshake: Handshake): Promise<Peer>;
  request(key: number, request: HttpRequest, connection: number | undefined): Promise<HttpHead>;
  lookUp(host: string, isReverse: boolean): Promise<string>;
}

/** The worker runs this from its source text, so it must use nothing but globals. */
export function networkOperations(pipes: Map<string, Duplex>): NetworkOperations {
  const load = process.getBuiltinModule.bind(process);
  const listeners = new Map<
    number,
    { server: Server; arrivals: AsyncIterator<Socket[]>; stop: AbortController }
  >();
  const agents = new Map<string, Agent>();
  /** Servers close an idle connection after 2 seconds or more, and a request must not meet that. */
  const IDLE_MS = 1000;
  const ignore = (): void => {};

  const register = <Stream extends Duplex>(key: number, stream: Stream): Stream => {
    pipes.set(`${key}:0`, stream).set(`${key}:1`, stream);
    return stream.on('error', ignore);
  };

  const takeOver = (key: number): Socket => {
    const socket = pipes.get(`${key}:0`);
    if (socket === undefined) throw Object.assign(new Error('Not connected'), { code: 'ENOTCONN' });
    for (const side of [0, 1]) pipes.delete(`${key}:${side}`);
    return socket.removeAllListeners('readable') as Socket;
  };

  const reach = (socket: Socket, event: string): Promise<void> =>
    new Promise((resolve, reject) => {
      const cut = Object.assign(new Error('Connection reset by peer'), { code: 'ECONNRESET' });
      socket
        .once(event, resolve)
        .once('error', reject)
        .once('close', () => reject(cut));
    });

  const peerOf = (socket: TLSSocket, host: string | undefined): Peer => {
    const leaf = socket.getPeerCertificate(true);
    const chain = new Set<DetailedPeerCertificate>();
    for (let at = leaf; at?.raw && !chain.has(at); at = at.issuerCertificate) chain.add(at);
    return {
      chain: [...chain].map(({ raw }) => new Uint8Array(raw)),
      problem: socket.authorized ? undefined : String(socket.authorizationError),
      matchesHost: host === undefined || !load('node:tls').checkServerIdentity(host, leaf),
      protocol: socket.alpnProtocol || undefined,
      version: socket.getProtocol() ?? undefined,
      cipher: socket.getCipher().name,
    };
  };

  /** The decoders raise an error if their input is cut short. */
  const decodersFor = (reply: IncomingMessage, { method, decompresses }: HttpRequest): Duplex[] => {
    const codings = reply.headers['content-encoding']?.toLowerCase().split(/\s*,\s*/) ?? [];
    const isEmpty =
      method === 'HEAD' ||
      [204, 304].includes(reply.statusCode!) ||
      reply.headers['content-length'] === '0';
    if (isEmpty || !decompresses || !codings.every((name) => /^((x-)?gzip|deflate|br)$/.test(name)))
      return [];
    const zlib = load('node:zlib');
    const options = { chunkSize: 1 << 16 };
    return codings
      .toReversed()
      .map((name) =>
        name === 'br' ? zlib.createBrotliDecompress(options) : zlib.createUnzip(options),
      );
  };

  const headOf = (reply: IncomingMessage, hasLength = true): HttpHead => ({
    status: reply.statusCode!,
    statusText: reply.statusMessage!,
    version: [reply.httpVersionMajor, reply.httpVersionMinor],
    headers: reply.rawHeaders.flatMap((name, i, all): HttpHead['headers'] =>
      i % 2 === 0 && (hasLength || name.toLowerCase() !== 'content-length')
        ? [[name, all[i + 1]!]]
        : [],
    ),
  });

  const request: NetworkOperations['request'] = (key, given, connection) => {
    const url = new URL(given.url);
    const client = url.protocol === 'https:' ? load('node:https') : load('node:http');
    const { PassThrough, pipeline } = load('node:stream');
    const options: RequestOptions = {
      method: given.method,
      path: given.target ?? url.pathname + url.search,
      headers: given.headers.flat(),
      maxHeaderSize: 1 << 18,
    };
    if (connection === undefined) {
      if (!agents.has(url.protocol))
        agents.set(url.protocol, new client.Agent({ keepAlive: true, timeout: IDLE_MS }));
      options.agent = agents.get(url.protocol);
    } else {
      const socket = takeOver(connection);
      options.createConnection = () => socket;
    }
    // A second attempt has the body of the first, which is being read already.
    const body =
      pipes.get(`${key}:1`) ?? new PassThrough({ highWaterMark: 1 << 18 }).on('error', ignore);
    pipes.set(`${key}:1`, body);
    return new Promise((resolve, reject) => {
      const outgoing = client.request(url, options);
      pipes.set(`${key}:0`, outgoing as unknown as Duplex);
      outgoing.on('response', (reply) => {
        const decoders = decodersFor(reply, given);
        pipeline([reply as Readable, ...decoders, body], ignore);
        resolve(headOf(reply, decoders.length === 0));
      });
      outgoing.on('connect', (reply, socket) => {
        register(key, socket);
        resolve(headOf(reply));
      });
      outgoing.on('error', (error: NodeJS.ErrnoException) => {
        // The server may have closed a kept connection just as it was used again.
        const isStale =
          outgoing.reusedSocket && error.code === 'ECONNRESET' && !Reflect.get(outgoing, 'res');
        if (!isStale || !['GET', 'HEAD'].includes(given.method) || !pipes.has(`${key}:1`))
          return reject(error);
        resolve(request(key, given, undefined));
        pipes.get(`${key}:0`)!.end();
      });
    });
  };

  return {
    request,
    connect(key, address) {
      const socket = load('node:net').connect({ ...address, allowHalfOpen: true, noDelay: true });
      return reach(register(key, socket), 'connect');
    },
    async listen(key, address) {
      const events = load('node:events');
      const options = { allowHalfOpen: true, noDelay: true, pauseOnConnect: true };
      const server = load('node:net').createServer(options, (socket) => socket.on('error', ignore));
      await events.once(server.listen(address), 'listening');
      const stop = new AbortController();
      listeners.set(key, { server, stop, arrivals: events.on(server, 'connection', stop) });
      return (server.address() as { port?: number }).port ?? 0;
    },
    async accept(key, listener) {
      const { value, done } = await listeners.get(listener)!.arrivals.next();
      if (done) throw Object.assign(new Error('Bad file descriptor'), { code: 'EBADF' });
      return register(key, value[0]!).remoteAddress;
    },
    unlisten(key) {
      const { server, stop, arrivals } = listeners.get(key) ?? {};
      listeners.delete(key);
      server?.close();
      stop?.abort();
      const refuse = ({ value, done }: IteratorResult<Socket[], undefined>): void => {
        if (done) return;
        value[0]!.destroy();
        arrivals!.next().then(refuse, ignore);
      };
      arrivals?.next().then(refuse, ignore);
    },
    async secure(key, connection, { isServer, settings, host, asks }) {
      const tls = load('node:tls');
      const plain = register(key, takeOver(connection));
      const options = { ...settings, rejectUnauthorized: !asks };
      // A handshake is over if the other end stops sending. A conversation need not be.
      plain.allowHalfOpen = false;
      const conclude = (socket: TLSSocket): Peer =>
        peerOf(Object.assign(socket, { allowHalfOpen: true }), isServer ? undefined : host);
      if (isServer) {
        const server = tls.createServer(options);
        const secured = new Promise<TLSSocket>((resolve, reject) =>
          server.on('secureConnection', resolve).on('tlsClientError', reject),
        );
        server.emit('connection', plain);
        return conclude(register(key, await secured));
      }
      const socket = tls.connect({
        ...options,
        socket: plain,
        host,
        ...(host !== undefined && load('node:net').isIP(host) === 0 && { servername: host }),
        ...(asks && { checkServerIdentity: () => undefined }),
      });
      await reach(register(key, socket), 'secureConnect');
      return conclude(socket);
    },
    async lookUp(host, isReverse) {
      const dns = load('node:dns/promises');
      return isReverse
        ? (await dns.lookupService(host, 0)).hostname
        : (await dns.lookup(host, 4)).address;
    },
  };
}
