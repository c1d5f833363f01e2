/** The transport, header fields and text codings under the HTTP libraries. */
import {
  arg,
  ByteInput,
  channelInput,
  compound,
  coroutine,
  det,
  expected,
  Float,
  gatherDocument,
  hasFunctor,
  inputPredicate,
  list,
  mustBeAtom,
  mustBeFileName,
  mustBeInput,
  mustBeList,
  mustBeNonNegative,
  mustBeSeconds,
  mustBeText,
  NIL,
  Options,
  resourceError,
  Str,
  type Builtin,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { mustBeAddress } from '../socket/addresses.ts';
import { networkError } from '../socket/failures.ts';
import { clientContext, peers } from '../socket/tls.ts';
import { bodyOf, openDecoded, openRange } from './body.ts';
import {
  fieldName,
  fieldTerm,
  headerName,
  mustBeHeader,
  pairList,
  parsedValue,
  utf8Octets,
} from './fields.ts';
import { basicCredentials, follow, type Reply, type Request } from './request.ts';

const DEFAULT_MAX_REDIRECTS = 10;
/** The transport works these out itself. */
const TRANSPORT_HEADERS = ['connection', 'content-length', 'keep-alive', 'transfer-encoding'];

function pairs(term: Term): [string, string][] {
  return mustBeList(term).map((pair) => {
    if (!hasFunctor(pair, '=', 2) && !hasFunctor(pair, '-', 2)) throw expected('pair', pair);
    return [mustBeText(arg(pair, 0)), mustBeText(arg(pair, 1))];
  });
}

function requestHeaders(term: Term): [string, string][] {
  return pairs(term)
    .filter(([name]) => !TRANSPORT_HEADERS.includes(name.toLowerCase()))
    .map(([name, value]) => [name, mustBeHeader(name, value)]);
}

export function unbounded(check: (term: Term) => number): (term: Term) => number {
  return (term) => (term === 'infinite' || term === 'inf' ? Infinity : check(term));
}

function openBody(m: Machine, { channel, url, peer }: Reply, options: Options): ByteInput {
  const maxSize = options.read('max_size', unbounded(mustBeNonNegative)) ?? Infinity;
  let size = 0;
  const stream = channelInput(
    m,
    {
      read: () => channel.read(),
      close: () => channel.close(),
      check(bytes) {
        if ((size += bytes.length) <= maxSize) return;
        throw resourceError(
          'http_reply_size',
          `the reply from ${url} exceeds max_size(${maxSize})`,
        );
      },
      errorFor: (failure) => networkError(failure, url),
    },
    url,
  );
  stream.isBinary = true;
  if (peer !== undefined) peers.set(stream, peer);
  return stream;
}

export function* requestOf(
  m: Machine,
  url: Term,
  method: Term,
  headers: Term,
  body: Term,
  options: Options,
): Task<Request> {
  const seconds = options.read('timeout', unbounded(mustBeSeconds)) ?? Infinity;
  const proxy = options.read('proxy', (address) => mustBeAddress(m, address));
  return {
    url: mustBeText(url),
    method: mustBeText(method).toUpperCase(),
    headers: requestHeaders(headers),
    decompresses: options.get('raw_encoding') === undefined,
    body: hasFunctor(body, 'body', 1) ? bodyOf(m, arg(body, 0)) : undefined,
    timeout: seconds * 1000,
    proxy: proxy && {
      address: proxy,
      headers: requestHeaders(options.get('proxy_headers') ?? NIL),
    },
    unixSocket: options.read('unix_socket', (path) =>
      m.runtime.host.absolute(mustBeFileName(path)),
    ),
    cookieJar: options.get('cookie_jar'),
    tls: yield* clientContext(m, options),
  };
}

/** exchange(+Url, +Method, +Headers, +Body, +Options, -Reply): Body is `none` or `body(Parts)`. */
function* exchange(
  m: Machine,
  url: Term,
  method: Term,
  headers: Term,
  body: Term,
  optionList: Term,
  result: Term,
): Task<boolean> {
  const options = new Options(optionList);
  const request = yield* requestOf(m, url, method, headers, body, options);
  const maxRedirects =
    options.read('max_redirect', unbounded(mustBeNonNegative)) ?? DEFAULT_MAX_REDIRECTS;
  const reply = yield* follow(
    m,
    request,
    options.boolean('redirect') === false ? undefined : maxRedirects,
  );
  const stream = openBody(m, reply, options);
  if (request.timeout !== Infinity)
    stream.settings = new Map([['timeout', new Float(request.timeout / 1000)]]);
  // In a browser, a read that cannot park has only what has arrived.
  if (!m.runtime.host.network.hasSockets) yield* gatherDocument(m, stream, true);
  const { status, statusText, version } = reply;
  const fields = reply.headers.map(([name, value]) => fieldTerm(fieldName(name), value));
  const head = compound('head', compound('-', ...version), pairList(reply.headers), list(fields));
  return m.unify(result, compound('reply', status, statusText, head, reply.url, stream));
}

function formText(fields: Term): string {
  return new URLSearchParams(pairs(fields)).toString().replaceAll('+', '%20');
}

export const predicates: Builtin[] = [
  coroutine('exchange', 6, exchange),
  det('ends_within', 2, (m, handle, length) => {
    const { device, byteCount } = mustBeInput(m, handle);
    return (device?.size?.() ?? Infinity) - byteCount <= mustBeNonNegative(length);
  }),
  inputPredicate('decodes_itself', 2, (_, input, charset) => {
    if (!(input instanceof ByteInput && /^utf-?8$/i.test(mustBeText(charset)))) return false;
    if (!input.detectBom()) input.setEncoding('utf8');
    return true;
  }),
  det('open_range', 3, (m, parent, length, stream) =>
    m.unify(stream, openRange(m, mustBeInput(m, parent), mustBeNonNegative(length))),
  ),
  det('open_decoded', 3, (m, parent, charset, stream) =>
    m.unify(stream, openDecoded(m, mustBeInput(m, parent), mustBeText(charset))),
  ),
  det('header_value', 3, (m, name, text, value) => {
    const parsed = parsedValue(mustBeAtom(name), mustBeText(text));
    return parsed !== undefined && m.unify(value, parsed);
  }),
  det('header_field', 3, (m, header, text, field) =>
    m.unify(field, fieldTerm(fieldName(mustBeText(header)), mustBeText(text))),
  ),
  det('header_name', 2, (m, field, header) => m.unify(header, headerName(mustBeText(field)))),
  det('header_line', 3, (m, field, value, line) => {
    const name = headerName(mustBeText(field));
    mustBeHeader(name, mustBeText(value));
    return m.unify(line, new Str(`${name}: ${mustBeText(value)}`));
  }),
  det('utf8_octets', 2, (m, text, octets) =>
    m.unify(octets, new Str(utf8Octets(mustBeText(text)))),
  ),
  det('form_text', 2, (m, fields, text) => m.unify(text, formText(fields))),
  det('form_fields', 2, (m, text, fields) =>
    m.unify(fields, pairList(new URLSearchParams(mustBeText(text)))),
  ),
  det('escaped_path', 2, (m, path, text) =>
    m.unify(text, encodeURI(mustBeText(path)).replace(/[?#]/g, encodeURIComponent)),
  ),
  det('basic_credentials', 3, (m, user, password, value) =>
    m.unify(value, basicCredentials(mustBeText(user), mustBeText(password))),
  ),
  det('http_date', 2, (m, time, text) =>
    m.unify(text, new Date(mustBeSeconds(time) * 1000).toUTCString()),
  ),
  det('random_token', 1, (m, token) => {
    const words = crypto.getRandomValues(new Uint32Array(4));
    return m.unify(
      token,
      Array.from(words, (word) => word.toString(16).padStart(8, '0')).join('-'),
    );
  }),
];
