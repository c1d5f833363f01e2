/** What generated code can name. */
import { compareTerms } from '../../terms/compare.ts';
import {
  clock,
  deref,
  Float,
  Rational,
  sameBoxed,
  Str,
  Var,
  type Numeric,
  type Term,
} from '../../terms/types.ts';
import { compareNumbers, evaluate } from '../arithmetic/evaluate.ts';
import type { Body, Goal } from '../interpreter/body.ts';
import { offer, type Solutions } from '../machine/builtin.ts';
import { afterSuspension, callMasked, suspend } from './direct/suspension.ts';
import { Frame9, type Frame, type Continuation, type Step } from '../machine/frames.ts';
import {
  enterBody,
  enterWithFrames,
  noMatchingRule,
  softCommit,
} from '../interpreter/interpreter.ts';
import type { Machine } from '../machine/machine.ts';
import type { Dependant } from '../database/dependants.ts';
import type { Link } from '../database/link.ts';
import type { Predicate } from '../database/predicate.ts';
import { build, newEnvironment } from '../database/template.ts';
import { unifyFreely } from '../machine/unify.ts';
import { exactMask } from '../interpreter/exact-choices.ts';
import { primitives } from './primitives.ts';

/** A place in a body where the interpreter can take over, given the values of `slots`. */
export interface Handover {
  readonly body: Body;
  readonly goal: Goal;
  readonly slots: readonly number[];
}

/** An arithmetic goal of a compiled body. */
export interface ArithmeticSite {
  readonly link: Link;
  readonly body: Body;
  readonly owner: Dependant;
}

/** Code gets its float shortcuts, which double its size, only after meeting this many floats. */
export const FLOATS_BEFORE_RECOMPILING = 100;

function interpret(
  m: Machine,
  k: Continuation,
  { body, goal, slots }: Handover,
  values: Term[],
): Step {
  const env = newEnvironment(body.size);
  for (let i = 0; i < slots.length; i++) env[slots[i]!] = values[i];
  return enterBody(m, body, goal, env, k);
}

function resumeInterpreted(m: Machine, self: Frame<Handover, Term[]>): Step {
  return interpret(m, self.next, self.a, self.b);
}

/** Goes on with a call that ran out of fuel, in whatever code the predicate has by now. */
function resumeEntry(m: Machine, { a: predicate, b: args, next }: Frame<Predicate, Term[]>): Step {
  m.fuel--;
  return enterWithFrames(m, m.site, predicate, args, next, 0);
}

/** The value of an operand that is no small integer. */
function operand(m: Machine, site: ArithmeticSite, source: Term): Numeric {
  const term = deref(source);
  if (typeof term === 'number') return term;
  if (term instanceof Float || typeof term === 'bigint') return term;
  m.site = site.link;
  return evaluate(m, term);
}

/** Prepares for the general form of an operation on `a` and `b`, and returns the machine. */
function slowly(m: Machine, site: ArithmeticSite, a: Numeric, b: Numeric): Machine {
  m.site = site.link;
  if (
    (a instanceof Float || b instanceof Float) &&
    ++site.body.profile.floats === FLOATS_BEFORE_RECOMPILING
  )
    site.owner.discardCode();
  return m;
}

/** `==` on dereferenced terms. */
function identical(a: Term, b: Term): boolean {
  if (typeof a !== 'object' || a instanceof Var) return a === b;
  return typeof b === 'object' && compareTerms(a, b) === 0;
}

function proceed(m: Machine, solutions: Solutions | boolean, k: Continuation): Step {
  return solutions === true && --m.exits >= 0 ? k.resume(m, k) : offer(m, solutions, k);
}

const ATTEMPTS_PER_POLL = 1024;

function firstOf(m: Machine, solutions: Solutions | boolean): boolean {
  if (typeof solutions === 'boolean') return solutions;
  let isDone = false;
  const next = (): boolean => {
    const { done, value } = solutions.next();
    isDone = done === true;
    return value === true;
  };
  try {
    for (let attempts = 1; !m.attempt(next); attempts++) {
      if (isDone) return false;
      if (attempts % ATTEMPTS_PER_POLL === 0) m.poll();
    }
    return true;
  } finally {
    if (!isDone) solutions.return?.();
  }
}

export const support = {
  ...primitives,
  afterSuspension,
  callMasked,
  exactMask,
  firstOf,
  suspend,
  offer,
  proceed,
  Rational,
  Str,
  Frame9,
  clock,
  build,
  compareNumbers,
  compareTerms,
  deref,
  identical,
  interpret,
  noMatchingRule,
  operand,
  resumeEntry,
  resumeInterpreted,
  sameBoxed,
  slowly,
  softCommit,
  unify: unifyFreely,
};
