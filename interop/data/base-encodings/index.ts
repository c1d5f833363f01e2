/** RFC 4648 for library(base64) and library(base32). Bytes are texts of the characters 0 to 255. */
import {
  codeList,
  compound,
  Cons,
  deref,
  det,
  mustBeCharacters,
  mustBeText,
  representationError,
  Str,
  syntaxError,
  textFromCodes,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';

interface Alphabet {
  readonly digits: string;
  /** The value of each ASCII character, or -1. */
  readonly values: Int8Array;
  readonly bits: number;
  /** Padding fills a group of this many digits. */
  readonly group: number;
}

const UPPER = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const ALPHANUMERIC = `${UPPER}${UPPER.toLowerCase()}0123456789`;
const PAD = 0x3d;

function alphabet(digits: string, alsoRead = digits): Alphabet {
  const values = new Int8Array(128).fill(-1);
  for (let i = 0; i < digits.length; i++)
    values[digits.charCodeAt(i)] = values[alsoRead.charCodeAt(i)] = i;
  const bits = Math.log2(digits.length);
  return { digits, values, bits, group: bits === 6 ? 4 : 8 };
}

const ALPHABETS = new Map<Term, Alphabet>([
  ['classic', alphabet(`${ALPHANUMERIC}+/`)],
  ['url', alphabet(`${ALPHANUMERIC}-_`, `${ALPHANUMERIC}+/`)],
  ['openbsd', alphabet(`./${ALPHANUMERIC}`)],
  ['base32', alphabet(`${UPPER}234567`)],
]);

function encode(bytes: string, { digits, bits, group }: Alphabet, isPadded: boolean): string {
  const codes: number[] = [];
  const mask = digits.length - 1;
  let held = 0;
  let count = 0;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes.charCodeAt(i);
    if (byte > 0xff) throw representationError('encoding');
    held = (held << 8) | byte;
    for (count += 8; count >= bits; count -= bits)
      codes.push(digits.charCodeAt((held >> (count - bits)) & mask));
  }
  if (count > 0) codes.push(digits.charCodeAt((held << (bits - count)) & mask));
  while (isPadded && codes.length % group !== 0) codes.push(PAD);
  return textFromCodes(codes);
}

/** Decodes group after group, until one is cut short. `used` counts the characters decoded. */
function decode(
  text: string,
  { values, bits, group }: Alphabet,
  isPadded: boolean,
): { bytes: string; used: number } {
  const bytes: number[] = [];
  let used = 0;
  while (used < text.length) {
    const end = Math.min(used + group, text.length);
    let last = end;
    while (isPadded && last > used && text.charCodeAt(last - 1) === PAD) last--;
    const endsOnByte = last > used && ((last - used) * bits) % 8 < bits;
    if (isPadded ? end - used < group : !endsOnByte) break;
    const before = bytes.length;
    for (let i = used, held = 0, count = 0; i < last; i++) {
      const value = values[text.charCodeAt(i)] ?? -1;
      if (value < 0) {
        if (bits === 6) throw syntaxError(compound('base64_char', i, text.codePointAt(i)!));
        return { bytes: textFromCodes(bytes.slice(0, before)), used };
      }
      held = (held << bits) | value;
      count += bits;
      if (count >= 8) bytes.push((held >> (count -= 8)) & 0xff);
    }
    if (!endsOnByte) return { bytes: textFromCodes(bytes.slice(0, before)), used };
    used = end;
  }
  return { bytes: textFromCodes(bytes), used };
}

export const predicates: Builtin[] = [
  det('encode_bytes', 4, (m, name, padding, bytes, text) => {
    const chosen = ALPHABETS.get(name)!;
    return m.unify(text, new Str(encode(mustBeCharacters(bytes), chosen, padding === 'true')));
  }),
  det('decode_bytes', 4, (m, name, padding, source, result) => {
    const text = mustBeCharacters(source);
    const { bytes, used } = decode(text, ALPHABETS.get(name)!, padding === 'true');
    return used === text.length && m.unify(result, new Str(bytes));
  }),
  det('decode_prefix', 5, (m, name, padding, result, codes, rest) => {
    const { bytes, used } = decode(mustBeText(codes), ALPHABETS.get(name)!, padding === 'true');
    let tail = codes;
    for (let i = 0; i < used && tail instanceof Cons; i++) tail = deref(tail.tail);
    return m.unify(result, codeList(bytes)) && m.unify(rest, tail);
  }),
];
