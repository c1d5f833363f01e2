/** `hornbeam compat`: what stands between a SWI-Prolog program and Hornbeam. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { createRuntime } from '../../api/create-runtime.ts';
import { Machine } from '../../engine/machine/machine.ts';
import { runTaskNow, solve, type Task } from '../../engine/machine/task.ts';
import { messageText } from '../../loader/messages.ts';
import { counted } from '../../loader/messages/wording.ts';
import { installationFolders } from '../../loader/packs.ts';
import { nodePlatform } from '../../platform/node/index.ts';
import { Thrown } from '../../terms/errors.ts';
import { compound, Var, type Term } from '../../terms/types.ts';
import { readSearchPaths, searchPathGoals } from '../search-paths.ts';
import { judge } from './judging.ts';
import { Program, type Finding } from './program.ts';
import { relinkCopies } from './dialects.ts';
import { Reader } from './reading.ts';
import { reportText, tidy } from './report.ts';
import { Vendor } from './vendoring.ts';

const USAGE = `Usage: hornbeam compat [option ...] FILE_OR_FOLDER ...

Reads SWI-Prolog sources without running them, and reports what Hornbeam lacks
or treats differently.

  -p Alias=Dir:Dir     Add directories to a file search path, as for a run
  --no-packs           Do not look in the installed packs
  --vendor DIR         Copy the plain Prolog libraries that are missing from the
                       installed swipl to DIR, for -p library=DIR
  --format text|json   The form of the report
  --strict             Count what only a run can tell as a failure too

Exit status: 0 nothing is sure to stop the program, 1 something is, 2 compat
could not run.
`;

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

function* examine(
  m: Machine,
  setUp: Term[],
  files: string[],
  vendor?: Vendor,
): Task<[Finding[], number]> {
  const program = new Program(m.runtime);
  const reader = new Reader(m, program, files, vendor);
  // Loading our libraries into the program's modules may draw messages that mean nothing here.
  const silence = compound('assertz', compound('message_hook', new Var(), new Var(), new Var()));
  const lastResorts = (vendor?.libraryFolders ?? []).map((folder) =>
    compound('assertz', compound('file_search_path', 'library', folder)),
  );
  for (const goal of [silence, ...setUp, ...lastResorts]) yield* solve(goal, m.runtime.user);
  for (const file of files) {
    if (reader.files.has(file)) continue;
    program.outermost.add(file);
    yield* reader.read(file, program.user, true);
  }
  yield* reader.finish();
  yield* judge(m, program, reader);
  // A library's own slips matter only to its authors; a predicate that Hornbeam lacks stops its users.
  const findings = program.findings.filter(
    ({ file, certain, kind, status }) =>
      certain || (kind === 'predicate' && status === 'missing') || !program.dependencies.has(file),
  );
  return [tidy(findings), reader.files.size];
}

function readWords(words: string[]) {
  const { values, positionals } = parseArgs({
    args: words,
    allowPositionals: true,
    options: {
      format: { type: 'string', default: 'text' },
      path: { type: 'string', short: 'p', multiple: true, default: [] },
      'no-packs': { type: 'boolean' },
      vendor: { type: 'string' },
      strict: { type: 'boolean' },
      help: { type: 'boolean' },
    },
  });
  if (values.format !== 'text' && values.format !== 'json')
    throw new Error(`--format takes text or json, not "${values.format}"`);
  if (positionals.length === 0 && !values.help)
    throw new Error('compat needs a file or folder (see hornbeam compat --help)');
  const searchPaths = values.path.flatMap((text) => {
    const paths = readSearchPaths(text);
    if (paths === undefined) throw new Error(`-p takes Alias=Directory, not "${text}"`);
    return paths;
  });
  return { ...values, searchPaths, targets: positionals };
}

export function run(words: string[]): number {
  const options = readWords(words);
  const runtime = createRuntime(nodePlatform, { read: true });
  // The program never gets near this one, which knows the environment and may write.
  const trusted = createRuntime(nodePlatform, { read: true, write: true, process: true });
  const { host, streams } = runtime;
  const print = (text: string): void => (streams.userOutput.write(text), streams.flushStandard());
  if (options.help) return (print(USAGE), 0);
  const files = loadersFirst(options.targets.flatMap(sourcesAt).map((file) => host.absolute(file)));
  const vendor = options.vendor === undefined ? undefined : new Vendor();
  const packFolders = options['no-packs'] ? [] : installationFolders(trusted.host);
  const setUp = searchPathGoals(host, options.searchPaths, packFolders);
  const m = new Machine(runtime);
  try {
    const [findings, count] = runTaskNow(m, examine(m, setUp, files, vendor));
    const copied = [...(vendor?.copies.keys() ?? [])].sort();
    if (copied.length > 0) {
      vendor!.writeTo(options.vendor!);
      relinkCopies(options.vendor!, vendor!.copies.keys());
      const indexing = compound('make_library_index', host.absolute(options.vendor!));
      new Machine(trusted).once(indexing, trusted.user);
    }
    if (options.format === 'json') {
      const report = { version: 1, files: count, findings, ...(vendor && { copied }) };
      print(`${JSON.stringify(report, null, 2)}\n`);
    } else {
      print(reportText(findings));
      if (copied.length > 0)
        print(`Copied ${counted(copied.length, 'file')}: run with -p library=${options.vendor}\n`);
      if (streams.userOutput.device?.isTerminal)
        print(`${counted(count, 'file')} read, ${counted(findings.length, 'finding')}.\n`);
    }
    return findings.some(({ certain }) => certain || options.strict) ? 1 : 0;
  } catch (exception) {
    throw exception instanceof Thrown
      ? new Error(runTaskNow(m, messageText(m, exception.ball)))
      : exception;
  }
}
