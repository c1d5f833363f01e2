/** The foreign part of library(md5). */
import { det, type Builtin } from '../../../lib/foreign.ts';
import { encodingOf, hexText } from '../crypto/bytes.ts';
import { createHasher } from '../crypto/digests.ts';
import { feed, strictOptions } from '../crypto/hash-context.ts';

export const predicates: Builtin[] = [
  det('md5_hash', 3, (m, data, hash, options) => {
    const hasher = feed(createHasher('md5'), data, encodingOf(strictOptions(options)));
    return m.unify(hash, hexText(hasher.digest()));
  }),
];
