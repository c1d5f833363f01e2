/** The second tier: translates hot predicates, clauses and loops into JavaScript functions. */
import { deref, type Term } from '../../terms/types.ts';
import type { GoalCode } from '../body.ts';
import type { Clause, ClauseCode } from '../clause.ts';
import { dispatcher, lookUpFact } from '../direct/lookup.ts';
import type { DirectCode, Mode } from '../direct/mode.ts';
import { COSTS, decline } from '../direct/suspension.ts';
import type { Predicate } from '../predicate.ts';
import type { Code } from '../frames.ts';
import type { Machine } from '../machine.ts';
import { merge } from '../merging.ts';
import type { Dependant } from '../link.ts';
import type { Compiler } from '../runtime.ts';
import { goalsBetween, hasMoreCompoundsThan } from './analysis.ts';
import { budgetOf } from './budget.ts';
import { bodyOf, compileClause, compileRest, PredicateCompiler } from './clauses.ts';
import { isTable, mayBeDirect } from './direct-calls.ts';
import { DirectCompiler } from './direct-clauses.ts';
import { MOST_CLAUSES } from '../selector.ts';
import { wouldSuspend } from './suitability.ts';
import { Unit } from './unit.ts';

/** Beyond these sizes V8 would not optimise the function, and the interpreter is as quick. */
const MOST_GOALS = 250;
const MOST_ARGUMENTS = 64;
const LARGEST_MATCHED_HEAD = 200;

/** A direct call that is made only a few times is cheaper to suspend than to compile. */
const FEWEST_DECLINED_CALLS = 6;
/** A predicate that keeps changing is not worth more. */
const MOST_COMPILATIONS = 24;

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

/** The clauses of a predicate that can be compiled as a whole. */
function wholeClauses(m: Machine, predicate: Predicate): Clause[] | undefined {
  const { size } = predicate.clauses;
  if (predicate.isDynamic || size === 0 || size > MOST_CLAUSES) return undefined;
  return predicate.visibleClauses(m, predicate.runnable ?? merge(predicate));
}

function isCompilableWhole(m: Machine, predicate: Predicate): boolean {
  return mayBeDirect(predicate) && wholeClauses(m, predicate)?.every(isCompilable) === true;
}

function isWorthCompiling(m: Machine, { predicate, calls, compilations }: Mode): boolean {
  const { isEager, delay } = budgetOf(m);
  if (isEager || compilations > 0) return true;
  const isFirst = predicate.modes.every((mode) => mode.compilations === 0);
  return (
    (isFirst && predicate.isDirect) ||
    calls + (isFirst ? predicate.interpretedCalls : 0) >= delay / 2
  );
}

function directCode(m: Machine, mode: Mode, inputs: Term[]): DirectCode | undefined {
  const { predicate } = mode;
  if (++mode.compilations > MOST_COMPILATIONS || !mayBeDirect(predicate)) return undefined;
  if (isTable(predicate)) {
    if (predicate.runnable === undefined && !predicate.isDynamic) merge(predicate);
    return predicate.parts === undefined ? lookUpFact(mode) : dispatcher(mode, predicate.parts);
  }
  if (!isCompilableWhole(m, predicate)) return undefined;
  const clauses = wholeClauses(m, predicate)!;
  if (!predicate.isDirect) predicate.setDirect(true);
  if (wouldSuspend(mode, clauses)) return undefined;
  const args = mode.allArguments(inputs).map(deref);
  return compiled(m, mode, (unit) => new DirectCompiler(unit, mode, args).compile(clauses)) as
    DirectCode | undefined;
}

export const compiler: Compiler = {
  startMode(m, mode, room, inputs) {
    const { compileAfter } = m.runtime;
    const { predicate } = mode;
    if (mode.isAbandoned || compileAfter === Infinity)
      return decline(m, mode, inputs, COSTS.unsuited);
    if (compileAfter > 1 && !isTable(predicate)) {
      if (++mode.calls < FEWEST_DECLINED_CALLS) return decline(m, mode, inputs, COSTS.routine);
      if (!isWorthCompiling(m, mode)) {
        // Its callers will now be interpreted for about this long.
        mode.calls += compileAfter;
        return decline(m, mode, inputs, COSTS.tooEarly);
      }
    }
    const code = directCode(m, mode, inputs);
    if (code === undefined) mode.abandon();
    else mode.run = code;
    return mode.run(m, room, ...inputs);
  },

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
    if (body.contextSlot !== undefined || goalsBetween(body.entry).size > MOST_GOALS) return;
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
