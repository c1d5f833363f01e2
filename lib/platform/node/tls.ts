/** HTTPS under a program's own rules of trust, for which `fetch` has no settings. */
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import type { DetailedPeerCertificate, TLSSocket } from 'node:tls';
import type { Opener } from '../fetch.ts';
import type { Peer } from '../platform.ts';

/** A worker runs this from its source text, so it must use nothing but globals. */
export const openSecurely: Opener = async ({ url, method, headers, body, trust }, signal) => {
  const [https, net, stream, tls, zlib] = [
    process.getBuiltinModule('node:https'),
    process.getBuiltinModule('node:net'),
    process.getBuiltinModule('node:stream'),
    process.getBuiltinModule('node:tls'),
    process.getBuiltinModule('node:zlib'),
  ];
  const { authorities, asks, accepted } = trust!;
  const { hostname, port } = new URL(url);
  const host = hostname.replace(/^\[|\]$/g, '');

  const peerOf = (socket: TLSSocket): Peer => {
    const leaf = socket.getPeerCertificate(true);
    const chain = new Set<string>();
    for (let at: DetailedPeerCertificate | undefined = leaf; at?.raw; at = at.issuerCertificate) {
      if (chain.size === chain.add(at.raw.toString('base64')).size) break;
    }
    return {
      chain: [...chain],
      problem: socket.authorized ? undefined : String(socket.authorizationError),
      matchesHost: tls.checkServerIdentity(host, leaf) === undefined,
    };
  };

  const decoded = (reply: IncomingMessage): Readable => {
    const coding = reply.headers['content-encoding']?.toLowerCase() ?? '';
    if (!['gzip', 'x-gzip', 'deflate', 'br'].includes(coding)) return reply;
    // Flushing lets a reply have no body, as for HEAD.
    const decoder =
      coding === 'br'
        ? zlib.createBrotliDecompress({ finishFlush: zlib.constants.BROTLI_OPERATION_FLUSH })
        : zlib.createUnzip({ finishFlush: zlib.constants.Z_SYNC_FLUSH });
    return stream.pipeline(reply, decoder, () => {});
  };

  const socket = tls.connect({
    host,
    port: Number(port || 443),
    rejectUnauthorized: !asks,
    ...(net.isIP(host) === 0 && { servername: host }),
    ...(authorities && { ca: authorities }),
    ...(asks && { checkServerIdentity: () => undefined }),
  });
  signal.addEventListener('abort', () => socket.destroy(signal.reason as Error));
  await new Promise((resolve, reject) => socket.on('secureConnect', resolve).on('error', reject));
  const peer = asks ? peerOf(socket) : undefined;
  // Nothing is sent to a server that the program has not accepted.
  if (
    peer !== undefined &&
    !accepted.some((each) => JSON.stringify(each) === JSON.stringify(peer))
  ) {
    socket.destroy();
    return { status: 0, statusText: '', headers: [], body: null, peer };
  }
  const fields = new Headers(headers);
  if (!fields.has('accept')) fields.set('accept', '*/*');
  const reply = await new Promise<IncomingMessage>((resolve, reject) => {
    const options = {
      method,
      headers: Object.fromEntries(fields),
      defaultPort: 443,
      createConnection: () => socket,
    };
    https.request(url, options, resolve).on('error', reject).end(body);
  });
  const received = new Headers();
  for (let i = 0; i < reply.rawHeaders.length; i += 2)
    received.append(reply.rawHeaders[i]!, reply.rawHeaders[i + 1]!);
  return {
    status: reply.statusCode!,
    statusText: reply.statusMessage!,
    headers: received,
    body: stream.Readable.toWeb(decoded(reply)) as ReadableStream<Uint8Array>,
  };
};
