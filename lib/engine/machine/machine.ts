/** The state of one query. `driver.ts` runs it. */
import { CHOICE_ALTERNATIVE, CHOICE_SIZE } from '../../kernel/machine/layout.ts';
import {
  ALARM,
  BALL,
  CHOICE,
  FUEL,
  GRANTED,
  IN_HOST,
  TRAIL_BASE,
  WAKE_FROM,
} from '../../kernel/memory/registers.ts';
import { copyTerm } from '../../terms/copy.ts';
import { CONTEXT, ERROR, indicator, Thrown, toThrown } from '../../terms/errors.ts';
import { meter } from '../../terms/meter.ts';
import { arg, Compound, hasFunctor, QUALIFIED, Var, type Term } from '../../terms/types.ts';
import type { InputStream } from '../../streams/input.ts';
import type { OutputStream } from '../../streams/output.ts';
import { Activation } from '../core/view-table.ts';
import type { Clause } from '../database/clause.ts';
import type { Link } from '../database/link.ts';
import type { Module } from '../database/modules.ts';
import type { Wrapper } from '../database/predicate.ts';
import { showStage, type Stage } from '../database/stage.ts';
import type { Transaction } from '../database/transaction.ts';
import { Fiber } from '../scheduler/fiber.ts';
import type { Scope } from '../scheduler/scope.ts';
import type { Evaluation } from '../tabling/evaluation.ts';
import { callGoal } from './calls.ts';
import { cleanUpWatcher } from './clean-ups.ts';
import { drive } from './driver.ts';
import { frame, Frame, PROCEED, RUN, STOP, type Continuation, type Step } from './frames.ts';
import { unifyChecking } from './occurs-check.ts';
import type { Runtime } from './runtime.ts';
import { Stacks, type Watcher } from './stacks.ts';

/** The machine's turn is over: the scheduler will run it again. */
export const PAUSED = 'paused';

/** Why the driver returned. */
export type Outcome = boolean | Thrown | typeof PAUSED;

/** Looks at a running machine now and then. It may throw. */
export interface Poller {
  (m: Machine): void;
  /** Milliseconds until it has something to do, so that a waiting machine can wake for it. */
  dueIn?(): number;
  /** Whether it only ever ends the machine, and so is no way out of a deadlock. */
  readonly isLimit?: true;
  /** Whether it runs no goal, as a limit never does. */
  readonly onlyThrows?: boolean;
}

/** Is told whenever control passes between the kernel and the host, as the profiler is. */
export interface Sampler {
  /** The calls that the kernel may make before it returns. */
  readonly fuel: number;
  leaveHost(): void;
  leaveKernel(reason: number): void;
  timeBuiltIn(hasEnded: boolean): void;
}

/** The copy survives the undoing of the bindings that the ball holds. */
function copyOf({ ball, catchable, backtrace }: Thrown): Thrown {
  try {
    return new Thrown(copyTerm(ball), catchable, backtrace);
  } catch (outOfMemory) {
    return toThrown(outOfMemory);
  }
}

const NOTHING: readonly never[] = [];
const RUN_FAILS = frame(STOP, (m) => m.stop(false));
const RUN_SUCCEEDS = frame(STOP, (m) => m.stop(true));

function resumeRecovery(_: Machine, self: Frame<(thrown: Thrown) => Step, Thrown>): Step {
  return self.a(self.b);
}

export class Machine extends Stacks {
  /** The call of the built-in that is running. */
  site: Link;
  input: InputStream;
  output: OutputStream;
  transaction: Transaction | undefined = undefined;
  /** The atomic load that it is part of. */
  stage: Stage | undefined;
  /** Sees every call while set, as the debugger does. */
  monitor: Wrapper | undefined = undefined;
  sampler: Sampler | undefined = undefined;
  readonly scope: Scope;
  /** While an engine runs, this is its caller's. */
  fiber = new Fiber(this);
  /** For a running engine, the machine that has asked it for an answer. */
  caller: Machine | undefined = undefined;
  /** Whether others may take a turn now. In a nested run they can only while it waits. */
  canPause = false;
  /** The inference count at which `onInferenceLimit` is called. Call `interrupt` after a change. */
  inferenceLimit = Infinity;
  onInferenceLimit: (() => void) | undefined = undefined;
  /** Set while tables are evaluated, to be told what they rest on. */
  evaluation: Evaluation | undefined = undefined;
  /** What to do before its stacks are freed. */
  atEnd: (() => void) | undefined = undefined;
  /** Where the next run starts; null backtracks. */
  start: Step = null;
  /** Where `RUN` enters the kernel. */
  entry = 0;
  /** Work that comes before the next goal, as a woken goal would. Each puts itself before a continuation. */
  postponed: readonly ((k: Continuation) => Continuation)[] = NOTHING;
  /** The ball that is on its way to a catch/3. */
  ball: Thrown | undefined = undefined;
  /** The clause that a search for the host has just found. */
  found: Clause | undefined = undefined;
  /** The inferences of the stacks that it has freed. */
  private spent = 0;
  heldAtCollection = 0;
  /** What its stacks held when they were last collected, or had to grow. */
  admittedBytes = 0;
  /** The views that built-ins on JavaScript's stack are using lie below this. */
  viewFloor = 1;
  /** Above 0, the trail must stay as it is, for an outer run that has goals to wake. */
  collectionBlocks = 0;
  /** Whether the kernel has asked for something in the middle of an instruction, where no goal can run. */
  isInKernel = false;
  private outcome: Outcome = false;
  /** The height of the innermost run's own choice point. */
  private floor = 0;
  private runs = 0;
  // Most queries need neither, and they would take a good part of a short one's time.
  private ownPollers: Set<Poller> | undefined = undefined;
  private ownState: Map<unknown, unknown> | undefined = undefined;

