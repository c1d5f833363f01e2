/**
 * The file of a saved program: a shell script that names the release and runs the command, a zero
 * byte, and then in 32-bit words a checksum, the size of the texts, those as JSON, and the image's words.
 */
import { version } from '#library';
import { domainError } from '../../terms/errors.ts';
import type { Image } from '../../terms/image.ts';
import type { Term } from '../../terms/types.ts';

const WORD = 4;
const RELEASE_LINE = /^#!\/bin\/sh\r?\n# A program saved by Hornbeam (\S+)/;

const wordsFor = (bytes: number): number => Math.ceil(bytes / WORD);

/** It notices damage, and is no defence against forgery. */
function checksum(words: Int32Array): number {
  let sum = words.length;
  for (let i = 1; i < words.length; i++)
    sum = Math.imul(sum ^ (sum >>> 15) ^ words[i]!, 0x01000193);
  return sum;
}

export function programBytes(image: Image, command: string): Uint8Array {
  const encoder = new TextEncoder();
  const script = encoder.encode(`#!/bin/sh
# A program saved by Hornbeam ${version}
command='${command.replaceAll("'", "'\\''")}'
exec "\${HORNBEAM:-$command}" -x "$0" -- "$@"
\0`);
  const texts = encoder.encode(JSON.stringify(image.texts));
  const start = wordsFor(script.length) * WORD;
  const head = 2 + wordsFor(texts.length);
  const bytes = new Uint8Array(start + (head + image.words.length) * WORD);
  const words = new Int32Array(bytes.buffer, start);
  bytes.set(script);
  bytes.set(texts, start + 2 * WORD);
  words.set(image.words, head);
  words[1] = texts.length;
  words[0] = checksum(words);
  return bytes;
}

/** The bytes must start at a whole word of their buffer, and the image keeps them. `name` is for the errors. */
export function programImage(bytes: Uint8Array, name: Term): Image {
  const refusal = (reason: string) => domainError('saved_program', name, reason);
  const decoder = new TextDecoder();
  const opening = decoder.decode(bytes.subarray(0, 200));
  const release = RELEASE_LINE.exec(opening)?.[1];
  if (release === undefined)
    throw refusal(
      opening.includes('SWI-Prolog')
        ? 'SWI-Prolog saved it: save it with Hornbeam from the source'
        : 'Hornbeam did not save it',
    );
  if (release !== version)
    throw refusal(
      `Hornbeam ${release} saved it, and this is ${version}: save it again from the source`,
    );
  const rest = bytes.subarray(wordsFor(bytes.indexOf(0) + 1) * WORD);
  const isWhole = bytes.length % WORD === 0;
  const words = isWhole
    ? new Int32Array(rest.buffer, rest.byteOffset, rest.length / WORD)
    : undefined;
  if (words === undefined || words.length < 2 || words[0] !== checksum(words))
    throw refusal('it is damaged or cut short: save it again from the source');
  const size = words[1]!;
  return {
    texts: JSON.parse(decoder.decode(rest.subarray(2 * WORD, 2 * WORD + size))) as string[],
    words: words.subarray(2 + wordsFor(size)),
  };
}
