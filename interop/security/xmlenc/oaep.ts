/** RSA-OAEP (RFC 8017, section 7.1.2). Node can only use one digest for both the label and the mask. */
import type { KeyObject } from 'node:crypto';
import { joinBytes } from '../../../lib/foreign.ts';
import { createHasher, sameBytes, type ShaAlgorithm } from '../crypto/digests.ts';
import { nodeCrypto } from '../crypto/errors.ts';
import { PADDINGS } from '../crypto/rsa.ts';

export interface OaepParameters {
  readonly digest: ShaAlgorithm;
  readonly maskDigest: ShaAlgorithm;
  readonly label: Uint8Array;
}

/** The bytes without the mask that MGF1 makes of the seed. */
function unmasked(bytes: Uint8Array, seed: Uint8Array, digest: ShaAlgorithm): Uint8Array {
  const blocks: Uint8Array[] = [];
  for (let size = 0; size < bytes.length; size += blocks[0]!.length) {
    const counter = Uint8Array.of(0, 0, blocks.length >> 8, blocks.length);
    blocks.push(createHasher(digest).update(seed).update(counter).digest());
  }
  const mask = joinBytes(blocks);
  return bytes.map((byte, i) => byte ^ mask[i]!);
}

/** It throws one error for every fault, and looks at every byte, so as not to show which it was. */
export function oaepDecrypt(
  key: KeyObject,
  sealed: Uint8Array,
  { digest, maskDigest, label }: OaepParameters,
): Uint8Array {
  const { privateDecrypt } = nodeCrypto();
  if (digest === maskDigest)
    return privateDecrypt({ key, oaepHash: digest, oaepLabel: label }, sealed);
  const block = privateDecrypt({ key, padding: PADDINGS.none }, sealed);
  const labelHash = createHasher(digest).update(label).digest();
  const masked = block.subarray(1 + labelHash.length);
  const seed = unmasked(block.subarray(1, 1 + labelHash.length), masked, maskDigest);
  const data = unmasked(masked, seed, maskDigest);
  let start = 0;
  let separator = 0;
  for (let i = data.length - 1; i >= labelHash.length; i--) {
    const isZero = (data[i]! - 1) >> 8;
    start = (isZero & start) | (~isZero & (i + 1));
    separator = (isZero & separator) | (~isZero & data[i]!);
  }
  const isLabelWrong = Number(!sameBytes(labelHash, data.subarray(0, labelHash.length)));
  if ((block[0]! | isLabelWrong | (separator ^ 1)) !== 0) throw new Error('oaep decoding error');
  return data.subarray(start);
}
