export { formatReport } from '../../../interop/validate/index.ts';
export type * from './types.ts';
export { Validator } from './validator.ts';
