/** The kinds of predicate written in TypeScript. Arguments arrive dereferenced. */
import { functor, type Functor, type Term } from '../../terms/types.ts';
import { type Continuation, type Step } from './frames.ts';
import { Enumeration, type Solutions } from './enumeration.ts';
import type { Machine } from './machine.ts';
import { runTask, type Task } from './task.ts';

export interface Traits {
  /** The meta_predicate arguments, such as `['?', 0, '-']`. Goals are in `m.context` unless qualified. */
  readonly meta?: readonly (string | number)[];
  /** It is a part of another built-in, so the debugger does not show it and limits do not count it. */
  readonly isHidden?: boolean;
  /** No continuation can be captured through it. */
  readonly isOpaque?: boolean;
  /** It is a form of catch/3, which a continuation that is captured through it calls again. */
  readonly catches?: boolean;
  /** It reads its arguments from the registers, and gets no views: see `onCells`. */
  readonly takesCells?: boolean;
  /** For a predicate with up to five arguments. */
  readonly shortcut?: Shortcut;
}

/**
 * The kernel calls it in the middle of a clause, so it must not run a goal, wait, or make a choice
 * point. It says whether the goal holds. With any other result it has done nothing, and the predicate
 * runs. An unbound argument is the same object as elsewhere only once it has been dereferenced.
 */
export type Shortcut = (m: Machine, ...args: Term[]) => boolean | Solutions | undefined;

type Deterministic = (m: Machine, ...args: Term[]) => boolean;

export interface Builtin {
  readonly functor: Functor;
  readonly traits: Traits;
  readonly invoke: (m: Machine, args: Term[], k: Continuation) => Step;
  /** For a deterministic built-in, the function itself. */
  readonly direct: Deterministic | undefined;
  /** For one that is written in Prolog, its clauses. */
  readonly text: string | undefined;
}

export function builtin(
  name: string,
  arity: number,
  traits: Traits,
  invoke: Builtin['invoke'],
  { direct, text }: Partial<Builtin> = {},
): Builtin {
  return { functor: functor(name, arity), traits, invoke, direct, text };
}

/** A predicate that succeeds at most once. */
export function det(name: string, arity: number, run: Deterministic, traits: Traits = {}): Builtin {
  return builtin(name, arity, traits, (m, args, k) => (run(m, ...args) ? k : null), {
    direct: run,
  });
}

function neverInvoked(): never {
  throw new Error('The kernel has declined a built-in that only it has');
}

/** A predicate that the kernel runs in every mode: see `kernel-builtins.ts`. */
export function inKernel(name: string, arity: number, traits: Traits = {}): Builtin {
  return builtin(name, arity, traits, neverInvoked);
}

/** A predicate of a few clauses, which are read on its first call. Their goals are in `system`. */
export function inProlog(name: string, arity: number, text: string, traits: Traits = {}): Builtin {
  return builtin(name, arity, traits, neverInvoked, { text });
}

export type { Solutions };

/** A predicate with many solutions. A cut closes the iterator. A plain boolean is a sole outcome. */
export function nondet(
  name: string,
  arity: number,
  start: (m: Machine, ...args: Term[]) => Solutions | boolean,
  traits: Traits = {},
): Builtin {
  return builtin(name, arity, traits, (m, args, k) => offer(m, start(m, ...args), k));
}

/** As `nondet`, for a function that can be its own `Shortcut`. */
export function leaf(name: string, arity: number, start: Parameters<typeof nondet>[2]): Builtin {
  return nondet(name, arity, start, { shortcut: start });
}

/** Continues with `k` once for each solution. */
export function offer(m: Machine, solutions: Solutions | boolean, k: Continuation): Step {
  if (typeof solutions === 'boolean') return solutions ? k : null;
  const enumeration = new Enumeration(m, solutions, k);
  m.pushChoice(enumeration);
  return enumeration.resume(m);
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
    runTask(m, start(m, ...args), k, (succeeded) => (succeeded ? k : null)),
  );
}

/** A predicate that handles its own continuation and choice points. */
export function control(
  name: string,
  arity: number,
  run: (m: Machine, k: Continuation, ...args: Term[]) => Step,
  traits: Traits = {},
): Builtin {
  return builtin(name, arity, traits, (m, args, k) => run(m, k, ...args));
}
