/** Addresses as terms. */
import {
  arg,
  argsOf,
  compound,
  deref,
  domainError,
  existenceError,
  hasFunctor,
  isVar,
  mustBeFileName,
  mustBeSmallInteger,
  mustBeText,
  type Address,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';

const SERVICES = new Map(
  Object.entries({
    ftp: 21,
    ssh: 22,
    telnet: 23,
    smtp: 25,
    http: 80,
    www: 80,
    pop3: 110,
    imap: 143,
    https: 443,
  }),
);

/** A host name, or `ip(A, B, C, D)`. */
export function mustBeHost(term: Term): string {
  if (!hasFunctor(term, 'ip', 4)) return mustBeText(term);
  return argsOf(term)
    .map((part) => mustBeSmallInteger(deref(part)))
    .join('.');
}

function mustBePort(term: Term): number {
  const port =
    typeof term === 'string' ? (SERVICES.get(term) ?? Number(term)) : mustBeSmallInteger(term);
  if (Number.isNaN(port)) throw existenceError('service', term);
  if (!Number.isInteger(port) || port < 0 || port > 0xffff) throw domainError('port', term);
  return port;
}

function fileAddress(m: Machine, term: Term): Address {
  return { path: m.runtime.host.absolute(mustBeFileName(term)) };
}

/** Where to connect: `Host:Port`, a port of this machine, or the file of a Unix socket. */
export function mustBeAddress(m: Machine, term: Term): Address {
  if (hasFunctor(term, ':', 2))
    return { host: mustBeHost(arg(term, 0)), port: mustBePort(arg(term, 1)) };
  return typeof term === 'number'
    ? { host: 'localhost', port: mustBePort(term) }
    : fileAddress(m, term);
}

/** Where to listen, and the variable, if any, that stands for a free port. */
export function mustBeOwnAddress(
  m: Machine,
  term: Term,
  isUnix: boolean,
): [Address, Term | undefined] {
  if (isUnix) return [fileAddress(m, term), undefined];
  const [host, port] = hasFunctor(term, ':', 2)
    ? [mustBeHost(arg(term, 0)), arg(term, 1)]
    : ['0.0.0.0', term];
  return isVar(port) ? [{ host, port: 0 }, port] : [{ host, port: mustBePort(port) }, undefined];
}

/** `ip/4` for IPv4, the text for IPv6, and `af_unix` for no address. */
export function peerTerm(address: string | undefined): Term {
  if (address === undefined) return 'af_unix';
  const parts = (address.startsWith('::ffff:') ? address.slice(7) : address).split('.');
  return parts.length === 4 ? compound('ip', ...parts.map(Number)) : address;
}
