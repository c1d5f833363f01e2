/** JSON, CSV, YAML, dates, patterns and encodings: all that code outside this folder may use. */
export { NESTING_LIMIT } from './yaml/scalars.ts';
export { patternMatcher } from './pcre/requests.ts';
export { plainNumber } from './scanning/numbers.ts';
export { RowIndex } from './row-index/index.ts';
