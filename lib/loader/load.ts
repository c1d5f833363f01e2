/** Loading a file or stream: whether to, in what setting, and what follows it. */
import type { Machine } from '../engine/machine/machine.ts';
import type { Module } from '../engine/database/modules.ts';
import { leaveIsolation, Stage } from '../engine/database/stage.ts';
import { instanceState } from '../engine/machine/runtime.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import type { Encoding } from '../streams/encodings.ts';
import type { InputStream } from '../streams/input.ts';
import { closeStream } from '../streams/open.ts';
import { indicator } from '../terms/errors.ts';
import type { Image } from '../terms/image.ts';
import { compound, Float, type Term } from '../terms/types.ts';
import { keepPlaces, removeClauses } from './clauses.ts';
import { fetchCode } from './fetch-code.ts';
import { FILE_FLAGS } from './flags.ts';
import { libraryImage, replayLibrary } from './images/library.ts';
import { importFrom, type ImportOptions } from './imports.ts';
import { backtraceLines, printMessage } from './messages.ts';
import { autoloadFile } from './ownership.ts';
import { prepareProgram } from './prepare.ts';
import { reportableBall, reportError } from './report.ts';
import { mustBeSafeGoal } from './sandboxed.ts';
import { findFile, SOURCE_SEARCH } from './search.ts';
import {
  currentLoad,
  isSystemFile,
  openLoads,
  programGoals,
  registerSource,
  Source,
  sourceModule,
  sourcePlace,
  sources,
  styles,
  type Deferred,
  type Load,
  type ReadSettings,
} from './sources.ts';
import { openSource, readSource } from './terms.ts';
import { asReaderOf, awaitOtherReader } from './turns.ts';

export interface LoadOptions extends ImportOptions, ReadSettings {
  /** When a file that is already loaded is read again. The default is always. */
  readonly condition?: 'true' | 'changed' | 'not_loaded' | undefined;
  readonly mustBeModule?: boolean | undefined;
  /** The time of change to note, in place of the file's. */
  readonly modified?: number | undefined;
  /** The file that this one was generated from. */
  readonly original?: string | undefined;
  /** Values of the flags that last for one file. */
  readonly flags?: ReadonlyMap<string, Term> | undefined;
  readonly dialect?: string | undefined;
  readonly isScript?: boolean | undefined;
  /** False leaves out of the source's properties who loaded it. */
  readonly registers?: boolean | undefined;
  /** False lets style checks and the dialect outlast the file. */
  readonly scopesSettings?: boolean | undefined;
  readonly encoding?: Encoding | undefined;
  /**
   * The load takes effect whole or not at all. Its first error ends it, and is thrown as
   * `error(Formal, file(File, Line, Column, _))`.
   */
  readonly throwsErrors?: boolean | undefined;
}

export function hasChanged(m: Machine, { file, modified, includes, original }: Source): boolean {
  const differs = ([path, time]: [string, number]): boolean =>
    (m.runtime.host.status(path)?.modified ?? time) !== time;
  return (
    modified !== undefined &&
    (differs(original ?? [file, modified]) ||
      [...includes].some(([path, included]) => differs([path, included.modified])))
  );
}

const namesByIdentity = instanceState(() => new Map<unknown, string>());

/** The name under which the file was first loaded, if a link leads to it from another. */
export function knownName(m: Machine, file: string): string {
  if (isSystemFile(file) || sources(m).has(file)) return file;
  const { host } = m.runtime;
  const identity = host.status(file)?.identity;
  if (identity === undefined) return file;
  const earlier = namesByIdentity(m).get(identity);
  // The identity of a file that was deleted may pass to a new one.
  if (earlier !== undefined && host.status(earlier)?.identity === identity) return earlier;
  namesByIdentity(m).set(identity, file);
  return file;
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
  path: string,
  into: Module,
  options: LoadOptions,
): Task<void> {
  const { condition = 'true' } = options;
  const file = knownName(m, path);
  yield* awaitOtherReader(m, file);
  const source = sources(m).get(file);
  const isCurrent =
    source?.isLoaded === true &&
    (isSystemFile(file)
      ? source.module !== undefined
      : condition === 'not_loaded' || (condition === 'changed' && !hasChanged(m, source)));
  if (source === undefined || !(isCurrent || isOpen(m, source))) {
    if (isSystemFile(file)) {
      yield* fetchCode(m, file);
      const image = libraryImage(m, file, options);
      if (image !== undefined) return yield* read(m, image, file, into, options, 0);
    }
    const stream = openSource(m, file, options.encoding);
    try {
      const modified = options.modified ?? m.runtime.host.status(file)?.modified;
      yield* read(m, stream, file, into, options, modified);
    } finally {
      closeStream(m, stream);
    }
  } else yield* importSource(m, source, into, options);
}

/** Loads a stream as the source called `name`. */
export function* loadStream(
  m: Machine,
  stream: InputStream,
  name: string,
  into: Module,
  options: LoadOptions = {},
): Task<void> {
  const { condition = 'true', modified } = options;
  const source = sources(m).get(name);
  const isSame = condition === 'changed' && modified !== undefined && modified === source?.modified;
  if (source?.isLoaded && (isSame || condition === 'not_loaded'))
    return yield* importSource(m, source, into, options);
  stream.fileName ??= name;
  yield* read(m, stream, name, into, options, modified);
}

