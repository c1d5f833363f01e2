/**
 * All that a foreign library under `interop/` may import. It shows nothing of how the engine runs a
 * program, so that the engine can change underneath. CONTRIBUTING.md has an example.
 */
import * as bulk from './builtins/io/bulk-input.ts';
import * as channels from './builtins/io/channels.ts';
import * as files from './builtins/io/files.ts';
import * as patience from './builtins/io/patience.ts';
import * as sinks from './builtins/io/sinks.ts';
import * as termOutput from './builtins/text/term-output.ts';
import * as waiting from './builtins/io/waiting.ts';
import * as threads from './builtins/threads/starting.ts';
import type { Module as EngineModule } from './engine/database/modules.ts';
import * as kinds from './engine/machine/builtin.ts';
import type { Machine as EngineMachine } from './engine/machine/machine.ts';
import type { Runtime } from './engine/machine/runtime.ts';
import * as slices from './engine/machine/slices.ts';
import { openStages } from './engine/database/stage.ts';
import * as state from './engine/machine/state.ts';
import * as tasks from './engine/machine/task.ts';
import * as closing from './engine/scheduler/closing.ts';
import * as waits from './engine/scheduler/waiting.ts';
import * as saving from './loader/images/state.ts';
import * as messages from './loader/messages.ts';
import type { Host } from './platform/host.ts';
import type { Platform } from './platform/platform.ts';
import type { InputStream } from './streams/input.ts';
import type { OutputStream } from './streams/output.ts';
import type { StreamTable } from './streams/table.ts';
import type { OperatorTable } from './syntax/operators.ts';
import type { Functor, Term } from './terms/types.ts';

// What a predicate is given

/** The query that called the predicate. */
export interface Machine {
  readonly runtime: Instance;
  /** The module of the caller, in which its goals are to run. */
  readonly context: Module;
  /** Whether a coroutine may `wait` now. */
  readonly canPark: boolean;
  /** What `poll` looks at. */
  readonly pollers: { add(poller: Poller): void; delete(poller: Poller): void };
  input: InputStream;
  output: OutputStream;
  unify(a: Term, b: Term): boolean;
  /** Runs `test`, and keeps its bindings only if it returns true. */
  attempt(test: () => boolean): boolean;
  /** Runs `inspect`, and undoes its bindings. */
  probe<Result>(inspect: () => Result): Result;
  /** Calls a goal in the middle of a predicate, where it cannot wait. Prefer `solve`. */
  once(goal: Term, module?: Module): boolean;
  /** Lets limits and aborts reach a long predicate. Call it every few milliseconds of work. */
  poll(): void;
  /** If the query waits, makes it look again at what it waits for. */
  nudge(): void;
  /** Raises a resource error unless there is room for this much more. */
  reserve(bytes: number): void;
}

/** Looks at a running query now and then, as an alarm does. It may throw. */
export interface Poller {
  (m: Machine): void;
  /** Milliseconds until it has something to do, so that a waiting query wakes for it. */
  dueIn?(): number;
}

/** What the queries of one `Prolog` object share. */
export interface Instance {
  /** Files, the network and processes, behind the permissions. */
  readonly host: Host;
  readonly platform: Platform;
  readonly streams: StreamTable;
  readonly flags: { get(name: string): Term | undefined };
  /** The host's limit, in bytes. */
  readonly memory: { readonly ceiling: number };
  /** The query that is running now, for code that a stream calls back. */
  readonly running: Machine | undefined;
  readonly user: Module;
  /** The module of that name, made if need be. */
  module(name: string): Module;
}

export interface Module {
  readonly name: string;
  readonly operators: OperatorTable;
  /** `Module:Goal`, unless the goal names a module already. */
  qualify(goal: Term): Term;
}

type Narrowed<Type> = Type extends EngineMachine
  ? Machine
  : Type extends EngineModule
    ? Module
    : Type extends { readonly runtime: Runtime }
      ? { readonly runtime: Instance }
      : Type;

/** A library gets its machines and modules from the engine alone, so they are the engine's. */
function narrowed<Parameters extends unknown[], Result>(
  operation: (...parameters: Parameters) => Result,
): (...parameters: { [Index in keyof Parameters]: Narrowed<Parameters[Index]> }) => Result {
  return operation as never;
}

/** A number that changes whenever the clauses that the query sees do. Undefined if it has none. */
export const versionOf = narrowed((m: EngineMachine, module: EngineModule, name: Functor) => {
  const predicate = module.lookup(name);
  return predicate && (m.transaction === undefined ? predicate.changedIn : NaN);
});

// The kinds of predicate. Arguments arrive dereferenced.

