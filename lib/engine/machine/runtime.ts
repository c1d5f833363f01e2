/** One Prolog instance: all that its machines share. */
import type { Host } from '../../platform/host.ts';
import type { Platform } from '../../platform/platform.ts';
import type { StreamTable } from '../../streams/table.ts';
import { functor, type Functor, type Term } from '../../terms/types.ts';
import type { Body, Goal } from '../interpreter/body.ts';
import type { Builtin } from './builtin.ts';
import type { Clause } from '../database/clause.ts';
import type { Mode, Result } from '../compiler/direct/mode.ts';
import { afterSuspension } from '../compiler/direct/suspension.ts';
import type { Continuation, Step } from './frames.ts';
import { callLink } from '../interpreter/interpreter.ts';
import type { Machine } from './machine.ts';
import { MemoryGuard } from './memory.ts';
import { Dependants } from '../database/dependants.ts';
import { Link } from '../database/link.ts';
import type { Channel, Listeners } from '../database/listeners.ts';
import { Module } from '../database/modules.ts';
import type { Predicate } from '../database/predicate.ts';
import type { Stage } from '../database/stage.ts';
import { Snapshots } from '../database/transaction.ts';
import { Flags } from '../scheduler/flags.ts';
import { Scheduler } from '../scheduler/scheduler.ts';
import { Scopes, type Scope } from '../scheduler/scope.ts';

export type Caller = (
  m: Machine,
  link: Link,
  args: Term[],
  k: Continuation,
  from?: Predicate,
) => Step;

/**
 * The second tier. Each method sets the `code` of what it is given, if that is worth compiling.
 * The dereferenced arguments of the current call hint at the usual mode.
 */
export interface Compiler {
  compilePredicate(m: Machine, predicate: Predicate, args: readonly Term[]): void;
  compileClause(m: Machine, clause: Clause, args: readonly Term[]): void;
  compileRest(m: Machine, body: Body, goal: Goal, fresh: number): void;
  /** Makes a call of a mode that has no code yet. */
  startMode(m: Machine, mode: Mode, room: number, inputs: Term[]): Result;
}

/** The parts that the layers above the engine supply. */
export interface RuntimeParts {
  readonly platform: Platform;
  readonly host: Host;
  readonly streams: StreamTable;
  readonly builtins: ReadonlyMap<Functor, Builtin>;
  /** The predicates of `use_foreign_library(foreign(Name))`. */
  readonly foreignLibrary: (name: string) => readonly Builtin[] | undefined;
  readonly compiler: Compiler;
  /** Autoloads, or deals with the unknown procedure. */
  readonly callUnknown: Caller;
}

/** `mixed` compiles what gets hot; the others force one tier. */
export const TIERS = ['mixed', 'interpreted', 'compiled'] as const;
export type Tier = (typeof TIERS)[number];

const CALLS_BEFORE_COMPILING: Record<Tier, number> = {
  mixed: 400,
  interpreted: Infinity,
  compiled: 1,
};
const VISITS_BEFORE_COMPILING: Record<Tier, number> = { mixed: 3000, interpreted: -1, compiled: 3 };

export class Runtime {
  readonly platform: Platform;
  readonly host: Host;
  readonly streams: StreamTable;
  readonly scheduler: Scheduler;
  readonly scopes = new Scopes();
  readonly flags = new Flags(this);
  readonly builtins: RuntimeParts['builtins'];
  readonly foreignLibrary: RuntimeParts['foreignLibrary'];
  readonly compiler: Compiler;
  readonly callUnknown: Caller;
  readonly callLink = callLink;
  readonly afterSuspension = afterSuspension;
  readonly modules = new Map<string, Module>();
  readonly system: Module;
  readonly user: Module;
  /** The call site of a machine that is in no built-in. */
  readonly topSite: Link;
  readonly memory = new MemoryGuard();
  readonly listeners: Partial<Record<Channel, Listeners>> = {};
  /** What built-ins keep for each instance: see `instanceState`. */
  readonly state = new Map<unknown, unknown>();
  /** The machine whose code is on top of the JavaScript stack. */
  running: Machine | undefined = undefined;
  /** Whether some thread may have set the flag `occurs_check`. */
  checksOccurrence = false;
  /** Whether a thread has changed how floats round or underflow, which compiled code ignores. */
  hasFloatModes = false;
  /** Whether the program has deterministic/1, which asks about choice points without notice. */
  countsChoices = false;
  /** Counts changes to the database, for the logical update view. */
  generation = 0;
  /** The atomic load whose changes are in place. */
  stage: Stage | undefined = undefined;
  /** Those of the transactions outside any stage. */
  readonly sharedSnapshots = new Snapshots();
  /** The call on which a predicate or clause is offered to the compiler. */
  compileAfter = CALLS_BEFORE_COMPILING.mixed;
  /** The same for a place in a body that the interpreter keeps resuming. */
  compileLoopAfter = VISITS_BEFORE_COMPILING.mixed;
  /** Code that is right only while there are no attributed variables; undefined once there are. */
  awaitingAttributes: Dependants | undefined = new Dependants();
  private readonly links = new Map<Functor, Set<Link>>();

