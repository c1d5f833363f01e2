/** Percent-encoding, and the normal forms of URIs and IRIs. */
import { joinUri, removeDotSegments, splitUri } from './components.ts';

/** The characters that each part of a URI cannot hold as they are. */
export const UNSAFE = {
  query_value: /[^\w!$'()*,\-./?@~]/gu,
  fragment: /[^\w!$&'()*+,\-./:;=?@~]/gu,
  path: /[^\w!$&'()*+,\-./;=@~]/gu,
  segment: /[^\w!$&'()*+,\-.;=@~]/gu,
};

const ESCAPES = /(?:%[\da-f]{2})+/gi;
const UTF8_SEQUENCE = /%[cd].%[89ab].|%e.(?:%[89ab].){2}|%f[0-4](?:%[89ab].){3}|%../gi;

const ASCII_ESCAPES = Array.from(
  { length: 0x80 },
  (_, code) => `%${code.toString(16).toUpperCase().padStart(2, '0')}`,
);

function escapeCharacter(character: string): string {
  return (
    ASCII_ESCAPES[character.charCodeAt(0)] ??
    encodeURIComponent(character.replace(/\p{Surrogate}/u, '\ufffd'))
  );
}

export function percentEncode(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, escapeCharacter);
}

function decodeSequence(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  }
}

/** Bytes that are not UTF-8 are taken as Latin-1. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(ESCAPES, (run) => run.replace(UTF8_SEQUENCE, decodeSequence));
}

export function decodeQueryValue(text: string): string {
  return percentDecode(text.replaceAll('+', ' '));
}

/** What becomes of escapes and of characters beyond ASCII. */
export type Form = 'uri' | 'iri' | 'unchanged';

/** An escape is dropped only where the character cannot be a delimiter. */
function normalizePart(text: string, form: Form, harmless: RegExp): string {
  if (form === 'unchanged') return text;
  const decoded = text.replace(ESCAPES, (run) =>
    Array.from(percentDecode(run), (character) =>
      harmless.test(character) ? character : escapeCharacter(character),
    ).join(''),
  );
  return percentEncode(
    decoded,
    form === 'uri' ? /[^!-~]|["<>\\^`{|}]|%(?![\dA-F]{2})/gu : /[^!-\u{10ffff}]|["<>\\^`{|}]/gu,
  );
}

export function normalizeUri(reference: string, form: Form): string {
  const { scheme, authority, path, query, fragment } = splitUri(reference);
  const afterPath = (text: string | undefined): string | undefined =>
    text && normalizePart(text, form, /[\w!$'()*,\-./?@~\u0080-\uffff]/);
  return joinUri({
    scheme: scheme?.toLowerCase(),
    authority: authority?.replace(/[^@]*$/, (host) => host.toLowerCase()),
    path: removeDotSegments(normalizePart(path, form, /[\w!$&'()*+,\-.;=@~\u0080-\uffff]/)),
    query: afterPath(query),
    fragment: afterPath(fragment),
  });
}

const isWindows = globalThis.process?.platform === 'win32';

export function fileUrl(absolutePath: string): string {
  const path = percentEncode(absolutePath, UNSAFE.path);
  if (isWindows && path.startsWith('//')) return `file:${path}`;
  return /^[a-z]:\//i.test(absolutePath) ? `file:///${path.replace('%3A', ':')}` : `file://${path}`;
}

/** The file that a `file:` URL names on this machine, else undefined. */
export function filePath(url: string): string | undefined {
  const { scheme, authority = '', path } = splitUri(url);
  if (scheme !== 'file') return undefined;
  if (authority !== '' && authority !== 'localhost')
    return isWindows ? `//${authority}${percentDecode(path)}` : undefined;
  return percentDecode(path.replace(/^\/(?=[a-z]:\/)/i, ''));
}