  constructor(runtime: Runtime, scope = runtime.scope) {
    super(runtime);
    this.scope = scope;
    this.stage = runtime.running?.stage;
    this.site = runtime.topSite;
    this.input = runtime.streams.aliases.standardAt(0, scope.aliases) as InputStream;
    this.output = runtime.streams.aliases.standardAt(1, scope.aliases) as OutputStream;
  }

  get pollers(): Set<Poller> {
    return (this.ownPollers ??= new Set());
  }

  /** What built-ins keep for each machine: see `machineState`. */
  get state(): Map<unknown, unknown> {
    return (this.ownState ??= new Map());
  }

  get readsWhole(): boolean {
    return this.runs === 0;
  }

  /** The module from which the running built-in was called. */
  get context(): Module {
    return this.site.module;
  }

  /** Whether the event loop can run while the machine waits. */
  get canPark(): boolean {
    return this.canPause && this.fiber.hasEventLoop;
  }

  /** Whether the running goal was started in the middle of a built-in. */
  get isNested(): boolean {
    return this.floor > 1;
  }

  get inferences(): number {
    return this.hasStacks
      ? this.spent - this.register(FUEL) + this.core.double(GRANTED)
      : this.spent;
  }

  /** Gives the kernel this many calls before it returns. */
  refuel(calls: number): void {
    const left = this.register(FUEL);
    this.core.setDouble(GRANTED, this.core.double(GRANTED) - left + calls);
    this.core.setWord(FUEL, calls);
  }

  /** On failure some bindings may remain: the caller backtracks. */
  unify(a: Term, b: Term): boolean {
    const { shortcuts } = this.runtime;
    if (a instanceof Var && a.cells === shortcuts) return shortcuts.unify(this, a, b);
    return this.runtime.checksOccurrence ? unifyChecking(this, a, b) : this.unifyFreely(a, b);
  }

  pollSoon(): void {
    this.runtime.memory.hurry();
    this.interrupt();
  }

  reserve(bytes: number): void {
    this.runtime.memory.reserve(this, bytes);
  }

  /** Lets limits and aborts reach a long built-in. Call it every few milliseconds of work. */
  poll(): void {
    this.runtime.memory.glance(this);
    this.runPollers();
  }

  /** Runs the pollers of the machine, of those that it is an engine of, and of its thread. */
  runPollers(of: Machine = this): void {
    if (of.ownPollers !== undefined)
      for (const poller of of.pollers)
        if (!this.isInKernel || poller.isLimit || poller.onlyThrows) poller(this);
    if (of.caller !== undefined) this.runPollers(of.caller);
    else if (!this.isInKernel) of.scope.poller?.(this);
  }

  /** Milliseconds until a limit, or else some other poller, has something to do. */
  dueIn(ofLimits: boolean): number {
    let due = this.caller?.dueIn(ofLimits) ?? Infinity;
    if (this.ownPollers === undefined) return due;
    for (const poller of this.pollers)
      if ((poller.isLimit === true) === ofLimits) due = Math.min(due, poller.dueIn?.() ?? due);
    return due;
  }

  /** If the machine waits, makes it poll, and look at what it waits for. */
  nudge(): void {
    this.runtime.scheduler.wake(this.fiber);
  }

  /** Call this when the running predicate hands over to the kernel's own frames. */
  leave(): void {
    const { views } = this;
    const { mark, height } = views.owner;
    if (mark < views.top && height >= 0 && this.postponed.length === 0 && this.height <= height)
      views.releaseFrom(mark);
  }

  /** Ends the current run of the driver. */
  stop(outcome: Outcome): Continuation {
    this.outcome = outcome;
    return STOP;
  }

  /** Ends the machine's turn. The next starts with `next`, before anything can throw. */
  pause(next: Continuation): Continuation {
    this.start = next;
    return this.stop(PAUSED);
  }

  /** Pushes the choice point and handler that end a run, and returns the frame for its success. */
  beginRun(): Continuation {
    this.pushHandler(RUN_FAILS, (thrown) => this.stop(thrown));
    this.floor = this.height;
    return RUN_SUCCEEDS;
  }

