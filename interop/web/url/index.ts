/** The foreign part of library(url). */
import {
  codeList,
  compound,
  Cons,
  det,
  expected,
  savedState,
  list,
  mustBeText,
  syntaxError,
  Var,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { escaped, formDecoded, formEncoded, unescaped, UNSAFE } from './escapes.ts';
import {
  attributesOf,
  join,
  partsOf,
  resolve,
  searchFields,
  searchText,
  split,
  type Parts,
} from './parts.ts';

const settings = savedState('url', () => ({ encoding: 'utf8' }));

const isLatin1 = (m: Machine): boolean => settings(m).encoding === 'iso_latin_1';

/** A URL without a scheme is taken to start with the host of an HTTP URL. */
function absolute(url: Term): Parts | undefined {
  const text = mustBeText(url);
  const parts = split(text);
  if (parts?.scheme !== undefined) return parts;
  if (text.startsWith('//')) return split(`http:${text}`);
  return text.startsWith('/') ? undefined : split(`http://${text}`);
}

function against(m: Machine, base: Term, reference: Parts | undefined): Parts | undefined {
  const start = base instanceof Cons ? partsOf(base, isLatin1(m)) : absolute(base);
  return reference && start && resolve(reference, start);
}

function unifyAttributes(m: Machine, attributes: Term, parts: Parts | undefined): boolean {
  const found = parts && attributesOf(parts);
  return found !== undefined && m.unify(attributes, found);
}

export const predicates: Builtin[] = [
  det('parse_url', 2, (m, url, attributes) =>
    url instanceof Var
      ? m.unify(url, join(partsOf(attributes, isLatin1(m))))
      : unifyAttributes(m, attributes, absolute(url)),
  ),
  det('parse_url', 3, (m, url, base, attributes) => {
    if (!(url instanceof Var))
      return unifyAttributes(m, attributes, against(m, base, split(mustBeText(url))));
    const parts = against(m, base, partsOf(attributes, isLatin1(m)));
    return parts !== undefined && m.unify(url, join(parts));
  }),
  det('global_url', 3, (m, url, base, global) => {
    const parts = against(m, base, split(mustBeText(url)));
    if (parts === undefined) throw syntaxError('illegal_url');
    return m.unify(global, join(parts));
  }),
  det('is_absolute_url', 1, (_m, url) => /^[a-z][a-z\d+.-]+:/i.test(mustBeText(url))),
  det('http_location', 2, (m, attributes, location) => {
    if (location instanceof Var) {
      const { path, query } = partsOf(attributes, isLatin1(m));
      return m.unify(location, join({ path, query }));
    }
    const text = mustBeText(location);
    const parts = /^(?:[/?#]|$)/.test(text) ? split(`//${text}`) : undefined;
    return unifyAttributes(m, attributes, parts && { ...parts, authority: undefined });
  }),
  det('parse_url_search', 2, (m, text, fields) =>
    text instanceof Var
      ? m.unify(text, codeList(searchText(fields, isLatin1(m))))
      : m.unify(fields, searchFields(mustBeText(text))),
  ),
  det('www_form_encode', 2, (m, value, encoded) =>
    value instanceof Var
      ? m.unify(value, formDecoded(mustBeText(encoded)))
      : m.unify(encoded, formEncoded(mustBeText(value), isLatin1(m))),
  ),
  det('url_iri', 2, (m, url, iri) =>
    url instanceof Var
      ? m.unify(url, escaped(mustBeText(iri), UNSAFE.iri, false))
      : m.unify(iri, unescaped(mustBeText(url))),
  ),
  det('set_url_encoding', 2, (m, old, chosen) => {
    const current = settings(m);
    if (!m.unify(old, current.encoding)) return false;
    const encoding = chosen instanceof Var && chosen === old ? current.encoding : chosen;
    if (encoding !== 'utf8' && encoding !== 'iso_latin_1')
      throw expected(compound('oneof', list(['utf8', 'iso_latin_1'])), encoding);
    current.encoding = encoding;
    return true;
  }),
];
