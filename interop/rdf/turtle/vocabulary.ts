export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const RDF_TYPE = `${RDF}type`;
export const RDF_FIRST = `${RDF}first`;
export const RDF_REST = `${RDF}rest`;
export const RDF_NIL = `${RDF}nil`;

/** Character classes of the Turtle grammar, for regular expressions with the `u` flag. */
export const NAME_START =
  'A-Za-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d' +
  '\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';
export const NAME_PART = `${NAME_START}_\\-0-9\\xb7\\u0300-\\u036f\\u203f\\u2040`;
export const PREFIX_NAME = `[${NAME_START}](?:[${NAME_PART}.]*[${NAME_PART}])?`;
export const LOCAL_NAME = `[${NAME_START}_0-9](?:[${NAME_PART}.]*[${NAME_PART}])?`;

/** Blank nodes are atoms. Those that start with `__` are an older form. */
export function isBlankName(name: string): boolean {
  return name.startsWith('_:') || name.startsWith('__');
}

let xmlNameParts: [part: RegExp, start: RegExp] | undefined;

/** Splits off the longest end of an IRI that is an XML name without colons. */
export function splitName(iri: string): [namespace: string, local: string] {
  const [part, start] = (xmlNameParts ??= [
    new RegExp(`[${NAME_PART}.\\ud800-\\udfff]`, 'u'),
    new RegExp(`[${NAME_START}_]|$`, 'u'),
  ]);
  let at = iri.length;
  while (at > 0 && part.test(iri[at - 1]!)) at--;
  at += iri.slice(at).search(start);
  return [iri.slice(0, at), iri.slice(at)];
}
