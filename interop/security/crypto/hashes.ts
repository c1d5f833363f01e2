/** The digest, key derivation and byte predicates of library(crypto). */
import {
  det,
  isGround,
  list,
  mustBeCount,
  Options,
  Var,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import {
  encodingOf,
  hexText,
  mustBeByteList,
  mustBeHex,
  mustBeOctets,
  mustBeSecret,
  randomBytes,
  textBytes,
} from './bytes.ts';
import {
  ALL_ALGORITHMS,
  createHasher,
  createHmac,
  portableHash,
  sameBytes,
  type Algorithm,
  type Hasher,
} from './digests.ts';
import { sslError } from './errors.ts';
import {
  feed,
  fileDigest,
  HashContext,
  mustBeContext,
  reportedChoice,
  strictOptions,
} from './hash-context.ts';
import { openHashStream, streamDigest } from './hash-streams.ts';

const BYTES_PER_LIST_CELL = 32;

function algorithmOf(m: Machine, options: Options): Algorithm {
  return reportedChoice(m, options, 'algorithm', ALL_ALGORITHMS, 'sha256');
}

function hasherOf(m: Machine, options: Options): Hasher {
  const algorithm = algorithmOf(m, options);
  const key = options.read('hmac', mustBeOctets);
  return key === undefined ? createHasher(algorithm) : createHmac(algorithm, key);
}

/** A given hash may be an authentication code, so it is compared in constant time. */
function unifyDigest(m: Machine, hash: Term, digest: Uint8Array): boolean {
  return hash instanceof Var ? m.unify(hash, hexText(digest)) : sameBytes(mustBeHex(hash), digest);
}

export const hashPredicates: Builtin[] = [
  det('crypto_data_hash', 3, (m, data, hash, optionList) => {
    const options = strictOptions(optionList);
    return unifyDigest(m, hash, feed(hasherOf(m, options), data, encodingOf(options)).digest());
  }),

  det('crypto_file_hash', 3, (m, file, hash, optionList) => {
    const options = strictOptions(optionList);
    const encoding = encodingOf(options, 'octet');
    return unifyDigest(m, hash, fileDigest(m, file, hasherOf(m, options), encoding));
  }),

  det('crypto_context_new', 2, (m, context, optionList) => {
    const options = strictOptions(optionList);
    return m.unify(context, new HashContext(hasherOf(m, options), encodingOf(options)));
  }),

  det('crypto_data_context', 3, (m, data, before, after) =>
    m.unify(after, mustBeContext(before).extendedBy(data)),
  ),

  det('crypto_context_hash', 2, (m, context, hash) =>
    unifyDigest(m, hash, mustBeContext(context).digest()),
  ),

  det('crypto_open_hash_stream', 3, (m, parent, stream, optionList) => {
    const options = strictOptions(optionList);
    const closesParent = options.boolean('close_parent') ?? false;
    return m.unify(stream, openHashStream(m, parent, hasherOf(m, options), closesParent));
  }),

  det('crypto_stream_hash', 2, (m, stream, hash) => unifyDigest(m, hash, streamDigest(m, stream))),

  det('crypto_data_hkdf', 4, (m, data, length, bytes, optionList) => {
    const options = new Options(optionList);
    const hash = portableHash(algorithmOf(m, options));
    const material = textBytes(mustBeSecret(data), encodingOf(options));
    const count = mustBeCount(length);
    const limit = 255 * hash.outputLen;
    if (count < 1 || count > limit) throw sslError('HKDF', `the length must be 1 to ${limit}`);
    const [salt, info] = [options.read('salt', mustBeOctets), options.read('info', mustBeOctets)];
    return m.unify(bytes, list(packages.hkdf().hkdf(hash, material, salt, info, count)));
  }),

  det('crypto_n_random_bytes', 2, (m, length, bytes) => {
    const count = mustBeCount(length);
    m.reserve(count * BYTES_PER_LIST_CELL);
    return m.unify(bytes, list(randomBytes(count)));
  }),

  det('hex_bytes', 2, (m, hex, bytes) =>
    isGround(hex)
      ? m.unify(bytes, list(mustBeHex(hex)))
      : m.unify(hex, hexText(mustBeByteList(bytes))),
  ),
];
