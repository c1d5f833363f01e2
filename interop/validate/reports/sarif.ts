/** SARIF 2.1.0, for code scanning services and editors. */
import { version } from '#library';
import type { Finding, ValidationReport } from './types.ts';
import { jsonText } from './escapes.ts';
import { explanationLines } from './text.ts';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' };

/** In a message, brackets make a link and braces a placeholder (sections 3.11.5 and 3.11.6). */
const literally = (text: string): string =>
  text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&');

function uriOf(file: string): string {
  const drive = /^[a-z]:(?=[\\/])/i.exec(file)?.[0] ?? '';
  const path = file.slice(drive.length).split(/[\\/]/).map(encodeURIComponent).join('/');
  if (drive !== '') return `file:///${drive}${path}`;
  return path.startsWith('/') ? `file://${path}` : path.replace(/^\.\//, '');
}

function result(finding: Finding, rules: string[]): object {
  const { file, line, column, path, rule, severity, message } = finding;
  const physicalLocation = {
    artifactLocation: { uri: uriOf(file) },
    region: { startLine: line, startColumn: column },
  };
  return {
    ruleId: rule,
    ruleIndex: rules.indexOf(rule),
    level: LEVELS[severity],
    message: { text: literally([message || rule, ...explanationLines(finding)].join('\n')) },
    locations: [
      {
        physicalLocation,
        ...(path !== '' && { logicalLocations: [{ fullyQualifiedName: path }] }),
      },
    ],
  };
}

export function sarifReport({ findings, summary }: ValidationReport): string {
  const rules = Object.keys(summary.rules);
  const descriptors = rules.map((id) => ({ id, properties: summary.rules[id] }));
  const run = {
    tool: { driver: { name: 'hornbeam', version, rules: descriptors } },
    columnKind: 'unicodeCodePoints',
    results: findings.map((finding) => result(finding, rules)),
  };
  return jsonText({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [run],
  });
}
