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
}

export interface ValidationReport {
  /** By file, line, column and rule. */
  findings: Finding[];
  summary: Summary;
  /** The files that were checked, in order. */
  files: string[];
}

export type ReportFormat = 'text' | 'json' | 'sarif' | 'junit' | 'github';
