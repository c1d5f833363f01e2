/** Loading a file or stream: whether to, in what setting, and what follows it. */
import type { Machine } from '../engine/machine/machine.ts';
import type { Module } from '../engine/database/modules.ts';
import { leaveIsolation, Stage } from '../engine/database/stage.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import type { Encoding } from '../streams/encodings.ts';
import type { InputStream } from '../streams/input.ts';
import { closeStream } from '../streams/open.ts';
import { domainError, indicator } from '../terms/errors.ts';
import { compound, type Term } from '../terms/types.ts';
import { removeClauses } from './clauses.ts';
import { fetchCode } from './fetch-code.ts';
import { importFrom, type ImportOptions } from './imports.ts';
import { printMessage } from './messages.ts';
import { autoloadFile } from './ownership.ts';
import { prepareProgram } from './prepare.ts';
import { errorBall, reportError } from './report.ts';
import { findFile, SOURCE_SEARCH } from './search.ts';
import {
  currentLoad,
  isSystemFile,
  openLoads,
  registerSource,
  Source,
  sourcePlace,
  sources,
  styles,
  type Deferred,
  type Load,
} from './sources.ts';
import { openSource, readSource } from './terms.ts';
import { asReaderOf, awaitOtherReader } from './turns.ts';

export interface LoadOptions extends ImportOptions {
  /** When a file that is already loaded is read again. The default is always. */
  readonly condition?: 'true' | 'changed' | 'not_loaded' | undefined;
  readonly mustBeModule?: boolean | undefined;
  readonly encoding?: Encoding | undefined;
  /**
   * The load takes effect whole or not at all. Its first error ends it, and is thrown as
   * `error(Formal, file(File, Line, Column, _))`.
   */
  readonly throwsErrors?: boolean | undefined;
}

/** Settings that a file may change for itself alone. */
const FILE_FLAGS = ['optimise', 'generate_debug_info', 'emulated_dialect', 'xref'];

export function hasChanged(m: Machine, { file, modified, includes }: Source): boolean {
  const differs = ([path, time]: [string, number]): boolean =>
    (m.runtime.host.status(path)?.modified ?? time) !== time;
  return (
    modified !== undefined && [[file, modified] as [string, number], ...includes].some(differs)
  );
}

export function* loadFile(
  m: Machine,
  specification: Term,
  into: Module,
  options: LoadOptions = {},
): Task<void> {
  yield* loadPath(m, yield* findFile(m, specification, SOURCE_SEARCH), into, options);
}

/** Loads the file at an absolute path. */
export function* loadPath(
  m: Machine,
  file: string,
  into: Module,
  options: LoadOptions,
): Task<void> {
  const { condition = 'true' } = options;
  yield* awaitOtherReader(m, file);
  let source = sources(m).get(file);
  const isCurrent =
    source?.isLoaded === true &&
    (isSystemFile(file)
      ? source.module !== undefined
      : condition === 'not_loaded' || (condition === 'changed' && !hasChanged(m, source)));
  if (source === undefined || !(isCurrent || isOpen(m, source))) {
    if (isSystemFile(file)) yield* fetchCode(m, file);
    const stream = openSource(m, file, options.encoding);
    try {
      source = yield* read(m, stream, file, into, options, m.runtime.host.status(file)?.modified);
    } finally {
      closeStream(m, stream);
    }
  } else yield* importSource(m, source, into, options);
  if (options.mustBeModule && source.module === undefined) throw domainError('module_file', file);
}

/** Loads a stream as the source called `name`. */
export function* loadStream(
  m: Machine,
  stream: InputStream,
  name: string,
  into: Module,
  options: LoadOptions = {},
): Task<void> {
  stream.fileName ??= name;
  yield* read(m, stream, name, into, options, undefined);
}

function isOpen(m: Machine, source: Source): boolean {
  return openLoads(m).some((load) => load.source === source && load.readings.length > 0);
}

function* importSource(
  m: Machine,
  source: Source,
  into: Module,
  options: ImportOptions,
): Task<void> {
  if (!source.contexts.has(into)) source.contexts.set(into, sourcePlace(m));
  if (source.module !== undefined && source.module !== into)
    yield* importFrom(m, source.module, into, options);
}

/** Sets the scene for a load, and returns the function that restores it. */
function enter(m: Machine, load: Load): () => void {
  const { canPause, monitor } = m;
  const { flags } = m.runtime;
  const saved = FILE_FLAGS.map((name) => [name, flags.get(name)!] as const);
  const enabled = styles(m);
  const wasEnabled = [...enabled];
  openLoads(m).push(load);
  // A library loads in one piece, so that no other query sees half of it and no roll-back undoes it.
  const isolateAgain = load.isSystem ? leaveIsolation(m) : undefined;
  if (load.isSystem) Object.assign(m, { canPause: false, monitor: undefined });
  return () => {
    if (load.isSystem) Object.assign(m, { canPause, monitor });
    isolateAgain?.();
    openLoads(m).pop();
    for (const [name, value] of saved) flags.set(name, value);
    enabled.clear();
    for (const style of wasEnabled) enabled.add(style);
  };
}

function* read(
  m: Machine,
  stream: InputStream,
  file: string,
  into: Module,
  options: LoadOptions,
  modified: number | undefined,
): Task<Source> {
  prepareProgram(m);
  const earlier = sources(m).get(file);
  const source = new Source(file, earlier);
  const load: Load = {
    source,
    module: into,
    readings: [],
    initializations: [],
    predicate: undefined,
    isSystem: isSystemFile(file),
    throwsErrors: options.throwsErrors ?? currentLoad(m)?.throwsErrors ?? false,
  };
  const place = sourcePlace(m);
  Object.assign(source, { modified, isLoaded: true });
  if (!source.contexts.has(into)) source.contexts.set(into, place);
  const stage = options.throwsErrors === true && !load.isSystem ? new Stage(m) : undefined;
  let leave = enter(m, load);
  try {
    registerSource(m, file, source);
    if (earlier !== undefined) removeClauses(m, earlier);
    yield* asReaderOf(m, file, readSource(m, load, stream, file));
    leave();
    leave = () => {};
    // Problems with the imports belong to the place that asked for the file.
    if (!load.isSystem) yield* checkExports(m, source);
    yield* importSource(m, source, into, options);
    leave = enter(m, load);
    for (const deferred of load.initializations) yield* runInitialization(m, deferred);
  } catch (exception) {
    source.isLoaded = false;
    throw exception;
  } finally {
    leave();
    if (source.isLoaded) stage?.commit();
    else stage?.rollBack();
  }
  return source;
}

function* checkExports(m: Machine, { module }: Source): Task<void> {
  if (module === undefined) return;
  for (const principal of module.exports) {
    if (module.lookup(principal) !== undefined || autoloadFile(principal) !== undefined) continue;
    if ((module.local(principal)?.module ?? module) !== module) continue;
    yield* printMessage(
      m,
      'error',
      compound('undefined_export', module.name, indicator(principal)),
    );
  }
}

export function placeTerm({ place }: Deferred): Term {
  return place === undefined ? '-' : compound(':', place.file, place.line);
}

export function* runInitialization(m: Machine, deferred: Deferred): Task<void> {
  const { goal, place } = deferred;
  try {
    if (yield* solve(goal, m.runtime.user)) return;
  } catch (exception) {
    const ball = errorBall(exception);
    return yield* reportError(
      m,
      ball,
      place,
      compound('initialization_error', goal, ball, placeTerm(deferred)),
    );
  }
  yield* printMessage(m, 'warning', compound('initialization_failure', goal, placeTerm(deferred)));
}
