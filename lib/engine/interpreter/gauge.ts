/**
 * Limits on depth and inferences. Compiled code skips calls that the interpreter makes, so under
 * either limit the interpreter runs alone, and the outcome is the same however hot the goal is.
 */
import type { Wrapper } from '../database/predicate.ts';
import { Frame, type Continuation, type Step } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';

function leaveCall(_: Machine, self: Frame<number, undefined>): Step {
  return self.next;
}

/** The continuation of each call starts with a frame that holds its depth, so nothing is trailed. */
export class DepthLimit {
  readonly allowed: number;
  deepest = 1;
  /** The depth of the latest call, for a nested run, whose continuation does not lead back to it. */
  private latest = 0;

  constructor(allowed: number) {
    this.allowed = allowed;
  }

  /** The continuation for the limited goal itself. */
  static start(k: Continuation): Continuation {
    return new Frame(leaveCall, k, 0, undefined);
  }

  /** Counts a call that is to go on with `k`, and says whether it may be made. */
  admits(k: Continuation): boolean {
    let frame: Continuation | null = k;
    while (frame !== null && frame.resume !== leaveCall) frame = frame.next;
    const depth = (frame === null ? this.latest : (frame as Frame<number>).a) + 1;
    if (depth > this.deepest) this.deepest = depth;
    this.latest = depth;
    return depth <= this.allowed;
  }

  /** The continuation for a call, or null if it is too deep. */
  enter(k: Continuation): Continuation | null {
    if (!this.admits(k)) return null;
    return new Frame(leaveCall, k.resume === leaveCall ? k.next! : k, this.latest, undefined);
  }
}

/** A machine's monitor while it runs under one of these limits. */
export class Gauge {
  readonly depth: DepthLimit | undefined;
  /** The debugger's monitor, which still sees every call. */
  readonly tracer: Wrapper | undefined;

  constructor(m: Machine, depth?: DepthLimit) {
    this.depth = depth ?? (m.monitor instanceof Gauge ? m.monitor.depth : undefined);
    this.tracer = m.runtime.flags.get('debug') === 'true' ? tracerOf(m) : undefined;
  }
}

export function tracerOf({ monitor }: Machine): Wrapper | undefined {
  return typeof monitor === 'object' ? monitor.tracer : monitor;
}
