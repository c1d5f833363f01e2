/** The state of one query, and the driver loop that runs it. */
import { copyTerm } from '../../terms/copy.ts';
import { CONTEXT, ERROR, indicator, Thrown, toThrown } from '../../terms/errors.ts';
import { meter } from '../../terms/meter.ts';
import { arg, Compound, hasFunctor, QUALIFIED, Var, type Term } from '../../terms/types.ts';
import type { InputStream } from '../../streams/input.ts';
import type { OutputStream } from '../../streams/output.ts';
import { Bindings } from './bindings.ts';
import { COSTS, type Suspension } from '../compiler/direct/suspension.ts';
import { frame, Frame, STOP, type Continuation, type Step } from './frames.ts';
import type { Gauge } from '../interpreter/gauge.ts';
import { callGoal } from '../interpreter/interpreter.ts';
import type { Link } from '../database/link.ts';
import type { Module } from '../database/modules.ts';
import type { Wrapper } from '../database/predicate.ts';
import { Fiber } from '../scheduler/fiber.ts';
import type { Scope } from '../scheduler/scope.ts';
import type { Runtime } from './runtime.ts';
import { showStage, type Stage } from '../database/stage.ts';
import type { Transaction } from '../database/transaction.ts';
import type { Evaluation } from '../tabling/evaluation.ts';
import { unify } from './unify.ts';
import { wake } from './wake.ts';

/** Receives the balls thrown while it is the machine's handler. It owns one choice point. */
export interface Handler {
  readonly previous: Handler | null;
  /** The height below its choice point. */
  readonly height: number;
  /** The alternative of its choice point, which must make `previous` the handler again. */
  readonly choice: Continuation;
  recover(m: Machine, thrown: Thrown): Step;
}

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
}

/** Calls between returns to the driver, which empty the JavaScript stack. */
const FUEL = 200;
/** A nested run sits on top of a stack that is already in use. */
const NESTED_FUEL = 24;
const INFERENCES_PER_POLL = 32 * FUEL;
/** Each woken goal takes a tick too. */
const TICKS_PER_POLL = 512;
/** Calls of direct code between looks at the clock. Suspending it for a poll takes far longer. */
const STEPS = 2048;
const MS_BETWEEN_SUSPENSIONS = 3;
const MOST_REFILLS = 512;
/** The words of JavaScript's stack that direct code may use: about a third of Node's. */
const STACK_ROOM = 40_000;
const NESTED_STACK_ROOM = 1000;

/** The copy survives the undoing of the bindings that the ball holds. */
function copyOf({ ball, catchable }: Thrown): Thrown {
  try {
    return new Thrown(copyTerm(ball), catchable);
  } catch (outOfMemory) {
    return toThrown(outOfMemory);
  }
}

function endTurn(m: Machine, { next }: Frame): Step {
  m.runtime.scheduler.giveWay(m);
  return m.pause(new Frame(beginTurn, next, undefined, undefined));
}

function beginTurn(m: Machine, { next }: Frame): Step {
  m.runPollers();
  return next;
}

function recover(m: Machine, self: Frame<Handler, Thrown>): Step {
  return self.a.recover(m, self.b);
}

export class Machine extends Bindings {
  readonly runtime: Runtime;
  /** Calls left before the next tick. */
  fuel = 0;
  /** Exits that compiled code may still nest on the JavaScript stack. */
  exits = 0;
  /** Calls that direct code may make before it asks for more. */
  steps = 0;
  stackRoom = 0;
  /** While direct code suspends, the records so far, and what its cause costs. */
  suspensions: Suspension[] = [];
  suspensionCost = COSTS.unsuited;
  /** The call of the built-in that is running. */
  site: Link;
  handler: Handler | null = null;
  input: InputStream;
  output: OutputStream;
  transaction: Transaction | undefined = undefined;
  /** The atomic load that it is part of. */
  stage: Stage | undefined;
  /** Sees every call while set, as the debugger does. Compiled code is not entered meanwhile. */
  monitor: Wrapper | Gauge | undefined = undefined;
  readonly scope: Scope;
  /** While an engine runs, this is its caller's. */
  fiber = new Fiber(this);
  /** For a running engine, the machine that has asked it for an answer. */
  caller: Machine | undefined = undefined;
  /** Whether others may take a turn now. In a nested run they can only while it waits. */
  canPause = false;
  readonly pollers = new Set<Poller>();
  /** Sees each ball before its bindings are undone, and the copy that handlers get. */
  onRaise: ((original: Thrown, copy: Thrown) => void) | undefined = undefined;
  /** The inference count at which `onInferenceLimit` is called. Call `interrupt` after a change. */
  inferenceLimit = Infinity;
  onInferenceLimit: (() => void) | undefined = undefined;
  /** Set while tables are evaluated, to be told what they rest on. */
  evaluation: Evaluation | undefined = undefined;
  /** What built-ins keep for each machine: see `machineState`. */
  readonly state = new Map<unknown, unknown>();
  /**
   * Where the next run starts; null backtracks. It is no argument of `run`, because a frame that
   * stayed on the JavaScript stack would keep alive all that is built from it.
   */
  start: Step = null;
  private outcome: Outcome = false;
  private granted = 0;
  private grantedSteps = 0;
  private refills = 0;
  private suspendAt = Infinity;
  /** A fraction makes room for any count, before V8 has taken it for a small integer. */
  private spent = 0.5;
  private ticks = 0;
  private pollAt = INFERENCES_PER_POLL + 0.5;
  /** The height of the innermost run's own choice point. */
  private floor = 0;

