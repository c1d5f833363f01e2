/** RSA signatures and encryption (RFC 8017). */
import type { KeyObject } from 'node:crypto';
import { det, joinBytes, Options, type Builtin, type Machine } from '../../../lib/foreign.ts';
import {
  bytesString,
  encodingOf,
  hexString,
  mustBeHex,
  mustBeOctets,
  mustBeSecret,
  parseHex,
  textBytes,
} from './bytes.ts';
import { sameBytes, SHA_ALGORITHMS, type ShaAlgorithm } from './digests.ts';
import { attempt, nodeCrypto, sslError, unlessRefused } from './errors.ts';
import { reportedChoice } from './hash-context.ts';
import { mustBeRsaKey, type KeyKind } from './key-terms.ts';
import { mustBeSignedDigest } from './signed-data.ts';

/** The DER that precedes each digest in a signature (section 9.2). Its last byte is the length. */
const DIGEST_INFO: Record<ShaAlgorithm, string> = {
  sha1: '3021300906052b0e03021a05000414',
  sha224: '302d300d06096086480165030402040500041c',
  sha256: '3031300d060960864801650304020105000420',
  sha384: '3041300d060960864801650304020205000430',
  sha512: '3051300d060960864801650304020305000440',
};

/** OpenSSL's numbers for the paddings. */
export const PADDINGS = { pkcs1: 1, none: 3, pkcs1_oaep: 4 };
const PADDING_NAMES = Object.keys(PADDINGS) as (keyof typeof PADDINGS)[];
const SHORTEST_PADDING = 11;

type Operation = (key: { key: KeyObject; padding: number }, input: Uint8Array) => Uint8Array;

function digestPrefix(m: Machine, options: Options): Uint8Array {
  const type = reportedChoice(m, options, 'type', SHA_ALGORITHMS, 'sha256', 'digest_type');
  return parseHex(DIGEST_INFO[type])!;
}

/** Section 7.2.2. It looks at every byte, so as to show as little as it can of where a fault is. */
function withoutPadding(block: Uint8Array): Uint8Array {
  let start = 0;
  for (let i = block.length - 1; i >= 2; i--) {
    const isZero = (block[i]! - 1) >> 8;
    start = (isZero & (i + 1)) | (~isZero & start);
  }
  if ((block[0]! | (block[1]! ^ 2) | ((start - SHORTEST_PADDING) >> 31)) !== 0)
    throw new Error('padding check failed');
  return block.subarray(start);
}

/** Node refuses to remove PKCS #1 v1.5 padding itself. */
export const privateDecrypt: Operation = ({ key, padding }, input) =>
  padding === PADDINGS.pkcs1
    ? withoutPadding(nodeCrypto().privateDecrypt({ key, padding: PADDINGS.none }, input))
    : nodeCrypto().privateDecrypt({ key, padding }, input);

function paddingOf(options: Options): number {
  return PADDINGS[options.oneOf('padding', PADDING_NAMES) ?? 'pkcs1'];
}

function encryption(name: string, kind: KeyKind, encrypt: Operation): Builtin {
  return det(name, 4, (m, keyTerm, plain, sealed, optionList) => {
    const options = new Options(optionList);
    const key = { key: mustBeRsaKey(keyTerm, kind), padding: paddingOf(options) };
    const input = textBytes(mustBeSecret(plain), encodingOf(options));
    const output = attempt('RSA', () => encrypt(key, input));
    return m.unify(sealed, bytesString(output, 'octet'));
  });
}

function decryption(name: string, kind: KeyKind, decrypt: Operation): Builtin {
  return det(name, 4, (m, keyTerm, sealed, plain, optionList) => {
    const options = new Options(optionList);
    const key = { key: mustBeRsaKey(keyTerm, kind), padding: paddingOf(options) };
    const output = attempt('RSA', () => decrypt(key, mustBeOctets(sealed)));
    return m.unify(plain, bytesString(output, encodingOf(options)));
  });
}

export const rsaPredicates: Builtin[] = [
  det('rsa_sign', 4, (m, keyTerm, data, signature, optionList) => {
    const options = new Options(optionList);
    const key = mustBeRsaKey(keyTerm, 'private_key');
    const prefix = digestPrefix(m, options);
    const digest = mustBeSignedDigest(data, options);
    if (digest.length !== prefix.at(-1))
      throw sslError(
        'RSA',
        `the digest has ${digest.length} bytes, and its type has ${prefix.at(-1)}`,
      );
    const bytes = attempt('RSA', () =>
      nodeCrypto().privateEncrypt(key, joinBytes([prefix, digest])),
    );
    return m.unify(signature, hexString(bytes));
  }),

  det('rsa_verify', 4, (m, keyTerm, data, signature, optionList) => {
    const options = new Options(optionList);
    const key = mustBeRsaKey(keyTerm, 'public_key');
    const signed = joinBytes([digestPrefix(m, options), mustBeSignedDigest(data, options)]);
    const bytes = mustBeHex(signature);
    if (bytes.length !== Math.ceil(key.asymmetricKeyDetails!.modulusLength! / 8)) return false;
    const recovered = unlessRefused(() => nodeCrypto().publicDecrypt(key, bytes));
    return recovered !== undefined && sameBytes(recovered, signed);
  }),

  encryption('rsa_public_encrypt', 'public_key', (key, input) =>
    nodeCrypto().publicEncrypt(key, input),
  ),
  encryption('rsa_private_encrypt', 'private_key', (key, input) =>
    nodeCrypto().privateEncrypt(key, input),
  ),
  decryption('rsa_public_decrypt', 'public_key', (key, input) =>
    nodeCrypto().publicDecrypt(key, input),
  ),
  decryption('rsa_private_decrypt', 'private_key', privateDecrypt),
];
