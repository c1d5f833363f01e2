/** Calling term_expansion/2,4 and goal_expansion/2,4. */
import type { Module } from '../engine/database/modules.ts';
import type { Machine } from '../engine/machine/machine.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import { listItems } from '../terms/lists.ts';
import {
  arg,
  compound,
  compoundOf,
  deref,
  functor,
  hasFunctor,
  Var,
  type Compound,
  type Functor,
  type Term,
} from '../terms/types.ts';
import { hasClauses } from './hooks.ts';
import { currentLoad, isSystemFile } from './sources.ts';

/** The form of a hook with positions, then the plain one. */
type Hooks = readonly [Functor, Functor];

export const TERM_HOOKS: Hooks = [functor('term_expansion', 4), functor('term_expansion', 2)];
export const GOAL_HOOKS: Hooks = [functor('goal_expansion', 4), functor('goal_expansion', 2)];

/** A term, and its subterm_positions term where that is known. */
export interface Placed {
  readonly term: Term;
  readonly layout?: Term | undefined;
}

export function inherits(module: Module, hooks: readonly Functor[]): boolean {
  for (const hook of hooks) if (hasClauses(module, hook)) return true;
  for (const base of module.bases) if (inherits(base, hooks)) return true;
  return false;
}

const POSITION_HOOKS = [TERM_HOOKS[0], GOAL_HOOKS[0]];

export function wantsLayout(module: Module): boolean {
  return inherits(module, POSITION_HOOKS);
}

export function argumentLayout(layout: Term | undefined, index: number): Term | undefined {
  let inner = layout && deref(layout);
  while (hasFunctor(inner, 'parentheses_term_position', 3)) inner = arg(inner, 2);
  return hasFunctor(inner, 'term_position', 5) ? listItems(arg(inner, 4))?.[index] : undefined;
}

/** Our own libraries are spared the clauses that a program adds to a hook. */
function* callExpansion(m: Machine, module: Module, goal: Compound): Task<boolean> {
  const clauses = currentLoad(m)?.isSystem ? module.local(goal.functor)!.visibleClauses(m) : [];
  const own = clauses.filter((clause) => isSystemFile(clause.origin?.file));
  if (own.length === clauses.length) return yield* solve(goal, module);
  for (const clause of own) {
    const env: Term[] = [];
    if (
      yield* solve(compound(',', compound('=', goal, clause.head(env)), clause.body(env)), module)
    )
      return true;
  }
  return false;
}

/** What the module's own hooks make of a term, if anything. */
export function* applyHook(
  m: Machine,
  module: Module,
  hooks: Hooks,
  { term, layout }: Placed,
): Task<Placed | undefined> {
  for (const hook of hooks) {
    if (!hasClauses(module, hook)) continue;
    const [result, moved] = [new Var(), new Var()];
    const args = hook.arity === 2 ? [term, result] : [term, layout ?? new Var(), result, moved];
    if (yield* callExpansion(m, module, compoundOf(hook, args)))
      return { term: deref(result), layout: hook.arity === 2 ? undefined : moved };
  }
  return undefined;
}
