/** The options and results of a validation. */
import type { ValidationInput, CsvOptions } from '../../../interop/validate/index.ts';
import type { Prolog } from '../prolog.ts';

export type {
  EndpointInput,
  CsvOptions,
  ValidationInput,
  Finding,
  ReportFormat,
  RuleSummary,
  Summary,
  ValidationReport,
} from '../../../interop/validate/index.ts';

export interface ValidatorOptions {
  /** Prolog files that define `check/2`. */
  rules?: readonly ValidationInput[];
  /** RDF files of SHACL shapes. */
  shapes?: readonly ValidationInput[];
  /** Gives each finding the subgoal that failed. */
  explain?: boolean;
  csv?: CsvOptions;
  /** The instance to load the rules into, with its permissions, limits and predicates. */
  prolog?: Prolog;
}
