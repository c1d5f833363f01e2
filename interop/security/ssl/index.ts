/** The foreign part of library(ssl): keys, certificates and revocation lists. */
import {
  compound,
  det,
  eachOf,
  existenceError,
  functorOf,
  isVar,
  list,
  mustBeCompound,
  mustBeInput,
  mustBeList,
  mustBeOutput,
  nondet,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { hexString, mustBeSecret } from '../crypto/bytes.ts';
import { Der } from '../crypto/der.ts';
import { attempt, sslError } from '../crypto/errors.ts';
import packages from '../../packages.cts';
import { Certificate, FIELDS, fingerprint, mustBeCertificate, serialText } from './certificate.ts';
import { readKey } from './keys.ts';
import { nameTerm } from './names.ts';
import { derOf, pemText, readEncoded } from './pem.ts';
import { isIssuedBy, isTrusted } from './trust.ts';

const SEQUENCE = 16;

function readDer(m: Machine, stream: Term, label: RegExp, what: string): Uint8Array {
  const der = derOf(readEncoded(mustBeInput(m, stream), label));
  if (der === undefined) throw sslError('PEM', `the stream holds no ${what}`);
  return der;
}

function revocationListTerm(der: Der): Term {
  const fields = der.at(0).children;
  // Only the issuer, just before it, and the time of issue have a fixed place.
  const issued = fields.findIndex((field) => field.isTime);
  const later = fields.slice(issued + 1);
  const revoked = (later.find((field) => field.hasType(SEQUENCE))?.children ?? []).map((entry) =>
    compound('revoked', serialText(entry.at(0)), entry.at(1).time),
  );
  const properties: [string, Term | undefined][] = [
    ['issuer_name', nameTerm(der.at(0, issued - 1))],
    ['signature', hexString(der.at(2).bits)],
    ['hash', fingerprint(der)],
    ['next_update', later.find((field) => field.isTime)?.time],
    ['revocations', list(revoked)],
  ];
  return list(
    properties.flatMap(([name, value]) => (value === undefined ? [] : [compound(name, value)])),
  );
}

function unifyField(m: Machine, certificate: Certificate, name: string, field: Term): boolean {
  const value = attempt('X509', () => FIELDS.get(name)!(certificate));
  return value !== undefined && m.unify(field, compound(name, value));
}

export const predicates: Builtin[] = [
  det('load_private_key', 3, (m, stream, password, key) =>
    m.unify(key, readKey(mustBeInput(m, stream), 'private_key', mustBeSecret(password))),
  ),

  det('load_public_key', 2, (m, stream, key) =>
    m.unify(key, readKey(mustBeInput(m, stream), 'public_key')),
  ),

  det('load_certificate', 2, (m, stream, certificate) =>
    m.unify(certificate, new Certificate(readDer(m, stream, /CERTIFICATE$/, 'certificate'))),
  ),

  det('load_crl', 2, (m, stream, properties) => {
    const der = readDer(m, stream, /CRL$/, 'revocation list');
    return m.unify(
      properties,
      attempt('X509', () => revocationListTerm(Der.parse(der))),
    );
  }),

  det('write_certificate', 3, (m, stream, certificate) => {
    mustBeOutput(m, stream).write(pemText('CERTIFICATE', mustBeCertificate(certificate).x509.raw));
    return true;
  }),

  nondet('certificate_field', 2, (m, term, field) => {
    const certificate = mustBeCertificate(term);
    if (isVar(field))
      return eachOf([...FIELDS.keys()], (name) => unifyField(m, certificate, name, field));
    const { name, arity } = functorOf(mustBeCompound(field));
    if (arity !== 1 || !FIELDS.has(name)) throw existenceError('field', field);
    return unifyField(m, certificate, name, field);
  }),

  det('same_certificate', 2, (_, a, b) => mustBeCertificate(a).equals(mustBeCertificate(b))),

  det('verify_certificate_issuer', 2, (_, certificate, issuer) =>
    isIssuedBy(mustBeCertificate(certificate), mustBeCertificate(issuer)),
  ),

  det('verify_certificate', 3, (_, certificate, chain, roots) =>
    attempt('X509', () =>
      isTrusted(
        mustBeCertificate(certificate),
        mustBeList(chain).map(mustBeCertificate),
        mustBeList(roots).map(mustBeCertificate),
      ),
    ),
  ),

  det('system_root_certificates', 1, (m, certificates) => {
    const roots = packages.nodeTls()?.rootCertificates;
    if (roots === undefined)
      throw existenceError('feature', 'node:tls', 'this predicate needs Node.js');
    return m.unify(certificates, list(roots.map((pem) => new Certificate(pem))));
  }),
];
