/** `--test`: checks each fixture, and holds the findings against the `.expected` file beside it. */
import {
  countChecks,
  reportOf,
  type Finding,
  type Input,
  type Tally,
  type ValidationReport,
} from '../../../interop/validate/index.ts';
import type { Checker } from '../../api/validator/checker.ts';
import { linesIn, type Entry } from './config.ts';
import { dataFiles } from './globs.ts';
import type { Project } from './project.ts';
import { fs, isFolder, pathFrom, paths } from './system.ts';

const SUFFIX = '.expected';
const EXPECTATION = /^(?:(\S.*?):)??(\d+)\s+(\S+)\s*(.*)$/;
const [TEST_RULE, UNTESTED_RULE] = ['test', 'untested'];

interface Expectation {
  /** Its own line in the `.expected` file. */
  readonly at: number;
  readonly words: string;
  fits(finding: Finding): boolean;
}

function placeIn(file: string, line: number): Omit<Finding, 'rule' | 'severity' | 'message'> {
  const position = { line, column: 1 };
  return { file, ...position, path: '', excerpt: linesIn(file).excerpt(position) };
}

function expectationsOf(fixture: string): Expectation[] {
  const lines = linesIn(fixture + SUFFIX).text.split('\n');
  return lines.flatMap((text, index) => {
    if (/^\s*(#|$)/.test(text)) return [];
    const [, other, line, rule, words = ''] = EXPECTATION.exec(text.trim()) ?? [];
    if (rule === undefined)
      throw new Error(
        `${fixture}${SUFFIX}:${index + 1}: expected a line and a rule, as in "3 total"`,
      );
    const file = other === undefined ? fixture : paths().join(paths().dirname(fixture), other);
    const fits = (finding: Finding): boolean =>
      pathFrom(file, finding.file) === '.' &&
      finding.line === Number(line) &&
      finding.rule === rule &&
      finding.message.includes(words);
    return { at: index + 1, words, fits };
  });
}

function fixturesIn(path: string): string[] {
  const names = isFolder(path)
    ? fs()
        .readdirSync(path, { recursive: true, encoding: 'utf8' })
        .filter((name) => name.endsWith(SUFFIX))
        .map((name) => paths().join(path, name))
    : [path];
  if (names.length === 0)
    throw new Error(`${path}: no fixture here has a ${SUFFIX} file, as in orders.csv${SUFFIX}`);
  const fixtures = names.map((name) => pathFrom('.', name.replace(/\.expected$/, ''))).sort();
  const lost = fixtures
    .flatMap((file) => [file, file + SUFFIX])
    .find((file) => !fs().existsSync(file));
  if (lost !== undefined) throw new Error(`${lost}: no such file`);
  return fixtures;
}

/** Rules reach the files beside the fixture, and none of the project's data. */
function check(checker: Checker, fixture: string, own: Pick<Input, 'csv'>): Finding[] {
  const input = { ...checker.list([fixture])[0]!, ...own };
  const beside = dataFiles('*', paths().dirname(fixture)).filter(
    (file) => !fs().existsSync(file + SUFFIX),
  );
  const tally = checker.begin([input, ...checker.list(beside)]);
  try {
    checker.check(input);
  } finally {
    checker.end();
  }
  return tally.findings;
}

function compare(fixture: string, findings: Finding[], tally: Tally): void {
  const left = [...findings];
  const what = { rule: TEST_RULE, severity: 'error' } as const;
  // Those that say most choose first.
  const expectations = expectationsOf(fixture).sort((a, b) => b.words.length - a.words.length);
  for (const expectation of expectations) {
    const index = left.findIndex((finding) => expectation.fits(finding));
    const message = 'this finding was expected, but not made';
    if (index >= 0) left.splice(index, 1);
    else tally.findings.push({ ...placeIn(fixture + SUFFIX, expectation.at), ...what, message });
  }
  for (const finding of left) {
    const { file, line, rule, message } = finding;
    const name = file === fixture ? '' : `${pathFrom(paths().dirname(fixture), file)}:`;
    tally.findings.push({
      ...finding,
      ...what,
      message: `not expected: ${name}${line} ${rule} ${message}`,
    });
  }
  countChecks(tally, TEST_RULE, Math.max(1, expectations.length + left.length));
}

/** The first line that seems to define the rule. */
function definitionOf(rule: string, files: string[]): [file: string, line: number] {
  const schema = files.find((file) => paths().basename(file) === rule);
  for (const file of schema === undefined ? files : []) {
    const lines = linesIn(file).text.split('\n');
    const index = lines.findIndex((text) =>
      `${text} `
        .replace(/^check\(\s*|['"]/g, '')
        .replace(',', ' ')
        .startsWith(`${rule} `),
    );
    if (index >= 0) return [file, index + 1];
  }
  return [schema ?? files[0]!, 1];
}

export function testRules(project: Project): ValidationReport {
  const { config, request } = project;
  const suites: { entries: Entry[]; tests: string[] }[] = config
    ? config.checks.map((entry) => ({ entries: [entry], tests: entry.tests }))
    : [{ entries: [], tests: request.paths }];
  const named = config ? request.paths : [];
  const isWanted = (file: string): boolean =>
    named.length === 0 ||
    named.some((path) => !pathFrom(path.replace(/\.expected$/, ''), file).startsWith('..'));
  const tally: Tally = { findings: [], checks: new Map() };
  const [files, failed, owners] = [
    new Set<string>(),
    new Set<string>(),
    new Map<string, Checker>(),
  ];
  for (const { entries, tests } of suites) {
    const checker = project.checkerFor({ ...project.setupFor(entries), severity: {} });
    for (const rule of checker.rules()) owners.set(rule, checker);
    for (const fixture of tests.flatMap(fixturesIn).filter(isWanted)) {
      const findings = check(checker, fixture, { csv: project.csvFor(entries) });
      for (const { rule } of findings) failed.add(rule);
      compare(fixture, findings, tally);
      files.add(fixture);
    }
  }
  if (files.size === 0) throw new Error(`there is no fixture: see "tests" in docs/projects.md`);
  for (const [rule, checker] of named.length === 0 ? owners : []) {
    if (project.severity[rule] === 'off') continue;
    countChecks(tally, UNTESTED_RULE, 1);
    if (failed.has(rule)) continue;
    const own = checker.files.map((file) => pathFrom('.', file));
    const message = `no fixture makes ${rule} fail`;
    const place = placeIn(...definitionOf(rule, own));
    tally.findings.push({ ...place, rule: UNTESTED_RULE, severity: 'warning', message });
  }
  return reportOf(
    Array.from(files, (file) => ({ file })),
    [tally],
  );
}
