/** What the hash predicates of all the libraries share: options, contexts and files. */
import {
  Blob,
  closeStream,
  Compound,
  expected,
  mustBeCharacters,
  mustBeFileName,
  mustBeList,
  openFile,
  Options,
  Var,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { textBytes, type DataEncoding } from './bytes.ts';
import type { Hasher } from './digests.ts';

const FILE_CHUNK = 1 << 16;

/** Options that must each be `Name(Value)`. */
export function strictOptions(term: Term): Options {
  for (const item of mustBeList(term))
    if (!(item instanceof Compound && item.arity === 1)) throw expected('option', item);
  return new Options(term);
}

/** A choice among atoms, where an unbound argument asks for the default and is bound to it. */
export function reportedChoice<Choice extends string>(
  m: Machine,
  options: Options,
  name: string,
  choices: readonly Choice[],
  fallback: Choice,
  domain = name,
): Choice {
  const given = options.get(name);
  if (!(given instanceof Var)) return options.oneOf(name, choices, domain) ?? fallback;
  m.unify(given, fallback);
  return fallback;
}

export function feed(hasher: Hasher, data: Term, encoding: DataEncoding): Hasher {
  const text = mustBeCharacters(data);
  return hasher.update(encoding === 'octet' ? textBytes(text, encoding) : text);
}

/** A digest in progress, as a value: extending it makes another. */
export class HashContext extends Blob {
  private readonly hasher: Hasher;
  private readonly encoding: DataEncoding;

  constructor(hasher: Hasher, encoding: DataEncoding) {
    super();
    this.hasher = hasher;
    this.encoding = encoding;
  }

  get type(): string {
    return 'crypto_hash_context';
  }

  extendedBy(data: Term): HashContext {
    return new HashContext(feed(this.hasher.copy(), data, this.encoding), this.encoding);
  }

  digest(): Uint8Array {
    return this.hasher.copy().digest();
  }
}

export function mustBeContext(term: Term): HashContext {
  if (term instanceof HashContext) return term;
  throw expected('crypto_hash_context', term);
}

function isAscii(words: Uint32Array): boolean {
  let bits = 0;
  for (let i = 0; i < words.length && (bits & 0x80808080) === 0; i++) bits |= words[i]!;
  return (bits & 0x80808080) === 0;
}

/** Writes each byte as a character in UTF-8, without a branch, and returns the length. */
function widen(bytes: Uint8Array, target: DataView, forms: Uint16Array): number {
  let size = 0;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i]!;
    target.setUint16(size, forms[byte]!, true);
    size += 1 + (byte >> 7);
  }
  return size;
}

function utf8Forms(): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) =>
    byte < 0x80 ? byte : 0xc0 | (byte >> 6) | ((0x80 | (byte & 0x3f)) << 8),
  );
}

/** The digest of a file whose bytes are taken as characters, in constant memory. */
export function fileDigest(
  m: Machine,
  file: Term,
  hasher: Hasher,
  encoding: DataEncoding,
): Uint8Array {
  const words = new Uint32Array(FILE_CHUNK / 4);
  const chunk = new Uint8Array(words.buffer);
  const wide = new DataView(new ArrayBuffer(2 * FILE_CHUNK));
  const forms = utf8Forms();
  const stream = openFile(m, mustBeFileName(file), 'read', { binary: true });
  const read = (): number => stream.transfer('read', () => stream.device.read!(chunk));
  try {
    for (let size = read(); size > 0; size = read()) {
      const bytes = chunk.subarray(0, size);
      if (encoding === 'octet' || isAscii(words)) hasher.update(bytes);
      else hasher.update(new Uint8Array(wide.buffer, 0, widen(bytes, wide, forms)));
      m.poll();
    }
  } finally {
    closeStream(m, stream);
  }
  return hasher.digest();
}
