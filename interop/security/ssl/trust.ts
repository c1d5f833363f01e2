/** Whether a certificate leads to a trusted root. What is not understood is refused. */
import { unsignedValue } from '../crypto/bytes.ts';
import { unlessRefused } from '../crypto/errors.ts';
import { EXTENSIONS, type Certificate } from './certificate.ts';

const BOOLEAN = 1;
const INTEGER = 2;
const KNOWN_EXTENSIONS = [
  EXTENSIONS.keyUsage,
  EXTENSIONS.alternativeNames,
  EXTENSIONS.basicConstraints,
  EXTENSIONS.distributionPoints,
  EXTENSIONS.policies,
  EXTENSIONS.extendedKeyUsage,
];

export function isIssuedBy({ x509 }: Certificate, { x509: issuer }: Certificate): boolean {
  return unlessRefused(() => x509.checkIssued(issuer) && x509.verify(issuer.publicKey)) ?? false;
}

function isUsable(certificate: Certificate, now: number | undefined): boolean {
  return (
    (now === undefined || (certificate.notBefore <= now && now <= certificate.notAfter)) &&
    certificate.extensions.every((extension) => {
      const { oid } = extension.at(0);
      const isCritical = extension.at(1).hasType(BOOLEAN) && extension.at(1).bytes[0] !== 0;
      return isCritical ? KNOWN_EXTENSIONS.includes(oid) : oid !== EXTENSIONS.nameConstraints;
    })
  );
}

/** Whether it may issue a certificate with that many authorities between it and the leaf. */
function mayIssue(authority: Certificate, between: number): boolean {
  const constraints = authority.extension(EXTENSIONS.basicConstraints);
  const limit = constraints?.children.find((field) => field.hasType(INTEGER));
  return authority.x509.ca && (limit === undefined || between <= unsignedValue(limit.bytes));
}

export function isTrusted(
  leaf: Certificate,
  chain: Certificate[],
  roots: Certificate[],
  when: 'now' | 'at any time' = 'now',
): boolean {
  const now = when === 'now' ? Date.now() / 1000 : undefined;
  const unvisited = new Set([...roots, ...chain]);
  // Breadth first: the shortest path to an authority is the one that its length limit favours.
  let level = [leaf];
  for (let between = 0; level.length > 0; between++) {
    const usable = level.filter((certificate) => isUsable(certificate, now));
    if (usable.some((certificate) => roots.some((root) => root.equals(certificate)))) return true;
    level = [...unvisited].filter(
      (issuer) =>
        usable.some((subject) => isIssuedBy(subject, issuer)) && mayIssue(issuer, between),
    );
    for (const issuer of level) unvisited.delete(issuer);
  }
  return false;
}
