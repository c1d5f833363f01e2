/** Checking an XML signature: its value, then each of its references. */
import type { KeyObject } from 'node:crypto';
import { domainError, formalError, permissionError } from '../../../lib/foreign.ts';
import { parseBase64, textBytes } from '../crypto/bytes.ts';
import { createHasher, sameBytes, type ShaAlgorithm } from '../crypto/digests.ts';
import { nodeCrypto, unlessRefused } from '../crypto/errors.ts';
import { XML_NAMESPACE } from '../../markup/index.ts';
import { canonicalText, DEFAULT_FORM, formOf, type Form } from './canonical.ts';
import { attribute, descend, textIn, type Element, type Node, type Tree } from './tree.ts';

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const XMLENC = 'http://www.w3.org/2001/04/xmlenc#';
const PSS = 'http://www.w3.org/2007/05/xmldsig-more#';
const PSS_OPTIONS = { padding: 6, saltLength: -1 };

const DIGESTS = new Map<string, ShaAlgorithm>([
  [`${DSIG}sha1`, 'sha1'],
  [`${MORE}sha224`, 'sha224'],
  [`${XMLENC}sha256`, 'sha256'],
  [`${MORE}sha384`, 'sha384'],
  [`${XMLENC}sha512`, 'sha512'],
]);

interface Method {
  readonly keyType: 'rsa' | 'ec';
  readonly digest: ShaAlgorithm;
  readonly options?: object;
}

function methodNamed(uri: string): Method | undefined {
  for (const digest of DIGESTS.values()) {
    if (uri === `${digest === 'sha1' ? DSIG : MORE}rsa-${digest}`)
      return { keyType: 'rsa', digest };
    if (uri === `${PSS}${digest}-rsa-MGF1`) return { keyType: 'rsa', digest, options: PSS_OPTIONS };
    if (uri === `${MORE}ecdsa-${digest}`)
      return { keyType: 'ec', digest, options: { dsaEncoding: 'ieee-p1363' } };
  }
  return undefined;
}

function only(parent: Element, name: string): Element {
  const found = descend(parent, DSIG, name);
  if (found.length === 1) return found[0]!;
  throw domainError('xml_signature', name, `${parent.local} must have exactly one ${name}`);
}

function algorithmOf(element: Element): string {
  return attribute(element, 'Algorithm') ?? '';
}

export function binaryIn(element: Element): Uint8Array {
  return parseBase64(textIn(element)) ?? new Uint8Array(0);
}

export function isSignature({ uri, local }: Element): boolean {
  return uri === DSIG && local === 'Signature';
}

/** The first of the keys that made the signature's value. */
export function findSigner<Signer extends { readonly key: KeyObject }>(
  signature: Element,
  signers: readonly Signer[],
): Signer | undefined {
  const info = only(signature, 'SignedInfo');
  const methodName = algorithmOf(only(info, 'SignatureMethod'));
  const method = methodNamed(methodName);
  if (method === undefined) throw domainError('signature_method', methodName);
  const canonicalization = only(info, 'CanonicalizationMethod');
  const form = formOf(canonicalization);
  if (form === undefined) throw domainError('c14n_method', algorithmOf(canonicalization));
  const signed = textBytes(canonicalText([info], form), 'utf8');
  const value = binaryIn(only(signature, 'SignatureValue'));
  const { verify } = nodeCrypto();
  return signers.find(
    ({ key }) =>
      key.asymmetricKeyType === method.keyType &&
      unlessRefused(() => verify(method.digest, signed, { key, ...method.options }, value)),
  );
}

/** SHA-1 collisions can be computed, so a signature that relies on it proves less. */
export function refuseSha1(signature: Element): void {
  const info = only(signature, 'SignedInfo');
  const methods = [
    only(info, 'SignatureMethod'),
    ...descend(info, DSIG, 'Reference', 'DigestMethod'),
  ];
  const weak = methods.map(algorithmOf).find((uri) => uri.includes('sha1'));
  if (weak !== undefined)
    throw permissionError('trust', 'algorithm', weak, 'the option allow_sha1(true) admits it');
}

function hasId({ attributes }: Element, id: string): boolean {
  return attributes.some(
    ({ uri, local, value }) =>
      value === id && (uri === XML_NAMESPACE ? local === 'id' : /^(ID|Id|id)$/.test(local)),
  );
}

/** Only parts of the document itself can be referred to: nothing is fetched. */
function targetOf(tree: Tree, uri: string | undefined): Node[] | undefined {
  if (uri === '' || uri === '#xpointer(/)') return tree.nodes;
  if (uri?.[0] !== '#') throw domainError('resolvable_uri', uri ?? '');
  const id = /^#xpointer\(id\((['"])(.*)\1\)\)$/.exec(uri)?.[2] ?? uri.slice(1);
  const found = tree.elements.filter((element) => hasId(element, id));
  if (found.length > 1) throw domainError('unique_id', id, 'several elements have this ID');
  return found.length === 0 ? undefined : found;
}

function transformed(target: Node[], reference: Element, signature: Element): string {
  let form: Form | undefined;
  let omitted: Element | undefined;
  for (const transform of descend(reference, DSIG, 'Transforms', 'Transform')) {
    const algorithm = algorithmOf(transform);
    if (algorithm === `${DSIG}enveloped-signature`) omitted = signature;
    else if (form !== undefined || (form = formOf(transform)) === undefined)
      throw domainError('transform', algorithm);
  }
  return canonicalText(target, form ?? DEFAULT_FORM, omitted);
}

/** The text that each reference signs; undefined if there is no reference, or a target is missing. */
export function signedTexts(tree: Tree, signature: Element): string[] | undefined {
  const texts: string[] = [];
  for (const reference of descend(signature, DSIG, 'SignedInfo', 'Reference')) {
    const uri = attribute(reference, 'URI');
    const target = targetOf(tree, uri);
    if (target === undefined) return undefined;
    const digestName = algorithmOf(only(reference, 'DigestMethod'));
    const algorithm = DIGESTS.get(digestName);
    if (algorithm === undefined) throw domainError('digest_method', digestName);
    const text = transformed(target, reference, signature);
    const digest = createHasher(algorithm).update(text).digest();
    if (!sameBytes(digest, binaryIn(only(reference, 'DigestValue'))))
      throw formalError('invalid_digest', `the reference is "${uri}"`);
    texts.push(text);
  }
  return texts.length === 0 ? undefined : texts;
}
