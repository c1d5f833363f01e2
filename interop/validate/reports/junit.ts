/** JUnit XML: a test case a file. Errors fail it, and other findings are its output. */
import { groupBy } from '../documents/spots.ts';
import type { Finding, ValidationReport } from './types.ts';
import { xmlText } from './escapes.ts';
import { explanationLines, headline } from './text.ts';

const isError = ({ severity }: Finding): boolean => severity === 'error';

function details(findings: Finding[]): string {
  const lines = findings.flatMap((finding) => [headline(finding), ...explanationLines(finding)]);
  return lines.map(xmlText).join('&#10;');
}

function testCase(file: string, findings: Finding[]): string[] {
  const start = `    <testcase classname="hornbeam.validate" name="${xmlText(file)}" file="${xmlText(file)}"`;
  if (findings.length === 0) return [`${start}/>`];
  const [errors, others] = [findings.filter(isError), findings.filter((each) => !isError(each))];
  const lines = [`${start}>`];
  if (errors[0] !== undefined) {
    const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : '';
    const about = `type="${xmlText(errors[0].rule)}" message="${xmlText(errors[0].message)}${more}"`;
    lines.push(`      <failure ${about}>${details(errors)}</failure>`);
  }
  if (others.length > 0) lines.push(`      <system-out>${details(others)}</system-out>`);
  return [...lines, '    </testcase>'];
}

export function junitReport({ findings, files }: ValidationReport): string {
  const byFile = groupBy(findings, ({ file }) => file);
  // A rule may also report on a file of another shard.
  const names = [...new Set([...files, ...byFile.keys()])];
  const failures = [...byFile.values()].filter((found) => found.some(isError)).length;
  const counts = `name="hornbeam validate" tests="${names.length}" failures="${failures}" errors="0"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    `  <testsuite ${counts}>`,
    ...names.flatMap((file) => testCase(file, byFile.get(file) ?? [])),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
