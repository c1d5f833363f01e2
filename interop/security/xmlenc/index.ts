/** The foreign part of library(xmlenc): the ciphers of XML Encryption 1.0. */
import {
  det,
  domainError,
  joinBytes,
  mustBeAtom,
  mustBeText,
  Str,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import {
  bytesString,
  hexString,
  mustBeOctets,
  parseBase64,
  randomBytes,
  withoutLeadingZeros,
} from '../crypto/bytes.ts';
import { leadingBytes } from '../crypto/ciphers.ts';
import { attempt, nodeCrypto, sslError, unlessRefused } from '../crypto/errors.ts';
import { mustBeRsaKey } from '../crypto/key-terms.ts';
import { PADDINGS, privateDecrypt } from '../crypto/rsa.ts';
import { Certificate } from '../ssl/certificate.ts';

const XMLENC = 'http://www.w3.org/2001/04/xmlenc#';
const CIPHERS = new Map([
  [`${XMLENC}tripledes-cbc`, 'des-ede3-cbc'],
  [`${XMLENC}aes128-cbc`, 'aes-128-cbc'],
  [`${XMLENC}aes192-cbc`, 'aes-192-cbc'],
  [`${XMLENC}aes256-cbc`, 'aes-256-cbc'],
]);
const KEY_TRANSPORTS = new Map([
  [`${XMLENC}rsa-oaep-mgf1p`, PADDINGS.pkcs1_oaep],
  [`${XMLENC}rsa-1_5`, PADDINGS.pkcs1],
]);
const LONGEST_KEY = 32;

function mustBeBase64(term: Term): Uint8Array {
  const bytes = parseBase64(mustBeText(term));
  if (bytes === undefined) throw sslError('xmlenc', 'the text is not base64');
  return bytes;
}

function mustBeCipher(uri: Term): string {
  const name = CIPHERS.get(mustBeAtom(uri));
  if (name === undefined) throw domainError('block_cipher', uri);
  return name;
}

/** The first block is the IV. Of the padding only the last byte, its length, is fixed. */
function decrypt(name: string, key: Uint8Array, sealed: Uint8Array): Uint8Array | undefined {
  const { createDecipheriv, getCipherInfo } = nodeCrypto();
  const { keyLength, blockSize = 0 } = getCipherInfo(name)!;
  const padded = unlessRefused(() => {
    const cipher = createDecipheriv(
      name,
      leadingBytes(key, keyLength, 'key'),
      sealed.subarray(0, blockSize),
    );
    cipher.setAutoPadding(false);
    return joinBytes([cipher.update(sealed.subarray(blockSize)), cipher.final()]);
  });
  const padding = padded?.at(-1) ?? 0;
  return padding >= 1 && padding <= blockSize ? padded!.subarray(0, -padding) : undefined;
}

/** CBC has no check of its own, but what a wrong key gives is hardly ever XML text. */
function xmlText(bytes: Uint8Array): Str | undefined {
  const hasControls = bytes.some((byte) => byte < 0x20 && ![0x09, 0x0a, 0x0d].includes(byte));
  if (hasControls) return undefined;
  return unlessRefused(() => new Str(new TextDecoder('utf-8', { fatal: true }).decode(bytes)));
}

export const predicates: Builtin[] = [
  det('load_certificate_from_base64_string', 2, (m, text, certificate) =>
    m.unify(certificate, new Certificate(mustBeBase64(text))),
  ),

  det('must_be_block_cipher', 1, (_, uri) => mustBeCipher(uri) !== ''),

  det('decrypt_blocks', 5, (m, uri, key, base64, kind, plain) => {
    const bytes = decrypt(mustBeCipher(uri), mustBeOctets(key), mustBeBase64(base64));
    const text = bytes && (kind === 'xml' ? xmlText(bytes) : bytesString(bytes, 'octet'));
    return text !== undefined && m.unify(plain, text);
  }),

  det('decrypt_key', 4, (m, uri, keyTerm, base64, plain) => {
    const padding = KEY_TRANSPORTS.get(mustBeAtom(uri));
    if (padding === undefined) throw domainError('key_transport', uri);
    const key = { key: mustBeRsaKey(keyTerm, 'private_key'), padding };
    const open = (): Uint8Array => privateDecrypt(key, mustBeBase64(base64));
    if (padding === PADDINGS.pkcs1_oaep)
      return m.unify(plain, bytesString(attempt('RSA', open), 'octet'));
    // Bad padding must look like a wrong key, or the sender could use us to decrypt (Bleichenbacher).
    const decoy = randomBytes(LONGEST_KEY);
    const bytes = unlessRefused(open) ?? decoy;
    decoy.set(bytes.subarray(0, LONGEST_KEY));
    return m.unify(plain, bytesString(decoy, 'octet'));
  }),

  det('base64_hex', 2, (m, base64, hex) =>
    m.unify(hex, hexString(withoutLeadingZeros(mustBeBase64(base64)))),
  ),
];
