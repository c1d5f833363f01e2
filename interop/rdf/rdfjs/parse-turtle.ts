import { TurtleParser } from '../turtle/turtle-parser.ts';
import { RdfLiteral, RdfNode, RdfQuad, type RdfTerm } from './terms.ts';

export interface TurtleDocument {
  /** In document order. Each has its `line`. */
  readonly triples: RdfQuad[];
  /** The IRI of each declared prefix, by its name without the colon. */
  readonly prefixes: Record<string, string>;
}

/** Numbers the documents, so that the blank nodes of two are never equal. */
let documents = 0;

/**
 * Parses Turtle or TriG. Without `base`, relative IRIs stay as they are written.
 * @throws RdfSyntaxError at the first fault, with its `line` and `column`.
 */
export function parseTurtle(text: string, base = ''): TurtleDocument {
  if (typeof text !== 'string' || typeof base !== 'string')
    throw new TypeError('parseTurtle takes the document and its base as strings');
  const triples: RdfQuad[] = [];
  const prefix = `b${documents++}_`;
  const pieces = [text];
  const parser = new TurtleParser<RdfTerm>(
    () => pieces.pop() ?? '',
    {
      iri: (iri) => new RdfNode('NamedNode', iri),
      blank: (label) => new RdfNode('BlankNode', prefix + label),
      literal: (value, language, datatype) => new RdfLiteral(value, language, datatype?.value),
      triple: (s, p, o, graph, line) => triples.push(new RdfQuad(s, p, o, graph, line)),
      warn(problem) {
        throw problem;
      },
    },
    base,
    'trig',
  );
  while (parser.readStatement());
  return { triples, prefixes: Object.fromEntries(parser.prefixes) };
}
