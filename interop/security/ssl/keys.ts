/** Reading keys. */
import type { KeyObject } from 'node:crypto';
import {
  compound,
  permissionError,
  representationError,
  type InputStream,
  type Term,
} from '../../../lib/foreign.ts';
import { hexString } from '../crypto/bytes.ts';
import { Der } from '../crypto/der.ts';
import { nodeCrypto, unlessRefused } from '../crypto/errors.ts';
import { rsaKeyTerm, rsaNumbers, type KeyKind } from '../crypto/key-terms.ts';
import { pemText, readEncoded } from './pem.ts';

/** The PEM labels under which DER data is tried. */
const LABELS: Record<KeyKind, readonly string[]> = {
  private_key: ['PRIVATE KEY', 'ENCRYPTED PRIVATE KEY', 'RSA PRIVATE KEY', 'EC PRIVATE KEY'],
  public_key: ['PUBLIC KEY', 'RSA PUBLIC KEY'],
};

function ecKeyTerm(kind: KeyKind, key: KeyObject, curve: string): Term {
  const { createPublicKey, ECDH } = nodeCrypto();
  const isPrivate = kind === 'private_key';
  const info = (isPrivate ? createPublicKey(key) : key).export({ type: 'spki', format: 'der' });
  const point = ECDH.convertKey(Der.parse(info).at(1).bits, curve) as Uint8Array;
  const scalar = isPrivate
    ? hexString(Der.parse(key.export({ type: 'sec1', format: 'der' })).at(1).bytes)
    : '-';
  return compound(kind, compound('ec', scalar, hexString(point), curve));
}

/** Undefined for a key that is neither RSA nor on a named curve. */
export function keyTerm(key: KeyObject): Term | undefined {
  const kind = key.type === 'private' ? 'private_key' : 'public_key';
  if (key.asymmetricKeyType === 'rsa') return rsaKeyTerm(kind, rsaNumbers(key));
  const curve = key.asymmetricKeyDetails?.namedCurve;
  return curve === undefined ? undefined : ecKeyTerm(kind, key, curve);
}

export function readKey(input: InputStream, kind: KeyKind, passphrase = ''): Term {
  const { createPrivateKey, createPublicKey } = nodeCrypto();
  const encoded = readEncoded(input, kind === 'private_key' ? /PRIVATE KEY$/ : /PUBLIC KEY$/);
  const blocks =
    encoded instanceof Uint8Array
      ? LABELS[kind].map((label) => pemText(label, encoded))
      : [encoded ?? ''];
  for (const pem of blocks) {
    const key = unlessRefused(() =>
      kind === 'private_key' ? createPrivateKey({ key: pem, passphrase }) : createPublicKey(pem),
    );
    if (key === undefined) continue;
    const term = keyTerm(key);
    if (term !== undefined) return term;
    throw representationError('key', `${key.asymmetricKeyType} keys are not supported`);
  }
  const problem = kind === 'private_key' ? 'no private key, or a wrong password' : 'no public key';
  throw permissionError('read', 'key', input, problem);
}
