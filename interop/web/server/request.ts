/** A request to the server, as the list that a handler gets. */
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import {
  ByteInput,
  bytesDevice,
  compound,
  Compound,
  copyTerm,
  functor,
  list,
  type Term,
} from '../../../lib/foreign.ts';
import { fieldName, fieldTerm, splitHost } from '../http/fields.ts';
import { peerTerm } from '../socket/addresses.ts';
import { decodeQueryValue, percentDecode } from '../uri/escapes.ts';

/** The server and its libraries vouch for these fields, so no header may pass for one. */
const RESERVED = new Set(
  'content_length http_version input method path path_info peer pool port protocol request_uri search session transfer_encoding user user_details'.split(
    ' ',
  ),
);

const PAIR = functor('=', 2);
const MINUS = functor('-', 2);
const FIELDS = {
  protocol: functor('protocol', 1),
  peer: functor('peer', 1),
  input: functor('input', 1),
  method: functor('method', 1),
  uri: functor('request_uri', 1),
  path: functor('path', 1),
  search: functor('search', 1),
  version: functor('http_version', 1),
};

/** The requests of one connection have mostly the same headers, which are parsed once. */
const connections = new WeakMap<
  Socket,
  { peer: Term; headers: { name: string; value: string; terms: Term[] }[] }
>();

const NO_BODY = { read: () => 0 };

/** Node gives a character for each byte. */
function escaped(target: string): string {
  return /[\x80-\xff]/.test(target)
    ? target.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`)
    : target;
}

/** The decoded path, and the query as it was sent. */
export function splitTarget(target: string): [path: string, query: string | undefined] {
  const local = escaped(
    target.startsWith('/') ? target : target.replace(/^\w+:\/\/[^/?]*\/?/, '/'),
  );
  const at = local.indexOf('?');
  const path = at < 0 ? local : local.slice(0, at);
  return [
    path.includes('%') ? percentDecode(path) : path,
    at < 0 ? undefined : local.slice(at + 1),
  ];
}

function searchTerm(query: string): Term {
  const pairs: Term[] = [];
  const decoded = /[%+]/.test(query) ? decodeQueryValue : String;
  for (const item of query.split('&')) {
    const at = item.includes('=') ? item.indexOf('=') : item.length;
    if (item !== '')
      pairs.push(new Compound(PAIR, decoded(item.slice(0, at)), decoded(item.slice(at + 1))));
  }
  return list(pairs);
}

function headerTerms(header: string, value: string): Term[] {
  const name = fieldName(header);
  if (name !== 'host') return RESERVED.has(name) ? [] : [fieldTerm(name, value)];
  const [host, port] = splitHost(value);
  return [compound('host', host), ...(port === undefined ? [] : [compound('port', port)])];
}

/** `body` is undefined if the request has none. */
export function requestTerm(request: IncomingMessage, body: Uint8Array | undefined): Term {
  const { socket, rawHeaders, url = '/' } = request;
  const [path, query] = splitTarget(url);
  let seen = connections.get(socket);
  if (seen === undefined)
    connections.set(socket, (seen = { peer: peerTerm(socket.remoteAddress), headers: [] }));
  const fields: Term[] = [
    new Compound(FIELDS.protocol, (socket as TLSSocket).encrypted ? 'https' : 'http'),
    new Compound(FIELDS.peer, copyTerm(seen.peer)),
    new Compound(
      FIELDS.input,
      new ByteInput(body === undefined ? NO_BODY : bytesDevice(body), 'octet'),
    ),
    new Compound(FIELDS.method, request.method!.toLowerCase()),
    new Compound(FIELDS.uri, url),
    new Compound(FIELDS.path, path),
  ];
  if (query !== undefined) fields.push(new Compound(FIELDS.search, searchTerm(query)));
  const version = new Compound(MINUS, request.httpVersionMajor, request.httpVersionMinor);
  fields.push(new Compound(FIELDS.version, version));
  for (let i = 0; i < rawHeaders.length; i += 2) {
    const [name, value] = [rawHeaders[i]!, rawHeaders[i + 1]!];
    let header = seen.headers[i / 2];
    if (header?.name !== name || header.value !== value)
      header = seen.headers[i / 2] = { name, value, terms: headerTerms(name, value) };
    for (const term of header.terms) fields.push(copyTerm(term));
  }
  if (body !== undefined) fields.push(compound('content_length', body.length));
  return list(fields);
}
