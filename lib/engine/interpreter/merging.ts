/**
 * In static code, the goals `Argument = Pattern` with which a body starts count as part of the head,
 * as in SWI-Prolog: no goal wakes between them. Grammar rules are full of these. Once a predicate is
 * warm, it runs from a copy that has the patterns in its heads, where indexes can see them. A pattern
 * moves only if variables are then bound in the same order, which woken goals could tell.
 */
import { argsOf, deref, hasFunctor, isCompound, Var, type Term } from '../../terms/types.ts';
import { someVariable } from '../../terms/walk.ts';
import { conjunction } from './body.ts';
import { ClauseStore } from '../database/clause-store.ts';
import { DERIVED, goalArgs, type Clause } from '../database/clause.ts';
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

function occurrences(terms: readonly Term[], variable: Term): number {
  let count = 0;
  for (const term of terms)
    someVariable(term, (each) => {
      if (each === variable) count++;
      return false;
    });
  return count;
}

function lastLeaf(source: Term): Term {
  let term = deref(source);
  while (isCompound(term) && argsOf(term).length > 0) term = deref(argsOf(term).at(-1)!);
  return term;
}

/** Makes the first of the goals part of the arguments, if it can be, and says so. */
function absorbs(args: readonly Term[], goals: readonly Term[]): boolean {
  const goal = goals[0];
  if (!hasFunctor(goal, '=', 2)) return false;
  const sides = goal.args.map(deref);
  const [variable, value] = (sides[0] instanceof Var ? sides : sides.toReversed()) as [Term, Term];
  if (!(variable instanceof Var) || value instanceof Var || !args.includes(variable)) return false;
  const bindsNothingLater = (later: Term): boolean =>
    occurrences(args, later) === 1 &&
    occurrences([value], later) === (lastLeaf(value) === later ? 1 : 0);
  if (
    occurrences([...args, ...goals], variable) !== 2 ||
    !args.slice(args.indexOf(variable) + 1).every(bindsNothingLater)
  )
    return false;
  variable.ref = value;
  return true;
}

function merged(clause: Clause): Clause {
  const { rule, predicate } = clause;
  if (!rule?.joinsHead) return clause;
  const written = goalsOf(rule.body);
  if (!hasFunctor(written[0], '=', 2) || written.length > MOST_GOALS) return clause;
  const env: Environment = [];
  const head = clause.head(env);
  const goals = written.map((goal) => build(goal, env));
  while (absorbs(goalArgs(head), goals)) goals.shift();
  if (goals.length === written.length) return clause;
  return Object.assign(clause.rewritten(predicate, head, conjunction(goals)), { born: DERIVED });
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
  return isChanged ? store : clauses;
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
