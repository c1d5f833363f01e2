/** The transport and text codings under the HTTP client libraries. */
import {
  arg,
  ByteInput,
  bytesDevice,
  compound,
  coroutine,
  det,
  domainError,
  encodeText,
  expected,
  hasFunctor,
  latin1Text,
  list,
  mustBeList,
  mustBeNonNegative,
  mustBeSeconds,
  mustBeText,
  Options,
  representationError,
  Str,
  type Builtin,
  type HttpReply,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { basicCredentials, follow, headerValue } from './request.ts';

const DEFAULT_MAX_SIZE = 2 ** 28;
const DEFAULT_MAX_REDIRECTS = 10;
/** `fetch` works these out itself. */
const TRANSPORT_HEADERS = ['connection', 'content-length', 'keep-alive', 'transfer-encoding'];

function pairs(term: Term): [string, string][] {
  return mustBeList(term).map((pair) => {
    if (!hasFunctor(pair, '=', 2) && !hasFunctor(pair, '-', 2)) throw expected('pair', pair);
    return [mustBeText(arg(pair, 0)), mustBeText(arg(pair, 1))];
  });
}

function pairList(entries: Iterable<[string, string]>): Term {
  return list(Array.from(entries, ([name, value]) => compound('=', name, value)));
}

function utf8Octets(text: string): string {
  return latin1Text(new TextEncoder().encode(text));
}

function mustBeOctets(term: Term): Uint8Array {
  const bytes = encodeText(mustBeText(term), 'octet');
  if (bytes === undefined) throw representationError('encoding');
  return bytes;
}

function requestHeaders(term: Term): [string, string][] {
  return pairs(term)
    .filter(([name]) => !TRANSPORT_HEADERS.includes(name.toLowerCase()))
    .map(([name, value]) => {
      if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /[\r\n\0]/.test(value))
        throw domainError('http_header', compound('=', name, value));
      return [name, /[\u0100-\uffff]/.test(value) ? utf8Octets(value) : value];
    });
}

/** The body arrives decompressed, so the length must be that of the result. */
function replyHeaders({ headers, body }: HttpReply): [string, string][] {
  if (headerValue(headers, 'content-encoding') === undefined || body.length === 0) return headers;
  return headers.map(([name, value]) => [
    name,
    name === 'content-length' ? String(body.length) : value,
  ]);
}

function unbounded(check: (term: Term) => number): (term: Term) => number {
  return (term) => (term === 'infinite' || term === 'inf' ? Infinity : check(term));
}

/** exchange(+Url, +Method, +Headers, +Body, +Options, -Reply): Body is `none` or `body(Octets)`. */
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
  const request = {
    url: mustBeText(url),
    method: mustBeText(method).toUpperCase(),
    headers: requestHeaders(headers),
    body: hasFunctor(body, 'body', 1) ? mustBeOctets(arg(body, 0)) : undefined,
    timeout: (options.read('timeout', unbounded(mustBeSeconds)) ?? Infinity) * 1000,
    maxBytes: Math.min(
      options.read('max_size', unbounded(mustBeNonNegative)) ?? DEFAULT_MAX_SIZE,
      m.runtime.memory.ceiling,
    ),
  };
  const maxRedirects =
    options.read('max_redirect', unbounded(mustBeNonNegative)) ?? DEFAULT_MAX_REDIRECTS;
  const reply = yield* follow(
    m,
    request,
    options.boolean('redirect') === false ? undefined : maxRedirects,
    options,
  );
  const stream = m.runtime.streams.add(new ByteInput(bytesDevice(reply.body), 'octet'));
  stream.isBinary = true;
  stream.fileName = reply.url;
  return m.unify(
    result,
    compound(
      'reply',
      reply.status,
      reply.statusText,
      pairList(replyHeaders(reply)),
      reply.url,
      stream,
    ),
  );
}

/** Bytes in a charset that the platform does not know stay as they are. */
function decode(bytes: Uint8Array, charset: string): string {
  try {
    return /^(iso-8859-1|latin1)$/i.test(charset)
      ? latin1Text(bytes)
      : new TextDecoder(charset).decode(bytes);
  } catch {
    return latin1Text(bytes);
  }
}

function formText(fields: Term): string {
  return new URLSearchParams(pairs(fields)).toString().replaceAll('+', '%20');
}

export const predicates: Builtin[] = [
  coroutine('exchange', 6, exchange),
  det('utf8_octets', 2, (m, text, octets) =>
    m.unify(octets, new Str(utf8Octets(mustBeText(text)))),
  ),
  det('decoded', 3, (m, octets, charset, text) =>
    m.unify(text, new Str(decode(mustBeOctets(octets), mustBeText(charset)))),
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
];
