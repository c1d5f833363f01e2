/** Turtle, the triple store, prefixes, persistence, writers and RDF/JS: all that code outside this folder may use. */
export { spell, type Prefixes } from './graph/spelling.ts';
export { LANG_STRING, Triples, XSD_STRING } from './graph/triples.ts';
export { Unavailable } from './jsonld/contexts.ts';
export { readJsonLd } from './jsonld/reading.ts';
export { RdfDataset, type RdfPattern } from './rdfjs/dataset.ts';
export { parseTurtle, type TurtleDocument } from './rdfjs/parse-turtle.ts';
export { faultIn, SparqlEngine } from './sparql/engine.ts';
export { Query } from './sparql/query.ts';
export {
  readJsonResults,
  spellTerm,
  valuesOf,
  type Solution,
  type Solutions,
} from './sparql/results.ts';
export { hostQueries, type HostQuery } from './sparql/host.ts';
export {
  RdfLiteral,
  RdfNode,
  type RdfQuad,
  type RdfTerm,
  type RdfTermLike,
} from './rdfjs/terms.ts';
export { ANY } from './store/cursor.ts';
export { objectNode } from './store/patterns.ts';
export { sessionOf, storeOf } from './store/store.ts';
export { watchChanges } from './store/undo.ts';
export { addTriple } from './store/updates.ts';
export { LineParser } from './turtle/line-parser.ts';
export { type Sink } from './turtle/parser.ts';
export { rdfFamilyOf } from './turtle/recognition.ts';
export { RdfSyntaxError } from './turtle/tokens.ts';
export { TurtleParser } from './turtle/turtle-parser.ts';
export { NAME_PART, NAME_START, RDF, RDFS, splitName, XSD } from './turtle/vocabulary.ts';
