/** Splitting, joining and resolving references, after RFC 3986. */
export interface Components {
  scheme: string | undefined;
  authority: string | undefined;
  path: string;
  query: string | undefined;
  fragment: string | undefined;
}

const REFERENCE = /^(?:([^:/?#]+):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;

export function hasScheme(reference: string): boolean {
  return SCHEME.test(reference);
}

export function splitUri(reference: string): Components {
  const [, scheme, authority, path = '', query, fragment] = REFERENCE.exec(reference)!;
  return { scheme, authority, path, query, fragment };
}

export function joinUri({ scheme, authority, path, query, fragment }: Components): string {
  let text = scheme === undefined ? '' : `${scheme}:`;
  if (authority !== undefined) text += `//${authority}${/^[^/]/.test(path) ? '/' : ''}`;
  text += path;
  if (query !== undefined) text += `?${query}`;
  return fragment === undefined ? text : `${text}#${fragment}`;
}

/** Section 5.2.4. */
export function removeDotSegments(path: string): string {
  if (!path.startsWith('.') && !path.includes('/.')) return path;
  const isRooted = path.startsWith('/');
  const segments = path.slice(isRooted ? 1 : 0).split('/');
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment === '..') kept.pop();
    else if (segment !== '.') kept.push(segment);
  }
  if (/^\.\.?$/.test(segments.at(-1)!)) kept.push('');
  return (isRooted ? '/' : '') + kept.join('/');
}

function mergePaths(base: Components, path: string): string {
  if (path.startsWith('/')) return path;
  if (base.authority !== undefined && base.path === '') return `/${path}`;
  return base.path.slice(0, base.path.lastIndexOf('/') + 1) + path;
}

/** Section 5.2.2. */
export function resolveUri(reference: string, base: string): string {
  const target = splitUri(reference);
  if (target.scheme === undefined) {
    const from = splitUri(base);
    target.scheme = from.scheme;
    if (target.authority === undefined) {
      target.authority = from.authority;
      if (target.path === '')
        return joinUri({ ...target, path: from.path, query: target.query ?? from.query });
      target.path = mergePaths(from, target.path);
    }
  }
  target.path = removeDotSegments(target.path);
  return joinUri(target);
}

/** As RDF wants it: an absolute IRI stays as written, and so does any IRI under an empty base. */
export function resolveIri(reference: string, base: string): string {
  return base === '' || hasScheme(reference) ? reference : resolveUri(reference, base);
}
