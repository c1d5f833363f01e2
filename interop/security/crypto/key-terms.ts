/** Keys as terms: `private_key(rsa(...))`, `public_key(ec(...))` and so on. */
import type { KeyObject } from 'node:crypto';
import {
  arg,
  compound,
  hasFunctor,
  instantiationError,
  textOf,
  typeError,
  Var,
  type Compound,
  type Term,
} from '../../../lib/foreign.ts';
import { base64Text, hexString, parseBase64, parseHex, withoutLeadingZeros } from './bytes.ts';
import { attempt, nodeCrypto, secretTypeError } from './errors.ts';

export type KeyKind = 'private_key' | 'public_key';

/** The arguments of `rsa/8`, by their names in a JSON Web Key. */
const RSA_FIELDS = ['n', 'e', 'd', 'p', 'q', 'dp', 'dq', 'qi'] as const;
/** An atom longer than this could be a key in another form. */
const LONGEST_SHOWN = 12;

export function mustBeKey(term: Term, kind: KeyKind, family: 'rsa' | 'ec'): Compound {
  if (term instanceof Var) throw instantiationError();
  if (typeof term === 'string' && term.length <= LONGEST_SHOWN) throw typeError(kind, term);
  if (!hasFunctor(term, kind, 1)) throw secretTypeError(kind);
  const key = arg(term, 0);
  if (hasFunctor(key, family, family === 'rsa' ? RSA_FIELDS.length : 3)) return key;
  throw secretTypeError(`${family}_key`);
}

export function keyNumber(key: Compound, index: number): Uint8Array {
  const digits = textOf(arg(key, index)) ?? '-';
  const bytes = parseHex(digits.length % 2 === 0 ? digits : `0${digits}`);
  if (bytes === undefined) throw secretTypeError(`${key.functor.name}_key`);
  return bytes;
}

function urlBase64(bytes: Uint8Array): string {
  return base64Text(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export function mustBeRsaKey(term: Term, kind: KeyKind): KeyObject {
  const numbers = mustBeKey(term, kind, 'rsa');
  const fields = kind === 'public_key' ? RSA_FIELDS.slice(0, 2) : RSA_FIELDS;
  const key = Object.fromEntries(fields.map((name, i) => [name, urlBase64(keyNumber(numbers, i))]));
  const { createPrivateKey, createPublicKey } = nodeCrypto();
  const create = kind === 'public_key' ? createPublicKey : createPrivateKey;
  return attempt('RSA', () => create({ key: { kty: 'RSA', ...key }, format: 'jwk' }));
}

/** Numbers that are not given become `-`. */
export function rsaKeyTerm(kind: KeyKind, numbers: readonly (Uint8Array | undefined)[]): Term {
  const fields = RSA_FIELDS.map((_, i) =>
    numbers[i] === undefined ? '-' : hexString(withoutLeadingZeros(numbers[i])),
  );
  return compound(kind, compound('rsa', ...fields));
}

export function rsaNumbers(key: KeyObject): (Uint8Array | undefined)[] {
  const fields = key.export({ format: 'jwk' });
  return RSA_FIELDS.map((name) => {
    const text = fields[name]?.replaceAll('-', '+').replaceAll('_', '/');
    return text === undefined ? undefined : parseBase64(text);
  });
}
