/**
 * The smallest steps of generated code. Until V8 has optimised that code, calling these is several
 * times quicker than its own `instanceof` and `new`; afterwards they are inlined.
 */
import {
  Compound,
  Cons,
  deref,
  Float,
  sameBoxed,
  Var,
  type Functor,
  type Term,
} from '../../terms/types.ts';
import type { Bindings } from '../machine/bindings.ts';
import { Frame, Frame5, type Continuation } from '../machine/frames.ts';

type Resume = Continuation['resume'];

export const primitives = {
  isVar: (term: Term): boolean => term instanceof Var,
  isPlainVar: (term: Term): boolean => term instanceof Var && term.stamp > 0,
  isCons: (term: Term): boolean => term instanceof Cons,
  isStructure: (term: Term): boolean => term instanceof Compound,
  isFloat: (term: Term): boolean => term instanceof Float,
  hasFunctor: (term: Term, principal: Functor): boolean =>
    term instanceof Compound && term.functor === principal,
  newVar: (): Var => new Var(),
  newFloat: (value: number): Float => new Float(value),
  cons: (head: Term, tail: Term): Cons => new Cons(head, tail),
  compound: (principal: Functor, a: Term, b?: Term, c?: Term, d?: Term): Compound =>
    new Compound(principal, a, b, c, d),
  frame2: (resume: Resume, k: Continuation, a: unknown, b: unknown): Continuation =>
    new Frame(resume, k, a, b),
  frame5: (
    resume: Resume,
    k: Continuation,
    a: unknown,
    b: unknown,
    c: unknown,
    d: unknown,
    e: unknown,
  ): Continuation => new Frame5(resume, k, a, b, c, d, e),
  /** Makes the term the home of a new variable among its arguments. */
  adopt: (term: Cons | Compound, variable: Var): Term => (variable.home = term),
  /** The list that a loop has built up to the cell `last`, if any, with `rest` as its end. */
  finishList(first: Cons, last: Cons | undefined, rest: Term): Term {
    if (last === undefined) return rest;
    last.tail = rest;
    return first;
  },
  unifyAtomic(m: Bindings, source: Term, atomic: Term): boolean {
    const term = deref(source);
    if (!(term instanceof Var)) return term === atomic || sameBoxed(term, atomic);
    m.bind(term, atomic);
    return true;
  },
};
