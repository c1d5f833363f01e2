/** Password hashes. Their stored forms are SWI-Prolog's, and must verify in every release. */
import {
  compound,
  coroutine,
  deref,
  domainError,
  isNumber,
  latin1Text,
  mustBeAtom,
  mustBeSmallInteger,
  NIL,
  Options,
  representationError,
  resourceError,
  solve,
  typeError,
  Var,
  wait,
  type Builtin,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import {
  base64Text,
  mustBeByteList,
  mustBeSecret,
  parseBase64,
  randomBytes,
  textBytes,
} from './bytes.ts';
import { portableHash, sameBytes } from './digests.ts';
import { HIDDEN } from './errors.ts';

const SALT_SIZE = 16;
const PBKDF2 = 'pbkdf2-sha512';
const PBKDF2_COST = 17;
const PBKDF2_SIZE = 64;
const PBKDF2_MAX_ITERATIONS = 2 ** 31 - 1;
const PBKDF2_FORM = /^\$pbkdf2-sha512\$t=([1-9]\d*)\$([A-Za-z0-9+/]*)\$([A-Za-z0-9+/]{86})$/;
const BCRYPT_COST = 11;
const BCRYPT_FORM = /^\$2[aby]\$(0[4-9]|[12]\d|3[01])\$[./A-Za-z0-9]{53}$/;
const BCRYPT_PASSWORD_SIZE = 72;
const BCRYPT_SETTING_LENGTH = 29;

/** A stored hash names its own cost, so without a limit one could stall the program for days. */
function checkCost(m: Machine, flag: string, cost: number): void {
  const limit = mustBeSmallInteger(m.runtime.flags.get(flag)!);
  if (cost > limit)
    throw resourceError(
      'password_cost',
      `the cost is ${Math.ceil(cost)}, and the flag ${flag} allows ${limit}`,
    );
}

async function pbkdf2InBackground(
  password: Uint8Array,
  salt: Uint8Array,
  iterations: number,
): Promise<Uint8Array> {
  const { subtle } = crypto;
  const key = await subtle.importKey('raw', password.slice(), 'PBKDF2', false, ['deriveBits']);
  const parameters = { name: 'PBKDF2', hash: 'SHA-512', salt: salt.slice(), iterations };
  return new Uint8Array(await subtle.deriveBits(parameters, key, PBKDF2_SIZE * 8));
}

/** The last field of a stored PBKDF2 hash. */
function* pbkdf2(m: Machine, password: string, salt: Uint8Array, iterations: number): Task<string> {
  if (iterations > PBKDF2_MAX_ITERATIONS) throw representationError('int');
  checkCost(m, 'max_pbkdf2_cost', Math.log2(iterations));
  const secret = textBytes(password, 'utf8');
  // A page that is not served securely has no `subtle`.
  if (m.canPark && crypto.subtle !== undefined)
    return unpadded(yield* wait(pbkdf2InBackground(secret, salt, iterations)));
  return unpadded(
    packages.nodeCrypto()?.pbkdf2Sync(secret, salt, iterations, PBKDF2_SIZE, 'sha512') ??
      packages
        .pbkdf2()
        .pbkdf2(portableHash('sha512'), secret, salt, { c: iterations, dkLen: PBKDF2_SIZE }),
  );
}

function unpadded(bytes: Uint8Array): string {
  return base64Text(bytes).replace(/=+$/, '');
}

function* bcrypt(m: Machine, password: string, setting: string): Task<string> {
  checkCost(m, 'max_bcrypt_cost', Number(setting.slice(4, 6)));
  // Implementations in C stop at a NUL.
  const secret = password.split('\0', 1)[0]!;
  const { hash, hashSync } = packages.bcrypt();
  return m.canPark ? yield* wait(hash(secret, setting)) : hashSync(secret, setting);
}

/** bcrypt ignores the rest, so other passwords would match the hash. */
function mustFitBcrypt(password: string): void {
  if (password.includes('\0') || textBytes(password, 'utf8').length > BCRYPT_PASSWORD_SIZE)
    throw domainError(
      'bcrypt_password',
      HIDDEN,
      `bcrypt takes at most ${BCRYPT_PASSWORD_SIZE} bytes, and no NUL; ${PBKDF2} takes any password`,
    );
}

function bcryptSetting(cost: number, givenSalt: Uint8Array | undefined): string {
  // SWI-Prolog takes a given salt for text.
  const salt =
    givenSalt === undefined ? randomBytes(SALT_SIZE) : textBytes(latin1Text(givenSalt), 'utf8');
  const size = Math.min(salt.length, SALT_SIZE);
  const saltText = size === 0 ? '' : packages.bcrypt().encodeBase64(salt, size);
  const setting = `$2a$${String(cost).padStart(2, '0')}$${saltText}`;
  if (cost < 4 || cost > 31 || size < SALT_SIZE) throw domainError('setting', setting);
  return setting;
}

function mustBePassword(term: Term): string {
  if (isNumber(term)) throw typeError('text', term);
  return mustBeSecret(term);
}

function sameText(a: string, b: string): boolean {
  return sameBytes(textBytes(a, 'utf8'), textBytes(b, 'utf8'));
}

function* costOf(m: Machine, options: Options, fallback: number): Task<number> {
  const cost = options.get('cost') ?? fallback;
  if (typeof cost === 'number') return cost;
  const value = new Var();
  yield* solve(compound('is', value, cost), m.context);
  return mustBeSmallInteger(deref(value));
}

function* derive(m: Machine, password: Term, hash: Term, optionList: Term): Task<boolean> {
  const options = new Options(optionList);
  const secret = mustBePassword(password);
  const algorithm = options.get('algorithm') ?? PBKDF2;
  const givenSalt = options.read('salt', mustBeByteList);
  let stored: string;
  if (m.unify(algorithm, PBKDF2)) {
    const cost = yield* costOf(m, options, PBKDF2_COST);
    if (cost < 0) throw domainError('not_less_than_zero', cost);
    const salt = givenSalt ?? randomBytes(SALT_SIZE);
    const key = yield* pbkdf2(m, secret, salt, 2 ** cost);
    stored = `$${PBKDF2}$t=${2 ** cost}$${unpadded(salt)}$${key}`;
  } else if (algorithm === 'bcrypt') {
    mustFitBcrypt(secret);
    const cost = yield* costOf(m, options, BCRYPT_COST);
    stored = yield* bcrypt(m, secret, bcryptSetting(cost, givenSalt));
  } else return false;
  return m.unify(hash, stored);
}

function* verify(m: Machine, password: Term, hash: Term): Task<boolean> {
  const stored = mustBeAtom(hash);
  const secret = mustBePassword(password);
  if (BCRYPT_FORM.test(stored))
    return sameText(stored, yield* bcrypt(m, secret, stored.slice(0, BCRYPT_SETTING_LENGTH)));
  const fields = PBKDF2_FORM.exec(stored);
  if (fields === null) return false;
  const salt = parseBase64(fields[2]!);
  return (
    salt !== undefined && sameText(fields[3]!, yield* pbkdf2(m, secret, salt, Number(fields[1])))
  );
}

/** A stored hash names its own algorithm, cost and salt, so verifying takes no options. */
function passwordHash(m: Machine, password: Term, hash: Term, options: Term): Task<boolean> {
  return hash instanceof Var ? derive(m, password, hash, options) : verify(m, password, hash);
}

export const passwordPredicates: Builtin[] = [
  coroutine('crypto_password_hash', 2, (m, password, hash) => passwordHash(m, password, hash, NIL)),
  coroutine('crypto_password_hash', 3, passwordHash),
];
