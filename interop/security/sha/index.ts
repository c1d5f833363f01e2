/** The foreign part of library(sha). */
import { det, list, type Builtin, type Options } from '../../../lib/foreign.ts';
import { encodingOf, hexText, mustBeByteList, mustBeOctets } from '../crypto/bytes.ts';
import { createHasher, createHmac, SHA_ALGORITHMS, type Hasher } from '../crypto/digests.ts';
import {
  feed,
  fileDigest,
  HashContext,
  mustBeContext,
  strictOptions,
} from '../crypto/hash-context.ts';

function hasherOf(options: Options): Hasher {
  return createHasher(options.oneOf('algorithm', SHA_ALGORITHMS) ?? 'sha1');
}

export const predicates: Builtin[] = [
  det('sha_hash', 3, (m, data, hash, optionList) => {
    const options = strictOptions(optionList);
    return m.unify(hash, list(feed(hasherOf(options), data, encodingOf(options)).digest()));
  }),

  det('sha_new_ctx', 2, (m, context, optionList) => {
    const options = strictOptions(optionList);
    return m.unify(context, new HashContext(hasherOf(options), encodingOf(options)));
  }),

  det('sha_hash_ctx', 4, (m, before, data, after, hash) => {
    const context = mustBeContext(before).extendedBy(data);
    return m.unify(after, context) && m.unify(hash, list(context.digest()));
  }),

  det('hmac_sha', 4, (m, key, data, hash, options) => {
    const algorithm = strictOptions(options).oneOf('algorithm', ['sha1', 'sha256']) ?? 'sha1';
    return m.unify(
      hash,
      list(feed(createHmac(algorithm, mustBeOctets(key)), data, 'octet').digest()),
    );
  }),

  det('file_sha1', 2, (m, file, hash) =>
    m.unify(hash, hexText(fileDigest(m, file, createHasher('sha1'), 'octet'))),
  ),

  det('hash_atom', 2, (m, bytes, hex) => m.unify(hex, hexText(mustBeByteList(bytes)))),
];
