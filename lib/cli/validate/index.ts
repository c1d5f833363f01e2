/** `hornbeam validate`. */
import { counted } from '../../loader/messages/wording.ts';
import { writeTo } from '../../platform/node/index.ts';
import {
  formatReport,
  printableStart,
  reportOf,
  type ValidationReport,
} from '../../../interop/validate/index.ts';
import { readRequest, USAGE, type Request } from './arguments.ts';
import { testRules } from './fixtures.ts';
import { checkAll, serveAsWorker } from './jobs.ts';
import { Project } from './project.ts';
import { fs, messageOf } from './system.ts';
import { watch } from './watch.ts';

/** The rules of the validator's own findings, which a clean run does not show. */
const OWN_RULES = ['syntax', 'unchecked', 'shapes', 'config'];

/** Gives the exit status. */
export function run(words: string[]): Promise<number> {
  return orBroken(async () => {
    if (await serveAsWorker()) return 0;
    const request = readRequest(words);
    if (request === undefined) {
      writeTo('stdout', USAGE);
      return 0;
    }
    if (!request.watches) return validate(new Project(request));
    return watch(request, (use) => orBroken(() => validateAgain(request, use)));
  });
}

async function orBroken(action: () => Promise<number>): Promise<number> {
  try {
    return await action();
  } catch (exception) {
    const lines = messageOf(exception).split('\n').map(printableStart);
    writeTo('stderr', `hornbeam validate: ${lines.join('\n')}\n`);
    return 2;
  }
}

async function validateAgain(request: Request, use: (files: string[]) => void): Promise<number> {
  const project = new Project(request);
  try {
    return await validate(project, use);
  } finally {
    use(project.loadedFiles);
    project.close();
  }
}

async function validate(project: Project, use?: (files: string[]) => void): Promise<number> {
  const { request, failOn } = project;
  if (request.updatesBaseline) return updateBaseline(project);
  const report = request.tests ? testRules(project) : await check(project, project.baseline);
  use?.(report.files);
  print(formatReport(report, request.format, { maxPerRule: request.maxPerRule }));
  const { errors, warnings } = report.summary;
  return { error: errors, warning: errors + warnings, never: 0 }[failOn] > 0 ? 1 : 0;
}

async function check(project: Project, baseline: string | undefined): Promise<ValidationReport> {
  const { config, request, severity, notices } = project;
  const [inputs, tallies] = await checkAll(project);
  const rules = new Set([...OWN_RULES, ...tallies.flatMap(({ checks }) => [...checks.keys()])]);
  const unknown = (rule: string): string => `no rule is called ${rule}`;
  // A part of a project loads only a part of its rules.
  if (config === undefined || request.paths.length + request.exclude.length === 0) {
    for (const { rule, warn } of config?.severity ?? [])
      if (!rules.has(rule)) notices.push(warn(unknown(rule)));
    for (const rule of Object.keys(request.severity))
      if (!rules.has(rule)) writeTo('stderr', `hornbeam validate: --severity: ${unknown(rule)}\n`);
  }
  return reportOf(inputs, [...tallies, { findings: notices, checks: new Map() }], {
    severity,
    baseline: baseline === undefined ? undefined : project.readBaseline(baseline),
  });
}

async function updateBaseline(project: Project): Promise<number> {
  const { baseline: file } = project;
  if (file === undefined)
    throw new Error('--update-baseline needs --baseline FILE, or "baseline" in hornbeam.yaml');
  const report = await check(project, undefined);
  const baseline = project.readBaseline(fs().existsSync(file) ? file : { file, content: '' });
  fs().writeFileSync(file, baseline.updated(report));
  const { length } = report.findings;
  print(`${printableStart(file)}: ${counted(length, 'finding')} recorded\n`);
  return 0;
}

function print(text: string): void {
  try {
    writeTo('stdout', text);
  } catch (error) {
    // A reader such as `head` may have seen enough.
    if ((error as { code?: string }).code !== 'EPIPE') throw error;
  }
}