/** A library exports a list of these as `predicates`. */
export interface Builtin {
  readonly functor: Functor;
}

type Kind<Outcome> = (
  name: string,
  arity: number,
  run: (m: Machine, ...args: Term[]) => Outcome,
  traits?: Pick<kinds.Traits, 'meta'> & {
    /** Runs first, and sooner: whether the goal holds, or anything else to have it run. It calls no goal and never waits. */
    readonly shortcut?: (m: Machine, ...args: Term[]) => boolean | kinds.Solutions | undefined;
  },
) => Builtin;

/** Succeeds at most once. */
export const det: Kind<boolean> = kinds.det;
/** Has a solution for each `yield m.unify(...)` that succeeds; `eachOf` does that for an array. */
export const nondet: Kind<kinds.Solutions | boolean> = kinds.nondet;
/** As `det` or `nondet`, and quicker, for a function that calls no goal and never waits. It may be run twice. */
export const leaf: (name: string, arity: number, run: Parameters<typeof nondet>[2]) => Builtin =
  kinds.leaf;
export { eachOf, type Solutions } from './engine/machine/builtin.ts';
/** Succeeds at most once, and may `yield*` the tasks below meanwhile. */
export const coroutine: Kind<tasks.Task<boolean>> = kinds.coroutine;

// Tasks

export type { Task } from './engine/machine/task.ts';
export { wait } from './engine/scheduler/waiting.ts';
/** Calls a goal once. */
export const solve = narrowed(tasks.solve);
/** The same, and undoes its bindings. */
export const prove = narrowed(tasks.prove);
/** Gives the event loop its turn, if that is due. */
export const breathe = narrowed(slices.breathe);
export const waitFor = narrowed(waits.waitFor);
export const printMessage = narrowed(messages.printMessage);
/** Runs a task to its end outside a coroutine, where it cannot wait. */
export const runTaskNow: <Result>(m: Machine, task: tasks.Task<Result>) => Result = narrowed(
  tasks.runTaskNow,
);
export const pollerOf = narrowed(waiting.pollerOf);
export { checkLimits, willAllocate } from './terms/meter.ts';

// Threads

export interface Thread {
  /** What thread_self/1 gives in it. */
  readonly term: Term;
  /** Has it call a goal, in the middle of whatever it does or waits for. */
  signal(goal: Term): void;
  /** Ends it. Its clean-up handlers run. */
  abort(): void;
}

/** Starts a detached thread, also from an event. Its goal is not copied. */
export const startThread: (
  origin: { readonly runtime: Instance },
  goal: Term,
  options?: Omit<threads.StartOptions, 'module'> & { readonly module?: Module },
) => Thread = threads.startThread as never;
/** Has `prolog.close()` end a resource, unless the result is called first. */
export const holdResource = narrowed(closing.holdResource);

// State. A library keeps none in variables of its own, since instances share nothing.

export const instanceState: <State>(
  create: (runtime: Instance) => State,
) => (m: { readonly runtime: Instance }) => State = state.instanceState as never;
/** As `instanceState`, for a cache or a running resource. `prolog.fork()` copies all other state. */
export const transientState: typeof instanceState = state.transientState as never;
/** As `instanceState`, for plain data that a saved program keeps. No other state has that name. */
export const savedState: <State extends object>(
  name: string,
  create: () => State,
) => (m: { readonly runtime: Instance }) => State = saving.savedState as never;
export const machineState: <State>(create: (m: Machine) => State) => (m: Machine) => State =
  state.machineState as never;
/** Call this on reading what only this query may see, so that no table shows it to others. */
export const notePersonal = narrowed((m: EngineMachine) => m.evaluation?.notePersonal());
/** Does something when the query or thread ends. The command's own goals have no such end. */
export const atEnd = narrowed((m: EngineMachine, action: () => void) => m.scope.atEnd(action));
/** The atomic loads that the machine runs in. Only they see their changes, while they are open. */
export const atomicLoads = narrowed((m: EngineMachine): { readonly isOpen: boolean }[] =>
  openStages(m.stage),
);

// Terms. An atom is a string, and an integer is a number or a bigint.

