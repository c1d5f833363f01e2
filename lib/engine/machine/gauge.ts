/** The limit on depth. Under it the host sees every call. */
import type { Wrapper } from '../database/predicate.ts';
import { FrameWalk } from './frame-walk.ts';
import { Frame, type Continuation, type Step } from './frames.ts';
import type { Machine } from './machine.ts';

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

  /** The continuation for a call, or null if it is too deep. */
  enter(m: Machine, k: Continuation): Continuation | null {
    const caller = new FrameWalk(m, k).find(({ resume }) => resume === leaveCall);
    const depth = (this.latest =
      (caller === undefined ? this.latest : (caller as Frame<number>).a) + 1);
    if (depth > this.deepest) this.deepest = depth;
    return depth > this.allowed ? null : new Frame(leaveCall, k, depth, undefined);
  }
}

/** A machine's monitor while it runs under such a limit. */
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
