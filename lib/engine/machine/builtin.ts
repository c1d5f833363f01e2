/** The kinds of predicate written in TypeScript. Arguments arrive dereferenced. */
import { deref, functor, type Compound, type Functor, type Term } from '../../terms/types.ts';
import { applyCode, FAIL, Frame, type Code, type Continuation, type Step } from './frames.ts';
import type { Machine } from './machine.ts';
import type { Link } from '../database/link.ts';
import type { Module } from '../database/modules.ts';
import { runTask, type Task } from './task.ts';

export interface Traits {
  /** The meta_predicate arguments, such as `['?', 0, '-']`. Goals are in `m.context` unless qualified. */
  readonly meta?: readonly (string | number)[];
  /** It has no effect but bindings and errors, and runs no Prolog: it may run in a guard, before a choice point is pushed. */
  readonly pure?: boolean;
  /** Lets compiled code go past it, where it is called as this closure. It must have no effect. */
  readonly bypass?: (m: Machine, closure: Compound, context: Module) => Bypass | undefined;
}

/** A predicate that does what a closure does, given these arguments before those of the call. */
export interface Bypass {
  readonly link: Link;
  readonly leading: readonly Term[];
}

type Deterministic = (m: Machine, ...args: Term[]) => boolean;

export interface Builtin {
  readonly functor: Functor;
  readonly traits: Traits;
  readonly invoke: (m: Machine, args: Term[], k: Continuation) => Step;
  /** For a deterministic built-in, the function that compiled code calls. */
  readonly direct: Deterministic | undefined;
  /** For a nondeterministic or a control built-in, the same. */
  readonly start: ((m: Machine, ...args: Term[]) => Solutions | boolean) | undefined;
  readonly code: Code | undefined;
  /** `direct` for the interpreter, which passes an array that is not yet dereferenced. */
  readonly test: ((m: Machine, args: Term[]) => boolean) | undefined;
}

function builtin(
  name: string,
  arity: number,
  traits: Traits,
  invoke: Builtin['invoke'],
  { direct, test, start, code }: Partial<Builtin> = {},
): Builtin {
  return { functor: functor(name, arity), traits, invoke, direct, test, start, code };
}

function callDirect<Result>(
  run: (m: Machine, ...args: Term[]) => Result,
  m: Machine,
  args: Term[],
): Result {
  switch (args.length) {
    case 1:
      return run(m, deref(args[0]!));
    case 2:
      return run(m, deref(args[0]!), deref(args[1]!));
    case 3:
      return run(m, deref(args[0]!), deref(args[1]!), deref(args[2]!));
    default:
      return run(m, ...args.map(deref));
  }
}

/** A predicate that succeeds at most once. */
export function det(name: string, arity: number, run: Deterministic, traits: Traits = {}): Builtin {
  const test = (m: Machine, args: Term[]): boolean => callDirect(run, m, args);
  return builtin(name, arity, traits, (m, args, k) => (test(m, args) ? k : null), {
    direct: run,
    test,
  });
}

/**
 * Each value says whether an attempt succeeded, as in `yield m.unify(x, value)`; the machine undoes
 * its bindings before the next. Returning a value makes a last attempt, which leaves no choice point.
 */
export type Solutions = Iterator<boolean, boolean | void, undefined>;

/** A predicate with many solutions. A cut closes the iterator. A plain boolean is a sole outcome. */
export function nondet(
  name: string,
  arity: number,
  start: (m: Machine, ...args: Term[]) => Solutions | boolean,
  traits: Traits = {},
): Builtin {
  return builtin(name, arity, traits, (m, args, k) => offer(m, callDirect(start, m, args), k), {
    start,
  });
}

/** Continues with `k` once for each solution. */
export function offer(m: Machine, solutions: Solutions | boolean, k: Continuation): Step {
  if (typeof solutions === 'boolean') return solutions ? k : null;
  if (!m.site.hasEnumerated && m.site.target?.builtin?.traits.pure) m.site.noteEnumeration();
  return nextSolution(m, new Frame(redo, k, solutions, m.site));
}

function redo(m: Machine, self: Frame<Solutions, Link>): Step {
  if (self.a.return !== undefined) m.unwatch();
  m.site = self.b;
  return nextSolution(m, self);
}

function nextSolution(m: Machine, choice: Frame<Solutions, Link>): Step {
  const { a: solutions } = choice;
  const { height } = m;
  m.pushChoice(FAIL);
  const { done, value } = solutions.next();
  if (done) m.cutTo(height);
  else {
    m.choices[height] = choice;
    if (solutions.return !== undefined) m.watch(() => solutions.return!());
  }
  return value === true ? choice.next : null;
}

/** Solutions that try each item in turn, and leave no choice point at the last. */
export function eachOf<Item>(
  items: ArrayLike<Item>,
  attempt: (item: Item) => boolean,
): Solutions | boolean {
  if (items.length <= 1) return items.length === 1 && attempt(items[0]!);
  let index = 0;
  return {
    next: () =>
      ({ value: attempt(items[index]!), done: ++index === items.length }) as IteratorResult<
        boolean,
        boolean
      >,
  };
}

/** A predicate that succeeds at most once, and can call goals (`solve`) and await (`wait`) meanwhile. */
export function coroutine(
  name: string,
  arity: number,
  start: (m: Machine, ...args: Term[]) => Task<boolean>,
  traits: Traits = {},
): Builtin {
  return builtin(name, arity, traits, (m, args, k) =>
    runTask(m, callDirect(start, m, args), k, (succeeded) => (succeeded ? k : null)),
  );
}

/** A predicate that handles its own continuation and choice points. */
export function control(
  name: string,
  arity: number,
  run: (m: Machine, k: Continuation, ...args: Term[]) => Step,
  traits: Traits = {},
): Builtin {
  return builtin(name, arity, traits, (m, args, k) => applyCode(run, m, k, args), { code: run });
}
