/** Digests and HMAC, by `node:crypto` where it exists and by @noble/hashes elsewhere. */
import type { CHash } from '@noble/hashes/utils.js';
import packages from '../../packages.cts';
import { textBytes } from './bytes.ts';

/** A digest in progress. A string counts as its UTF-8 bytes. */
export interface Hasher {
  update(data: Uint8Array | string): Hasher;
  copy(): Hasher;
  /** Ends the hasher. */
  digest(): Uint8Array;
}

const ALGORITHMS = {
  md5: { blockSize: 64, portable: () => packages.legacyHashes().md5 },
  ripemd160: { blockSize: 64, portable: () => packages.legacyHashes().ripemd160 },
  sha1: { blockSize: 64, portable: () => packages.legacyHashes().sha1 },
  sha224: { blockSize: 64, portable: () => packages.sha2().sha224 },
  sha256: { blockSize: 64, portable: () => packages.sha2().sha256 },
  sha384: { blockSize: 128, portable: () => packages.sha2().sha384 },
  sha512: { blockSize: 128, portable: () => packages.sha2().sha512 },
  sha3_224: { blockSize: 144, portable: () => packages.sha3().sha3_224 },
  sha3_256: { blockSize: 136, portable: () => packages.sha3().sha3_256 },
  sha3_384: { blockSize: 104, portable: () => packages.sha3().sha3_384 },
  sha3_512: { blockSize: 72, portable: () => packages.sha3().sha3_512 },
  blake2s256: { blockSize: 64, portable: () => packages.blake2().blake2s },
  blake2b512: { blockSize: 128, portable: () => packages.blake2().blake2b },
};

export type Algorithm = keyof typeof ALGORITHMS;
export const ALL_ALGORITHMS = Object.keys(ALGORITHMS) as Algorithm[];
export const SHA_ALGORITHMS = ['sha1', 'sha224', 'sha256', 'sha384', 'sha512'] as const;
export type ShaAlgorithm = (typeof SHA_ALGORITHMS)[number];

export function portableHash(algorithm: Algorithm): CHash {
  return ALGORITHMS[algorithm].portable() as CHash;
}

function portableHasher(state: ReturnType<CHash['create']>): Hasher {
  return {
    update(data) {
      state.update(typeof data === 'string' ? textBytes(data, 'utf8') : data);
      return this;
    },
    copy: () => portableHasher(state.clone()),
    digest: () => state.digest(),
  };
}

export function createHasher(algorithm: Algorithm): Hasher {
  return (
    packages.nodeCrypto()?.createHash(algorithm.replace('_', '-')) ??
    portableHasher(portableHash(algorithm).create())
  );
}

function nestedHasher(inner: Hasher, outer: Hasher): Hasher {
  return {
    update(data) {
      inner.update(data);
      return this;
    },
    copy: () => nestedHasher(inner.copy(), outer.copy()),
    digest: () => outer.update(inner.digest()).digest(),
  };
}

/** RFC 2104 from two hashers, because Node's own HMAC cannot be copied. */
export function createHmac(algorithm: Algorithm, key: Uint8Array): Hasher {
  const block = new Uint8Array(ALGORITHMS[algorithm].blockSize);
  block.set(key.length > block.length ? createHasher(algorithm).update(key).digest() : key);
  const keyed = (pad: number): Hasher =>
    createHasher(algorithm).update(block.map((byte) => byte ^ pad));
  return nestedHasher(keyed(0x36), keyed(0x5c));
}

/** Takes a time that depends on the lengths alone. */
export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  return (
    packages.nodeCrypto()?.timingSafeEqual(a, b) ??
    a.reduce((difference, byte, i) => difference | (byte ^ b[i]!), 0) === 0
  );
}
