/** The continuations of predicates that are written in TypeScript. */
import type { Machine } from './machine.ts';

export interface Continuation {
  /** Does the work of the frame, which is passed as `self`. */
  resume(m: Machine, self: Continuation): Step;
  /** What follows this frame; null after `PROCEED`, and at the bottom of a run. */
  readonly next: Continuation | null;
}

/** What the driver does next: resume a continuation, or backtrack (null). */
export type Step = Continuation | null;

export class Frame<A = unknown, B = unknown> implements Continuation {
  resume: (m: Machine, self: Continuation) => Step;
  readonly next: Continuation;
  a: A;
  b: B;

  constructor(resume: (m: Machine, self: Frame<A, B>) => Step, next: Continuation, a: A, b: B) {
    this.resume = resume as Continuation['resume'];
    this.next = next;
    this.a = a;
    this.b = b;
  }
}

export class Frame5<
  A = unknown,
  B = unknown,
  C = unknown,
  D = unknown,
  E = unknown,
> implements Continuation {
  resume: (m: Machine, self: Continuation) => Step;
  readonly next: Continuation;
  a: A;
  b: B;
  c: C;
  d: D;
  e: E;

  constructor(
    resume: (m: Machine, self: Frame5<A, B, C, D, E>) => Step,
    next: Continuation,
    a: A,
    b: B,
    c: C,
    d: D,
    e: E,
  ) {
    this.resume = resume as Continuation['resume'];
    this.next = next;
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
    this.e = e;
  }
}

type Action = (m: Machine) => Step;

function runAction(m: Machine, self: Frame<Action, undefined>): Step {
  return self.a(m);
}

/** A frame that runs `action`. `next` is only for those who walk the chain, such as shift/1. */
export function frame(next: Continuation, action: Action): Continuation {
  return new Frame(runAction, next, action, undefined);
}

/** Whether the frame holds a closure, whose terms cannot be copied with it. */
export function isAction(k: Continuation): boolean {
  return k.resume === runAction;
}

function marker(): Continuation {
  const self: Continuation = new Frame(() => self, null!, undefined, undefined);
  return self;
}

/** Backtracks when resumed. */
export const FAIL: Continuation = new Frame(() => null, null!, undefined, undefined);
/** Makes the driver return. */
export const STOP = marker();
/** Goes on with the frames in the kernel: it is the continuation of a predicate that the kernel calls. */
export const PROCEED = marker();
/** Runs the kernel from the machine's `entry`. Return it at once: the registers are set for that. */
export const RUN = marker();
