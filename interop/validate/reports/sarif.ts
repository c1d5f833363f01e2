/** SARIF 2.1.0, for code scanning services and editors. */
import { version } from '#library';
import type { Finding, RuleSummary, ValidationReport } from './types.ts';
import { jsonText } from './escapes.ts';
import { lineHash } from './fingerprint.ts';
import { explanationLines } from './text.ts';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' };

/** In a message, brackets make a link and braces a placeholder (sections 3.11.5 and 3.11.6). */
const literally = (text: string): string =>
  text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&');

const uriPath = (file: string): string => file.split(/[\\/]/).map(encodeURIComponent).join('/');

function absoluteUri(file: string): string | undefined {
  const drive = /^[a-z]:(?=[\\/])/i.exec(file)?.[0].toUpperCase();
  if (drive !== undefined) return `file:///${drive}${uriPath(file.slice(2))}`;
  if (file.startsWith('\\\\')) return `file:${uriPath(file)}`;
  return /^[\\/]/.test(file) ? `file://${uriPath(file)}` : undefined;
}

/** GitHub finds a file only by its name within the repository. */
function uriOf(file: string, folder: string | undefined): string {
  const uri = absoluteUri(file);
  if (uri === undefined) return uriPath(file).replace(/^(\.\/)+/, '');
  return folder !== undefined && uri.startsWith(folder) ? uri.slice(folder.length) : uri;
}

/** Findings of one rule on lines that are alike are told apart by a count. */
function fingerprint({ file, rule, excerpt }: Finding, counts: Map<string, number>): string {
  const hash = lineHash(excerpt.text);
  const key = JSON.stringify([file, rule, hash]);
  counts.set(key, (counts.get(key) ?? 0) + 1);
  return `${hash}:${counts.get(key)}`;
}

/** A finding has only a start, so its region is the rest of the excerpt. */
function region({ line, column, excerpt }: Finding): object {
  const rest = Array.from(excerpt.text.replace(/…$/, '').trimEnd()).length - excerpt.column + 1;
  return {
    startLine: line,
    startColumn: column,
    endLine: line,
    endColumn: column + Math.max(0, rest),
  };
}

function descriptor(id: string, properties: RuleSummary | undefined): object {
  const text = (sentence: string): object => ({ text: literally(sentence) });
  return {
    id,
    shortDescription: text(`Rule ${id}`),
    fullDescription: text(`The data does not meet the rule ${id}.`),
    help: text(`The message says what is wrong. Correct the data there, or change the rule ${id}.`),
    properties,
  };
}

function result(finding: Finding, rules: string[], uri: string, print: string): object {
  const { path, rule, severity, message } = finding;
  const physicalLocation = { artifactLocation: { uri }, region: region(finding) };
  return {
    ruleId: rule,
    ruleIndex: rules.indexOf(rule),
    level: LEVELS[severity],
    message: { text: literally([message || rule, ...explanationLines(finding)].join('\n')) },
    partialFingerprints: { primaryLocationLineHash: print },
    locations: [
      {
        physicalLocation,
        ...(path !== '' && { logicalLocations: [{ fullyQualifiedName: path }] }),
      },
    ],
  };
}

export function sarifReport({ findings, summary }: ValidationReport): string {
  const rules = [...new Set([...Object.keys(summary.rules), ...findings.map(({ rule }) => rule)])];
  const folder = absoluteUri(globalThis.process?.cwd?.() ?? '')?.replace(/\/?$/, '/');
  const counts = new Map<string, number>();
  const descriptors = rules.map((id) => descriptor(id, summary.rules[id]));
  const run = {
    tool: { driver: { name: 'hornbeam', version, rules: descriptors } },
    columnKind: 'unicodeCodePoints',
    results: findings.map((finding) =>
      result(finding, rules, uriOf(finding.file, folder), fingerprint(finding, counts)),
    ),
  };
  return jsonText({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [run],
  });
}
