/** A request, followed through its redirects. */
import {
  compound,
  describeFailure,
  domainError,
  errorIn,
  failureCode,
  formalError,
  permissionError,
  resourceError,
  Var,
  waitFor,
  type HttpReply,
  type HttpRequest,
  type Machine,
  type Options,
  type Task,
  type Thrown,
} from '../../../lib/foreign.ts';
import { refusalOf, trustFor } from './trust.ts';

const REDIRECTS = [301, 302, 303, 307, 308];
const CREDENTIAL_HEADERS = ['authorization', 'cookie', 'proxy-authorization'];
const BODY_HEADERS = ['content-type', 'content-encoding', 'content-language', 'mime-version'];
/** A site may set a cookie and send the client back once. */
const MAX_VISITS = 2;
/** The machines behind one name may have different certificates. */
const MAX_PEERS = 8;

export function parseUrl(text: string, base?: string): URL {
  if (!URL.canParse(text, base)) throw domainError('url', text);
  return new URL(text, base);
}

export function headerValue(headers: HttpReply['headers'], name: string): string | undefined {
  return headers.find(([other]) => other.toLowerCase() === name)?.[1];
}

export function basicCredentials(user: string, password: string): string {
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${user}:${password}`)))}`;
}

function requestError(error: unknown, { url, maxBytes }: HttpRequest): Thrown {
  const code = failureCode(error);
  if (code === 'EFBIG')
    return resourceError('http_reply_size', `the reply from ${url} exceeds max_size(${maxBytes})`);
  if (code === 'ETIMEDOUT' || code.endsWith('_TIMEOUT'))
    return formalError(compound('timeout_error', 'read', url));
  if (/CERT|SSL|TLS|SIGNATURE/.test(code))
    return formalError(
      compound('ssl_error', code, 'SSL routines', 'handshake', describeFailure(error)),
      url,
    );
  const problem =
    code === 'ENOTFOUND'
      ? compound('socket_error', 'EAI_NONAME', 'Name or service not known')
      : compound('socket_error', code || 'EPROTO', describeFailure(error));
  return errorIn(problem, compound('context', new Var(), url));
}

/** `fetch` refuses a URL that holds a user and password. */
function withoutUserInfo(request: HttpRequest): HttpRequest {
  const url = parseUrl(request.url);
  if (url.username === '' && url.password === '') return request;
  const headers = [...request.headers];
  if (headerValue(headers, 'authorization') === undefined)
    headers.push([
      'Authorization',
      basicCredentials(decodeURIComponent(url.username), decodeURIComponent(url.password)),
    ]);
  url.username = url.password = '';
  return { ...request, url: url.href, headers };
}

function* send(m: Machine, request: HttpRequest): Task<HttpReply> {
  const exchange = m.runtime.host.fetch(request, m.canPark);
  try {
    yield* waitFor(m, exchange);
  } finally {
    if (!exchange.isDone(0)) exchange.cancel();
  }
  try {
    return exchange.result();
  } catch (error) {
    throw requestError(error, request);
  }
}

/** With a hook, a first connection only shows the server's certificates. */
function* sendTrusting(m: Machine, request: HttpRequest, options: Options): Task<HttpReply> {
  const trust = trustFor(m, request.url, options);
  for (;;) {
    const reply = yield* send(m, { ...request, trust });
    if (trust === undefined || reply.peer === undefined) return reply;
    const refused = yield* refusalOf(m, reply.peer, trust, options.get('cert_verify_hook')!);
    if (refused === undefined && trust.accepted.push(reply.peer) <= MAX_PEERS) continue;
    const message =
      refused === undefined
        ? 'the server keeps changing its certificate'
        : `cert_verify_hook refused the certificate (${refused})`;
    throw requestError(Object.assign(new Error(message), { code: 'CERT_REJECTED' }), request);
  }
}

/** RFC 9110 section 15.4. Credentials do not follow a redirect to another origin. */
function redirected(request: HttpRequest, status: number, target: URL): HttpRequest {
  const { method } = request;
  const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST';
  const dropped = [
    ...(becomesGet ? BODY_HEADERS : []),
    ...(target.origin === parseUrl(request.url).origin ? [] : CREDENTIAL_HEADERS),
  ];
  const headers = request.headers.filter(([name]) => !dropped.includes(name.toLowerCase()));
  return {
    ...request,
    url: target.href,
    headers,
    ...(becomesGet && { method: 'GET', body: undefined }),
  };
}

/** `maxRedirects` is undefined if none is to be followed. */
export function* follow(
  m: Machine,
  first: HttpRequest,
  maxRedirects: number | undefined,
  options: Options,
): Task<HttpReply & { readonly url: string }> {
  const visited: string[] = [];
  for (let request = withoutUserInfo(first); ;) {
    const reply = yield* sendTrusting(m, request, options);
    const location = headerValue(reply.headers, 'location');
    if (maxRedirects === undefined || location === undefined || !REDIRECTS.includes(reply.status))
      return { ...reply, url: request.url };
    const target = parseUrl(location, request.url);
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