  constructor(runtime: Runtime, scope = runtime.scope) {
    super();
    this.runtime = runtime;
    this.scope = scope;
    this.spent = 0;
    this.stage = runtime.running?.stage;
    this.site = runtime.topSite;
    this.input = runtime.streams.aliases.get('user_input', scope.aliases) as InputStream;
    this.output = runtime.streams.aliases.get('user_output', scope.aliases) as OutputStream;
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
    const left = Math.max(this.fuel, 0) + Math.max(this.steps, 0);
    return this.spent + this.granted + this.grantedSteps - left;
  }

  unify(a: Term, b: Term): boolean {
    return unify(this, a, b);
  }

  interrupt(): void {
    this.spent = this.inferences;
    this.granted = this.fuel = this.exits = this.grantedSteps = this.steps = 0;
  }

  /** For direct code that is out of steps or stack: gives it more steps, unless it must suspend. */
  mustSuspend(room: number): boolean {
    if (room < 0) this.suspensionCost = COSTS.depth;
    if (room < 0 || this.grantedSteps === 0) return true;
    const now = this.runtime.platform.now();
    if (this.refills++ === 0) this.suspendAt = now + MS_BETWEEN_SUSPENSIONS;
    const allowed = this.inferenceLimit - this.inferences;
    if (now >= this.suspendAt || this.refills > MOST_REFILLS || allowed < STEPS) {
      this.suspensionCost = COSTS.routine;
      this.pollSoon();
      return true;
    }
    this.spent += this.grantedSteps;
    this.grantedSteps = STEPS;
    this.steps = STEPS - 1;
    return false;
  }

  pollSoon(): void {
    this.ticks = TICKS_PER_POLL;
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
    if (of.pollers.size > 0) for (const poller of of.pollers) poller(this);
    if (of.caller !== undefined) this.runPollers(of.caller);
    else of.scope.poller?.(this);
  }

  /** Milliseconds until a limit, or else some other poller, has something to do. */
  dueIn(ofLimits: boolean): number {
    let due = this.caller?.dueIn(ofLimits) ?? Infinity;
    if (this.pollers.size === 0) return due;
    for (const poller of this.pollers)
      if ((poller.isLimit === true) === ofLimits) due = Math.min(due, poller.dueIn?.() ?? due);
    return due;
  }

  /** If the machine waits, makes it poll, and look at what it waits for. */
  nudge(): void {
    this.runtime.scheduler.wake(this.fiber);
  }

  /** Ends the current run of the driver. */
  stop(outcome: Outcome): Continuation {
    this.outcome = outcome;
    return STOP;
  }

  /** Ends the machine's turn. The next starts with `next`, before anything can throw. */
  pause(next: Continuation): Continuation {
    this.start = next;
    this.putOffTick();
    return this.stop(PAUSED);
  }

  /** Pushes the choice point and handler that end a run, and returns the frame for its success. */
  beginRun(): Continuation {
    this.handler = null;
    this.pushHandler(
      frame(STOP, () => this.stop(false)),
      (_, thrown) => this.stop(thrown),
    );
    this.floor = this.height;
    return frame(STOP, () => this.stop(true));
  }

  run(): Outcome {
    const { runtime } = this;
    const outer = runtime.running;
    const metered = meter.machine;
    meter.machine = runtime.running = this;
    if (runtime.stage !== this.stage) showStage(runtime, this.stage);
    try {
      for (;;) {
        try {
          this.drive();
          return this.outcome;
        } catch (exception) {
          this.start = this.raise(this.withCulprit(toThrown(exception)));
        }
      }
    } finally {
      runtime.running = outer;
      if (outer !== undefined && runtime.stage !== outer.stage) showStage(runtime, outer.stage);
      meter.machine = metered;
    }
  }

