/** URIs and HTTP: all that code outside this folder may use. */
export { hasScheme, resolveIri, resolveUri } from './uri/components.ts';
export { normalizeUri, percentEncode } from './uri/escapes.ts';
