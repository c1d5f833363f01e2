/** Turtle, the triple store, prefixes, persistence, writers and RDF/JS: all that code outside this folder may use. */
export { RdfDataset, type RdfPattern } from './rdfjs/dataset.ts';
export { parseTurtle, type TurtleDocument } from './rdfjs/parse-turtle.ts';
export { type RdfQuad, type RdfLiteral, type RdfNode, type RdfTerm } from './rdfjs/terms.ts';
export { sessionOf, storeOf } from './store/store.ts';
export { watchChanges } from './store/undo.ts';
export { addTriple } from './store/updates.ts';
export { LineParser } from './turtle/line-parser.ts';
export { type Sink } from './turtle/parser.ts';
export { RdfSyntaxError } from './turtle/tokens.ts';
export { TurtleParser } from './turtle/turtle-parser.ts';
export { RDF, XSD } from './turtle/vocabulary.ts';
