/** A request to the server, as the list that a handler gets. */
import type { IncomingMessage } from 'node:http';
import type { TLSSocket } from 'node:tls';
import { ByteInput, bytesDevice, compound, list, NIL, type Term } from '../../../lib/foreign.ts';
import { fieldName, fieldTerm, pairList, splitHost } from '../http/fields.ts';
import { peerTerm } from '../socket/addresses.ts';
import { decodeQueryValue, percentDecode } from '../uri/escapes.ts';

/** The server and its libraries vouch for these fields, so no header may pass for one. */
const RESERVED = new Set(
  'http_version input method path path_info peer pool port protocol request_uri search session user user_details'.split(
    ' ',
  ),
);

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
  const pairs = query.split('&').flatMap((item): [string, string][] => {
    const at = item.includes('=') ? item.indexOf('=') : item.length;
    return item === ''
      ? []
      : [[decodeQueryValue(item.slice(0, at)), decodeQueryValue(item.slice(at + 1))]];
  });
  return query === '' ? NIL : pairList(pairs);
}

/** `body` is undefined if the request has none. */
export function requestTerm(request: IncomingMessage, body: Uint8Array | undefined): Term {
  const { socket, rawHeaders, url = '/' } = request;
  const [path, query] = splitTarget(url);
  const fields: Term[] = [
    compound('protocol', (socket as TLSSocket).encrypted ? 'https' : 'http'),
    compound('peer', peerTerm(socket.remoteAddress)),
    compound('input', new ByteInput(body === undefined ? NO_BODY : bytesDevice(body), 'octet')),
    compound('method', request.method!.toLowerCase()),
    compound('request_uri', url),
    compound('path', path),
  ];
  if (query !== undefined) fields.push(compound('search', searchTerm(query)));
  fields.push(
    compound('http_version', compound('-', request.httpVersionMajor, request.httpVersionMinor)),
  );
  for (let i = 0; i < rawHeaders.length; i += 2) {
    const [name, value] = [fieldName(rawHeaders[i]!), rawHeaders[i + 1]!];
    if (name === 'host') {
      const [host, port] = splitHost(value);
      fields.push(compound('host', host));
      if (port !== undefined) fields.push(compound('port', port));
    } else if (!RESERVED.has(name) && name !== 'content_length' && name !== 'transfer_encoding')
      fields.push(fieldTerm(name, value));
  }
  if (body !== undefined) fields.push(compound('content_length', body.length));
  return list(fields);
}
