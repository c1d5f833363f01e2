/** The foreign part of library(xmlenc): the ciphers of XML Encryption 1.1. */
import type { CipherGCMTypes } from 'node:crypto';
import {
  arg,
  det,
  domainError,
  joinBytes,
  mustBeAtom,
  mustBeText,
  Str,
  type Builtin,
  type Compound,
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
import { SHA_ALGORITHMS } from '../crypto/digests.ts';
import { attempt, nodeCrypto, sslError, unlessRefused } from '../crypto/errors.ts';
import { mustBeRsaKey } from '../crypto/key-terms.ts';
import { PADDINGS, privateDecrypt } from '../crypto/rsa.ts';
import { Certificate } from '../ssl/certificate.ts';
import { digestNamed } from '../xmldsig/signature.ts';
import { oaepDecrypt, type OaepParameters } from './oaep.ts';

const XMLENC = 'http://www.w3.org/2001/04/xmlenc#';
const XMLENC_1_1 = 'http://www.w3.org/2009/xmlenc11#';
const CIPHERS = new Map([
  [`${XMLENC}tripledes-cbc`, 'des-ede3-cbc'],
  [`${XMLENC}aes128-cbc`, 'aes-128-cbc'],
  [`${XMLENC}aes192-cbc`, 'aes-192-cbc'],
  [`${XMLENC}aes256-cbc`, 'aes-256-cbc'],
  [`${XMLENC_1_1}aes128-gcm`, 'aes-128-gcm'],
  [`${XMLENC_1_1}aes192-gcm`, 'aes-192-gcm'],
  [`${XMLENC_1_1}aes256-gcm`, 'aes-256-gcm'],
]);
const GCM_IV_SIZE = 12;
const GCM_TAG_SIZE = 16;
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
function decryptCbc(name: string, key: Uint8Array, sealed: Uint8Array): Uint8Array | undefined {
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

/** The IV comes first, and the tag last. */
function decryptGcm(name: string, key: Uint8Array, sealed: Uint8Array): Uint8Array | undefined {
  const { createDecipheriv, getCipherInfo } = nodeCrypto();
  if (sealed.length < GCM_IV_SIZE + GCM_TAG_SIZE) return undefined;
  return unlessRefused(() => {
    const cipher = createDecipheriv(
      name as CipherGCMTypes,
      leadingBytes(key, getCipherInfo(name)!.keyLength, 'key'),
      sealed.subarray(0, GCM_IV_SIZE),
    ).setAuthTag(sealed.subarray(-GCM_TAG_SIZE));
    return joinBytes([cipher.update(sealed.subarray(GCM_IV_SIZE, -GCM_TAG_SIZE)), cipher.final()]);
  });
}

/** From `oaep(Digest, MGF, Label)`, whose arguments are '' where the document is silent. */
function oaepParameters(term: Compound): OaepParameters {
  const [digest, mask] = [mustBeAtom(arg(term, 0)), mustBeAtom(arg(term, 1))];
  const maskDigest =
    mask === '' ? 'sha1' : SHA_ALGORITHMS.find((name) => mask === `${XMLENC_1_1}mgf1${name}`);
  if (maskDigest === undefined) throw domainError('mask_generation_function', mask);
  const label = mustBeBase64(arg(term, 2));
  return { digest: digest === '' ? 'sha1' : digestNamed(digest), maskDigest, label };
}

/** Takes a key out of an AES key wrap (RFC 3394). */
function unwrapKey(bits: string, key: Uint8Array, sealed: Uint8Array): Uint8Array {
  const wrapping = leadingBytes(key, Number(bits) / 8, 'key');
  const iv = new Uint8Array(8).fill(0xa6);
  return attempt('xmlenc', () => {
    const cipher = nodeCrypto().createDecipheriv(`id-aes${bits}-wrap`, wrapping, iv);
    return joinBytes([cipher.update(sealed), cipher.final()]);
  });
}

function decryptKey(uri: string, parameters: Term, keyTerm: Term, sealed: Uint8Array): Uint8Array {
  const bits = ['128', '192', '256'].find((size) => uri === `${XMLENC}kw-aes${size}`);
  if (bits !== undefined) return unwrapKey(bits, mustBeOctets(keyTerm), sealed);
  const isOaep = uri === `${XMLENC}rsa-oaep-mgf1p` || uri === `${XMLENC_1_1}rsa-oaep`;
  if (!isOaep && uri !== `${XMLENC}rsa-1_5`) throw domainError('key_transport', uri);
  const key = mustBeRsaKey(keyTerm, 'private_key');
  if (isOaep) {
    const oaep = oaepParameters(parameters as Compound);
    return attempt('RSA', () => oaepDecrypt(key, sealed, oaep));
  }
  // Bad padding must look like a wrong key, or the sender could use us to decrypt (Bleichenbacher).
  const decoy = randomBytes(LONGEST_KEY);
  const bytes =
    unlessRefused(() => privateDecrypt({ key, padding: PADDINGS.pkcs1 }, sealed)) ?? decoy;
  decoy.set(bytes.subarray(0, LONGEST_KEY));
  return decoy;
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
    const name = mustBeCipher(uri);
    const decrypt = name.endsWith('gcm') ? decryptGcm : decryptCbc;
    const bytes = decrypt(name, mustBeOctets(key), mustBeBase64(base64));
    const text = bytes && (kind === 'xml' ? xmlText(bytes) : bytesString(bytes, 'octet'));
    return text !== undefined && m.unify(plain, text);
  }),

  det('decrypt_key', 5, (m, uri, parameters, key, base64, plain) => {
    const bytes = decryptKey(mustBeAtom(uri), parameters, key, mustBeBase64(base64));
    return m.unify(plain, bytesString(bytes, 'octet'));
  }),

  det('base64_hex', 2, (m, base64, hex) =>
    m.unify(hex, hexString(withoutLeadingZeros(mustBeBase64(base64)))),
  ),
];
