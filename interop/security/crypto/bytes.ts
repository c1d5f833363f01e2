/** Bytes, and the terms that stand for them: text, byte lists, hexadecimal and base64. */
import {
  compound,
  domainError,
  encodeText,
  expected,
  instantiationError,
  isGround,
  isNumber,
  latin1Text,
  mustBeList,
  mustBeText,
  representationError,
  Str,
  textOf,
  type Options,
  type Term,
} from '../../../lib/foreign.ts';
import { secretTypeError } from './errors.ts';

export type DataEncoding = 'utf8' | 'octet' | 'text';
export const DATA_ENCODINGS: readonly DataEncoding[] = ['utf8', 'octet', 'text'];

const BYTE = compound('between', 0, 255);
const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
/** The most that `getRandomValues` fills at once. */
const RANDOM_BLOCK = 65536;

export function encodingOf(options: Options, fallback: DataEncoding = 'utf8'): DataEncoding {
  return options.oneOf('encoding', DATA_ENCODINGS) ?? fallback;
}

export function mustBeSecret(term: Term): string {
  const text = isNumber(term) ? undefined : textOf(term);
  if (text !== undefined) return text;
  throw isGround(term) ? secretTypeError('text') : instantiationError();
}

export function textBytes(text: string, encoding: DataEncoding): Uint8Array {
  const bytes = encodeText(text, encoding === 'octet' ? 'octet' : 'utf8');
  if (bytes === undefined) throw representationError('encoding');
  return bytes;
}

/** A key or the like: text of which each code is a byte. */
export function mustBeOctets(term: Term): Uint8Array {
  return textBytes(mustBeSecret(term), 'octet');
}

export function bytesString(bytes: Uint8Array, encoding: DataEncoding): Str {
  if (encoding === 'octet') return new Str(latin1Text(bytes));
  return new Str(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes));
}

export function mustBeByteList(term: Term): Uint8Array {
  return Uint8Array.from(mustBeList(term), (item) => {
    if (typeof item === 'number' && item >= 0 && item <= 255) return item;
    throw expected(BYTE, item);
  });
}

export function hexText(bytes: Uint8Array): string {
  const pairs = new Array<string>(bytes.length);
  for (let i = 0; i < bytes.length; i++) pairs[i] = HEX_PAIRS[bytes[i]!]!;
  return pairs.join('');
}

/** The form of signatures and of the numbers in a key. */
export function hexString(bytes: Uint8Array): Str {
  return new Str(hexText(bytes).toUpperCase());
}

export function parseHex(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0 || /[^0-9a-f]/i.test(text)) return undefined;
  const digit = (at: number): number => {
    const code = text.charCodeAt(at);
    return code <= 57 ? code - 48 : (code | 32) - 87;
  };
  return new Uint8Array(text.length / 2).map((_, i) => digit(2 * i) * 16 + digit(2 * i + 1));
}

export function mustBeHex(term: Term): Uint8Array {
  const bytes = parseHex(mustBeText(term));
  if (bytes === undefined) throw domainError('hex_encoding', term);
  return bytes;
}

export function unsignedValue(bytes: Uint8Array): bigint {
  return BigInt(`0x0${hexText(bytes)}`);
}

export function withoutLeadingZeros(bytes: Uint8Array): Uint8Array {
  const first = bytes.findIndex((byte) => byte !== 0);
  return bytes.subarray(first < 0 ? -1 : first);
}

export function base64Text(bytes: Uint8Array): string {
  return btoa(latin1Text(bytes));
}

/** White space is skipped, and padding is optional. */
export function parseBase64(text: string): Uint8Array | undefined {
  try {
    return encodeText(atob(text), 'octet');
  } catch {
    return undefined;
  }
}

export function randomBytes(count: number): Uint8Array {
  const bytes = new Uint8Array(count);
  for (let at = 0; at < count; at += RANDOM_BLOCK)
    crypto.getRandomValues(bytes.subarray(at, at + RANDOM_BLOCK));
  return bytes;
}