function isOpen(m: Machine, source: Source): boolean {
  return openLoads(m).some((load) => load.source === source && load.readings.length > 0);
}

function* importSource(m: Machine, source: Source, into: Module, options: LoadOptions): Task<void> {
  if (!source.contexts.has(into) && options.registers !== false)
    source.contexts.set(into, sourcePlace(m));
  if (source.module !== undefined && source.module !== into)
    yield* importFrom(m, source.module, into, options);
}

/** Sets the scene for a load, and returns the function that restores it. */
function enter(m: Machine, load: Load, options: LoadOptions): () => void {
  const { canPause, monitor } = m;
  const { flags } = m.runtime;
  const saved = FILE_FLAGS.map((name) => [name, flags.get(name)!] as const);
  const enabled = styles(m);
  const wasEnabled = [...enabled];
  openLoads(m).push(load);
  for (const [name, value] of options.flags ?? []) flags.set(name, value);
  // A library loads in one piece, so that no other query sees half of it and no roll-back undoes it.
  const isolateAgain = load.isSystem ? leaveIsolation(m) : undefined;
  if (load.isSystem) Object.assign(m, { canPause: false, monitor: undefined });
  return () => {
    if (load.isSystem) Object.assign(m, { canPause, monitor });
    isolateAgain?.();
    openLoads(m).pop();
    const isScoped = options.scopesSettings !== false;
    for (const [name, value] of saved)
      if (isScoped || name !== 'emulated_dialect') flags.set(name, value);
    if (!isScoped) return;
    enabled.clear();
    for (const style of wasEnabled) enabled.add(style);
  };
}

function* read(
  m: Machine,
  contents: InputStream | Image,
  file: string,
  into: Module,
  options: LoadOptions,
  modified: number | undefined,
): Task<void> {
  prepareProgram(m);
  const { flags, host } = m.runtime;
  const started = performance.now();
  const earlier = sources(m).get(file);
  const source = new Source(file, earlier);
  const load: Load = {
    source,
    settings: options,
    module: into,
    awaitsHeader: options.mustBeModule === true,
    refusal: undefined,
    readings: [],
    initializations: [],
    predicate: undefined,
    isSystem: isSystemFile(file),
    isSandboxed:
      !isSystemFile(file) &&
      (options.flags?.get('sandboxed_load') ?? flags.get('sandboxed_load')) === 'true',
    throwsErrors: options.throwsErrors ?? currentLoad(m)?.throwsErrors ?? false,
  };
  const place = sourcePlace(m);
  Object.assign(source, { modified, isLoaded: true, isScript: options.isScript === true });
  if (options.original !== undefined)
    source.original = [options.original, host.status(options.original)?.modified ?? 0];
  if (!source.contexts.has(into) && options.registers !== false) source.contexts.set(into, place);
  const stage = options.throwsErrors === true && !load.isSystem ? new Stage(m) : undefined;
  let leave = enter(m, load, options);
  try {
    registerSource(m, file, source);
    const restorePlaces = earlier && keepPlaces(earlier);
    if (earlier !== undefined) {
      removeClauses(m, earlier);
      const goals = programGoals(m);
      goals.ofState = goals.ofState.filter(({ owner }) => owner !== file);
    }
    if (options.dialect !== undefined)
      yield* solve(compound('expects_dialect', options.dialect), into);
    yield* asReaderOf(
      m,
      file,
      'words' in contents ? replayLibrary(m, load, contents) : readSource(m, load, contents, file),
    );
    restorePlaces?.();
    if (load.refusal !== undefined) throw load.refusal;
    const isAnnounced =
      !load.isSystem && !['silent', 'false'].includes(flags.get('verbose_load') as string);
    leave();
    leave = () => {};
    // Problems with the imports belong to the place that asked for the file.
    if (!load.isSystem) yield* checkExports(m, source);
    yield* importSource(m, source, into, options);
    // What the goals read and write is in the syntax of whoever asked for the file.
    load.module = sourceModule(m);
    leave = enter(m, load, options);
    for (const deferred of load.initializations) yield* runInitialization(m, deferred);
    if (isAnnounced) yield* announce(m, load, (performance.now() - started) / 1000);
  } catch (exception) {
    source.isLoaded = false;
    throw exception;
  } finally {
    leave();
    if (source.isLoaded) stage?.commit();
    else stage?.rollBack();
  }
}

function* announce(m: Machine, { source }: Load, seconds: number): Task<void> {
  const file = compound('file', source.file, source.file);
  const count = source.ownClauses(m).length;
  const level = openLoads(m).length - 1;
  const done = compound(
    'done',
    level,
    file,
    'compiled',
    source.module?.name ?? 'user',
    new Float(seconds),
    count,
  );
  yield* printMessage(m, 'informational', compound('load_file', done));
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
  const load = currentLoad(m);
  try {
    if (load?.isSandboxed) yield* mustBeSafeGoal(m, load, goal);
    if (yield* solve(goal, m.runtime.user)) return;
  } catch (exception) {
    const ball = reportableBall(exception);
    return yield* reportError(
      m,
      ball,
      place,
      compound('initialization_error', goal, ball, placeTerm(deferred)),
      backtraceLines(exception),
    );
  }
  yield* printMessage(m, 'warning', compound('initialization_failure', goal, placeTerm(deferred)));
}