  run(): Outcome {
    const { runtime } = this;
    const outer = runtime.running;
    const metered = meter.machine;
    meter.machine = runtime.running = this;
    if (runtime.stage !== this.stage) showStage(runtime, this.stage);
    this.runs++;
    try {
      for (;;) {
        try {
          drive(this);
          return this.outcome;
        } catch (exception) {
          this.select();
          this.views.catchUp();
          this.start = this.raise(this.withCulprit(toThrown(exception)));
        }
      }
    } finally {
      this.runs--;
      runtime.running = outer;
      if (outer !== undefined && runtime.stage !== outer.stage) showStage(runtime, outer.stage);
      meter.machine = metered;
    }
  }

  /** Frees its stacks, without running any clean-up. The variables of its goal keep their values. */
  end(): void {
    if (!this.hasStacks || this.runs > 0) return;
    const { inferences } = this;
    this.runtime.sharedFuel = this.register(ALARM) === 0 ? 0 : this.register(FUEL);
    this.evaluation?.abandonAll();
    this.atEnd?.();
    this.freeStacks();
    this.spent = inferences;
    this.floor = this.heldAtCollection = 0;
  }

  /**
   * Runs a goal to its first solution in the middle of a built-in, keeping its bindings.
   * The goal cannot park: prefer a `coroutine`, which stays on the caller's run.
   */
  once(goal: Term, module: Module = this.context): boolean {
    return this.runNested((k) => callGoal(this, goal, module, k));
  }

  /** Goals that the built-in's own bindings have woken run first, and again later if this fails. */
  runNested(start: (k: Continuation) => Step): boolean {
    const { canPause, floor, height, postponed, site, start: parked, viewFloor, views } = this;
    const { owner } = views;
    const waking = this.isWaking ? this.register(WAKE_FROM) - this.register(TRAIL_BASE) : -1;
    const activation = (views.owner = new Activation(views.top, -1));
    this.canPause = false;
    this.postponed = NOTHING;
    this.viewFloor = views.top;
    if (waking >= 0) this.collectionBlocks++;
    const done = this.beginRun();
    let outcome: Outcome = false;
    try {
      this.start = frame(done, () => start(done));
      outcome = this.run();
      if (outcome instanceof Thrown) throw outcome;
      this.cutTo(height);
      return outcome === true;
    } finally {
      activation.heir = views.owner = owner;
      this.canPause = canPause;
      this.floor = floor;
      this.site = site;
      this.start = parked;
      this.viewFloor = viewFloor;
      if (postponed.length > 0) this.postponed = [...postponed, ...this.postponed];
      if (waking >= 0) this.collectionBlocks--;
      if (waking >= 0 && outcome !== true)
        this.setRegister(WAKE_FROM, this.register(TRAIL_BASE) + waking);
      if (waking >= 0 || postponed.length > 0) this.interrupt();
    }
  }

  /** Unwinds to the handler and returns its recovery. */
  raise(exception: Thrown): Step {
    const thrown = this.runtime.onRaise(this, exception);
    this.isInKernel = false;
    this.runtime.shortcuts.rest = undefined;
    return this.unwind(copyOf(thrown));
  }

  /** Goes on with a ball that has been raised. */
  unwind(thrown: Thrown): Step {
    for (let watched; this.isWatchedFirst((watched = this.watchedHeight));) {
      const { discard, unwind } = this.takeWatcher();
      this.backOutTo(watched - 1);
      if (unwind !== undefined) {
        this.removeAbove(watched - 1);
        return unwind(thrown);
      }
      this.views.owner = this.popChoice().activation;
      discard(thrown.ball);
    }
    const height = this.handlerHeight;
    this.backOutTo(height);
    if (this.heldAbove(height) === undefined) {
      this.ball = thrown;
      this.setRegister(BALL, IN_HOST);
      this.entry = this.core.word(this.core.word(CHOICE) + CHOICE_ALTERNATIVE);
      return RUN;
    }
    const { activation, recover } = this.popChoice();
    this.views.owner = activation;
    // A recovery may raise the ball again, which must not nest on JavaScript's stack.
    return new Frame(resumeRecovery, PROCEED, recover!, thrown);
  }

  protected watcherOfCleanUp(choice: number): Watcher {
    return cleanUpWatcher(this, choice);
  }

  /** Whether a ball passes the choice point that reaches this height before it meets a handler. */
  private isWatchedFirst(watched: number): boolean {
    return watched > 0 && this.core.kernel.newestHandler(watched * CHOICE_SIZE) === 0;
  }

  private backOutTo(height: number): void {
    this.undoAbove(height);
    this.core.kernel.dropBagsAbove(height * CHOICE_SIZE);
  }

  /** Names the running built-in in an `error(_, context(_, _))` that names none. */
  private withCulprit(thrown: Thrown): Thrown {
    const { ball } = thrown;
    const culprit = this.site.target;
    const context = hasFunctor(ball, 'error', 2) ? arg(ball, 1) : undefined;
    if (
      culprit === undefined ||
      !hasFunctor(context, 'context', 2) ||
      !(arg(context, 0) instanceof Var)
    )
      return thrown;
    const named = new Compound(
      CONTEXT,
      new Compound(QUALIFIED, culprit.module.name, indicator(culprit.functor)),
      arg(context, 1),
    );
    return new Thrown(new Compound(ERROR, (ball as typeof context).at(0), named), thrown.catchable);
  }
}
