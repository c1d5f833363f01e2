/** The four-port debugger: it puts a box round each call, and reports what enters and leaves it. */
import { frame, Frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { machineState } from '../../engine/machine/runtime.ts';
import type { Term } from '../../terms/types.ts';
import { isOwnCode, type Call } from './call.ts';
import { converse, type Action } from './dialogue.ts';
import { recorderOf, type Observer, type Recorder } from './recorder.ts';
import { debugSettings, type Port } from './settings.ts';
import { snapshot } from './snapshot.ts';

interface Box {
  readonly call: Call;
  readonly run: (k: Continuation) => Step;
  readonly k: Continuation;
  /** The goal as it was called. */
  readonly original: Term;
  /** Its choice point is the Fail port, and its recovery the Exception port. */
  handler?: { readonly height: number; readonly choice: Continuation };
  hasExited?: boolean;
  /** What the user asked for, to be done once backtracking has restored the state of the call. */
  request?: 'retry' | 'fail' | undefined;
}

class Tracer implements Observer {
  private readonly m: Machine;
  private readonly recorder: Recorder;
  private readonly boxes = new WeakMap<Call, Box>();
  /** Ports deeper than this are being skipped. */
  private deepest = Infinity;

  constructor(m: Machine) {
    this.m = m;
    this.recorder = recorderOf(m);
    this.recorder.observer = this;
  }

  reset(): void {
    this.deepest = Infinity;
    this.recorder.hasBacktracked = false;
  }

  call(call: Call, run: Box['run'], k: Continuation): Step {
    if (!this.passRedo()) return null;
    const box: Box = { call, run, k, original: snapshot(call.goal) };
    this.boxes.set(call, box);
    this.recorder.enter(call);
    return this.open(box);
  }

  exit(box: Box, next: Continuation): Step {
    const { m } = this;
    const handler = box.handler!;
    // Tabling and shift/1 may resume a continuation when its box is long gone.
    if (m.hasChoice(handler.height, handler.choice)) {
      if (!this.passRedo() || !this.obey(box, this.port('exit', box, box.call.goal))) return null;
      box.hasExited = true;
      m.leaveHandler(handler.height);
    }
    this.recorder.leave(box.call);
    return next;
  }

  private open(box: Box): Step {
    const { m } = this;
    const failed = frame(box.k, () => this.leaveEarly(box, 'fail', () => null));
    box.handler = { height: m.height, choice: failed };
    m.pushHandler(failed, (thrown) =>
      thrown.catchable
        ? this.leaveEarly(box, 'exception', () => m.raise(thrown), thrown.ball)
        : m.raise(thrown),
    );
    box.hasExited = false;
    const exit = new Frame(exitBox, box.k, box, undefined);
    const action = this.port('call', box, box.call.goal);
    if (action === 'ignore') return exit;
    return this.obey(box, action) ? box.run(exit) : null;
  }

  private leaveEarly(box: Box, port: Port, proceed: () => Step, ball?: Term): Step {
    const action = box.request ?? this.port(port, box, box.call.goal, ball);
    box.request = undefined;
    this.recorder.hasBacktracked = false;
    if (action === 'retry') return this.open(box);
    if (action !== 'ignore') return action === 'fail' ? null : proceed();
    this.recorder.leave(box.call);
    return box.k;
  }

  /** False if the machine must backtrack to do what was asked. */
  private obey(box: Box, action: Action): boolean {
    if (action !== 'retry' && action !== 'fail') return true;
    box.request = action;
    this.m.cutTo(box.handler!.height + 1);
    return false;
  }

  /** Backtracking shows only afterwards, in the trail: this reports it before the next port. */
  private passRedo(): boolean {
    const { recorder } = this;
    if (!recorder.hasBacktracked) return true;
    recorder.hasBacktracked = false;
    const { current } = recorder;
    const box = current?.shown && this.boxes.get(current.shown);
    if (box === undefined || !this.m.hasChoice(box.handler!.height, box.handler!.choice))
      return true;
    if (!box.hasExited && !(box.call === current && isOwnCode(current.predicate))) return true;
    box.hasExited = false;
    return this.obey(box, this.port('redo', box, box.original));
  }

  private port(port: Port, { call }: Box, goal: Term, ball?: Term): Action {
    const { m } = this;
    const settings = debugSettings(m);
    if (call.depth > this.deepest || m.runtime.flags.get('debug') !== 'true') return 'creep';
    this.deepest = Infinity;
    const isSpied = settings.spied.has(call.predicate);
    settings.isTracing ||= isSpied;
    if (!settings.isTracing || !settings.visible.has(port)) return 'creep';
    const waits = isSpied || settings.leashed.has(port);
    const action = converse(m, { port, call, goal, ball, isSpied, waits });
    if (action === 'skip' && (port === 'call' || port === 'redo')) this.deepest = call.depth;
    if (action === 'up') this.deepest = call.depth - 1;
    return action;
  }
}

function exitBox(m: Machine, self: Frame<Box, undefined>): Step {
  return tracerOf(m).exit(self.a, self.next);
}

const tracerOf = machineState((m) => new Tracer(m));

/** Records the calls that `m` makes from now on, and shows them if the debugger is on. */
export function watchCalls(m: Machine): void {
  tracerOf(m).reset();
  recorderOf(m).start();
}
