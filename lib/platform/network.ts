/** The network, as a platform offers it. Only `HostNetwork` may use this. */
import type {
  IncomingMessage,
  SecureContextOptions,
  Server,
  ServerResponse,
} from './node-types.ts';
import type { Pending } from './pending.ts';

/** Bytes to and from the other end. Failures have a POSIX `code`. */
export interface Channel {
  /** The next bytes: none at the end. */
  read(): Pending<Uint8Array>;
  /** Takes `bytes` for good. */
  write(bytes: Uint8Array): Pending<void>;
  /** Says that nothing more will be written. */
  end(): void;
  /** Sends what has been written, and hangs up. It also cancels an opening. */
  close(): void;
}

/** A channel, and what is known of the other end once it has answered. */
export interface Opening<Answer = unknown> extends Channel {
  readonly answer: Pending<Answer>;
}

export type Address = { readonly host: string; readonly port: number } | { readonly path: string };

export interface Listener {
  /** The port. */
  readonly answer: Pending<number>;
  /** The next connection, and the client's IP address. */
  accept(): Opening<string | undefined>;
  close(): Pending<void>;
}

/** Certificates and keys are PEM. */
export interface TlsSettings extends SecureContextOptions {
  readonly ca?: string[];
  readonly requestCert?: boolean;
  readonly ALPNProtocols?: string[];
}

export interface Handshake {
  readonly isServer: boolean;
  readonly settings: TlsSettings;
  /** The name that a server's certificate must bear. */
  readonly host: string | undefined;
  /** Whether a fault in the other end's certificate is left to the caller. */
  readonly asks: boolean;
}

/** What the other end has shown of itself in a TLS handshake. */
export interface Peer {
  /** Its certificate, then the issuers. */
  readonly chain: Uint8Array[];
  /** OpenSSL's code for the last fault of the chain. */
  readonly problem: string | undefined;
  readonly matchesHost: boolean;
  /** The protocol agreed by ALPN. */
  readonly protocol: string | undefined;
  readonly version: string | undefined;
  readonly cipher: string;
}

export interface HttpRequest {
  readonly url: string;
  readonly method: string;
  readonly headers: [name: string, value: string][];
  /** What a proxy is to read after the method, in place of the URL's path. */
  readonly target?: string | undefined;
  readonly decompresses: boolean;
}

export interface HttpHead {
  readonly status: number;
  readonly statusText: string;
  readonly version: readonly [major: number, minor: number];
  /** Without the length, if the body is decompressed. */
  readonly headers: [name: string, value: string][];
}

export interface HttpService {
  readonly tls: TlsSettings | undefined;
  readonly maxHeaderSize: number;
  /** Milliseconds that a client has for its header, and between two requests. */
  readonly timeout: number;
  readonly keepAliveTimeout: number;
  respond(this: void, request: IncomingMessage, response: ServerResponse): void;
}

export interface Sockets {
  connect(address: Address): Opening<void>;
  listen(address: Address): Listener;
  /** Takes over a connection. */
  secure(connection: Channel, handshake: Handshake): Opening<Peer>;
  /** The IPv4 address of a name, or the name of an address. */
  lookUp(host: string, isReverse: boolean): Pending<string>;
  hostName(): string;
  /** An HTTP server on this thread's event loop, and its port. `mayPark` is as for `request`. */
  serve(address: Address, service: HttpService, mayPark: boolean): [Server, Pending<number>];
}

export interface Network {
  /**
   * One request, whose body is written to the result and whose reply is read from it. It takes over
   * `connection`, if there is one. `mayPark` says that the event loop runs while the caller waits.
   */
  request(request: HttpRequest, mayPark: boolean, connection?: Channel): Opening<HttpHead>;
  readonly sockets?: Sockets;
}
