/** Loading a source: its clauses are added, and its directives run on the caller's machine. */
import { Clause, goalFunctor, splitClause, type Origin } from '../engine/clause.ts';
import type { Machine } from '../engine/machine.ts';
import type { Module } from '../engine/modules.ts';
import { instanceState, machineState } from '../engine/runtime.ts';
import { solve, type Task } from '../engine/task.ts';
import { HOME } from '../platform/host.ts';
import { directoryOf, resolvePath } from '../platform/paths.ts';
import { ByteInput, type InputStream } from '../streams/input.ts';
import { readTerm } from '../syntax/reader.ts';
import { mustBeAtom } from '../terms/checks.ts';
import { existenceError, Thrown } from '../terms/errors.ts';
import { mustBeList } from '../terms/lists.ts';
import { mustBeText } from '../terms/text.ts';
import { arg, compound, hasFunctor, type Term } from '../terms/types.ts';
import { mustBeFunctorIndicator } from './indicators.ts';
import { printMessage } from './messages.ts';

export interface LoadOptions {
  readonly onlyOnce?: boolean;
  /** The indicators to import; all exports if absent. */
  readonly imports?: readonly Term[];
}

interface Load {
  readonly origin: Origin;
  module: Module;
}

/** Each loaded file, with the module that it declares. */
const loadedFiles = instanceState(() => new Map<string, Module | undefined>());
const openLoads = machineState((): Load[] => []);

function segments(term: Term): string {
  return hasFunctor(term, '/', 2)
    ? `${segments(arg(term, 0))}/${segments(arg(term, 1))}`
    : mustBeText(term);
}

function findSource(m: Machine, specification: Term): string {
  const { host } = m.runtime;
  const loading = openLoads(m).at(-1)?.origin.file;
  const path = hasFunctor(specification, 'library', 1)
    ? `${HOME}/library/${segments(arg(specification, 0))}`
    : resolvePath(
        loading === undefined ? host.directory : directoryOf(loading),
        segments(specification),
      );
  const found = [`${path}.pl`, path].find(
    (candidate) => host.status(candidate)?.isDirectory === false,
  );
  if (found === undefined) throw existenceError('source_sink', specification);
  return found;
}

export function* loadFile(
  m: Machine,
  specification: Term,
  into: Module,
  { onlyOnce, imports }: LoadOptions,
): Task<void> {
  const file = findSource(m, specification);
  if (!onlyOnce || !loadedFiles(m).has(file)) {
    const stream = new ByteInput(m.runtime.host.open(file, 'read'));
    stream.fileName = file;
    try {
      yield* loadStream(m, stream, file, into);
    } finally {
      stream.close();
    }
  }
  const module = loadedFiles(m).get(file);
  if (module === undefined || module === into) return;
  for (const principal of imports?.map((item) => mustBeFunctorIndicator(module, item)[1]) ??
    module.exports) {
    into.bindName(principal, module.local(principal) ?? module.own(principal));
  }
}

export function* loadStream(
  m: Machine,
  stream: InputStream,
  file: string,
  module: Module,
): Task<void> {
  const load: Load = { origin: { file, owner: file }, module };
  loadedFiles(m).set(file, undefined);
  openLoads(m).push(load);
  try {
    for (;;) {
      try {
        const { term, line } = readTerm(stream, load.module);
        if (term === 'end_of_file') return;
        if (hasFunctor(term, ':-', 1)) yield* runDirective(m, load, arg(term, 0));
        else addClause(m, load, term, line);
      } catch (thrown) {
        if (!(thrown instanceof Thrown) || !thrown.catchable) throw thrown;
        yield* printMessage(m, 'error', thrown.ball);
      }
    }
  } finally {
    openLoads(m).pop();
  }
}

function* runDirective(m: Machine, load: Load, goal: Term): Task<void> {
  if (hasFunctor(goal, 'module', 2)) {
    const module = (load.module = m.runtime.module(mustBeAtom(arg(goal, 0))));
    module.file = load.origin.file;
    loadedFiles(m).set(module.file, module);
    for (const item of mustBeList(arg(goal, 1)))
      module.exports.add(mustBeFunctorIndicator(module, item)[1]);
  } else if (!(yield* solve(goal, load.module))) {
    yield* printMessage(
      m,
      'warning',
      compound('goal_failed', 'directive', compound(':', load.module.name, goal)),
    );
  }
}

function addClause(m: Machine, load: Load, term: Term, line: number): void {
  const parts = splitClause(term, load.module);
  const clause = new Clause(parts.module.own(goalFunctor(parts.head)), parts);
  clause.origin = load.origin;
  clause.line = line;
  clause.predicate.add(m, clause);
}
