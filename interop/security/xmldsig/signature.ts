/** Checking an XML signature: its value, then each of its references. */
import type { KeyObject } from 'node:crypto';
import { domainError, formalError, permissionError, type Machine } from '../../../lib/foreign.ts';
import { canonicalText, type XmlElement, type XmlTree } from '../../markup/index.ts';
import { textBytes } from '../crypto/bytes.ts';
import { createHasher, sameBytes, type ShaAlgorithm } from '../crypto/digests.ts';
import { nodeCrypto, unlessRefused } from '../crypto/errors.ts';
import { algorithmOf, attribute, binaryIn, descend, DSIG, only } from './elements.ts';
import { formOf, referencedContent } from './transforms.ts';

const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const XMLENC = 'http://www.w3.org/2001/04/xmlenc#';
const PSS = 'http://www.w3.org/2007/05/xmldsig-more#';
const DSIG_1_1 = 'http://www.w3.org/2009/xmldsig11#';
const DSA_OPTIONS = { dsaEncoding: 'ieee-p1363' };
const PSS_OPTIONS = { padding: 6, saltLength: -1 };

const DIGESTS = new Map<string, ShaAlgorithm>([
  [`${DSIG}sha1`, 'sha1'],
  [`${MORE}sha224`, 'sha224'],
  [`${XMLENC}sha256`, 'sha256'],
  [`${MORE}sha384`, 'sha384'],
  [`${XMLENC}sha512`, 'sha512'],
]);

export function digestNamed(uri: string): ShaAlgorithm {
  const algorithm = DIGESTS.get(uri);
  if (algorithm === undefined) throw domainError('digest_method', uri);
  return algorithm;
}

interface Method {
  readonly keyType: 'rsa' | 'ec' | 'dsa';
  readonly digest: ShaAlgorithm;
  readonly options?: object;
}

function methodNamed(uri: string): Method | undefined {
  for (const digest of DIGESTS.values()) {
    if (uri === `${digest === 'sha1' ? DSIG : MORE}rsa-${digest}`)
      return { keyType: 'rsa', digest };
    if (uri === `${PSS}${digest}-rsa-MGF1`) return { keyType: 'rsa', digest, options: PSS_OPTIONS };
    if (uri === `${MORE}ecdsa-${digest}`) return { keyType: 'ec', digest, options: DSA_OPTIONS };
    if (uri === `${digest === 'sha1' ? DSIG : DSIG_1_1}dsa-${digest}`)
      return { keyType: 'dsa', digest, options: DSA_OPTIONS };
  }
  return undefined;
}

export function isSignature({ uri, local }: XmlElement): boolean {
  return uri === DSIG && local === 'Signature';
}

/** The first of the keys that made the signature's value. */
export function findSigner<Signer extends { readonly key: KeyObject }>(
  m: Machine,
  signature: XmlElement,
  signers: readonly Signer[],
): Signer | undefined {
  const info = only(signature, 'SignedInfo');
  const methodName = algorithmOf(only(info, 'SignatureMethod'));
  const method = methodNamed(methodName);
  if (method === undefined) throw domainError('signature_method', methodName);
  const canonicalization = only(info, 'CanonicalizationMethod');
  const form = formOf(canonicalization);
  if (form === undefined) throw domainError('c14n_method', algorithmOf(canonicalization));
  const signed = textBytes(canonicalText(m, { roots: [info], has: () => true }, form), 'utf8');
  const value = binaryIn(only(signature, 'SignatureValue'));
  const { verify } = nodeCrypto();
  return signers.find(
    ({ key }) =>
      key.asymmetricKeyType === method.keyType &&
      unlessRefused(() => verify(method.digest, signed, { key, ...method.options }, value)),
  );
}

/** SHA-1 collisions can be computed, so a signature that relies on it proves less. */
export function refuseSha1(signature: XmlElement): void {
  const info = only(signature, 'SignedInfo');
  const methods = [
    only(info, 'SignatureMethod'),
    ...descend(info, DSIG, 'Reference', 'DigestMethod'),
  ];
  const weak = methods.map(algorithmOf).find((uri) => uri.includes('sha1'));
  if (weak !== undefined)
    throw permissionError('trust', 'algorithm', weak, 'the option allow_sha1(true) admits it');
}

/** What each reference signs; undefined if there is no reference, or a target is missing. */
export function signedContents(
  m: Machine,
  tree: XmlTree,
  signature: XmlElement,
): (string | Uint8Array)[] | undefined {
  const contents: (string | Uint8Array)[] = [];
  for (const reference of descend(signature, DSIG, 'SignedInfo', 'Reference')) {
    m.poll();
    const content = referencedContent(m, tree, reference, signature);
    if (content === undefined) return undefined;
    const algorithm = digestNamed(algorithmOf(only(reference, 'DigestMethod')));
    const digest = createHasher(algorithm).update(content).digest();
    if (!sameBytes(digest, binaryIn(only(reference, 'DigestValue'))))
      throw formalError('invalid_digest', `the reference is "${attribute(reference, 'URI')}"`);
    contents.push(content);
  }
  return contents.length === 0 ? undefined : contents;
}
