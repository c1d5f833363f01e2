/** The life of a program: flags, files, goals, then the main goal or the toplevel. */
import { startGoals } from '../builtins/saving/program.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import { uncaughtErrors } from '../interactive/debugger/raising.ts';
import { setFlag } from '../loader/flags.ts';
import { placeTerm } from '../loader/load.ts';
import { messageCounts } from '../loader/messages.ts';
import { installationFolders } from '../loader/packs.ts';
import { prepareProgram } from '../loader/prepare.ts';
import { programGoals, type Deferred } from '../loader/sources.ts';
import { parseTerm } from '../syntax/reader.ts';
import { errorIn, toThrown } from '../terms/errors.ts';
import { list } from '../terms/lists.ts';
import { arg, compound, hasFunctor, Var, type Term } from '../terms/types.ts';
import type { Invocation } from './arguments.ts';
import { searchPathGoals } from './search-paths.ts';
import { finish, report, runOnce, runRequired } from './session.ts';
import { offerTerminal, runToplevel } from './toplevel.ts';

function setFlags(runtime: Runtime, { flags }: Invocation): void {
  for (const [name, value] of flags) setFlag(runtime.user, name, value);
}

function setUp(runtime: Runtime, invocation: Invocation, argv: string[]): void {
  prepareProgram({ runtime });
  runtime.flags
    .set('argv', list(argv))
    .set('os_argv', list(['hornbeam', ...process.argv.slice(2)]));
  runtime.flags.set('pid', process.pid).set('executable', process.argv[1]!);
  runtime.flags.set(process.platform === 'win32' ? 'windows' : 'unix', 'true');
  runtime.flags.set('dir_sep', '/').set('path_sep', process.platform === 'win32' ? ';' : ':');
  runtime.flags.set('sgml_local_dtd', 'true');
  uncaughtErrors({ runtime }).haveBacktraces = true;
  offerTerminal(runtime);
  setFlags(runtime, invocation);
}

async function loadProgram(runtime: Runtime, invocation: Invocation): Promise<void> {
  const { image, searchPaths, dataFiles, initFiles, scripts, files } = invocation;
  if (image !== undefined) {
    await runOnce(runtime, compound('$restore_program', image));
    setFlags(runtime, invocation);
  }
  const start = startGoals({ runtime });
  start.goals.push(...invocation.goals);
  start.toplevel = invocation.toplevel ?? start.toplevel;
  runtime.flags.set('toplevel_goal', start.toplevel ?? 'default');
  const packFolders =
    runtime.flags.get('packs') === 'false' ? [] : installationFolders(runtime.host);
  for (const goal of searchPathGoals(runtime.host, searchPaths, packFolders))
    await runOnce(runtime, goal);
  if (image !== undefined) await runOnce(runtime, '$resume_program');
  const options = [...invocation.dataOptions].map(([name, values]) =>
    compound(name, name === 'text' || name === 'numbers' ? list(values) : values.at(-1)!),
  );
  for (const file of dataFiles) await runOnce(runtime, compound('$load_data', file, list(options)));
  const load = (file: string, ...options: Term[]): Promise<boolean> =>
    runOnce(runtime, compound('load_files', file, list([compound('if', 'changed'), ...options])));
  for (const file of initFiles) await load(file, compound('scope_settings', 'false'));
  for (const file of scripts) await load(file, compound('script', 'true'));
  if (files[0] !== undefined) runtime.flags.set('associated_file', runtime.host.absolute(files[0]));
  for (const file of files) await load(file);
  if (dataFiles.length > 0) await runOnce(runtime, '$offer_tables');
}

/** With the names of its variables, as a list of `Name = Variable`. */
function parseQuery(runtime: Runtime, text: string): [goal: Term, bindings: Term] {
  try {
    const { term, variables } = parseTerm(text, runtime.user);
    return [
      term,
      list([...variables].map(([name, { variable }]) => compound('=', name, variable))),
    ];
  } catch (exception) {
    // The stream that the text was read from means nothing to the user.
    const { ball } = toThrown(exception);
    throw hasFunctor(ball, 'error', 2) ? errorIn(arg(ball, 0), new Var()) : exception;
  }
}

/** A goal about data is taken as one at the prompt is, so that it may use dicts and show/1. */
function parseGoal(runtime: Runtime, text: string, isOnData: boolean): Term {
  const [goal, bindings] = parseQuery(runtime, text);
  return isOnData ? compound('$call_query', goal, bindings) : goal;
}

function runDeferred(runtime: Runtime, deferred: Deferred): Promise<void> {
  return runRequired(
    runtime,
    () => deferred.goal,
    compound('@', deferred.goal, placeTerm(deferred)),
  );
}

/** A program that has loaded with errors is not saved. */
async function save(runtime: Runtime, file: string, { saveOptions }: Invocation): Promise<never> {
  if (messageCounts({ runtime }).error > 0) {
    await report(
      runtime,
      'error',
      compound('format', '~w is not saved, since loading gave errors', list([file])),
    );
    return finish(runtime, 1);
  }
  const option = ([name, text]: [string, string]): Term =>
    compound(name, name === 'goal' || name === 'toplevel' ? parseQuery(runtime, text)[0] : text);
  const goal = (): Term => compound('qsave_program', file, list(saveOptions.map(option)));
  await runRequired(runtime, goal, '-c');
  return finish(runtime);
}

/** Ends by throwing `Halt`. */
export async function runProgram(
  runtime: Runtime,
  invocation: Invocation,
  argv: string[],
): Promise<never> {
  try {
    setUp(runtime, invocation, argv);
    await loadProgram(runtime, invocation);
  } catch (exception) {
    await report(runtime, 'error', compound('start_failed', toThrown(exception).ball));
    return finish(runtime, 1);
  }
  const { output, startsMain, query, sparql, format } = invocation;
  if (output !== undefined) return save(runtime, output, invocation);
  const hasData = invocation.dataFiles.length > 0;
  // A text is read only when its turn comes, with the program's operators.
  const run = (option: string, goal: Term): Promise<void> =>
    typeof goal === 'string'
      ? runRequired(runtime, () => parseGoal(runtime, goal, hasData), `${option} ${goal}`)
      : runRequired(runtime, () => goal, goal);
  const { goals, toplevel } = startGoals({ runtime });
  for (const goal of goals) await run('-g', goal);
  const { atStart, main } = programGoals({ runtime });
  if (startsMain) for (const deferred of atStart) await runDeferred(runtime, deferred);
  if (query !== undefined) {
    const print = (): Term =>
      compound('$print_answers', ...parseQuery(runtime, query), format ?? 'table');
    await runRequired(runtime, print, '--query');
    return finish(runtime);
  }
  if (sparql !== undefined) {
    await runRequired(
      runtime,
      () => compound('$print_sparql', sparql, format ?? 'default'),
      '--sparql',
    );
    return finish(runtime);
  }
  const { flags } = runtime;
  if (startsMain && main !== undefined) {
    flags.set('toplevel_goal', 'halt');
    await runDeferred(runtime, main);
    if (flags.get('toplevel_goal') === 'halt') return finish(runtime);
  }
  const last = flags.get('toplevel_goal')!;
  if (last === 'default' || last === 'prolog') await runToplevel(runtime, hasData);
  else if (last !== toplevel) await runRequired(runtime, () => last, last);
  else await run('-t', last);
  return finish(runtime);
}
