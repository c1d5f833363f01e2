/** A request, followed through its redirects. */
import {
  addressOf,
  compound,
  deref,
  domainError,
  formalError,
  latin1Text,
  mustBeText,
  permissionError,
  solve,
  Var,
  waitFor,
  type Address,
  type Channel,
  type HttpHead,
  type HttpRequest,
  type Machine,
  type Opening,
  type Peer,
  type Pending,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { answerOf, networkError } from '../socket/failures.ts';
import { negotiate, type TlsContext } from '../socket/tls.ts';
import type { Body } from './body.ts';

const REDIRECTS = [301, 302, 303, 307, 308];
const ORIGIN_HEADERS = ['authorization', 'cookie', 'host', 'proxy-authorization'];
const BODY_HEADERS = ['content-type', 'content-encoding', 'content-language', 'mime-version'];
/** A site may set a cookie and send the client back once. */
const MAX_VISITS = 2;

type Headers = HttpRequest['headers'];

export interface Request extends HttpRequest {
  readonly body: Body | undefined;
  /** The milliseconds of silence that end it. */
  readonly timeout: number;
  readonly proxy: { readonly address: Address; readonly headers: Headers } | undefined;
  readonly unixSocket: string | undefined;
  /** Called with a URL and `send(Header)` or `keep(SetCookie)`. */
  readonly cookieJar: Term | undefined;
  /** Undefined where the platform's own rules of trust apply. */
  readonly tls: TlsContext | undefined;
}

export interface Reply extends HttpHead {
  readonly url: string;
  readonly channel: Channel;
  readonly peer: Peer | undefined;
}

export function parseUrl(text: string, base?: string): URL {
  if (!URL.canParse(text, base)) throw domainError('url', text);
  return new URL(text, base);
}

export function headerValue(headers: Headers, name: string): string | undefined {
  return headers.find(([other]) => other.toLowerCase() === name)?.[1];
}

function withDefault(headers: Headers, name: string, value: string): Headers {
  return headerValue(headers, name.toLowerCase()) === undefined
    ? [[name, value], ...headers]
    : headers;
}

export function basicCredentials(user: string, password: string): string {
  return `Basic ${btoa(latin1Text(new TextEncoder().encode(`${user}:${password}`)))}`;
}

function withoutUserInfo(request: Request): Request {
  const url = parseUrl(request.url);
  if (url.username === '' && url.password === '') return request;
  const credentials = basicCredentials(
    decodeURIComponent(url.username),
    decodeURIComponent(url.password),
  );
  url.username = url.password = '';
  return {
    ...request,
    url: url.href,
    headers: withDefault(request.headers, 'Authorization', credentials),
  };
}

function* within(m: Machine, pending: Pending<unknown>, { timeout, url }: Request): Task<void> {
  if (!(yield* waitFor(m, pending, timeout)))
    throw formalError(compound('timeout_error', 'read', url));
}

/** Asks a proxy for a tunnel to the server. */
function* tunnel(m: Machine, request: Request, connection: Channel): Task<Channel> {
  const url = new URL(request.url);
  const target = `${url.hostname}:${addressOf(url).port}`;
  const headers: Headers = [['Host', target], ...request.proxy!.headers];
  const opening = m.runtime.host.network.request(
    { url: request.url, method: 'CONNECT', target, headers, decompresses: false },
    m.canPark,
    connection,
  );
  opening.end();
  const { status, statusText } = yield* answerOf(m, opening, request.timeout, request.url);
  if (status === 200) return opening;
  opening.close();
  throw permissionError(
    'connect',
    'proxy',
    request.url,
    `the proxy answered ${status} ${statusText}`,
  );
}

/** A connection of the request's own. With `needsTunnel`, a proxy never sees the request itself. */
export function* connect(
  m: Machine,
  request: Request,
  needsTunnel = false,
): Task<[Channel, Peer?]> {
  const { proxy, unixSocket, tls, timeout, url } = request;
  const isSecure = /^https:/i.test(url);
  const server = addressOf(new URL(url));
  const address = unixSocket === undefined ? (proxy?.address ?? server) : { path: unixSocket };
  const opening = m.runtime.host.network.connect(address);
  yield* answerOf(m, opening, timeout, url);
  const plain =
    proxy !== undefined && (isSecure || needsTunnel) ? yield* tunnel(m, request, opening) : opening;
  return isSecure ? yield* negotiate(m, plain, tls, { host: server.host, timeout, url }) : [plain];
}

function headersToSend(m: Machine, { url, headers, body, method }: Request): Headers {
  if (!m.runtime.host.network.hasSockets) return headers;
  const size = body?.size ?? (['POST', 'PUT', 'PATCH'].includes(method) ? 0 : undefined);
  const all = withDefault(withDefault(headers, 'Accept', '*/*'), 'Host', new URL(url).host);
  return size === undefined ? all : [...all, ['Content-Length', String(size)]];
}

function* upload(m: Machine, opening: Opening, request: Request): Task<void> {
  for (const bytes of request.body?.pieces() ?? []) {
    yield* within(m, opening.write(bytes), request);
    // The server has refused, or cannot be reached.
    if (opening.answer.isDone(0)) break;
  }
  opening.end();
}

function* send(m: Machine, request: Request): Task<Reply> {
  const { network } = m.runtime.host;
  const { url, method, decompresses, proxy } = request;
  network.mustAllowUrl(url);
  const mayShare =
    proxy === undefined &&
    request.unixSocket === undefined &&
    !(request.tls && /^https:/i.test(url));
  const [connection, peer] = mayShare ? [] : yield* connect(m, request);
  const isForwarded = proxy !== undefined && peer === undefined;
  const headers = [...headersToSend(m, request), ...(isForwarded ? proxy.headers : [])];
  const target = isForwarded ? new URL(url).href.replace(/#.*/, '') : undefined;
  const channel = network.request(
    { url, method, headers, target, decompresses },
    m.canPark,
    connection,
  );
  try {
    yield* upload(m, channel, request);
  } catch (error) {
    channel.close();
    throw networkError(error, url);
  }
  return { ...(yield* answerOf(m, channel, request.timeout, url)), url, channel, peer };
}

function* sendWithCookies(m: Machine, request: Request): Task<Reply> {
  const { cookieJar, url, headers } = request;
  if (cookieJar === undefined) return yield* send(m, request);
  const ask = (action: string, text: Term): Task<boolean> =>
    solve(compound('call', cookieJar, url, compound(action, text)), m.runtime.user);
  const kept = new Var();
  const cookies: Headers = (yield* ask('send', kept)) ? [['Cookie', mustBeText(deref(kept))]] : [];
  const reply = yield* send(m, { ...request, headers: [...headers, ...cookies] });
  for (const [name, value] of reply.headers)
    if (name.toLowerCase() === 'set-cookie') yield* ask('keep', value);
  return reply;
}

/** RFC 9110 section 15.4. Credentials do not follow a redirect to another origin. */
function redirected(request: Request, status: number, target: URL): Request {
  const { method } = request;
  const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST';
  const staysHome = target.origin === parseUrl(request.url).origin;
  const dropped = [...(becomesGet ? BODY_HEADERS : []), ...(staysHome ? [] : ORIGIN_HEADERS)];
  return {
    ...request,
    url: target.href,
    headers: request.headers.filter(([name]) => !dropped.includes(name.toLowerCase())),
    ...(becomesGet && { method: 'GET', body: undefined }),
    ...(!staysHome && { unixSocket: undefined }),
  };
}

/** The characters of a header are bytes, which must not be encoded as UTF-8 again. */
function escapedBytes(location: string): string {
  return location.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** `maxRedirects` is undefined if none is to be followed. */
export function* follow(m: Machine, first: Request, maxRedirects: number | undefined): Task<Reply> {
  const visited: string[] = [];
  for (let request = withoutUserInfo(first); ;) {
    const reply = yield* sendWithCookies(m, request);
    const location = headerValue(reply.headers, 'location');
    if (maxRedirects === undefined || location === undefined || !REDIRECTS.includes(reply.status))
      return reply;
    reply.channel.close();
    const target = parseUrl(escapedBytes(location), request.url);
    if (visited.push(request.url) > maxRedirects)
      throw permissionError(
        'redirect',
        'http',
        target.href,
        `max_redirect (${maxRedirects}) limit exceeded`,
      );
    if (visited.filter((url) => url === target.href).length > MAX_VISITS)
      throw permissionError('redirect', 'http', target.href, 'Redirection loop');
    request = withoutUserInfo(redirected(request, reply.status, target));
  }
}
