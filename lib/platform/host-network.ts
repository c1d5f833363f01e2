/** The part of `Host` that the permissions `network` and `listen` guard. */
import { domainError, permissionError } from '../terms/errors.ts';
import { compound, type Term } from '../terms/types.ts';
import type {
  Address,
  Channel,
  Handshake,
  HttpHead,
  HttpRequest,
  HttpService,
  Listener,
  Network,
  Opening,
  Peer,
  Sockets,
} from './network.ts';
import type { Server } from './node-types.ts';
import { covers, refusal, type Permissions } from './permissions.ts';
import type { Pending } from './pending.ts';

/** The host and port of an `http`, `https`, `ws` or `wss` URL. */
export function addressOf({ hostname, port, protocol }: URL): { host: string; port: number } {
  const usual = protocol.endsWith('s:') ? 443 : 80;
  return { host: hostname.replace(/^\[|\]$/g, ''), port: port === '' ? usual : Number(port) };
}

function addressTerm(address: Address): Term {
  return 'path' in address ? address.path : compound(':', address.host, address.port);
}

/** SWI-Prolog listens on IPv4, where Node might take `localhost` for `::1`. */
function numeric(address: Address): Address {
  return 'host' in address && address.host === 'localhost'
    ? { ...address, host: '127.0.0.1' }
    : address;
}

export class HostNetwork {
  private readonly network: Network;
  private readonly granted: Pick<Permissions, 'network' | 'listen'>;
  private readonly mayWrite: (path: string) => boolean;
  /** The ports of the instance's HTTP servers, which answer only while the event loop runs. */
  readonly ownPorts = new Set<number>();

  constructor(network: Network, permissions: Permissions, mayWrite: (path: string) => boolean) {
    this.network = network;
    this.granted = { ...permissions };
    this.mayWrite = mayWrite;
  }

  /** False in a browser, which makes all connections itself. */
  get hasSockets(): boolean {
    return this.network.sockets !== undefined;
  }

  mustAllowUrl(text: string, schemes = ['http', 'https']): void {
    const url = new URL(text);
    const scheme = url.protocol.slice(0, -1);
    if (!schemes.includes(scheme)) throw domainError('http_scheme', scheme);
    if (!this.allows('network', addressOf(url))) throw refusal('network', 'open', 'url', text);
  }

  /** Starts one request. No redirect is followed, so each step of one comes through here. */
  request(request: HttpRequest, mayPark: boolean, connection?: Channel): Opening<HttpHead> {
    this.mustAllowUrl(request.url);
    const opening = this.network.request(request, mayPark, connection);
    const { host, port } = addressOf(new URL(request.url));
    if (this.ownPorts.has(port) && /^(localhost|127\.0\.0\.1)$/.test(host))
      Object.assign(opening.answer, { needsEventLoop: true });
    return opening;
  }

  connect(address: Address): Opening<void> {
    return this.socketsFor('network', 'connect', address).connect(address);
  }

  secure(connection: Channel, handshake: Handshake): Opening<Peer> {
    return this.network.sockets!.secure(connection, handshake);
  }

  listen(address: Address): Listener {
    return this.socketsFor('listen', 'listen', address).listen(numeric(address));
  }

  serve(address: Address, service: HttpService, mayPark: boolean): [Server, Pending<number>] {
    return this.socketsFor('listen', 'listen', address).serve(numeric(address), service, mayPark);
  }

  /** A query to a name server is a message to the outside, so the host must be granted. */
  lookUp(host: string, isReverse: boolean): Pending<string> {
    if (!this.allows('network', { host })) throw refusal('network', 'look_up', 'host', host);
    return this.sockets('look_up', host).lookUp(host, isReverse);
  }

  /** An instance without the network does not learn the machine's name. */
  hostName(): string {
    const isTold = this.granted.network === true || this.granted.listen === true;
    return (isTold ? this.network.sockets?.hostName() : undefined) ?? 'localhost';
  }

  private allows(
    permission: 'network' | 'listen',
    { host, port }: { host: string; port?: number },
  ): boolean {
    const granted = this.granted[permission] ?? false;
    return typeof granted === 'boolean'
      ? granted
      : granted.some((entry) => covers(entry, host, port));
  }

  /** A Unix socket is a file too, and no list of hosts covers it. */
  private socketsFor(permission: 'network' | 'listen', action: string, address: Address): Sockets {
    const culprit = addressTerm(address);
    if (!('path' in address ? this.granted[permission] === true : this.allows(permission, address)))
      throw refusal(permission, action, 'socket', culprit);
    if ('path' in address && !this.mayWrite(address.path))
      throw refusal('write', action, 'socket', culprit);
    return this.sockets(action, culprit);
  }

  private sockets(action: string, culprit: Term): Sockets {
    if (this.network.sockets !== undefined) return this.network.sockets;
    throw permissionError(action, 'socket', culprit, 'sockets need Node.js');
  }
}
