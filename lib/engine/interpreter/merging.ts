/**
 * Moves the unifications with which a body starts into the head, where indexes can see them, and
 * joins those that follow each other. Grammar rules are full of both. The stored clauses stay as
 * they were written, for clause/2 and the debugger.
 *
 * A woken goal could see a unification that was made early. So once there are attributed variables,
 * only a whole argument gets its value early, as in SWI-Prolog.
 */
import { deref, hasFunctor, isCompound, Var, type Term } from '../../terms/types.ts';
import { someVariable } from '../../terms/walk.ts';
import { conjunction } from './body.ts';
import { ClauseStore } from '../database/clause-store.ts';
import { Clause, DERIVED, goalArgs } from '../database/clause.ts';
import { partsOf } from './predicate-splitting.ts';
import type { Predicate } from '../database/predicate.ts';
import { MOST_CLAUSES, Selector } from './selector.ts';
import { build, type Environment } from '../database/template.ts';

/** Finding a variable takes a walk over the head, so a very long body is left alone. */
const MOST_GOALS = 200;

function goalsOf(body: Term): Term[] {
  const goals: Term[] = [];
  const stack = [body];
  for (let goal = stack.pop(); goal !== undefined; goal = stack.pop()) {
    if (hasFunctor(goal, ',', 2)) stack.push(goal.second, goal.first);
    else if (goal !== 'true') goals.push(goal);
  }
  return goals;
}

const isUnification = (goal: Term | undefined): boolean => hasFunctor(goal, '=', 2);
const contains = (term: Term, variable: Var): boolean =>
  someVariable(term, (each) => each === variable);

class Merger {
  private readonly head: Term;
  private readonly occurrences = new Map<Var, number>();
  /** The only terms that may be replaced, if goals can wake. */
  private readonly allowed: readonly Term[] | undefined;

  constructor(head: Term, goals: Term[], mayWake: boolean) {
    this.head = head;
    this.allowed = mayWake ? goalArgs(head) : undefined;
    for (const term of [head, ...goals]) someVariable(term, (variable) => this.count(variable, 1));
  }

  /** Whether the goal has been made part of `previous`, which is the head or the goal before it. */
  absorbs(previous: Term, goal: Term): boolean {
    if (!hasFunctor(goal, '=', 2) || (previous !== this.head && !isUnification(previous)))
      return false;
    const [left, right] = [deref(goal.first), deref(goal.second)];
    return this.substitutes(previous, left, right) || this.substitutes(previous, right, left);
  }

  private substitutes(previous: Term, variable: Term, value: Term): boolean {
    if (!(variable instanceof Var) || !contains(previous, variable) || contains(value, variable))
      return false;
    const { allowed } = this;
    if (allowed && (previous !== this.head || value instanceof Var || !allowed.includes(variable)))
      return false;
    const others = this.occurrences.get(variable)! - 2;
    // Another occurrence would get a copy of a compound, or could come before this goal.
    if (others > 0 && (isCompound(value) || previous !== this.head)) return false;
    if (value instanceof Var) this.count(value, others);
    variable.ref = value;
    return true;
  }

  private count(variable: Var, more: number): false {
    this.occurrences.set(variable, (this.occurrences.get(variable) ?? 0) + more);
    return false;
  }
}

function merged(clause: Clause): Clause {
  const { rule, predicate, origin, line } = clause;
  if (rule === undefined) return clause;
  const written = goalsOf(rule.body);
  const hasPair = written.some(
    (goal, i) => isUnification(goal) && (i === 0 || isUnification(written[i - 1])),
  );
  if (!hasPair || written.length > MOST_GOALS) return clause;
  const env: Environment = [];
  const head = clause.head(env);
  const goals = written.map((goal) => build(goal, env));
  const merger = new Merger(head, goals, predicate.module.runtime.awaitingAttributes === undefined);
  const kept: Term[] = [];
  for (const goal of goals) if (!merger.absorbs(kept.at(-1) ?? head, goal)) kept.push(goal);
  if (kept.length === goals.length) return clause;
  const body = conjunction(kept);
  const parts = { module: predicate.module, head, guard: undefined, body, bodyModule: rule.module };
  return Object.assign(new Clause(predicate, parts), { born: DERIVED, origin, line });
}

function mergedClauses(predicate: Predicate): ClauseStore {
  const { clauses } = predicate;
  if (predicate.isDynamic || predicate.isSingleSided || !clauses.hasRules) return clauses;
  const store = new ClauseStore();
  let isChanged = false;
  for (const written of clauses.living()) {
    const clause = merged(written);
    isChanged ||= clause !== written;
    store.add(clause, true);
  }
  if (!isChanged) return clauses;
  predicate.module.runtime.awaitingAttributes?.add({
    discardCode: () => predicate.discardDerived(),
  });
  return store;
}

/** Sets the clauses that calls use. If they keep changing, it waits ever longer before the next time. */
export function merge(predicate: Predicate): ClauseStore {
  predicate.callsUntilMerge = 32 << Math.min(predicate.merges++, 24);
  const store = (predicate.runnable = mergedClauses(predicate));
  const isPlain = !(predicate.isDynamic || predicate.isSingleSided || predicate.isTransparent);
  if (!isPlain || store.size === 0) return store;
  if (store.size > MOST_CLAUSES) predicate.parts = partsOf(predicate, store);
  else predicate.selector = new Selector(store.living(), predicate.functor.arity);
  return store;
}
