export { PrologError, type SourceLocation } from './api/errors.ts';
export { Prolog } from './api/prolog.ts';
export type * from './api/types.ts';
export * from './api/values.ts';
export { rdfDataset, rdfSource, type RdfSource, type RdfStream } from './api/rdf.ts';
export {
  sparql,
  sparqlAsync,
  type SparqlOptions,
  type SparqlResults,
  type SparqlRow,
} from './api/sparql.ts';
export {
  parseTurtle,
  RdfSyntaxError,
  type RdfDataset,
  type TurtleDocument,
  type RdfLiteral,
  type RdfNode,
  type RdfQuad,
  type RdfTerm,
} from '../interop/rdf/index.ts';
export * from './api/validator/index.ts';
