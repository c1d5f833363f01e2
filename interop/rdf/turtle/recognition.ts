/** RDF is often saved under the extension of another of its syntaxes, `.owl` most of all. */
export type RdfFamily = 'xml' | 'turtle' | 'jsonld';

const STARTS: [RegExp, RdfFamily][] = [
  [/^(?:#|@prefix|@base|prefix\s|base\s|_:|<(?![?!])(?:[^\s<>"]*[/#:][^\s<>"]*)?>)/i, 'turtle'],
  [/^<(?:[?!]|[^\s<>/]+\s+[^\s<>=]+\s*=)/, 'xml'],
  [/^(?:\[\s*)?\{\s*"/, 'jsonld'],
];

/** What the start of a document shows it to be, if anything. */
export function rdfFamilyOf(start: string): RdfFamily | undefined {
  // The bytes of a stream may not have been decoded yet.
  const text = start.replace(/^\xef\xbb\xbf/, '').trimStart();
  return STARTS.find(([pattern]) => pattern.test(text))?.[1];
}
