/** SSL contexts, and the handshake that uses one. */
import {
  arg,
  Blob,
  compound,
  deref,
  domainError,
  expected,
  hasFunctor,
  mustBeAtom,
  mustBeList,
  mustBeText,
  NIL,
  Options,
  solve,
  Var,
  type Channel,
  type Machine,
  type Peer,
  type Stream,
  type Task,
  type Term,
  type TlsSettings,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { answerOf, networkError } from './failures.ts';
import { authoritiesOf, fileText, refusalOf } from './trust.ts';

const VERSIONS = {
  tlsv1: 'TLSv1',
  tlsv1_1: 'TLSv1.1',
  tlsv1_2: 'TLSv1.2',
  tlsv1_3: 'TLSv1.3',
} as const;
const UNSUPPORTED = ['sni_hook', 'alpn_protocol_hook'];
const CLIENT_OPTIONS =
  /^(cacert|cert_verify_hook|certificate_|key_file|crl|cipher_list|ecdh_curve|(min|max)_protocol_version)/;

/** What the other end of each encrypted stream has shown. */
export const peers = new WeakMap<Stream, Peer>();

export class TlsContext extends Blob {
  readonly isServer: boolean;
  readonly options: Options;
  readonly settings: TlsSettings;

  constructor(isServer: boolean, options: Options, settings: TlsSettings) {
    super();
    this.isServer = isServer;
    this.options = options;
    this.settings = settings;
  }

  get type(): string {
    return 'ssl_context';
  }
}

export function mustBeContext(term: Term): TlsContext {
  if (term instanceof TlsContext) return term;
  throw expected('ssl_context', term);
}

function mustBeVersion(term: Term): (typeof VERSIONS)[keyof typeof VERSIONS] {
  const name = term === 'sslv3' ? 'tlsv1' : mustBeAtom(term);
  if (!Object.hasOwn(VERSIONS, name)) throw domainError('ssl_protocol_version', term);
  return VERSIONS[name as keyof typeof VERSIONS];
}

function* passwordOf(m: Machine, options: Options): Task<string | undefined> {
  const hook = options.get('pem_password_hook');
  if (hook === undefined) return options.text('password');
  const password = new Var();
  const isGiven = yield* solve(compound('call', hook, NIL, password), m.runtime.user);
  return isGiven ? mustBeText(deref(password)) : undefined;
}

/** The certificates, and their keys. */
function identityOf(m: Machine, options: Options): Pick<TlsSettings, 'cert' | 'key'> {
  const pairs = mustBeList(options.get('certificate_key_pairs') ?? NIL).map((pair) => {
    if (!hasFunctor(pair, '-', 2)) throw expected('pair', pair);
    return [mustBeText(arg(pair, 0)), mustBeText(arg(pair, 1))];
  });
  const certificate = options.get('certificate_file');
  if (certificate !== undefined)
    pairs.push([fileText(m, certificate), fileText(m, options.get('key_file') ?? certificate)]);
  return { cert: pairs.map((pair) => pair[0]!), key: pairs.map((pair) => pair[1]!) };
}

/** Reads the files that the options name, and checks that they fit together. */
export function* createContext(m: Machine, isServer: boolean, options: Options): Task<TlsContext> {
  for (const name of UNSUPPORTED)
    options.read(name, (value) => {
      throw domainError('ssl_option', compound(name, value), 'Hornbeam does not offer this option');
    });
  const isTls12Off = mustBeList(options.get('disable_ssl_methods') ?? NIL).includes('tlsv1_2');
  const lists = options.boolean('require_crl') ? mustBeList(options.get('crl') ?? NIL) : undefined;
  if (lists?.length === 0)
    throw domainError('ssl_option', compound('require_crl', 'true'), 'it needs crl(Files)');
  const given = {
    ...identityOf(m, options),
    passphrase: yield* passwordOf(m, options),
    ca: authoritiesOf(m, options),
    crl: lists?.map((file) => fileText(m, file)),
    ciphers: options.text('cipher_list'),
    ecdhCurve: options.text('ecdh_curve'),
    minVersion: isTls12Off ? 'TLSv1.3' : options.read('min_protocol_version', mustBeVersion),
    maxVersion: options.read('max_protocol_version', mustBeVersion),
    ALPNProtocols: options.read('alpn_protocols', (names) =>
      mustBeList(names).map((name) => mustBeText(name)),
    ),
    requestCert: options.boolean('peer_cert'),
  };
  const settings: TlsSettings = Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== undefined),
  );
  try {
    if ((given.cert as string[]).length > 0) packages.nodeTls()?.createSecureContext(settings);
  } catch (error) {
    throw networkError(error);
  }
  return new TlsContext(isServer, options, settings);
}

/** Undefined where the platform's own rules apply, as they always do in a browser. */
export function* clientContext(m: Machine, options: Options): Task<TlsContext | undefined> {
  const hasOwnRules = options.entries.some(([name]) => CLIENT_OPTIONS.test(name));
  return hasOwnRules && m.runtime.host.network.hasSockets
    ? yield* createContext(m, false, options)
    : undefined;
}

/** Nothing is sent to an end that the context does not accept. */
export function* negotiate(
  m: Machine,
  plain: Channel,
  context: TlsContext | undefined,
  { host, timeout, url }: { host: string | undefined; timeout?: number; url?: string },
): Task<[Channel, Peer]> {
  const { isServer = false, settings = {} } = context ?? {};
  const hook = context?.options.get('cert_verify_hook');
  const asks = hook !== undefined && (!isServer || settings.requestCert === true);
  const channel = m.runtime.host.network.secure(plain, { isServer, settings, host, asks });
  const peer = yield* answerOf(m, channel, timeout, url);
  try {
    const refused = asks
      ? yield* refusalOf(m, peer, settings.ca, compound('call', hook, context!))
      : undefined;
    if (refused === undefined) return [channel, peer];
    const message = `cert_verify_hook refused the certificate (${refused})`;
    throw networkError(Object.assign(new Error(message), { code: 'CERT_REJECTED' }), url);
  } catch (error) {
    channel.close();
    throw error;
  }
}
