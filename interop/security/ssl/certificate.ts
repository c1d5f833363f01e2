/** X.509 certificates (RFC 5280). */
import type { X509Certificate } from 'node:crypto';
import { Blob, expected, list, type Term } from '../../../lib/foreign.ts';
import { hexString, hexText, unsignedValue, withoutLeadingZeros } from '../crypto/bytes.ts';
import { Der } from '../crypto/der.ts';
import { createHasher, SHA_ALGORITHMS } from '../crypto/digests.ts';
import { attempt, nodeCrypto } from '../crypto/errors.ts';
import { keyTerm } from './keys.ts';
import { nameTerm, oidName } from './names.ts';

export const EXTENSIONS = {
  keyUsage: '2.5.29.15',
  alternativeNames: '2.5.29.17',
  basicConstraints: '2.5.29.19',
  nameConstraints: '2.5.29.30',
  distributionPoints: '2.5.29.31',
  policies: '2.5.29.32',
  extendedKeyUsage: '2.5.29.37',
};
const EXTENSIONS_TAG = 3;
const DNS_NAME_TAG = 2;
const URI_TAG = 6;

export class Certificate extends Blob {
  readonly x509: X509Certificate;
  private parsed: Der | undefined;

  constructor(encoded: Uint8Array | string) {
    super();
    const { X509Certificate } = nodeCrypto();
    this.x509 = attempt('X509', () => new X509Certificate(encoded));
  }

  get type(): string {
    return 'ssl_certificate';
  }

  get der(): Der {
    return (this.parsed ??= Der.parse(this.x509.raw));
  }

  /** The signed fields that every version has, counted from the serial number. */
  part(...[index, ...path]: [number, ...number[]]): Der {
    return this.der.at(0, index + this.der.at(0).tagged(0).length, ...path);
  }

  get notBefore(): number {
    return this.part(3, 0).time;
  }

  get notAfter(): number {
    return this.part(3, 1).time;
  }

  get extensions(): Der[] {
    return this.der.at(0).tagged(EXTENSIONS_TAG)[0]?.at(0).children ?? [];
  }

  extension(oid: string): Der | undefined {
    const found = this.extensions.find((extension) => extension.at(0).oid === oid);
    return found && Der.parse(found.at(-1).bytes);
  }

  equals(other: Certificate): boolean {
    return this.x509.raw.equals(other.x509.raw);
  }
}

export function mustBeCertificate(term: Term): Certificate {
  if (term instanceof Certificate) return term;
  throw expected('ssl_certificate', term);
}

export function serialText(serial: Der): string {
  return hexText(withoutLeadingZeros(serial.bytes)).toUpperCase();
}

/** The digest of a certificate or revocation list, by the algorithm of its signature. */
export function fingerprint(signed: Der): Term | undefined {
  const name = oidName(signed.at(1, 0)).toLowerCase();
  const algorithm = (['md5', ...SHA_ALGORITHMS] as const).find((each) => name.endsWith(each));
  return algorithm && hexString(createHasher(algorithm).update(signed.encoded).digest());
}

function texts(names: Der[]): Term {
  return list(names.map((name) => name.text));
}

/** A field is undefined where the certificate's algorithm gives it no meaning. */
export const FIELDS = new Map<string, (certificate: Certificate) => Term | undefined>([
  ['subject', (certificate) => nameTerm(certificate.part(4))],
  ['issuer', (certificate) => nameTerm(certificate.part(2))],
  ['not_before', ({ notBefore }) => notBefore],
  ['not_after', ({ notAfter }) => notAfter],
  [
    'version',
    ({ der }) => (der.at(0, 0).contextTag === 0 ? Number(unsignedValue(der.at(0, 0, 0).bytes)) : 0),
  ],
  ['serial', (certificate) => serialText(certificate.part(0))],
  ['public_key', ({ x509 }) => keyTerm(x509.publicKey)],
  [
    'crls',
    (certificate) =>
      texts(
        (certificate.extension(EXTENSIONS.distributionPoints)?.children ?? [])
          .flatMap((point) => point.tagged(0))
          .flatMap((name) => name.tagged(0))
          .flatMap((fullName) => fullName.tagged(URI_TAG)),
      ),
  ],
  [
    'sans',
    (certificate) =>
      texts(certificate.extension(EXTENSIONS.alternativeNames)?.tagged(DNS_NAME_TAG) ?? []),
  ],
  ['signature', ({ der }) => hexString(der.at(2).bits)],
  ['signature_algorithm', ({ der }) => oidName(der.at(1, 0))],
  ['hash', ({ der }) => fingerprint(der)],
  ['to_be_signed', ({ der }) => hexString(der.at(0).encoded)],
]);
