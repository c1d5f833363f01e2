/** The options and results of a validation. */
import type { ValidationInput, CsvOptions, Level } from '../../../interop/validate/index.ts';
import type { Prolog } from '../prolog.ts';

export type {
  EndpointInput,
  CsvOptions,
  ValidationInput,
  Finding,
  FormatOptions,
  Level,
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
  /** XML Schemas and JSON Schemas. */
  schemas?: readonly ValidationInput[];
  /** Switches rules off, or gives their findings another severity, by name. */
  severity?: Readonly<Record<string, Level>>;
  /** Known findings, which reports leave out. */
  baseline?: ValidationInput;
  /** Obeys `hornbeam-ignore` comments. Whoever writes the data can then hide its faults. */
  suppressions?: boolean;
  /** Gives each finding the subgoal that failed. */
  explain?: boolean;
  csv?: CsvOptions;
  /** The instance to load the rules into, with its permissions, limits and predicates. */
  prolog?: Prolog;
}
