export { PrologError, type SourceLocation } from './api/errors.ts';
export { Prolog } from './api/prolog.ts';
export type * from './api/types.ts';
export * from './api/values.ts';
