/** Saved programs. library(qsave) checks the options, and the command and the API restore. */
import { coroutine, det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { runInitialization } from '../../loader/load.ts';
import { programGoals, sources, type Deferred, type StateGoal } from '../../loader/sources.ts';
import { closeStream, openFile } from '../../streams/open.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { mustBeList } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { Blob, type Term } from '../../terms/types.ts';
import { mustBeFileName } from '../io/file-name.ts';
import { initializations } from '../threads/starting.ts';
import { loadAutoloads } from './autoloads.ts';
import { programBytes, programImage } from './file.ts';
import { startGoals, type StartGoals } from './program.ts';
import { restoreProgram } from './restore.ts';
import { saveProgram } from './save.ts';

/** A saved program that the host has in memory. */
export class ProgramBytes extends Blob {
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    super();
    // Clauses are read from them later, when the host may have reused its buffer.
    this.bytes = new Uint8Array(bytes);
  }

  get type(): string {
    return 'bytes';
  }
}

function stateGoals(m: Machine, moment: StateGoal['moment']): Deferred[] {
  return programGoals(m)
    .ofState.filter((each) => each.moment === moment)
    .filter(({ owner }) => owner === undefined || sources(m).has(owner))
    .map(({ goal, place }) => ({ goal: copyTerm(goal), place }));
}

/** Without options, a program starts as the command that saved it did, unless that was only to save. */
function startOf(m: Machine, options: Options): StartGoals {
  const given = options.entries.filter(([name]) => name === 'goal').map(([, goal]) => goal);
  const goals = given.filter((goal) => goal !== 'default' && goal !== 'prolog');
  const toplevel = options.get('toplevel') ?? given.find((goal) => goal === 'prolog');
  if (given.length > 0) return { goals, toplevel: toplevel ?? (goals[0] && 'halt') };
  const command = startGoals(m);
  const onlySaves = command.goals.some(
    (goal) => typeof goal === 'string' && goal.includes('qsave_program'),
  );
  return onlySaves
    ? { goals, toplevel }
    : { goals: command.goals, toplevel: toplevel ?? command.toplevel };
}

function writeProgram(m: Machine, file: string, bytes: Uint8Array): void {
  const stream = openFile(m, file, 'write', { binary: true });
  try {
    stream.writeBytes(bytes);
  } finally {
    closeStream(m, stream);
  }
  const { host } = m.runtime;
  const { isFile, permissions } = host.status(file)!;
  // Whoever may read it may run it.
  if (isFile) host.setPermissions(file, permissions | ((permissions & 0o444) >> 2));
}

function save(m: Machine, file: Term, given: Term, goals: Term): boolean {
  const name = mustBeFileName(file);
  const options = new Options(given);
  const kind = options.atom('class') ?? 'runtime';
  const flags = new Map<string, Term>([
    ['saved_program', 'true'],
    ['saved_program_class', kind],
  ]);
  options.read('stack_limit', (limit) => flags.set('stack_limit', limit));
  const image = saveProgram(m, {
    start: startOf(m, options),
    goals: mustBeList(goals),
    flags,
    keepsOperators: options.atom('op') !== 'standard',
    followsSources: kind !== 'runtime',
  });
  const command =
    options.text('emulator') ?? mustBeAtom(m.runtime.flags.get('executable') ?? 'hornbeam');
  writeProgram(m, name, programBytes(image, command));
  return true;
}

function readProgram(m: Machine, file: string): Uint8Array {
  const stream = openFile(m, file, 'read', { binary: true });
  try {
    return stream.readAllBytes();
  } finally {
    closeStream(m, stream);
  }
}

export const saving = [
  coroutine('$prepare_state', 1, function* (m, autoloads): Task<boolean> {
    for (const goal of stateGoals(m, 'prepare_state')) yield* runInitialization(m, goal);
    if (autoloads === 'true') yield* loadAutoloads(m);
    return true;
  }),
  det('$save_program', 3, save),
  coroutine('$restore_program', 1, function* (m, given): Task<boolean> {
    const name = given instanceof ProgramBytes ? 'bytes' : mustBeFileName(given);
    const bytes = given instanceof ProgramBytes ? given.bytes : readProgram(m, name);
    yield* restoreProgram(m, programImage(bytes, name), name);
    return true;
  }),
  coroutine('$resume_program', 0, function* (m): Task<boolean> {
    const forThreads = [...initializations(m)];
    for (const goal of stateGoals(m, 'restore_state')) yield* runInitialization(m, goal);
    for (const goal of forThreads) yield* solve(copyTerm(goal), m.runtime.user);
    return true;
  }),
];