  /**
   * Runs a goal to its first solution in the middle of a built-in, keeping its bindings.
   * The goal cannot park: prefer a `coroutine`, which stays on the caller's run.
   */
  once(goal: Term, module: Module = this.context): boolean {
    return this.runNested((k) => callGoal(this, goal, module, k));
  }

  runNested(start: (k: Continuation) => Step): boolean {
    const { boundary, canPause, floor, handler, height, pending, site, start: parked } = this;
    this.canPause = false;
    this.pending = null;
    const done = this.beginRun();
    try {
      this.interrupt();
      this.start = frame(done, () => start(done));
      const outcome = this.run();
      if (outcome instanceof Thrown) throw outcome;
      this.cutTo(height);
      return outcome === true;
    } finally {
      Object.assign(this, { boundary, canPause, floor, handler, pending, site, start: parked });
      this.interrupt();
    }
  }

  /** Unwinds to the handler and returns its recovery. */
  raise(exception: Thrown): Step {
    const thrown = copyOf(exception);
    this.onRaise?.(exception, thrown);
    return this.unwind(thrown);
  }

  /** Goes on with a ball that has been raised. */
  unwind(thrown: Thrown): Step {
    const handler = this.handler!;
    while (this.watchedHeight > handler.height) {
      this.height = this.watchedHeight;
      this.backtrack();
      const { discard, unwind } = this.unwatch();
      this.handler = handler;
      if (unwind !== undefined) return unwind(thrown);
      discard(thrown.ball);
    }
    this.height = handler.height + 1;
    const alternative = this.backtrack();
    this.handler = handler.previous;
    if (handler.previous === null) return handler.recover(this, thrown);
    // A tick could throw, and skip the recovery.
    this.putOffTick();
    return new Frame(recover, alternative, handler, thrown);
  }

  pushHandler(choice: Continuation, onBall: Handler['recover']): Handler {
    const handler = { previous: this.handler, height: this.height, choice, recover: onBall };
    this.pushChoice(choice);
    return (this.handler = handler);
  }

  /** Leaves the current handler for an outer one, until backtracking re-enters its goal. */
  suspendHandler(outer: Handler | null): void {
    const inner = this.handler!;
    const isCut = (): boolean =>
      this.height <= inner.height || this.choices[inner.height] !== inner.choice;
    this.handler = outer;
    this.onBacktrack({
      undo: () => {
        if (!isCut()) this.handler = inner;
      },
      isNeedless: isCut,
    });
  }

  private putOffTick(): void {
    this.spent += this.granted - Math.max(this.fuel, 0);
    this.granted = this.fuel = Math.max(this.fuel, 1);
  }

  private drive(): void {
    let step = this.start;
    this.start = null;
    for (;;) {
      if (step === null) {
        step = this.backtrack();
        // A redo counts as an inference, so that `repeat, fail` ticks too.
        if (--this.fuel <= 0 && this.height >= this.floor) step = this.tickOnRedo(step);
      } else if (step === STOP) return;
      else if (this.fuel <= 0) step = this.tick(step);
      this.exits = FUEL;
      step = step.resume(this, step);
    }
  }

  /** An alternative must run before anything can throw, since it releases its watcher or handler. */
  private tickOnRedo(alternative: Continuation): Continuation {
    const isPlain = this.watchedHeight <= this.height && this.handler!.height < this.height;
    return isPlain ? this.tick(alternative) : alternative;
  }

  private tick(next: Continuation): Continuation {
    this.spent = this.inferences;
    const allowed = this.inferenceLimit - this.spent;
    const grant = this.isNested ? NESTED_FUEL : FUEL;
    this.granted = this.fuel = allowed > 0 && allowed < grant ? allowed | 0 : grant;
    this.grantedSteps = this.steps = allowed > 0 && allowed < STEPS ? allowed | 0 : STEPS;
    this.stackRoom = this.isNested ? NESTED_STACK_ROOM : STACK_ROOM;
    if (allowed <= 0) this.onInferenceLimit?.();
    const step = this.pending === null ? next : wake(this, next);
    if (++this.ticks < TICKS_PER_POLL && this.spent < this.pollAt) return step;
    this.pollAt = this.spent + INFERENCES_PER_POLL;
    this.ticks = this.refills = 0;
    this.site = this.runtime.topSite;
    this.tidy(this.floor);
    if (!this.isNested) this.rejuvenate();
    this.runtime.memory.check(this, step);
    this.runtime.streams.poll();
    this.runPollers();
    if (!this.runtime.scheduler.isTurnOver(this)) return step;
    return new Frame(endTurn, step, undefined, undefined);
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
