/** URIs and HTTP: all that code outside this folder may use. */
export { hasScheme, resolveIri, resolveUri } from './uri/components.ts';
export { filePath, normalizeUri, percentEncode } from './uri/escapes.ts';
export { Site } from './server/site.ts';
