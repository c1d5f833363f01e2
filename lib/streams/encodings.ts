/** Character encodings: their names, and whole texts to bytes and back. */
import { mustBeAtom } from '../terms/checks.ts';
import { domainError } from '../terms/errors.ts';
import type { Term } from '../terms/types.ts';

/** `text`, the locale's encoding in SWI-Prolog, is always UTF-8. `wchar_t` is UTF-32LE. */
export type Encoding =
  'utf8' | 'text' | 'iso_latin_1' | 'octet' | 'ascii' | 'utf16be' | 'utf16le' | 'wchar_t';

export const REPLACEMENT_CHARACTER = 0xfffd;
export const MAX_CODE = 0x10ffff;

const NAMES = new Map<string, Encoding>([
  ['utf8', 'utf8'],
  ['utf-8', 'utf8'],
  ['text', 'text'],
  ['iso_latin_1', 'iso_latin_1'],
  ['iso-8859-1', 'iso_latin_1'],
  ['octet', 'octet'],
  ['ascii', 'ascii'],
  ['utf16be', 'utf16be'],
  ['utf-16be', 'utf16be'],
  ['unicode_be', 'utf16be'],
  ['utf16le', 'utf16le'],
  ['utf-16le', 'utf16le'],
  ['unicode_le', 'utf16le'],
  ['wchar_t', 'wchar_t'],
]);

export function encodingNamed(name: string): Encoding | undefined {
  return NAMES.get(name.toLowerCase());
}

export function mustBeEncoding(term: Term): Encoding {
  const encoding = encodingNamed(mustBeAtom(term));
  if (encoding === undefined) throw domainError('encoding', term);
  return encoding;
}

export function isUtf8(encoding: Encoding): boolean {
  return encoding === 'utf8' || encoding === 'text';
}

/** The highest code point that an encoding holds. */
export function maxCodeOf(encoding: Encoding): number {
  if (encoding === 'ascii') return 0x7f;
  return encoding === 'octet' || encoding === 'iso_latin_1' ? 0xff : MAX_CODE;
}

/** Codes below this are one byte of the same value. */
export function singleByteLimit(encoding: Encoding): number {
  if (isUtf8(encoding)) return 0x80;
  return maxCodeOf(encoding) === MAX_CODE ? 0 : maxCodeOf(encoding) + 1;
}

/** Stores a code point that the encoding holds, in at most 4 bytes. Returns the offset after it. */
export function encodeCode(
  encoding: Encoding,
  code: number,
  bytes: Uint8Array,
  at: number,
): number {
  if (isUtf8(encoding)) {
    const more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[at++] = more === 0 ? code : (0xff80 >> more) | (code >> (6 * more));
    for (let i = more - 1; i >= 0; i--) bytes[at++] = 0x80 | ((code >> (6 * i)) & 0x3f);
  } else if (encoding === 'utf16be' || encoding === 'utf16le') {
    if (code > 0xffff) {
      at = encodeCode(encoding, 0xd7c0 + (code >> 10), bytes, at);
      code = 0xdc00 | (code & 0x3ff);
    }
    bytes[at++] = encoding === 'utf16be' ? code >> 8 : code;
    bytes[at++] = encoding === 'utf16be' ? code : code >> 8;
  } else if (encoding === 'wchar_t') {
    for (let shift = 0; shift < 32; shift += 8) bytes[at++] = code >> shift;
  } else bytes[at++] = code;
  return at;
}

/** Up to this length, a loop is quicker than a call of the platform. */
const SHORT_TEXT = 512;
const BEYOND_ASCII = /[\x80-\uffff]/;

/** The bytes of a text, or undefined if the encoding does not hold all its characters. */
export function encodeText(text: string, encoding: Encoding): Uint8Array | undefined {
  const maxCode = maxCodeOf(encoding);
  const isPlain = maxCode <= 0xff && text.length > SHORT_TEXT && !BEYOND_ASCII.test(text);
  if (isPlain || isUtf8(encoding)) return new TextEncoder().encode(text);
  const bytes = new Uint8Array(text.length * (maxCode > 0xff ? 4 : 1));
  let at = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i)!;
    if (code > maxCode) return undefined;
    if (code > 0xffff) i++;
    if (maxCode > 0xff) at = encodeCode(encoding, code, bytes, at);
    else bytes[at++] = code;
  }
  return at === bytes.length ? bytes : bytes.subarray(0, at);
}

const BYTES_PER_CALL = 8192;

/** Each byte as the character of that code. `TextDecoder` would take Latin-1 for Windows-1252. */
export function latin1Text(bytes: Uint8Array): string {
  let text = '';
  for (let i = 0; i < bytes.length; i += BYTES_PER_CALL)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(i, i + BYTES_PER_CALL));
  return text;
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Decodes one character at a time. */
export class CodeDecoder {
  /** The number of bytes that the last character took. */
  size = 0;
  /** Whether those bytes were malformed, so that U+FFFD stands for them. */
  wasMalformed = false;

  /** The character at `at`, or -1 if it does not end before `end`. */
  decode(encoding: Encoding, bytes: Uint8Array, at: number, end: number): number {
    this.wasMalformed = false;
    if (at >= end) return -1;
    if (isUtf8(encoding)) return this.utf8(bytes, at, end);
    if (encoding === 'utf16be' || encoding === 'utf16le')
      return this.utf16(bytes, at, end, encoding === 'utf16be' ? 0 : 1);
    if (encoding !== 'wchar_t') return this.taking(1, bytes[at]!);
    if (at + 4 > end) return -1;
    const code = bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16);
    return code > MAX_CODE || bytes[at + 3] !== 0 ? this.malformed(4) : this.taking(4, code);
  }

  malformed(size: number): number {
    this.wasMalformed = true;
    return this.taking(size, REPLACEMENT_CHARACTER);
  }

  private taking(size: number, code: number): number {
    this.size = size;
    return code;
  }

  private utf8(bytes: Uint8Array, at: number, end: number): number {
    const first = bytes[at]!;
    if (first < 0x80) return this.taking(1, first);
    if (first < 0xc2 || first > 0xf4) return this.malformed(1);
    const size = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    let code = first & (0x7f >> size);
    for (let i = 1; i < size; i++) {
      if (at + i === end) return -1;
      const byte = bytes[at + i]!;
      if ((byte & 0xc0) !== 0x80) return this.malformed(i);
      code = (code << 6) | (byte & 0x3f);
    }
    const isOverlong = size > 2 && code < (size === 3 ? 0x800 : 0x10000);
    const isSurrogate = code >= 0xd800 && code <= 0xdfff;
    return isOverlong || isSurrogate || code > MAX_CODE
      ? this.malformed(size)
      : this.taking(size, code);
  }

  /** `high` is the place of the more significant byte in a unit. */
  private utf16(bytes: Uint8Array, at: number, end: number, high: number): number {
    if (at + 2 > end) return -1;
    const first = (bytes[at + high]! << 8) | bytes[at + 1 - high]!;
    if ((first & 0xf800) !== 0xd800) return this.taking(2, first);
    if (first >= 0xdc00) return this.malformed(2);
    if (at + 4 > end) return -1;
    const second = (bytes[at + 2 + high]! << 8) | bytes[at + 3 - high]!;
    if ((second & 0xfc00) !== 0xdc00) return this.malformed(2);
    return this.taking(4, ((first - 0xd7c0) << 10) | (second & 0x3ff));
  }
}
