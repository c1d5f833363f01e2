/** Puts the work of all threads into one report, and writes it in a format. */
import { SHAPES_RULE, SYNTAX_RULE, type Tally } from '../rules/findings.ts';
import { compareText } from '../../../lib/foreign.ts';
import type { Baseline } from './baseline.ts';
import { jsonText } from './escapes.ts';
import { githubReport } from './github.ts';
import { junitReport } from './junit.ts';
import { regraded, type Levels } from './levels.ts';
import { sarifReport } from './sarif.ts';
import { textReport } from './text.ts';
import type {
  Finding,
  FormatOptions,
  ReportFormat,
  RuleSummary,
  ValidationReport,
} from './types.ts';

function compareFindings(a: Finding, b: Finding): number {
  return (
    compareText(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column ||
    compareText(a.rule, b.rule) ||
    compareText(a.message, b.message) ||
    compareText(JSON.stringify(a), JSON.stringify(b))
  );
}

export function reportOf(
  inputs: readonly { file: string }[],
  tallies: Tally[],
  { severity: levels = {}, baseline }: { severity?: Levels; baseline?: Baseline | undefined } = {},
): ValidationReport {
  const files = inputs.map(({ file }) => file);
  const notices = new Map(
    tallies.flatMap((tally) => tally.notices ?? []).map((each) => [JSON.stringify(each), each]),
  );
  const made = [...notices.values(), ...tallies.flatMap((tally) => tally.findings)];
  const all = regraded(made, levels).sort(compareFindings);
  const { fresh: findings, fixed } = baseline?.sift(all, files) ?? { fresh: all, fixed: 0 };
  const total: RuleSummary = { checks: 0, errors: 0, warnings: 0 };
  const rules = new Map<string, RuleSummary>();
  const add = (rule: string, figure: keyof RuleSummary, count: number): void => {
    if (!rules.has(rule)) rules.set(rule, { checks: 0, errors: 0, warnings: 0 });
    rules.get(rule)![figure] += count;
    total[figure] += count;
  };
  for (const { checks } of tallies)
    for (const [rule, count] of checks) if (levels[rule] !== 'off') add(rule, 'checks', count);
  for (const { rule, severity } of findings) {
    if (severity !== 'info') add(rule, `${severity}s`, 1);
    if (rule === SYNTAX_RULE || rule === SHAPES_RULE) add(rule, 'checks', 1);
  }
  const sorted = Object.fromEntries([...rules].sort(([a], [b]) => compareText(a, b)));
  const suppressed = tallies.reduce((sum, tally) => sum + (tally.suppressed ?? 0), 0);
  const summary = {
    files: files.length,
    ...total,
    rules: sorted,
    ...(suppressed > 0 && { suppressed }),
    ...(baseline && { baseline: { hidden: all.length - findings.length, fixed } }),
  };
  return { findings, summary, files };
}

function jsonReport({ findings, summary }: ValidationReport): string {
  return jsonText({
    findings: findings.map((finding) => ({ ...finding, excerpt: undefined })),
    summary,
  });
}

const WRITERS = {
  text: textReport,
  json: jsonReport,
  sarif: sarifReport,
  junit: junitReport,
  github: githubReport,
};

export function mustBeFormat(name: string): ReportFormat {
  if (Object.hasOwn(WRITERS, name)) return name as ReportFormat;
  throw new TypeError(`The format must be one of ${Object.keys(WRITERS).join(', ')}, not ${name}`);
}

/** The report as `hornbeam validate --format` prints it. */
export function formatReport(
  report: ValidationReport,
  format: ReportFormat = 'text',
  options: FormatOptions = {},
): string {
  return WRITERS[mustBeFormat(format)](report, options);
}
