/** URLs and the lists of attributes that library(url) shows them as. */
import {
  arg,
  compound,
  Compound,
  expected,
  hasFunctor,
  list,
  mustBeList,
  mustBeText,
  Options,
  type Term,
} from '../../../lib/foreign.ts';
import { escaped, formDecoded, formEncoded, unescaped, UNSAFE } from './escapes.ts';

/** The parts of a URL, still escaped. */
export interface Parts {
  readonly scheme?: string | undefined;
  readonly authority?: string | undefined;
  readonly path: string;
  readonly query?: string | undefined;
  readonly fragment?: string | undefined;
}

/** RFC 3986, appendix B. */
const REFERENCE = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/i;
const AUTHORITY = /^(?:([^@]*)@)?(\[[\da-f:.]+\]|[^:@[\]]*)(?::(\d{1,15}))?$/i;
const ILLEGAL = /\s|%(?![\da-f]{2})/i;
const DEFAULT_PORTS = new Map([
  ['http', '80'],
  ['https', '443'],
]);

export function split(text: string): Parts | undefined {
  const found = ILLEGAL.test(text) ? null : REFERENCE.exec(text);
  if (found === null) return undefined;
  const [, scheme, authority, path, query, fragment] = found;
  return { scheme: scheme?.toLowerCase(), authority, path: path!, query, fragment };
}

export function join({ scheme, authority, path, query, fragment }: Parts): string {
  const optional = (before: string, part: string | undefined, after = ''): string =>
    part === undefined ? '' : before + part + after;
  const start = optional('', scheme, ':') + optional('//', authority);
  return start + path + optional('?', query) + optional('#', fragment);
}

/** RFC 3986, section 5.2. */
export function resolve(reference: Parts, base: Parts): Parts {
  if (reference.scheme !== undefined) return reference;
  const { scheme, authority } = base;
  if (reference.authority !== undefined) return { ...reference, scheme };
  if (reference.path === '')
    return { ...base, query: reference.query ?? base.query, fragment: reference.fragment };
  const folder =
    base.path.slice(0, base.path.lastIndexOf('/') + 1) || (authority === undefined ? '' : '/');
  const path = reference.path.startsWith('/') ? reference.path : folder + reference.path;
  return { ...reference, scheme, authority, path: withoutDots(path) };
}

function withoutDots(path: string): string {
  const segments = path.split('/');
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment === '..' && kept.length > 1) kept.pop();
    if (segment !== '.' && segment !== '..') kept.push(segment);
  }
  if (/^\.\.?$/.test(segments.at(-1)!)) kept.push('');
  return kept.join('/');
}

export function searchFields(query: string): Term {
  return list(
    query.split(/[&;]/).map((field) => {
      const at = field.indexOf('=');
      if (at < 0) return formDecoded(field);
      return compound('=', formDecoded(field.slice(0, at)), formDecoded(field.slice(at + 1)));
    }),
  );
}

export function searchText(fields: Term, isLatin1: boolean): string {
  const encoded = (term: Term): string => formEncoded(mustBeText(term), isLatin1);
  const fieldText = (field: Term): string => {
    if (typeof field === 'string') return encoded(field);
    if (hasFunctor(field, '=', 2) || hasFunctor(field, '-', 2))
      return `${encoded(arg(field, 0))}=${encoded(arg(field, 1))}`;
    if (field instanceof Compound && field.arity === 1)
      return `${encoded(field.functor.name)}=${encoded(arg(field, 0))}`;
    throw expected('pair', field);
  };
  return mustBeList(fields).map(fieldText).join('&');
}

/** Undefined if the authority is malformed. */
export function attributesOf(parts: Parts): Term | undefined {
  const { scheme, authority, query, fragment } = parts;
  const attributes: Term[] = [];
  const add = (name: string, value: Term | undefined): void => {
    if (value !== undefined) attributes.push(compound(name, value));
  };
  add('protocol', scheme);
  let { path } = parts;
  if (scheme === 'file') path = (authority ?? '') + path;
  else if (authority !== undefined) {
    const [whole, user, host, port] = AUTHORITY.exec(authority) ?? [];
    if (whole === undefined) return undefined;
    add('user', user && unescaped(user));
    add('host', unescaped(host!));
    add('port', port && Number(port));
  }
  add('path', unescaped(path) || '/');
  add('search', query === undefined ? undefined : searchFields(query));
  add('fragment', fragment && unescaped(fragment));
  return list(attributes);
}

export function partsOf(attributes: Term, isLatin1: boolean): Parts {
  const given = new Options(attributes);
  const [scheme, user, host, port] = ['protocol', 'user', 'host', 'port'].map((name) =>
    given.text(name),
  );
  const path = escaped(given.text('path') ?? '', UNSAFE.path, isLatin1);
  const query = given.read('search', (fields) => searchText(fields, isLatin1)) || undefined;
  const fragment = given.read('fragment', (text) => formEncoded(mustBeText(text), isLatin1));
  if (host === undefined)
    return { scheme, authority: scheme === 'file' ? '' : undefined, path, query, fragment };
  const authority =
    (user === undefined ? '' : `${escaped(user, UNSAFE.path, isLatin1).replaceAll('/', '%2f')}@`) +
    host +
    (port === undefined || port === DEFAULT_PORTS.get(scheme ?? '') ? '' : `:${port}`);
  return { scheme, authority, path: path.replace(/^(?=[^/])/, '/'), query, fragment };
}
