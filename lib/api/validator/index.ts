export { formatReport } from '../../../interop/validate/reports/report.ts';
export type * from './types.ts';
export { Validator } from './validator.ts';
