/** The options and results of a validation. */
import type { Finding } from '../../../interop/validate/rules/findings.ts';
import type { CsvOptions } from '../../../interop/validate/documents/formats/csv.ts';
import type { Prolog } from '../prolog.ts';

export type { CsvOptions, Finding };

/** A path, or a file in memory, whose name gives its format and appears in the findings. */
export type ValidationInput = string | { file: string; content: string | Uint8Array };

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

export interface RuleSummary {
  checks: number;
  errors: number;
  warnings: number;
}

export interface Summary extends RuleSummary {
  files: number;
  /** By name. A rule that matched nothing has no checks. */
  rules: Record<string, RuleSummary>;
}

export interface ValidationReport {
  /** By file, line, column and rule. */
  findings: Finding[];
  summary: Summary;
  /** The files that were checked, in order. */
  files: string[];
}

export type ReportFormat = 'text' | 'json' | 'sarif' | 'junit' | 'github';
