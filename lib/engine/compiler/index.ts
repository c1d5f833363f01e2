/** The second tier: translates hot predicates, clauses and loops into JavaScript functions. */
import type { GoalCode } from '../body.ts';
import type { Clause, ClauseCode } from '../clause.ts';
import type { Code } from '../frames.ts';
import type { Machine } from '../machine.ts';
import { merge } from '../merging.ts';
import type { Dependant } from '../link.ts';
import type { Compiler } from '../runtime.ts';
import { goalsBetween, hasMoreCompoundsThan } from './analysis.ts';
import { budgetOf } from './budget.ts';
import { bodyOf, compileClause, compileRest, PredicateCompiler } from './clauses.ts';
import { MOST_CLAUSES } from './selection.ts';
import { Unit } from './unit.ts';

/** Beyond these sizes V8 would not optimise the function, and the interpreter is as quick. */
const MOST_GOALS = 250;
const MOST_ARGUMENTS = 64;
const LARGEST_MATCHED_HEAD = 200;

/** A count of calls from which the threshold is out of reach. */
const NOT_AGAIN = -(2 ** 30);

function isCompilable(clause: Clause): boolean {
  const body = bodyOf(clause);
  const hasHugeMatch =
    clause.rule?.guard !== undefined &&
    clause.args.some((term) => hasMoreCompoundsThan(term, LARGEST_MATCHED_HEAD));
  return (
    body.contextSlot === undefined &&
    clause.args.length <= MOST_ARGUMENTS &&
    !hasHugeMatch &&
    goalsBetween(body.entry).size <= MOST_GOALS
  );
}

/** Where a content security policy forbids generated code, the interpreter serves alone. */
function compiled(m: Machine, owner: Dependant, fill: (unit: Unit) => void): unknown {
  const unit = new Unit(m.runtime, owner);
  fill(unit);
  try {
    return budgetOf(m).link(unit);
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    m.runtime.setTier('interpreted');
    return undefined;
  }
}

/** Whether to compile now. If not, the owner's count of calls says when to ask again. */
function isDue(m: Machine, owner: { calls: number }, clauses: readonly Clause[]): boolean {
  const { compileAfter } = m.runtime;
  const delay = compileAfter > 1 ? budgetOf(m).delayFor(owner, clauses) : 0;
  owner.calls = delay > 0 ? compileAfter - delay : NOT_AGAIN;
  return delay === 0 && clauses.every(isCompilable);
}

export const compiler: Compiler = {
  compilePredicate(m, predicate, args) {
    const { size } = predicate.clauses;
    predicate.calls = NOT_AGAIN;
    if (predicate.isDynamic || size === 0 || size > MOST_CLAUSES) return;
    const clauses = predicate.visibleClauses(m, predicate.runnable ?? merge(predicate));
    if (!isDue(m, predicate, clauses)) return;
    predicate.code = compiled(m, predicate, (unit) =>
      new PredicateCompiler(unit, predicate, args).compile(clauses),
    ) as Code | undefined;
    for (const link of predicate.callers) link.refreshCode();
  },

  compileClause(m, clause, args) {
    const rule = clause.rule!;
    // The predicate as a whole is waiting for its turn.
    if (clause.predicate.calls > NOT_AGAIN / 2 && m.runtime.compileAfter > 1) rule.calls = 0;
    else if (isDue(m, rule, [clause]))
      rule.code = compiled(m, rule, (unit) => compileClause(unit, clause, args)) as
        ClauseCode | undefined;
  },

  compileRest(m, body, goal) {
    if (body.contextSlot !== undefined || goalsBetween(body.entry).size > MOST_GOALS) return;
    goal.code = compiled(m, goal, (unit) => compileRest(unit, body, goal)) as GoalCode | undefined;
  },
};
