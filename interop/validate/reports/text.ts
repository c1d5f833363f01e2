/** The report for people. */
import { counted } from '../../../lib/foreign.ts';
import { groupBy } from '../documents/spots.ts';
import type { Finding, FormatOptions, Summary, ValidationReport } from './types.ts';
import { printable, printableStart } from './escapes.ts';

const MOST_PER_RULE = 20;

const shown = (text: string): string => printable(text.replaceAll('\t', ' '));

export function headline({ file, line, column, severity, message, rule }: Finding): string {
  return `${file}:${line}:${column}: ${severity}: ${message} [${rule}]`;
}

export function explanationLines({ explanation = [] }: Finding): string[] {
  return explanation.map((goal, depth) => `${'  '.repeat(depth)}failed: ${goal}`);
}

function findingLines(finding: Finding): string[] {
  const { line, path, excerpt } = finding;
  const number = String(line).padStart(5);
  const margin = ' '.repeat(number.length);
  const before = Array.from(excerpt.text).slice(0, excerpt.column - 1);
  const indent = ' '.repeat(Array.from(shown(before.join(''))).length);
  return [
    printableStart(headline(finding)),
    `${number} | ${shown(excerpt.text)}`.trimEnd(),
    `${margin} | ${indent}^ ${printable(path)}`.trimEnd(),
    ...explanationLines(finding).map((text) => `${margin} = ${printable(text)}`),
    '',
  ];
}

function hiddenLines({
  suppressed = 0,
  baseline: { hidden, fixed } = { hidden: 0, fixed: 0 },
}: Summary): string[] {
  const notes: [number, string][] = [
    [suppressed, 'suppressed by comments'],
    [hidden, 'hidden by the baseline'],
    [fixed, 'of the baseline no longer made; run --update-baseline'],
  ];
  return notes.flatMap(([count, note]) =>
    count > 0 ? `${counted(count, 'finding')} ${note}` : [],
  );
}

export function summaryLines(summary: Summary): string[] {
  const { files, checks, errors, warnings, rules } = summary;
  const rows = Object.entries(rules).map(([rule, figures]) => ({
    name: printableStart(rule),
    cells: [figures.checks, figures.errors, figures.warnings].map(String),
    note: figures.checks + figures.warnings === 0 ? '  matched nothing' : '',
  }));
  if (rows.length > 0)
    rows.unshift({ name: 'rule', cells: ['checks', 'errors', 'warnings'], note: '' });
  const width = rows.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  const table = rows.map(
    ({ name, cells, note }) =>
      name.padEnd(width) + cells.map((cell) => cell.padStart(10)).join('') + note,
  );
  const totals = `${counted(errors, 'error')}, ${counted(warnings, 'warning')}`;
  return [
    ...table,
    ...hiddenLines(summary),
    `${counted(files, 'file')}, ${counted(checks, 'check')}: ${totals}`,
  ];
}

/** Sums up findings of one rule and severity that are not shown. */
function floodLine(rest: Finding[]): string {
  const { rule, severity } = rest[0]!;
  const files = [...groupBy(rest, ({ file }) => file)].sort(([, a], [, b]) => b.length - a.length);
  const most = files.slice(0, 3).map(([file, { length }]) => `${length} in ${file}`);
  if (files.length > most.length)
    most.push(`the rest in ${counted(files.length - most.length, 'file')}`);
  return printableStart(
    `${counted(rest.length, `more ${severity}`)} [${rule}]: ${most.join(', ')}`,
  );
}

export function textReport(
  { findings, summary }: ValidationReport,
  { maxPerRule = MOST_PER_RULE }: FormatOptions,
): string {
  const floods = [...groupBy(findings, ({ rule, severity }) => `${severity} ${rule}`).values()]
    .map((group) => group.slice(maxPerRule || Infinity))
    .filter((rest) => rest.length > 0);
  const left = new Set(floods.flat());
  const lines = [
    ...findings.filter((finding) => !left.has(finding)).flatMap(findingLines),
    ...floods.map(floodLine),
    ...(left.size > 0 ? ['--max-per-rule 0 shows them all.', ''] : []),
    ...summaryLines(summary),
  ];
  return `${lines.join('\n')}\n`;
}
