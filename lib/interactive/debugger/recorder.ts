/**
 * Keeps the stack of calls with all that frames lack: last calls, built-ins, and arguments that are no
 * longer needed. That is slow, so outside debug mode it has a small allowance.
 */
import { Activation } from '../../engine/core/view-table.ts';
import { Frame, PROCEED, type Continuation, type Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Link } from '../../engine/database/link.ts';
import type { Predicate, Wrapper } from '../../engine/database/predicate.ts';
import { machineState } from '../../engine/machine/runtime.ts';
import { compound, type Functor, type Term } from '../../terms/types.ts';
import { Call, goalTerm, TOP_DEPTH } from './call.ts';
import { snapshot } from './snapshot.ts';

/** The debugger's part in a recorded call. */
export interface Observer {
  call(call: Call, run: (k: Continuation) => Step, k: Continuation): Step;
}

const ALLOWANCE = 2000;
/** The allowance grows by one call for this many inferences. */
const INFERENCES_PER_CALL = 2000;
const LEAST_WORTH_RESUMING = 200;

/** Whether nothing in TypeScript uses the arguments of its calls. */
function isPlain({ isHostedBuiltin, wrapper }: Predicate): boolean {
  return !isHostedBuiltin && wrapper === undefined;
}

export class Recorder {
  current: Call | undefined = undefined;
  /** Set whenever backtracking undoes a call or an exit. */
  hasBacktracked = false;
  isOn = false;
  topDepth = TOP_DEPTH;
  observer: Observer | undefined = undefined;
  /** The latest call that reached no predicate. */
  unknown: { principal: Functor; goal: Term; caller: Call | undefined } | undefined = undefined;
  private readonly m: Machine;
  private recorded: Call[] = [];
  /** Those that have views only for the goals of recorded calls. */
  private activations: Activation[] = [];
  private allowance = 0;
  private countedUpTo = 0;
  private isComplete = true;

  constructor(m: Machine) {
    this.m = m;
  }

  start(): void {
    const { m } = this;
    this.isOn = true;
    this.allowance = ALLOWANCE;
    this.countedUpTo = m.inferences;
    if (m.monitor === undefined) this.attach();
  }

  stop(): void {
    this.isOn = false;
    this.recorded = [];
    this.activations = [];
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
      goal: snapshot(module.name === 'user' ? goal : compound(':', module.name, goal)),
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
    for (const activation of this.activations.splice(0)) activation.heir = new Activation(1, -1);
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
    if (!isDebugging && k === PROCEED && isPlain(predicate)) this.activations.push(m.views.owner);
    this.enter(call);
    return proceed(args, new Frame(leaveCall, k, call, undefined));
  };
}

function leaveCall(m: Machine, self: Frame<Call, undefined>): Step {
  recorderOf(m).leave(self.a);
  return self.next;
}

export const recorderOf = machineState((m) => new Recorder(m));
