/** Continuations. Frames come in three shapes only, so that V8 keeps `k.resume` a fast load. */
import type { Term } from '../../terms/types.ts';
import type { Machine } from './machine.ts';

export interface Continuation {
  /** Does the work of the frame, which is passed as `self`. */
  resume(m: Machine, self: Continuation): Step;
  /** What follows this frame; null at the bottom of a run. */
  readonly next: Continuation | null;
}

/** What the driver does next: resume a continuation, or backtrack (null). */
export type Step = Continuation | null;

/** A predicate as JavaScript. The arguments need not be dereferenced. */
export type Code = (m: Machine, k: Continuation, ...args: Term[]) => Step;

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

/** For compiled clauses with many live variables. Past nine, `i` is an array of the rest. */
export class Frame9 implements Continuation {
  resume: (m: Machine, self: Continuation) => Step;
  readonly next: Continuation;
  a: unknown;
  b: unknown;
  c: unknown;
  d: unknown;
  e: unknown;
  f: unknown;
  g: unknown;
  h: unknown;
  i: unknown;

  constructor(
    resume: Continuation['resume'],
    next: Continuation,
    a: unknown,
    b: unknown,
    c: unknown,
    d: unknown,
    e: unknown,
    f: unknown,
    g: unknown,
    h: unknown,
    i: unknown,
  ) {
    this.resume = resume;
    this.next = next;
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
    this.e = e;
    this.f = f;
    this.g = g;
    this.h = h;
    this.i = i;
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

/** Backtracks when resumed. */
export const FAIL: Continuation = new Frame(() => null, null!, undefined, undefined);
/** Makes the driver return. */
export const STOP: Continuation = new Frame(() => STOP, null!, undefined, undefined);

// V8 specialises a field to the values it has seen, and discards optimised code when another comes.
for (const _ of [FAIL, 0]) {
  const resume = (): Step => null;
  new Frame9(
    resume,
    new Frame5(resume, new Frame(resume, FAIL, _, _), _, _, _, _, _),
    _,
    _,
    _,
    _,
    _,
    _,
    _,
    _,
    _,
  );
}

/** Calls `code` without the cost of spreading, for the usual arities. */
export function applyCode<First, Second, Result>(
  code: (first: First, second: Second, ...args: Term[]) => Result,
  first: First,
  second: Second,
  args: readonly Term[],
): Result {
  switch (args.length) {
    case 0:
      return code(first, second);
    case 1:
      return code(first, second, args[0]!);
    case 2:
      return code(first, second, args[0]!, args[1]!);
    case 3:
      return code(first, second, args[0]!, args[1]!, args[2]!);
    case 4:
      return code(first, second, args[0]!, args[1]!, args[2]!, args[3]!);
    default:
      return code(first, second, ...args);
  }
}
