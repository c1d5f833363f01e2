/**
 * Keeps the stack of calls, which the engine itself does not. Recording means interpreting, so
 * outside debug mode it has a small allowance, and the rest of a query runs at full speed.
 */
import { Frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Link } from '../../engine/database/link.ts';
import type { Wrapper } from '../../engine/database/predicate.ts';
import { machineState } from '../../engine/machine/runtime.ts';
import type { Thrown } from '../../terms/errors.ts';
import {
  arg,
  compound,
  deref,
  hasFunctor,
  type Compound,
  type Functor,
  type Term,
} from '../../terms/types.ts';
import { entriesFrom, type Entry } from './backtrace.ts';
import { Call, goalTerm, TOP_DEPTH } from './call.ts';
import { snapshot } from './snapshot.ts';

export interface Backtrace {
  readonly entries: Entry[];
  /** False if the innermost calls ran unrecorded. */
  readonly isComplete: boolean;
}

/** The debugger's part in a recorded call. */
export interface Observer {
  call(call: Call, run: (k: Continuation) => Step, k: Continuation): Step;
}

const ALLOWANCE = 2000;
/** The allowance grows by one call for this many inferences. */
const INFERENCES_PER_CALL = 2000;
const LEAST_WORTH_RESUMING = 200;
const LONGEST_BACKTRACE = 20;

export class Recorder {
  current: Call | undefined = undefined;
  /** Set whenever backtracking undoes a call or an exit. */
  hasBacktracked = false;
  isOn = false;
  topDepth = TOP_DEPTH;
  observer: Observer | undefined = undefined;
  /** By error term, so that one that is caught and thrown again keeps its first backtrace. */
  readonly backtraces = new WeakMap<Compound, Backtrace>();
  private readonly m: Machine;
  private recorded: Call[] = [];
  private allowance = 0;
  private countedUpTo = 0;
  private isComplete = true;
  private unknown: { principal: Functor; goal: Term; caller: Call | undefined } | undefined;

  constructor(m: Machine) {
    this.m = m;
  }

  start(): void {
    const { m } = this;
    this.isOn = true;
    this.allowance = ALLOWANCE;
    this.countedUpTo = m.inferences;
    m.onRaise = this.noteBall;
    if (m.monitor === undefined) this.attach();
  }

  stop(): void {
    this.isOn = false;
    this.recorded = [];
    this.m.onRaise = undefined;
    if (this.m.monitor === this.monitor) this.m.monitor = undefined;
  }

  get isAttached(): boolean {
    return this.isOn && this.isComplete;
  }

  /** A call that reaches no predicate does not pass the monitor. */
  noteUnknown({ functor: principal, module }: Link, args: Term[]): void {
    const goal = goalTerm(principal, args);
    this.unknown = {
      principal,
      goal: module.name === 'user' ? goal : compound(':', module.name, goal),
      caller: this.current,
    };
  }

  enter(call: Call | undefined): void {
    const before = this.current;
    this.current = call;
    this.m.onBacktrack({
      undo: () => {
        this.current = before;
        this.hasBacktracked = true;
      },
    });
  }

  /** Control is back in a recorded caller, so recording can go on from there. */
  leave(call: Call): void {
    const { m } = this;
    this.enter(call.parent);
    if (!this.isOn || this.isComplete || m.monitor !== undefined) return;
    const earned = Math.floor((m.inferences - this.countedUpTo) / INFERENCES_PER_CALL);
    if (earned < LEAST_WORTH_RESUMING) return;
    this.allowance = Math.min(earned, ALLOWANCE);
    this.countedUpTo = m.inferences;
    this.attach();
  }

  private attach(): void {
    this.m.monitor = this.monitor;
    this.isComplete = true;
    this.m.interrupt();
  }

  private detach(): void {
    // Whole arguments would keep alive what the program has done with, such as a lazy list.
    for (const call of this.recorded.splice(0)) call.goal = snapshot(call.goal);
    this.isComplete = false;
    if (this.m.monitor === this.monitor) this.m.monitor = undefined;
  }

  private readonly monitor: Wrapper = (m, predicate, args, k, proceed) => {
    const isDebugging = m.runtime.flags.get('debug') === 'true';
    if (!this.isOn || (!isDebugging && --this.allowance < 0)) {
      this.detach();
      return proceed(args, k);
    }
    const call = new Call(m, predicate, args, k, this.current, this.topDepth);
    if (isDebugging && call.isShown && this.observer !== undefined)
      return this.observer.call(call, (next) => proceed(args, next), k);
    if (!isDebugging) this.recorded.push(call);
    this.enter(call);
    return proceed(args, new Frame(leaveCall, k, call, undefined));
  };

  private readonly noteBall = (original: Thrown, copy: Thrown): void => {
    if (!hasFunctor(copy.ball, 'error', 2)) return;
    const earlier = this.backtraces.get(deref(original.ball) as Compound);
    this.backtraces.set(copy.ball, earlier ?? this.backtrace(copy.ball));
  };

  private backtrace(error: Term): Backtrace {
    const { current, isComplete, unknown } = this;
    const isUnknown = isComplete && unknown?.caller === current && isUnknownProcedure(error);
    this.unknown = undefined;
    const callee = isUnknown ? unknown?.principal : undefined;
    const entries = entriesFrom(current, LONGEST_BACKTRACE, callee);
    if (isUnknown && unknown !== undefined) {
      const depth = (current?.depth ?? this.topDepth - 1) + 1;
      entries.unshift({ depth, goal: snapshot(unknown.goal) });
    }
    return { entries, isComplete };
  }
}

export function isUnknownProcedure(error: Term): boolean {
  const formal = hasFunctor(error, 'error', 2) ? arg(error, 0) : undefined;
  return hasFunctor(formal, 'existence_error', 2) && arg(formal, 0) === 'procedure';
}

function leaveCall(m: Machine, self: Frame<Call, undefined>): Step {
  recorderOf(m).leave(self.a);
  return self.next;
}

export const recorderOf = machineState((m) => new Recorder(m));
