/** The validator: documents, rules, shapes and reports: all that code outside this folder may use. */
export { mustBeCsvOptions, type CsvOptions } from './documents/tables/grid.ts';
export {
  inputFor,
  listInputs,
  type EndpointInput,
  type ValidationInput,
} from './documents/inputs.ts';
export { STANDARD_INPUT, type Input } from './documents/syntaxes.ts';
export { type Source } from './documents/source.ts';
export { printableStart } from './reports/escapes.ts';
export { formatReport, reportOf, mustBeFormat } from './reports/report.ts';
export {
  type Finding,
  type ReportFormat,
  type RuleSummary,
  type Summary,
  type ValidationReport,
} from './reports/types.ts';
export { countChecks, type Tally } from './rules/findings.ts';
export { assignment, ruleName, Run, type Settings, type Surroundings } from './rules/run.ts';
export { Shapes } from './shapes/shapes.ts';
