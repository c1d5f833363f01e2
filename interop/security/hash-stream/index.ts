/** The foreign part of library(hash_stream). */
import { det, Options, type Builtin } from '../../../lib/foreign.ts';
import { hexText } from '../crypto/bytes.ts';
import { createHasher, SHA_ALGORITHMS } from '../crypto/digests.ts';
import { openHashStream, streamDigest } from '../crypto/hash-streams.ts';

export const predicates: Builtin[] = [
  det('open_hash_stream', 3, (m, parent, stream, optionList) => {
    const options = new Options(optionList);
    const hasher = createHasher(options.oneOf('algorithm', ['md5', ...SHA_ALGORITHMS]) ?? 'sha1');
    return m.unify(
      stream,
      openHashStream(m, parent, hasher, options.boolean('close_parent') ?? true),
    );
  }),

  det('stream_hash', 2, (m, stream, hash) => m.unify(hash, hexText(streamDigest(m, stream)))),
];