  constructor(parts: RuntimeParts) {
    this.platform = parts.platform;
    this.host = parts.host;
    this.streams = parts.streams;
    this.streams.aliases.redirections = () => this.scope.aliases;
    this.scheduler = new Scheduler(this);
    this.builtins = parts.builtins;
    this.foreignLibrary = parts.foreignLibrary;
    this.compiler = parts.compiler;
    this.callUnknown = parts.callUnknown;
    this.system = new Module(this, 'system', undefined);
    this.user = new Module(this, 'user', this.system);
    this.modules.set('system', this.system).set('user', this.user);
    this.topSite = new Link(this.user, functor('$top', 0));
  }

  get snapshots(): Snapshots {
    return this.stage?.snapshots ?? this.sharedSnapshots;
  }

  /** The private state of the running thread or query. */
  get scope(): Scope {
    return this.running?.scope ?? this.scopes.root;
  }

  /** The module of that name, made if need be. */
  module(name: string): Module {
    let module = this.modules.get(name);
    if (module === undefined) {
      this.modules.set(
        name,
        (module = new Module(this, name, name.startsWith('$') ? this.system : this.user)),
      );
    }
    return module;
  }

  setTier(tier: Tier): void {
    this.flags.setDefault('tier', tier);
    const usable = this.checksOccurrence || this.hasFloatModes ? 'interpreted' : tier;
    this.compileAfter = CALLS_BEFORE_COMPILING[usable];
    this.compileLoopAfter = VISITS_BEFORE_COMPILING[usable];
    this.reconfigureAll();
  }

  private reconfigureAll(): void {
    for (const links of this.links.values()) for (const link of links) link.local?.reconfigure();
  }

  /** Lets go of a module whose predicates have been abolished. Its name is then free. */
  forgetModule(module: Module): void {
    this.modules.delete(module.name);
    module.isForgotten = true;
    for (const link of module.links.values()) {
      link.reset();
      const links = this.links.get(link.functor)!;
      links.delete(link);
      if (links.size === 0) this.links.delete(link.functor);
    }
    if (module.isNamedElsewhere) this.reconfigureAll();
  }

  /** With the check on, only the interpreter runs, since compiled code binds without looking. */
  setOccursCheck(mode: string): void {
    this.flags.set('occurs_check', mode);
    this.checksOccurrence = mode !== 'false' || (this.checksOccurrence && this.scopes.areMany);
    this.setTier(this.flags.get('tier') as Tier);
  }

  expectFloatModes(): void {
    if (this.hasFloatModes) return;
    this.hasFloatModes = true;
    this.setTier(this.flags.get('tier') as Tier);
  }

  /** Sets the flag `stack_limit`, and keeps a program from raising it. */
  limitMemory(bytes: number): void {
    this.memory.ceiling = bytes;
    this.flags.set('stack_limit', Math.min(Math.floor(bytes), Number.MAX_SAFE_INTEGER));
  }

  /** Call this before a variable gets attributes. */
  expectAttributes(): void {
    const dependants = this.awaitingAttributes;
    this.awaitingAttributes = undefined;
    for (const dependant of dependants ?? []) dependant.discardCode();
  }

  registerLink(link: Link): void {
    const links = this.links.get(link.functor);
    if (links === undefined) this.links.set(link.functor, new Set([link]));
    else links.add(link);
  }

  /** Forgets what calls of this name resolved to, in every module. */
  relink(principal: Functor): void {
    for (const link of this.links.get(principal) ?? []) link.reset();
  }

  relinkAll(): void {
    for (const principal of this.links.keys()) this.relink(principal);
  }
}

export {
  inheritedState,
  instanceState,
  machineState,
  threadState,
  transientState,
} from './state.ts';
