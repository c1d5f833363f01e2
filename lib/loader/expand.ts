/** From a term as it was read to the clauses and directives that it stands for. */
import type { Module } from '../engine/database/modules.ts';
import type { Machine } from '../engine/machine/machine.ts';
import type { Task } from '../engine/machine/task.ts';
import { list, listItems } from '../terms/lists.ts';
import {
  arg,
  compound,
  Compound,
  deref,
  hasFunctor,
  QUALIFIED,
  Var,
  type Term,
} from '../terms/types.ts';
import {
  applyHook,
  argumentLayout,
  GOAL_HOOKS,
  inherits,
  TERM_HOOKS,
  type Placed,
} from './expansion-hooks.ts';
import { expandFunctionsInClause, expandFunctionsInGoal, hasDot, mentions } from './functional.ts';
import { applyGoalHooks, omitsDebugging } from './goal-expansion.ts';
import { translateRule } from './grammar.ts';
import { withBases } from './hooks.ts';

const ALL_HOOKS = [...TERM_HOOKS, ...GOAL_HOOKS];

/** False if `expandTerm` would give the term back, which spares most clauses the trip. */
export function mayExpand(module: Module, term: Term): boolean {
  return (
    hasFunctor(term, '-->', 2) ||
    hasFunctor(term, ':', 2) ||
    inherits(module, ALL_HOOKS) ||
    hasDot(term) ||
    // A goal of another module is subject to the hooks there.
    (hasFunctor(term, ':-', 2) && (omitsDebugging(module) || mentions(term.at(1), QUALIFIED)))
  );
}

/** The terms of a list, which may hold lists; or the one term. */
export function termsIn(result: Term): Term[] {
  return listItems(result)?.flatMap(termsIn) ?? [deref(result)];
}

/** `'$source_location'(File, Line):Clause` has the clause count as written there. */
export function isLocated(term: Term): term is Compound {
  return hasFunctor(term, ':', 2) && hasFunctor(arg(term, 0), '$source_location', 2);
}

/** One term, or a list. It has a layout as long as it is the one that was given. */
export function* expandTerm(m: Machine, module: Module, source: Placed): Task<Placed> {
  let terms: Placed[] = [{ term: deref(source.term), layout: source.layout }];
  let isMany = false;
  for (const base of withBases(module)) {
    const results: Placed[] = [];
    for (const placed of terms) {
      const result =
        placed.term instanceof Var ? undefined : yield* applyHook(m, base, TERM_HOOKS, placed);
      if (result === undefined || listItems(result.term) === undefined)
        results.push(result ?? placed);
      else {
        isMany = true;
        for (const term of termsIn(result.term)) results.push({ term });
      }
    }
    terms = results;
  }
  const clauses: Term[] = [];
  for (const placed of terms) clauses.push(yield* expandClause(m, module, placed));
  return isMany ? { term: list(clauses) } : { term: clauses[0]!, layout: terms[0]!.layout };
}

function* expandClause(m: Machine, module: Module, { term, layout }: Placed): Task<Term> {
  if (isLocated(term))
    return compound(':', term.at(0), yield* expandClause(m, module, { term: arg(term, 1) }));
  if (hasFunctor(term, ':', 2) && typeof arg(term, 0) === 'string') {
    const [inner, rest] = module.strip(term);
    if (!hasFunctor(rest, ':', 2))
      return compound(':', inner.name, yield* expandClause(m, inner, { term: rest }));
  }
  const rule = hasFunctor(term, '-->', 2) ? translateRule(term) : term;
  const clause = expandFunctionsInClause(module, rule);
  const part = (index: number): Placed => ({
    term: arg(clause as Compound, index),
    layout: clause === term ? argumentLayout(layout, index) : undefined,
  });
  if (hasFunctor(clause, ':-', 1) || hasFunctor(clause, '?-', 1))
    return new Compound(clause.functor, yield* applyGoalHooks(m, module, part(0)));
  if (!hasFunctor(clause, ':-', 2) && !hasFunctor(clause, '=>', 2)) return clause;
  let head = arg(clause, 0);
  if (hasFunctor(head, ',', 2)) {
    const guard = yield* applyGoalHooks(m, module, { term: arg(head, 1) }, head.at(0));
    head = compound(',', head.at(0), guard);
  }
  return new Compound(clause.functor, head, yield* applyGoalHooks(m, module, part(1), head));
}

export function* expandGoal(m: Machine, module: Module, goal: Term, layout?: Term): Task<Term> {
  const term = expandFunctionsInGoal(module, goal);
  return yield* applyGoalHooks(m, module, { term, layout: term === goal ? layout : undefined });
}
