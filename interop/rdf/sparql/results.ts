/** The answers of Oxigraph and of endpoints, as RDF/JS terms. */
import { hasScheme } from '../../web/index.ts';
import { XSD_STRING } from '../graph/triples.ts';
import { RdfLiteral, RdfNode, RdfQuad, type RdfTerm } from '../rdfjs/terms.ts';
import { LineParser } from '../turtle/line-parser.ts';
import { MARK } from './literals.ts';
import { escapedName, ODD_LANGUAGE, unescapedName } from './protocol.ts';

/** The variables that have a value, by name. */
export type Solution = Record<string, RdfTerm>;

export interface Solutions {
  readonly variables: string[];
  readonly rows: Solution[];
}

export type Results = Solutions | boolean | RdfQuad[];

interface JsonTerm {
  readonly type: string;
  readonly value: string;
  readonly datatype?: string;
  readonly 'xml:lang'?: string;
}

interface JsonResults {
  readonly boolean?: boolean;
  readonly head: { readonly vars: string[] };
  readonly results: { readonly bindings: Record<string, JsonTerm>[] };
}

const ODD_IRI = /%(?![\da-f]{2})|#.*#|[[\]]/i;

const iri = (text: string): RdfTerm => new RdfNode('NamedNode', unescapedName(text));

function literal(text: string, language?: string, datatype?: string): RdfTerm {
  if (datatype?.startsWith(ODD_LANGUAGE) === true)
    return new RdfLiteral(text, decodeURIComponent(datatype.slice(ODD_LANGUAGE.length)), undefined);
  return new RdfLiteral(text, language, datatype && unescapedName(datatype.replace(MARK, '')));
}

function termOf({ type, value, datatype, 'xml:lang': language }: JsonTerm): RdfTerm {
  if (type === 'uri') return iri(value);
  if (type === 'bnode') return new RdfNode('BlankNode', value);
  if (typeof value !== 'string') throw new TypeError('a triple as a term is not RDF 1.1');
  return literal(value, language, datatype);
}

/** The SPARQL 1.1 Query Results JSON Format. */
export function readJsonResults(text: string): Solutions | boolean {
  const { boolean, head, results } = JSON.parse(text) as JsonResults;
  if (boolean !== undefined) return boolean;
  const rows = results.bindings.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, term]) => [name, termOf(term)])),
  );
  return { variables: head.vars, rows };
}

/** N-Triples. Each triple comes once. */
export function readTriples(text: string): RdfQuad[] {
  const triples: RdfQuad[] = [];
  const pieces = [[...new Set(text.split('\n'))].join('\n')];
  const parser = new LineParser<RdfTerm>(
    () => pieces.pop() ?? '',
    {
      iri,
      blank: (label) => new RdfNode('BlankNode', String(label)),
      literal: (value, language, datatype) => literal(value, language, datatype?.value),
      triple: (s, p, o) => triples.push(new RdfQuad(s, p, o, undefined, 0)),
      warn() {},
    },
    false,
  );
  while (parser.readStatement());
  return triples;
}

/** Whether a query can surely hold the term. It cannot name a blank node. */
export function isWritable(term: RdfTerm): boolean {
  if (term.termType !== 'Literal')
    return term.termType === 'NamedNode' && !ODD_IRI.test(term.value);
  return /^([a-z]+(-[a-z\d]+)*)?$/.test(term.language) && isWritable(term.datatype);
}

export function spellTerm(term: RdfTerm): string {
  const spellIri = (text: string): string =>
    // oxlint-disable-next-line no-control-regex
    `<${hasScheme(text) && !/[\0- <>"{}|^`\\]/.test(text) ? text : escapedName(text)}>`;
  if (term.termType !== 'Literal') return spellIri(term.value);
  const { value, language, datatype } = term;
  if (language !== '') return `${JSON.stringify(value)}@${language}`;
  return (
    JSON.stringify(value) + (datatype.value === XSD_STRING ? '' : `^^${spellIri(datatype.value)}`)
  );
}

/** A pattern whose solutions are the rows. They all bind the same variables. */
export function valuesOf(rows: readonly Solution[], spell = spellTerm): string {
  const names = Object.keys(rows[0] ?? {});
  const body = rows.map((row) => `(${names.map((name) => spell(row[name]!)).join(' ')})`);
  return names.length === 0
    ? ''
    : `VALUES (${names.map((name) => `?${name}`).join(' ')}) { ${body.join(' ')} }`;
}
