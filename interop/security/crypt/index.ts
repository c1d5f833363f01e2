/** The foreign part of library(crypt): the password hashes of old Unix and Apache files. */
import { det, latin1Text, mustBeText, Str, type Builtin } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';

const SALT_CHARACTERS = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

function filled(salt: string, length: number): string {
  const random = Array.from(
    crypto.getRandomValues(new Uint8Array(length)),
    (byte) => SALT_CHARACTERS[byte & 63],
  );
  return (salt + random.join('')).slice(0, length);
}

/** `setting` is the start of a hash. What it lacks of a salt is random. */
function hashOf(password: string, setting: string): string {
  const bytes = new TextEncoder().encode(password);
  const [, method, salt, end] = /^(\$(?:1|apr1)\$)([^$]*)(\$?)/.exec(setting) ?? [];
  if (method === undefined) return packages.desCrypt()([...bytes], filled(setting, 2));
  return packages.md5Crypt()(
    latin1Text(bytes),
    method + (end === '' && salt === '' ? filled('', 8) : salt!.slice(0, 8)),
  );
}

export const predicates: Builtin[] = [
  det('unix_hash', 3, (m, password, setting, hash) =>
    m.unify(hash, new Str(hashOf(mustBeText(password), mustBeText(setting)))),
  ),
];
