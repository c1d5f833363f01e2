/** The validator: documents, rules, shapes and reports: all that code outside this folder may use. */
export { mustBeCsvOptions, type CsvOptions } from './documents/tables/grid.ts';
export {
  inputFor,
  listInputs,
  type EndpointInput,
  type ValidationInput,
} from './documents/inputs.ts';
export { Lines } from './documents/lines.ts';
export { STANDARD_INPUT, syntaxByExtension, type Input } from './documents/syntaxes.ts';
export { decode, tidied } from './documents/text.ts';
export { type Source } from './documents/source.ts';
export { Baseline } from './reports/baseline.ts';
export { LEVELS, mustBeLevels, type Level } from './reports/levels.ts';
export { applySuppressions } from './reports/suppressions.ts';
export { printableStart } from './reports/escapes.ts';
export { formatReport, reportOf, mustBeFormat } from './reports/report.ts';
export {
  type Finding,
  type FormatOptions,
  type ReportFormat,
  type RuleSummary,
  type Summary,
  type ValidationReport,
} from './reports/types.ts';
export { countChecks, type Tally } from './rules/findings.ts';
export { assignment, ruleName, Run, type Settings, type Surroundings } from './rules/run.ts';
export { Schemas } from './schemas/schemas.ts';
export { Shapes } from './shapes/shapes.ts';
