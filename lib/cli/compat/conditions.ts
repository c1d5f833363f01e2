/** Conditional compilation. A test is run only if it cannot have an effect. */
import type { Module } from '../../engine/database/modules.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { Thrown } from '../../terms/errors.ts';
import { arg, compound, hasFunctor, Var, type Term } from '../../terms/types.ts';
import { GoalWalk } from './goals.ts';

const HARMLESS = new Set(
  'true fail false exists_source current_prolog_flag current_predicate current_op = \\= == \\== < > =< >= =:= =\\= @< @> @=< @>='.split(
    ' ',
  ),
);

/** Undefined if the outcome is unknown. */
function* outcome(test: Term, module: Module): Task<boolean | undefined> {
  const walk = new GoalWalk(test);
  for (let goal = walk.next(); goal !== undefined; goal = walk.next()) {
    const isCatch = goal.principal.name === 'catch';
    if (isCatch) walk.descend(goal, [0, '?', 0]);
    else if (!HARMLESS.has(goal.principal.name)) return undefined;
  }
  // A variable goal could be bound to anything by an earlier unification.
  if (hasVariableGoal(test)) return undefined;
  try {
    return yield* solve(compound('\\+', compound('\\+', test)), module);
  } catch (exception) {
    if (exception instanceof Thrown) return undefined;
    throw exception;
  }
}

function hasVariableGoal(test: Term): boolean {
  if (test instanceof Var) return true;
  if (hasFunctor(test, 'catch', 3)) return [0, 2].some((i) => hasVariableGoal(arg(test, i)));
  if (hasFunctor(test, '\\+', 1)) return hasVariableGoal(arg(test, 0));
  return [',', ';', '|', '->', '*->', ':'].some(
    (name) => hasFunctor(test, name, 2) && [0, 1].some((i) => hasVariableGoal(arg(test, i))),
  );
}

export class Conditions {
  private readonly open: { isRead: boolean; isSettled: boolean; isGuessed: boolean }[] = [];

  get isSkipping(): boolean {
    return this.open.some(({ isRead }) => !isRead);
  }

  get isSure(): boolean {
    return !this.open.some(({ isGuessed }) => isGuessed);
  }

  /** False for any other directive. Where a test is not run, both its branches are read. */
  *follow(directive: Term, module: Module): Task<boolean> {
    if (hasFunctor(directive, 'if', 1))
      this.open.push({ isRead: true, isSettled: false, isGuessed: false });
    else if (directive === 'endif') this.open.pop();
    else if (directive !== 'else' && !hasFunctor(directive, 'elif', 1)) return false;
    const current = this.open.at(-1);
    if (current === undefined || directive === 'endif') return true;
    const holds = directive === 'else' || (yield* outcome(arg(directive, 0), module));
    current.isRead = !current.isSettled && holds !== false;
    current.isGuessed ||= !current.isSettled && holds === undefined;
    current.isSettled ||= holds === true;
    return true;
  }
}
