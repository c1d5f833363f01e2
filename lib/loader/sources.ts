/** What is known of the sources that are loaded, and of those being loaded. */
import type { Clause, Origin } from '../engine/database/clause.ts';
import type { Machine } from '../engine/machine/machine.ts';
import type { Module } from '../engine/database/modules.ts';
import type { Predicate } from '../engine/database/predicate.ts';
import { inheritedState, instanceState, machineState } from '../engine/machine/runtime.ts';
import type { Task } from '../engine/machine/task.ts';
import { HOME } from '../platform/host.ts';
import type { InputStream } from '../streams/input.ts';
import type { ReadResult } from '../syntax/reader.ts';
import type { Thrown } from '../terms/errors.ts';
import type { Term } from '../terms/types.ts';
import { savedState } from './images/state.ts';

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** A goal kept for later, with the place that asked for it. */
export interface Deferred {
  readonly goal: Term;
  readonly place: Place | undefined;
}

/** A goal for when the program is saved or restored. */
export interface StateGoal extends Deferred {
  readonly moment: 'prepare_state' | 'restore_state';
  /** The source that was being loaded. */
  readonly owner: string | undefined;
}

export class Source {
  readonly file: string;
  /** The module that it declares. */
  module: Module | undefined;
  /** Undefined for a source that was read from a stream. */
  modified: number | undefined = undefined;
  /** False after a load that an exception cut short. */
  isLoaded = false;
  readonly loadCount: number;
  readonly predicates = new Set<Predicate>();
  /** The modules that loaded it, and from where. */
  readonly contexts: Map<Module, Place | undefined>;
  /** The included files, with their times of change and the places that ask for them. */
  readonly includes = new Map<string, { modified: number; place: Place | undefined }>();
  /** The file that it was generated from, and the time of that. */
  original: [file: string, modified: number] | undefined = undefined;
  /** Whether the command line names it with -s or -l. */
  isScript = false;
  /** Whether it came with a saved program, and so counts as there even if the file is not. */
  isRestored = false;

  /** A source that is loaded again takes over what is known of its `earlier` version. */
  constructor(file: string, earlier?: Source) {
    this.file = file;
    this.module = earlier?.module;
    this.loadCount = (earlier?.loadCount ?? 0) + 1;
    this.contexts = new Map(earlier?.contexts);
    // What was asserted to its dynamic predicates is no other file's definition of them.
    for (const predicate of earlier?.predicates ?? [])
      if (predicate.isDynamic) this.predicates.add(predicate);
  }

  ownClauses(m: Machine): Clause[] {
    return [...this.predicates]
      .flatMap((predicate) => predicate.visibleClauses(m))
      .filter((clause) => clause.origin?.owner === this.file);
  }

  eraseClauses(m: Machine): void {
    for (const clause of this.ownClauses(m)) clause.predicate.erase(m, clause);
  }
}

/** A file being read: the source itself, or one that it includes. */
export interface Reading {
  readonly stream: InputStream;
  readonly origin: Origin;
  /** For each open `:- if`: whether its current branch is read, a later one may be, or none. */
  readonly conditions: { state: 'reading' | 'seeking' | 'done'; readonly line: number }[];
  current: ReadResult | undefined;
}

/** The options of a load that matter while it reads. */
export interface ReadSettings {
  /** Replaces the name in the module header. */
  readonly moduleName?: string | undefined;
  /** Whether the header may take its name from another file, which is then unloaded. */
  readonly redefinesModule?: boolean | undefined;
  /** False if a first line that starts with `#` is to be read like any other. */
  readonly checksScript?: boolean | undefined;
  /** Runs each directive, for the making of a library's image. */
  readonly aroundDirective?: (m: Machine, load: Load, goal: Term) => Task<void>;
}

export interface Load {
  readonly source: Source;
  readonly settings: ReadSettings;
  readonly readings: Reading[];
  readonly initializations: Deferred[];
  readonly throwsErrors: boolean;
  /** Whether the source is one of our own, which no hook or check applies to. */
  readonly isSystem: boolean;
  /** Whether library(sandbox) must admit each term. */
  readonly isSandboxed: boolean;
  /** Whether a module header must come before anything else. */
  awaitsHeader: boolean;
  /** A fault of the header. It ends the load, and is thrown to whoever asked for that. */
  refusal: Thrown | undefined;
  module: Module;
  /** The predicate of the latest clause. */
  predicate: Predicate | undefined;
}

export const sources = instanceState(() => new Map<string, Source>());
export const openLoads = machineState((): Load[] => []);
/** The source module while no file is being loaded. */
export const outsideLoads = machineState((m) => ({ module: m.runtime.user }));
export const styles = inheritedState(
  () => new Set(['singleton', 'discontiguous', 'no_effect']),
  (names) => new Set(names),
);

/** Goals for the start and the end of the program. */
export const programGoals = savedState('goals', () => ({
  main: undefined as Deferred | undefined,
  atStart: [] as Deferred[],
  atHalt: [] as Deferred[],
  ofState: [] as StateGoal[],
}));

/** Makes a source the one that is known under its name, or with none forgets the name. */
export function registerSource(m: Machine, file: string, source: Source | undefined): void {
  m.runtime.stage?.keep(
    `source ${file}`,
    () => ({ source: sources(m).get(file) }),
    (kept) => registerSource(m, file, kept.source),
    // Another query has loaded the same source meanwhile.
    (lost) => lost.source?.eraseClauses(m),
  );
  if (source === undefined) sources(m).delete(file);
  else sources(m).set(file, source);
}

export function isSystemFile(file: string | undefined): boolean {
  return file?.startsWith(`${HOME}/`) === true;
}

export function currentLoad(m: Machine): Load | undefined {
  return openLoads(m).at(-1);
}

export function currentReading(m: Machine): Reading | undefined {
  return currentLoad(m)?.readings.at(-1);
}

/** The module that terms are read into. */
export function sourceModule(m: Machine): Module {
  return currentLoad(m)?.module ?? outsideLoads(m).module;
}

/** Where the term being loaded starts. */
export function sourcePlace(m: Machine): Place | undefined {
  const reading = currentReading(m);
  return reading?.current && { file: reading.origin.file, line: reading.current.line };
}
