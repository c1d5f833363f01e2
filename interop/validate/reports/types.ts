/** The result of a validation. */
import type { Finding } from '../rules/findings.ts';

export type { Finding };

export interface RuleSummary {
  checks: number;
  errors: number;
  warnings: number;
}

export interface Summary extends RuleSummary {
  files: number;
  /** By name. A rule that matched nothing has no checks. */
  rules: Record<string, RuleSummary>;
  /** How many findings comments in the data took away, if any. */
  suppressed?: number;
  /** With a baseline: how many findings it hid, and how many of its own are no longer made. */
  baseline?: { hidden: number; fixed: number };
}

export interface ValidationReport {
  /** By file, line, column and rule. */
  findings: Finding[];
  summary: Summary;
  /** The files that were checked, in order. */
  files: string[];
}

export type ReportFormat = 'text' | 'json' | 'sarif' | 'junit' | 'github';

export interface FormatOptions {
  /** How many findings of one rule and severity the text report shows: 20, unless given. 0 is all. */
  maxPerRule?: number | undefined;
}
