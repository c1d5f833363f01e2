/** The foreign part of library(uri). */
import {
  arg,
  atomicText,
  compound,
  Compound,
  det,
  domainError,
  expected,
  hasFunctor,
  isVar,
  leaf,
  list,
  mustBeAtom,
  mustBeList,
  mustBeText,
  syntaxError,
  typeError,
  Var,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { joinUri, resolveUri, splitUri } from './components.ts';
import {
  decodeQueryValue,
  filePath,
  fileUrl,
  normalizeUri,
  percentDecode,
  percentEncode,
  UNSAFE,
  type Form,
} from './escapes.ts';

const AUTHORITY = /^(?:([^:@]*)(?::([^@]*))?@)?(?:\[([^\]]*)\]|([^:]*))(?::(.*))?$/s;

function record(name: string, fields: (Term | undefined)[]): Term {
  return compound(name, ...fields.map((field) => field ?? new Var()));
}

function fieldsOf(term: Term, name: string, arity: number): (string | undefined)[] {
  if (!hasFunctor(term, name, arity)) throw expected(name, term);
  return term.args.map((_, i) => (isVar(arg(term, i)) ? undefined : mustBeText(arg(term, i))));
}

const uriComponents = leaf('uri_components', 2, (m, uri, parts) => {
  if (isVar(uri)) {
    const [scheme, authority, path = '', query, fragment] = fieldsOf(parts, 'uri_components', 5);
    return m.unify(uri, joinUri({ scheme, authority, path, query, fragment }));
  }
  const { scheme, authority, path, query, fragment } = splitUri(mustBeText(uri));
  return m.unify(parts, record('uri_components', [scheme, authority, path, query, fragment]));
});

const authorityComponents = leaf('uri_authority_components', 2, (m, authority, parts) => {
  if (isVar(authority)) {
    const [user, password, host = '', port] = fieldsOf(parts, 'uri_authority', 4);
    const login = user === undefined ? '' : `${password ? `${user}:${password}` : user}@`;
    const address = /^[^[].*:|^:/.test(host) ? `[${host}]` : host;
    return m.unify(authority, login + (port === undefined ? address : `${address}:${port}`));
  }
  const [, user, password, address, host, port] = AUTHORITY.exec(mustBeText(authority))!;
  const portTerm = port !== undefined && /^\d{1,15}$/.test(port) ? Number(port) : port;
  return m.unify(parts, record('uri_authority', [user, password, address ?? host, portTerm]));
});

function parameterText(parameter: Term): string {
  let name: Term, value: Term;
  if (hasFunctor(parameter, '=', 2) || hasFunctor(parameter, '-', 2))
    [name, value] = [arg(parameter, 0), arg(parameter, 1)];
  else if (parameter instanceof Compound && parameter.arity === 1)
    [name, value] = [parameter.functor.name, arg(parameter, 0)];
  else throw typeError('name_value', parameter);
  return [name, value]
    .map((part) => {
      const text = atomicText(part);
      if (text === undefined) throw expected('atomic', part);
      return percentEncode(text, UNSAFE.query_value);
    })
    .join('=');
}

const queryComponents = leaf('uri_query_components', 2, (m, query, parameters) => {
  if (isVar(query)) return m.unify(query, mustBeList(parameters).map(parameterText).join('&'));
  const text = mustBeText(query);
  const pairs: Term[] = [];
  const pair = /([^=]*)=([^&;]*)[&;]?/y;
  while (pair.lastIndex < text.length) {
    const found = pair.exec(text);
    if (found === null) throw syntaxError('illegal_uri_query');
    pairs.push(compound('=', decodeQueryValue(found[1]!), decodeQueryValue(found[2]!)));
  }
  return m.unify(parameters, list(pairs));
});

const uriEncoded = leaf('uri_encoded', 3, (m, component, value, encoded) => {
  const name = mustBeAtom(component);
  if (!Object.hasOwn(UNSAFE, name)) throw domainError('uri_component', name);
  if (!isVar(value))
    return m.unify(encoded, percentEncode(mustBeText(value), UNSAFE[name as keyof typeof UNSAFE]));
  const decode = name === 'query_value' ? decodeQueryValue : percentDecode;
  return m.unify(value, decode(mustBeText(encoded)));
});

function normalizers(name: string, form: Form): Builtin[] {
  return [
    leaf(name, 2, (m, uri, normal) => m.unify(normal, normalizeUri(mustBeText(uri), form))),
    leaf(name, 3, (m, uri, base, normal) =>
      m.unify(normal, normalizeUri(resolveUri(mustBeText(uri), mustBeText(base)), form)),
    ),
  ];
}

function absoluteName(m: Machine, file: string): string {
  return file.startsWith('/') ? file : m.runtime.host.absolute(file);
}

export const predicates: Builtin[] = [
  uriComponents,
  authorityComponents,
  queryComponents,
  uriEncoded,
  ...normalizers('uri_normalized', 'uri'),
  ...normalizers('uri_normalized_iri', 'iri'),
  ...normalizers('iri_normalized', 'unchanged'),
  leaf('uri_resolve', 3, (m, reference, base, uri) =>
    m.unify(uri, resolveUri(mustBeText(reference), mustBeText(base))),
  ),
  // A single letter before the colon is a Windows drive.
  leaf('uri_is_global', 1, (_, uri) => /^[a-z\d+.-]{2,}:/i.test(mustBeText(uri))),
  leaf('uri_iri', 2, (m, uri, iri) =>
    isVar(uri)
      ? m.unify(uri, normalizeUri(mustBeText(iri), 'uri'))
      : m.unify(iri, normalizeUri(mustBeText(uri), 'iri')),
  ),
  det('uri_file_name', 2, (m, uri, file) => {
    if (isVar(uri)) return !isVar(file) && m.unify(uri, fileUrl(absoluteName(m, mustBeText(file))));
    const path = filePath(mustBeText(uri));
    return path !== undefined && m.unify(file, path);
  }),
];
