export { PrologError, type SourceLocation } from './api/errors.ts';
export { Prolog } from './api/prolog.ts';
export type * from './api/types.ts';
export * from './api/values.ts';
export { rdfDataset, rdfSource, type RdfSource, type RdfStream } from './api/rdf.ts';
export type { RdfDataset } from '../interop/rdf-js/dataset.ts';
export { parseTurtle, type TurtleDocument } from '../interop/rdf-js/parse-turtle.ts';
export type { RdfLiteral, RdfNode, RdfQuad, RdfTerm } from '../interop/rdf-js/terms.ts';
export { RdfSyntaxError } from '../interop/turtle/tokens.ts';
