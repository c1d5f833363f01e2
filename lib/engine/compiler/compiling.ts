/** What can be compiled, and the step from source to function. */
import type { Clause } from '../database/clause.ts';
import type { Dependant } from '../database/dependants.ts';
import type { Machine } from '../machine/machine.ts';
import { DETERMINISTIC, type Body } from '../interpreter/body.ts';
import { merge } from '../interpreter/merging.ts';
import type { Predicate } from '../database/predicate.ts';
import { MOST_CLAUSES } from '../interpreter/selector.ts';
import { goalsBetween, hasMoreCompoundsThan } from './analysis.ts';
import { budgetOf } from './budget.ts';
import { bodyOf } from './clauses.ts';
import { Unit } from './unit.ts';

/** Beyond these sizes V8 would not optimise the function, and the interpreter is as quick. */
const MOST_GOALS = 250;
const MOST_ARGUMENTS = 64;
const LARGEST_MATCHED_HEAD = 200;

export function isTranslatable({ entry, contextSlot }: Body): boolean {
  const goals = [...goalsBetween(entry)];
  return (
    contextSlot === undefined &&
    goals.length <= MOST_GOALS &&
    goals.every(({ link }) => link?.functor !== DETERMINISTIC)
  );
}

export function isCompilable(clause: Clause): boolean {
  const body = bodyOf(clause);
  const hasHugeMatch =
    clause.rule?.guard !== undefined &&
    clause.args.some((term) => hasMoreCompoundsThan(term, LARGEST_MATCHED_HEAD));
  return isTranslatable(body) && clause.args.length <= MOST_ARGUMENTS && !hasHugeMatch;
}

/** Where a content security policy forbids generated code, the interpreter serves alone. */
export function compiled(m: Machine, owner: Dependant, fill: (unit: Unit) => void): unknown {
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

/** The clauses of a predicate that can be compiled as a whole. */
export function wholeClauses(m: Machine, predicate: Predicate): Clause[] | undefined {
  const { size } = predicate.clauses;
  if (predicate.isDynamic || size === 0 || size > MOST_CLAUSES) return undefined;
  return predicate.visibleClauses(m, predicate.runnable ?? merge(predicate));
}
