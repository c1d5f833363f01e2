/** `hornbeam compat`: what stands between a SWI-Prolog program and Hornbeam. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, isAbsolute, join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { createRuntime } from '../../api/create-runtime.ts';
import { Machine } from '../../engine/machine/machine.ts';
import { runTaskNow, solve, type Task } from '../../engine/machine/task.ts';
import { messageText } from '../../loader/messages.ts';
import { nodePlatform } from '../../platform/node/index.ts';
import { Thrown } from '../../terms/errors.ts';
import { compound, Var } from '../../terms/types.ts';
import { judge } from './judging.ts';
import { Program, type Finding } from './program.ts';
import { Reader } from './reading.ts';

const USAGE = `Usage: hornbeam compat [--format text|json] FILE_OR_FOLDER ...

Reads SWI-Prolog sources without running them, and reports what Hornbeam lacks
or treats differently. Exit status: 0 nothing, 1 something, 2 it could not run.
`;

const SECTIONS: Record<Finding['status'], string> = {
  missing: 'Missing from Hornbeam',
  different: 'Different in Hornbeam',
  unreadable: 'Could not be read',
  undefined: 'Defined nowhere',
};

function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const { name } = entry;
    if (name.startsWith('.') || name === 'node_modules') return [];
    if (entry.isDirectory()) return sourcesIn(join(folder, name));
    return /\.(pl|plt|prolog)$/.test(name) ? join(folder, name) : [];
  });
}

function sourcesAt(path: string): string[] {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status === undefined) throw new Error(`${path}: no such file or folder`);
  const files = status.isDirectory() ? sourcesIn(path).sort() : [path];
  if (files.length === 0) throw new Error(`${path}: no .pl, .plt or .prolog files in this folder`);
  return files;
}

/** A file that another one loads may need that one's operators and module, so it comes later. */
function loadersFirst(files: string[]): string[] {
  const directives = files.flatMap(
    (file) => readFileSync(file, 'latin1').match(/^:-(?!\s*module).*/gm) ?? [],
  );
  const mentioned = new Set(directives.join(' ').split(/[^\w-]+/));
  const rank = (file: string): number =>
    Number(mentioned.has(basename(file).replace(/\.\w+$/, '')));
  return files.toSorted((a, b) => rank(a) - rank(b));
}

function* examine(m: Machine, files: string[]): Task<[Finding[], number]> {
  const program = new Program(m.runtime);
  const reader = new Reader(m, program, files);
  // Loading our libraries into the program's modules may draw messages that mean nothing here.
  yield* solve(
    compound('assertz', compound('message_hook', new Var(), new Var(), new Var())),
    m.runtime.user,
  );
  for (const file of files) if (!reader.files.has(file)) yield* reader.read(file, program.user);
  yield* judge(m, program);
  return [program.findings, reader.files.size];
}

function tidy(findings: Finding[]): Finding[] {
  const shortened = findings.map(({ file, ...rest }) => {
    const near = relative('.', file);
    return { file: near.startsWith('..') || isAbsolute(near) ? file : near, ...rest };
  });
  return [...new Map(shortened.map((each) => [JSON.stringify(each), each])).values()].sort(
    (a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1),
  );
}

function reportText(findings: Finding[]): string {
  const line = ({ file, line, kind, name, advice }: Finding): string =>
    `${file}:${line}: ${kind === 'syntax' ? '' : `${kind === 'flag' ? 'flag ' : ''}${name}: `}${advice}\n`;
  return Object.entries(SECTIONS)
    .map(([status, title]) => [title, findings.filter((each) => each.status === status)] as const)
    .filter(([, found]) => found.length > 0)
    .map(([title, found]) => `${title}:\n${found.map(line).join('')}`)
    .join('\n');
}

export function run(words: string[]): number {
  const { values, positionals } = parseArgs({
    args: words,
    allowPositionals: true,
    options: { format: { type: 'string', default: 'text' }, help: { type: 'boolean' } },
  });
  const runtime = createRuntime(nodePlatform, { read: true });
  const { host, streams } = runtime;
  const print = (text: string): void => (streams.userOutput.write(text), streams.flushStandard());
  if (values.help) return (print(USAGE), 0);
  if (values.format !== 'text' && values.format !== 'json')
    throw new Error(`--format takes text or json, not "${values.format}"`);
  if (positionals.length === 0)
    throw new Error('compat needs a file or folder (see hornbeam compat --help)');
  const files = loadersFirst(positionals.flatMap(sourcesAt).map((file) => host.absolute(file)));
  const m = new Machine(runtime);
  try {
    const [found, count] = runTaskNow(m, examine(m, files));
    const findings = tidy(found);
    if (values.format === 'json')
      print(`${JSON.stringify({ version: 1, files: count, findings }, null, 2)}\n`);
    else print(reportText(findings));
    const things = (number: number, noun: string): string =>
      `${number} ${noun}${number === 1 ? '' : 's'}`;
    if (values.format === 'text' && streams.userOutput.device?.isTerminal)
      print(`${things(count, 'file')} read, ${things(findings.length, 'finding')}.\n`);
    return findings.length === 0 ? 0 : 1;
  } catch (exception) {
    throw exception instanceof Thrown
      ? new Error(runTaskNow(m, messageText(m, exception.ball)))
      : exception;
  }
}
