/** The foreign part of library(uuid): RFC 9562, versions 1, 3, 4 and 5. */
import {
  compound,
  det,
  domainError,
  eachOf,
  encodeText,
  existenceError,
  Float,
  integer,
  isVar,
  mustBeText,
  NIL,
  nondet,
  Options,
  type Builtin,
  type Machine,
  type Solutions,
  type Term,
} from '../../../lib/foreign.ts';
import { hexText, parseHex, randomBytes, unsignedValue } from '../crypto/bytes.ts';
import { createHasher } from '../crypto/digests.ts';

const NAMESPACES = new Map([
  ['dns', '6ba7b8109dad11d180b400c04fd430c8'],
  ['url', '6ba7b8119dad11d180b400c04fd430c8'],
  ['oid', '6ba7b8129dad11d180b400c04fd430c8'],
  ['x500', '6ba7b8149dad11d180b400c04fd430c8'],
]);
const UUID_FORM = /^([\da-f]{8})-([\da-f]{4})-([\da-f])([\da-f]{3})-[\da-f]{4}-[\da-f]{12}$/i;
const SIZE = 16;
/** A version 1 clock counts tenths of a microsecond from 15 October 1582. */
const TICKS_PER_SECOND = 1e7;
const TICKS_BEFORE_1970 = 122_192_928_000_000_000n;

/** The clock sequence and the node are random: the UUID does not name the machine. */
function timeBased(): Uint8Array {
  const bytes = randomBytes(SIZE);
  const ticks = BigInt(Date.now()) * BigInt(TICKS_PER_SECOND / 1000) + TICKS_BEFORE_1970;
  const digits = ticks.toString(16).padStart(16, '0');
  bytes.set(parseHex(digits.slice(8) + digits.slice(4, 8) + digits.slice(0, 4))!);
  bytes[10]! |= 1;
  return bytes;
}

function uuidBytes(optionList: Term, options: Options): Uint8Array {
  const name = options.entries.find(([key]) => NAMESPACES.has(key));
  const version = options.integer('version') ?? (name === undefined ? 4 : 3);
  let bytes: Uint8Array;
  if (version === 1) bytes = timeBased();
  else if (version === 4) bytes = randomBytes(SIZE);
  else if (version !== 3 && version !== 5) throw domainError('uuid_version', version);
  else if (name === undefined) throw existenceError('uuid_context', optionList);
  else {
    const hasher = createHasher(version === 3 ? 'md5' : 'sha1');
    const text = mustBeText(name[1]);
    // SWI-Prolog hashes a name as Latin-1, and the same name must give the same UUID.
    hasher.update(parseHex(NAMESPACES.get(name[0])!)!).update(encodeText(text, 'octet') ?? text);
    bytes = hasher.digest().subarray(0, SIZE);
  }
  bytes[6] = (bytes[6]! & 0x0f) | (version << 4);
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  return bytes;
}

function unifyUuid(m: Machine, uuid: Term, optionList: Term): boolean {
  const options = new Options(optionList);
  const bytes = uuidBytes(optionList, options);
  if (options.oneOf('format', ['atom', 'integer'], 'uuid_format') === 'integer')
    return m.unify(uuid, integer(unsignedValue(bytes)));
  return m.unify(uuid, hexText(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
}

function propertiesOf(uuid: string): Term[] {
  const [, low, middle, version, high] = UUID_FORM.exec(uuid) ?? [];
  if (version === undefined) return [];
  const properties = [compound('version', parseInt(version, 16))];
  if (version !== '1') return properties;
  const ticks = BigInt(`0x${high}${middle}${low}`) - TICKS_BEFORE_1970;
  return [...properties, compound('time', new Float(Number(ticks) / TICKS_PER_SECOND))];
}

/** Leaves no choice point when the property is named. */
function unifyProperty(m: Machine, property: Term, properties: Term[]): Solutions | boolean {
  if (isVar(property)) return eachOf(properties, (known) => m.unify(property, known));
  return properties.some((known) => m.unify(property, known));
}

export const predicates: Builtin[] = [
  det('uuid', 1, (m, uuid) => unifyUuid(m, uuid, NIL)),
  det('uuid', 2, unifyUuid),
  nondet('uuid_property', 2, (m, uuid, property) =>
    unifyProperty(m, property, propertiesOf(mustBeText(uuid))),
  ),
];
