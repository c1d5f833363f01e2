/** One Prolog instance: all that its machines share. */
import type { Host } from '../../platform/host.ts';
import type { Platform } from '../../platform/platform.ts';
import type { StreamTable } from '../../streams/table.ts';
import type { Thrown } from '../../terms/errors.ts';
import { functor, type Functor, type Term } from '../../terms/types.ts';
import type { Builtin } from './builtin.ts';
import type { Continuation, Step } from './frames.ts';
import type { Machine } from './machine.ts';
import { MemoryGuard } from './memory.ts';
import { GENERATION } from '../../kernel/memory/registers.ts';
import { Core } from '../core/core.ts';
import { TermWriter } from '../core/writer.ts';
import { Emitter } from '../emitter/emitter.ts';
import { Records } from '../database/records.ts';
import { Collector } from './collection.ts';
import { kernelServices } from './services.ts';
import { Shortcuts } from './shortcuts.ts';
import { Link } from '../database/link.ts';
import type { Channel, Listeners } from '../database/listeners.ts';
import { Module } from '../database/modules.ts';
import type { Stage } from '../database/stage.ts';
import { Snapshots } from '../database/transaction.ts';
import { Flags } from '../scheduler/flags.ts';
import { Scheduler } from '../scheduler/scheduler.ts';
import { Scopes, type Scope } from '../scheduler/scope.ts';

export type Caller = (m: Machine, link: Link, args: Term[], k: Continuation) => Step;

/** The parts that the layers above the engine supply. */
export interface RuntimeParts {
  readonly platform: Platform;
  readonly host: Host;
  readonly streams: StreamTable;
  readonly builtins: ReadonlyMap<Functor, Builtin>;
  /** The predicates of `use_foreign_library(foreign(Name))`. */
  readonly foreignLibrary: (name: string) => readonly Builtin[] | undefined;
  readonly tier: Tier;
  /** A machine that runs no goal, for writing terms when no other is running. */
  readonly makeMachine: (runtime: Runtime) => Machine;
  /** Autoloads, or deals with the unknown procedure. */
  readonly callUnknown: Caller;
  /** Sees each ball before its frames and bindings are undone, and gives the one that handlers get. */
  readonly onRaise: (m: Machine, thrown: Thrown) => Thrown;
}

/** The kernel as WebAssembly if the host allows that, as JavaScript, or as WebAssembly or not at all. */
export const TIERS = ['mixed', 'interpreted', 'compiled'] as const;
export type Tier = (typeof TIERS)[number];

const FORMS = { mixed: 'either', interpreted: 'portable', compiled: 'compiled' } as const;

/** Dead clauses keep their module until they are swept. */
const BYTES_PER_MODULE = 4096;

export class Runtime {
  readonly platform: Platform;
  readonly host: Host;
  readonly streams: StreamTable;
  readonly core: Core;
  readonly writer: TermWriter;
  readonly shortcuts: Shortcuts;
  readonly emitter: Emitter;
  readonly records = new Records(this);
  readonly collector = new Collector();
  readonly scheduler: Scheduler;
  readonly scopes = new Scopes();
  readonly flags = new Flags(this);
  readonly builtins: RuntimeParts['builtins'];
  readonly foreignLibrary: RuntimeParts['foreignLibrary'];
  readonly callUnknown: Caller;
  readonly onRaise: RuntimeParts['onRaise'];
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
  /** The calls that the machine which ended last had left before its next poll. */
  sharedFuel = 0;
  /** Whether some thread may have set the flag `occurs_check`. */
  checksOccurrence = false;
  /** Whether a thread has changed how floats round or underflow, which the kernel ignores. */
  hasFloatModes = false;
  /** Whether a thread has set a flag that changes division and powers, which it ignores too. */
  hasExactModes = false;
  /** Whether floats count as the decimals that they print as: see `decimals.ts`. */
  hasDecimals = false;
  /** Whether the program reads the arguments of frames, so that new code must keep them. */
  keepsArguments = false;
  /** The atomic load whose changes are in place. */
  stage: Stage | undefined = undefined;
  /** Those of the transactions outside any stage. */
  readonly sharedSnapshots = new Snapshots();
  private readonly makeMachine: RuntimeParts['makeMachine'];
  private idle: Machine | undefined = undefined;
  private readonly links = new Map<Functor, Set<Link>>();

  constructor(parts: RuntimeParts) {
    this.core = new Core(kernelServices(this), FORMS[parts.tier]);
    this.writer = new TermWriter(this.core);
    this.shortcuts = new Shortcuts(this.core);
    this.emitter = new Emitter(this.core, parts.tier === 'compiled');
    this.makeMachine = parts.makeMachine;
    this.platform = parts.platform;
    this.host = parts.host;
    this.streams = parts.streams;
    this.streams.aliases.redirections = () => this.scope.aliases;
    this.scheduler = new Scheduler(this);
    this.builtins = parts.builtins;
    this.foreignLibrary = parts.foreignLibrary;
    this.callUnknown = parts.callUnknown;
    this.onRaise = parts.onRaise;
    this.system = new Module(this, 'system', undefined);
    this.user = new Module(this, 'user', this.system);
    this.modules.set('system', this.system).set('user', this.user);
    this.topSite = new Link(this.user, functor('$top', 0));
  }

  /** Counts changes to the database, for the logical update view. */
  get generation(): number {
    return this.core.double(GENERATION);
  }

  set generation(value: number) {
    this.core.setDouble(GENERATION, value);
  }

  /** Whether a change to the database concerns more than the predicate, so the kernel makes none. */
  get guardsChanges(): boolean {
    return (
      this.stage !== undefined ||
      this.sharedSnapshots.open.length > 0 ||
      this.listeners.erase !== undefined
    );
  }

  /** A machine whose heap can be used for a moment. */
  get anyMachine(): Machine {
    return this.running ?? (this.idle ??= this.makeMachine(this));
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

  reconfigureAll(): void {
    for (const links of this.links.values()) for (const link of links) link.local?.reconfigure();
  }

  /** For when a built-in that some code runs in place has been redefined. */
  discardAllCode(): void {
    for (const links of this.links.values()) for (const link of links) link.local?.discardCode();
  }

  /** Lets go of a module whose predicates have been abolished. Its name is then free. */
  forgetModule(module: Module): void {
    this.modules.delete(module.name);
    module.isForgotten = true;
    this.core.noteRetired(BYTES_PER_MODULE);
    for (const link of module.links.values()) {
      link.forget();
      if (link.local?.module === module) link.local.forget();
      const links = this.links.get(link.functor)!;
      links.delete(link);
      if (links.size === 0) this.links.delete(link.functor);
    }
  }

  setOccursCheck(mode: string): void {
    this.flags.set('occurs_check', mode);
    this.checksOccurrence = mode !== 'false' || (this.checksOccurrence && this.scopes.areMany);
  }

  /** Sets the flag `stack_limit`, and keeps a program from raising it. */
  limitMemory(bytes: number): void {
    this.memory.ceiling = bytes;
    this.flags.set('stack_limit', Math.min(Math.floor(bytes), Number.MAX_SAFE_INTEGER));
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
