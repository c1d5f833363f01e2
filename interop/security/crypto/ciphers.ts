/** Symmetric ciphers. */
import type { CipherGCM, CipherGCMTypes, DecipherGCM } from 'node:crypto';
import {
  det,
  domainError,
  joinBytes,
  list,
  mustBeAtom,
  Options,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import { bytesString, encodingOf, mustBeOctets, mustBeSecret, textBytes } from './bytes.ts';
import { attempt, nodeCrypto, sslError } from './errors.ts';

const FULL_TAG_SIZE = 16;
const AUTHENTICATED = /gcm|ccm|ocb|poly1305/i;

interface Setup {
  /** Typed as a GCM name for the sake of Node's overloads. */
  readonly name: CipherGCMTypes;
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
  readonly isAuthenticated: boolean;
  readonly isPadded: boolean;
}

/** The first `size` bytes: longer keys and vectors are cut, as in SWI-Prolog. */
export function leadingBytes(bytes: Uint8Array, size: number, what: string): Uint8Array {
  if (bytes.length >= size) return bytes.subarray(0, size);
  throw sslError('cipher', `the ${what} has ${bytes.length} bytes, and ${size} are needed`);
}

function setupOf(algorithm: Term, key: Term, iv: Term, options: Options): Setup {
  const name = mustBeAtom(algorithm).toLowerCase();
  const info = nodeCrypto().getCipherInfo(name);
  if (info === undefined) throw domainError('cipher', algorithm);
  return {
    name: name as CipherGCMTypes,
    key: leadingBytes(mustBeOctets(key), info.keyLength, 'key'),
    iv: leadingBytes(mustBeOctets(iv), info.ivLength ?? 0, 'initialization vector'),
    isAuthenticated: AUTHENTICATED.test(info.name),
    isPadded: options.oneOf('padding', ['block', 'none']) !== 'none',
  };
}

function transform(cipher: CipherGCM | DecipherGCM, setup: Setup, input: Uint8Array): Uint8Array {
  cipher.setAutoPadding(setup.isPadded);
  return joinBytes([cipher.update(input), cipher.final()]);
}

function tagToCheck(options: Options): Uint8Array {
  const tag = options.read('tag', mustBeOctets);
  if (tag === undefined)
    throw sslError(
      'cipher',
      'an authenticated cipher needs the option tag: keep tag(Tag) from encrypting, and pass it here',
    );
  if (tag.length < (options.integer('min_tag_length') ?? FULL_TAG_SIZE))
    throw domainError('tag_is_too_short', options.get('tag')!);
  return tag;
}

export const cipherPredicates: Builtin[] = [
  det('crypto_data_encrypt', 6, (m, plain, algorithm, key, iv, sealed, optionList) => {
    const options = new Options(optionList);
    const setup = setupOf(algorithm, key, iv, options);
    const input = textBytes(mustBeSecret(plain), encodingOf(options));
    const tag = options.get('tag');
    const settings = setup.isAuthenticated
      ? { authTagLength: options.integer('tag_length') ?? FULL_TAG_SIZE }
      : {};
    return attempt('cipher', () => {
      const cipher = nodeCrypto().createCipheriv(setup.name, setup.key, setup.iv, settings);
      return (
        m.unify(sealed, bytesString(transform(cipher, setup, input), 'octet')) &&
        (tag === undefined || m.unify(tag, list(setup.isAuthenticated ? cipher.getAuthTag() : [])))
      );
    });
  }),

  det('crypto_data_decrypt', 6, (m, sealed, algorithm, key, iv, plain, optionList) => {
    const options = new Options(optionList);
    const setup = setupOf(algorithm, key, iv, options);
    const input = mustBeOctets(sealed);
    const tag = setup.isAuthenticated ? tagToCheck(options) : undefined;
    const settings = tag === undefined ? {} : { authTagLength: tag.length };
    const output = attempt('cipher', () => {
      const cipher = nodeCrypto().createDecipheriv(setup.name, setup.key, setup.iv, settings);
      if (tag !== undefined) cipher.setAuthTag(tag);
      return transform(cipher, setup, input);
    });
    return m.unify(plain, bytesString(output, encodingOf(options)));
  }),
];
