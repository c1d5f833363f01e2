/** The findings in order, and as text. */
import { isAbsolute, relative } from 'node:path';
import type { Finding } from './program.ts';

const SECTIONS: Record<Finding['status'], string> = {
  missing: 'Missing from Hornbeam',
  different: 'Different in Hornbeam',
  unreadable: 'Could not be read',
  undefined: 'Defined nowhere',
};
const UNCERTAIN = 'May not matter; only a run can tell';

/** One finding for each thing at each place. It is certain if any way of getting there is. */
export function tidy(findings: Finding[]): Finding[] {
  const unique = new Map<string, Finding>();
  for (const { file, ...rest } of findings) {
    const near = relative('.', file);
    const finding = { file: near.startsWith('..') || isAbsolute(near) ? file : near, ...rest };
    // A name that an expansion may define is worth one line, however often it is called.
    const isGuess = !finding.certain && finding.advice.startsWith('it may come from');
    const key = isGuess ? finding.name : JSON.stringify({ ...finding, certain: undefined });
    if (!unique.has(key) || finding.certain) unique.set(key, finding);
  }
  return [...unique.values()].sort((a, b) =>
    a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1,
  );
}

function lineOf({ file, line, kind, name, advice }: Finding): string {
  const label = ['flag', 'option', 'hook'].includes(kind) ? `${kind} ${name}` : name;
  return `${file}:${line}: ${kind === 'syntax' ? '' : `${label}: `}${advice}\n`;
}

export function reportText(findings: Finding[]): string {
  const titleOf = ({ certain, status }: Finding): string =>
    certain ? SECTIONS[status] : UNCERTAIN;
  return [...Object.values(SECTIONS), UNCERTAIN]
    .map((title) => [title, findings.filter((each) => titleOf(each) === title)] as const)
    .filter(([, found]) => found.length > 0)
    .map(([title, found]) => `${title}:\n${found.map(lineOf).join('')}`)
    .join('\n');
}