export {
  arg,
  argsOf,
  Blob,
  Compound,
  compound,
  compoundOf,
  Cons,
  deref,
  DICT,
  Float,
  Functor,
  functor,
  functorOf,
  hasFunctor,
  integer,
  isCompound,
  isDict,
  isInteger,
  isNumber,
  isVar,
  NIL,
  QUALIFIED,
  Rational,
  rational,
  remembered,
  Str,
  structure,
  Var,
  type Matched,
  type Numeric,
  type Term,
} from './terms/types.ts';
/** The `remembered` object that an argument came from, even if setarg/3 has changed it since; else the argument. */
export const originalOf = narrowed((m: EngineMachine, term: Term) => m.views.originalOf(term));
export { compareTerms, compareText, compareValues } from './terms/compare.ts';
export { copyTerm, rebuild } from './terms/copy.ts';
export { dict, dictEntries, takeDict, type DictKey } from './terms/dicts.ts';
export { ITEMS_PER_PIECE, LongList } from './terms/long-list.ts';
export { list, listItems, skipList } from './terms/lists.ts';
export {
  atomicText,
  codeList,
  detach,
  isChar,
  numberText,
  textFromCodes,
  textOf,
} from './terms/text.ts';
export { TextTable } from './terms/text-table.ts';
export { codePointCount } from './builtins/text/code-points.ts';
export { isCyclic, isGround, termVariables } from './terms/walk.ts';
export { termText } from './syntax/writer.ts';
/** As write_canonical/1 writes it. */
export const canonicalText = narrowed(termOutput.canonicalText);

// Checks, which return the value or raise SWI-Prolog's error

export {
  expected,
  mustBeAtom,
  mustBeBoolean,
  mustBeCallable,
  mustBeCompound,
  mustBeCount,
  mustBeInteger,
  mustBeNonNegative,
  mustBeSmallInteger,
} from './terms/checks.ts';
export { mustBeList } from './terms/lists.ts';
export { Options } from './terms/options.ts';
export { mustBeCharacters, mustBeText } from './terms/text.ts';
export { mustBeSeconds } from './builtins/io/clock.ts';
export { mustBeFileName } from './builtins/io/file-name.ts';
export const mustExist = narrowed(files.mustExist);

// Errors, to throw

export {
  domainError,
  errorIn,
  existenceError,
  formalError,
  instantiationError,
  permissionError,
  representationError,
  resourceError,
  syntaxError,
  Thrown,
  typeError,
  uninstantiationError,
} from './terms/errors.ts';
export { counted } from './loader/messages/wording.ts';
export { describeFailure, failureCode, fileError } from './platform/failures.ts';

// Streams

export {
  encodeText,
  joinBytes,
  latin1Text,
  mustBeEncoding,
  type Encoding,
} from './streams/encodings.ts';
export { ByteInput, decodeBytes, InputStream, TextInput, unitsOfPrefix } from './streams/input.ts';
export { closeStream, openFile } from './streams/open.ts';
export { ByteOutput, OutputStream, TextOutput } from './streams/output.ts';
export { END_OF_FILE, Stream } from './streams/stream.ts';
export { mustBeInput, mustBeOutput, mustBeStream } from './streams/table.ts';
export const textList = narrowed(sinks.textList);
/** A stream, or `atom(A)`, `string(S)` and the like. */
export const openSink = narrowed(sinks.openSink);
export const readField = narrowed(bulk.readField);
export const readText = narrowed(bulk.readText);
export const readUntil = narrowed(bulk.readUntil);

// Streams on the network. A predicate that reads one directly holds up other queries while it waits.

/** A deterministic predicate that reads from its first argument, and starts again if it must wait. */
export const inputPredicate: (
  name: string,
  arity: number,
  read: (m: Machine, input: InputStream, a: Term, b: Term, c: Term, d: Term) => boolean,
  /** Whether `read` would now neither wait nor warn, as when `input.hasLine`. It then runs sooner. */
  isAtHand?: (input: InputStream) => boolean,
) => Builtin = patience.inputPredicate;
/** The same for part of a deterministic predicate, and for a task. */
export const patiently = narrowed(patience.patiently);
export const patientTask: <Result>(
  m: Machine,
  input: InputStream,
  attempt: () => tasks.Task<Result>,
) => tasks.Task<Result> = narrowed(patience.patientTask);
export const gatherDocument = narrowed(patience.gatherDocument);
export const channelInput = narrowed(channels.channelInput);
export const channelOutput = narrowed(channels.channelOutput);
export const holdBack = narrowed(channels.holdBack);

// The platform

export { ByteStore, bytesDevice } from './platform/devices.ts';
export type { Host } from './platform/host.ts';
export { addressOf } from './platform/host-network.ts';
export { pendingOf } from './platform/pending.ts';
export type {
  Address,
  Channel,
  HttpHead,
  HttpRequest,
  Listener,
  Opening,
  Peer,
  TlsSettings,
} from './platform/network.ts';
export type { Child, Device, Redirection } from './platform/platform.ts';
export type { Pending } from './platform/pending.ts';
