/** `--engine=tau`: the files and goals of the command line, in a session of Tau Prolog. */
import { install } from '../tau/index.ts';
import type { Tau, TauAnswer, TauSession, TauTerm } from '../tau/types.ts';
import type { Permissions } from '../platform/permissions.ts';
import { UsageError, type Invocation } from './arguments.ts';

const TAU_LIBRARIES = ['charsio', 'format', 'js', 'lists', 'os', 'random', 'statistics'];

function loadTau(): Tau {
  // Tau cannot be bundled: it assigns to variables that it does not declare.
  const load = process.getBuiltinModule('node:module').createRequire(__filename);
  const pl = load('tau-prolog') as Tau;
  for (const name of TAU_LIBRARIES) load(`tau-prolog/modules/${name}.js`)(pl);
  return pl;
}

function complain(kind: string, place: string, problem: unknown): void {
  const text = (problem as { toString(options: object): string }).toString({ quoted: true });
  process.stderr.write(`${kind}: ${place}: ${text}\n`);
}

/** Reports `throw(Ball)`, and gives the exit status. */
function raised(place: string, thrown: TauTerm): number {
  complain('ERROR', place, thrown.args[0] ?? thrown);
  return 2;
}

function consult(pl: Tau, session: TauSession, file: string): Promise<number> {
  const fs = process.getBuiltinModule('node:fs');
  const path = !fs.existsSync(file) && fs.existsSync(`${file}.pl`) ? `${file}.pl` : file;
  const text = fs.readFileSync(path, 'utf8').replace(/^#!.*/, '');
  // Tau forgets its warnings as it goes on.
  session.thread.throw_warning = (warning) => complain('Warning', path, warning);
  return new Promise((resolve) =>
    session.consult(text, {
      file: false,
      script: false,
      // The last initialization goal's answer comes here, whatever it is.
      success: (answer?: TauAnswer) => resolve(statusOf(pl, path, answer)),
      error: (problem) => resolve(raised(path, problem)),
    }),
  );
}

function statusOf(pl: Tau, place: string, answer: TauAnswer | undefined): number {
  if (answer instanceof pl.type.Term) return raised(place, answer);
  if (answer === false) complain('ERROR', place, 'goal failed');
  return answer === false ? 1 : 0;
}

function runGoal(pl: Tau, session: TauSession, goal: string): Promise<number> {
  return new Promise((resolve) =>
    session.query(/\.\s*$/.test(goal) ? goal : `${goal} .`, {
      success: () => session.thread.answer((answer) => resolve(statusOf(pl, goal, answer))),
      error: (problem) => resolve(raised(goal, problem)),
    }),
  );
}

export async function runOnTau(
  { initFiles, scripts, files: named, goals, toplevel, searchPaths, flags }: Invocation,
  argv: string[],
  permissions: Permissions,
): Promise<number> {
  if (searchPaths.length > 0 || [...flags.keys()].some((name) => name !== 'verbose'))
    throw new UsageError('--engine=tau takes no options but -g, -t, -s and -q');
  const files = [...initFiles, ...scripts, ...named];
  if (files.length + goals.length === 0)
    throw new UsageError('--engine=tau needs a file or a goal, since it has no toplevel');
  const pl = loadTau();
  install(pl, { permissions });
  const session = pl.create();
  session.flag.argv = argv.reduceRight(
    (tail, word) => new pl.type.Term('.', [new pl.type.Term(word), tail]),
    new pl.type.Term('[]'),
  );
  let status = 0;
  for (const file of files) status ||= await consult(pl, session, file);
  for (const goal of toplevel === undefined ? goals : [...goals, toplevel])
    status ||= await runGoal(pl, session, goal);
  return status;
}
