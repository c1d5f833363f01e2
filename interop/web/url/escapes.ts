/** Percent-encoding as library(url) does it: in lower case, and tolerant of Latin-1. */
import { representationError } from '../../../lib/foreign.ts';

/** For each place in a URL, the characters that are escaped there. */
export const UNSAFE = {
  value: /[^\w.~-]/gu,
  path: /[^\w.~/+:,-]/gu,
  iri: /[^\w.~/+:,;?#&=@!$'()*[\]-]/gu,
};

const ESCAPED_CHARACTER =
  /%[cd][\da-f]%[89ab][\da-f]|%e[\da-f](?:%[89ab][\da-f]){2}|%f[0-4](?:%[89ab][\da-f]){3}|%[\da-f]{2}/gi;

export function escaped(text: string, unsafe: RegExp, isLatin1: boolean): string {
  return text.replace(unsafe, (character) => {
    const code = character.codePointAt(0)!;
    if (code < 0x80 || (isLatin1 && code <= 0xff)) return `%${code.toString(16).padStart(2, '0')}`;
    if (isLatin1 || (code >= 0xd800 && code <= 0xdfff)) throw representationError('url_character');
    return encodeURIComponent(character).toLowerCase();
  });
}

export function unescaped(text: string): string {
  return text.replace(ESCAPED_CHARACTER, (sequence) => {
    try {
      return decodeURIComponent(sequence);
    } catch {
      const bytes = sequence.split('%').slice(1);
      return String.fromCharCode(...bytes.map((byte) => Number.parseInt(byte, 16)));
    }
  });
}

export function formEncoded(text: string, isLatin1: boolean): string {
  return text
    .split(/\r?\n/)
    .map((line) => escaped(line, UNSAFE.value, isLatin1))
    .join('%0D%0A');
}

export function formDecoded(text: string): string {
  return unescaped(text.replaceAll('+', ' ')).replaceAll('\r\n', '\n');
}
