/** The options `cacerts` and `cert_verify_hook`. */
import {
  arg,
  closeStream,
  compound,
  domainError,
  hasFunctor,
  list,
  mustBeFileName,
  mustBeList,
  openFile,
  solve,
  type Machine,
  type Options,
  type Peer,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { Certificate, isTrusted } from '../../security/index.ts';

/** What the hook is told, by OpenSSL's code. */
const PROBLEMS: Readonly<Record<string, string>> = {
  CERT_HAS_EXPIRED: 'expired',
  CERT_NOT_YET_VALID: 'not_yet_valid',
  CERT_SIGNATURE_FAILURE: 'bad_signature',
  CERT_UNTRUSTED: 'not_trusted',
  DEPTH_ZERO_SELF_SIGNED_CERT: 'self_signed_cert',
  SELF_SIGNED_CERT_IN_CHAIN: 'self_signed_cert',
  UNABLE_TO_GET_ISSUER_CERT: 'unknown_issuer',
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: 'unknown_issuer',
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: 'unknown_issuer',
};

const systemRoots = (): readonly string[] => packages.nodeTls()!.rootCertificates;

function isSystem(source: Term): boolean {
  return hasFunctor(source, 'system', 1) && arg(source, 0) === 'root_certificates';
}

export function fileText(m: Machine, file: Term): string {
  const input = openFile(m, mustBeFileName(file), 'read');
  try {
    return input.readAll();
  } finally {
    closeStream(m, input);
  }
}

function authoritiesIn(m: Machine, source: Term): readonly string[] {
  if (isSystem(source)) return systemRoots();
  const certificate = hasFunctor(source, 'certificate', 1) && arg(source, 0);
  if (certificate instanceof Certificate) return [certificate.x509.toString()];
  if (!hasFunctor(source, 'file', 1)) throw domainError('cacert', source);
  return (
    fileText(m, arg(source, 0)).match(
      /-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g,
    ) ?? []
  );
}

/** Undefined for the platform's own. */
export function authoritiesOf(m: Machine, options: Options): string[] | undefined {
  const sources =
    options.read('cacerts', mustBeList) ??
    options.read('cacert_file', (file) => [isSystem(file) ? file : compound('file', file)]);
  const isUsual = sources === undefined || (sources.length === 1 && isSystem(sources[0]!));
  return isUsual ? undefined : sources.flatMap((each) => authoritiesIn(m, each));
}

export function chainOf(peer: Peer): Certificate[] {
  return peer.chain.map((der) => new Certificate(der));
}

function problemsOf(peer: Peer, chain: Certificate[], authorities: string[] | undefined): string[] {
  const problems = peer.matchesHost ? [] : ['hostname_mismatch'];
  if (peer.problem === undefined) return problems;
  const problem = PROBLEMS[peer.problem] ?? peer.problem.toLowerCase();
  // Node tells only the last fault, so an expired certificate may have no trusted issuer either.
  const hasIssuerFault =
    !['self_signed_cert', 'unknown_issuer'].includes(problem) &&
    !isTrusted(
      chain[0]!,
      chain,
      (authorities ?? systemRoots()).map((pem) => new Certificate(pem)),
      'at any time',
    );
  return [...(hasIssuerFault ? ['unknown_issuer'] : []), problem, ...problems];
}

/** Asks the hook about each problem, then each certificate. Gives what it refused, if anything. */
export function* refusalOf(
  m: Machine,
  peer: Peer,
  authorities: string[] | undefined,
  hook: Term,
): Task<string | undefined> {
  const chain = chainOf(peer);
  const leaf = chain[0];
  if (leaf === undefined) return 'no_certificate';
  const questions = [
    ...problemsOf(peer, chain, authorities).map((problem) => [leaf, problem] as const),
    ...chain.toReversed().map((certificate) => [certificate, 'verified'] as const),
  ];
  for (const [certificate, verdict] of questions) {
    const goal = compound('call', hook, certificate, list(chain), leaf, verdict);
    if (!(yield* solve(compound('\\+', compound('\\+', goal)), m.runtime.user))) return verdict;
  }
  return undefined;
}
