/** The second tier: translates hot predicates, clauses and loops into JavaScript functions. */
import type { GoalCode } from '../interpreter/body.ts';
import type { Clause, ClauseCode } from '../database/clause.ts';
import type { Code } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import type { Compiler } from '../machine/runtime.ts';
import { budgetOf } from './budget.ts';
import { compileClause, compileRest, PredicateCompiler } from './clauses.ts';
import { compiled, isCompilable, isTranslatable, wholeClauses } from './compiling.ts';
import { mayBeDirect } from './direct-calls.ts';
import { startMode } from './direct-start.ts';

/** A count of calls from which the threshold is out of reach. */
const NOT_AGAIN = -(2 ** 30);

/** Whether to compile now. If not, the owner's count of calls says when to ask again. */
function isDue(m: Machine, owner: { calls: number }, clauses: readonly Clause[]): boolean {
  const { compileAfter } = m.runtime;
  const delay = compileAfter > 1 ? budgetOf(m).delayFor(owner, clauses) : 0;
  owner.calls = delay > 0 ? compileAfter - delay : NOT_AGAIN;
  return delay === 0 && clauses.every(isCompilable);
}

export const compiler: Compiler = {
  startMode,

  compilePredicate(m, predicate, args) {
    predicate.calls = NOT_AGAIN;
    const clauses = wholeClauses(m, predicate);
    if (clauses === undefined || !isDue(m, predicate, clauses)) return;
    if (!predicate.isDirect && mayBeDirect(predicate)) {
      predicate.setDirect(true);
      return;
    }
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

  compileRest(m, body, goal, fresh) {
    if (!isTranslatable(body)) return;
    const delay = m.runtime.compileAfter > 1 ? budgetOf(m).delayFor(goal, []) : 0;
    if (delay > 0) {
      goal.visits -= delay;
      return;
    }
    goal.assumedFresh = fresh;
    goal.code = compiled(m, goal, (unit) => compileRest(unit, body, goal, fresh)) as
      GoalCode | undefined;
  },
};
