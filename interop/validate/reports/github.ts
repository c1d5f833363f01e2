/** Workflow commands, which GitHub Actions shows as annotations. */
import type { Finding, ValidationReport } from './types.ts';
import { printable } from './escapes.ts';
import { explanationLines, summaryLines } from './text.ts';

const LEVELS = { error: 'error', warning: 'warning', info: 'notice' };

const data = (text: string): string =>
  text.replaceAll('%', '%25').split('\n').map(printable).join('%0A');
const property = (text: string): string => data(text).replace(/[:,]/g, encodeURIComponent);

function annotation(finding: Finding): string {
  const { severity, file, line, column, rule, message } = finding;
  const place = `file=${property(file)},line=${line},col=${column},title=${property(rule)}`;
  return `::${LEVELS[severity]} ${place}::${data([message, ...explanationLines(finding)].join('\n'))}`;
}

export function githubReport({ findings, summary }: ValidationReport): string {
  return `${findings.map(annotation).concat(summaryLines(summary)).join('\n')}\n`;
}
