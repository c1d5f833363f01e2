export { formatReport } from './report.ts';
export type * from './types.ts';
export { Validator } from './validator.ts';
