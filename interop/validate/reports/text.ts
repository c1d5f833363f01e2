/** The report for people. */
import type { Finding, Summary, ValidationReport } from './types.ts';
import { printable, printableStart } from './escapes.ts';

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;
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

export function summaryLines({ files, checks, errors, warnings, rules }: Summary): string[] {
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
  return [...table, `${counted(files, 'file')}, ${counted(checks, 'check')}: ${totals}`];
}

export function textReport({ findings, summary }: ValidationReport): string {
  return `${findings.flatMap(findingLines).concat(summaryLines(summary)).join('\n')}\n`;
}
