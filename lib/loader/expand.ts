/** From a term as it was read to the clauses and directives that it stands for. */
import type { Module } from '../engine/database/modules.ts';
import type { Machine } from '../engine/machine/machine.ts';
import type { Task } from '../engine/machine/task.ts';
import { isDirective, isGrammarRule, isRule } from '../terms/connectives.ts';
import { list, listItems } from '../terms/lists.ts';
import { arg, compound, Compound, deref, hasFunctor, Var, type Term } from '../terms/types.ts';
import {
  anyMayApply,
  applyHook,
  argumentLayout,
  hooksIn,
  TERM_HOOKS,
  type Placed,
} from './expansion-hooks.ts';
import { expandFunctionsInClause, expandFunctionsInGoal, hasDot } from './functional.ts';
import { applyGoalHooks, mayRewrite } from './goal-expansion.ts';
import { translateRule } from './grammar.ts';
import { withBases } from './hooks.ts';

/** False if `expandTerm` would give the term back, which spares most clauses the trip. */
export function mayExpand(module: Module, source: Placed): boolean {
  const { term } = source;
  if (anyMayApply(hooksIn(module, TERM_HOOKS), term)) return true;
  if (source.isPlain !== true && (hasFunctor(term, ':', 2) || hasDot(term))) return true;
  if (isGrammarRule(term)) return true;
  return (isRule(term) || isDirective(term)) && mayRewrite(module, source);
}

/** False if `expandGoal` would give the goal back. */
export function mayExpandGoal(module: Module, term: Term): boolean {
  return hasDot(term) || mayRewrite(module, { term });
}

/** The terms of a list, which may hold lists; or the one term. */
export function termsIn(result: Term): Term[] {
  const term = deref(result);
  return term instanceof Compound ? [term] : (listItems(term)?.flatMap(termsIn) ?? [term]);
}

/** `'$source_location'(File, Line):Clause` has the clause count as written there. */
export function isLocated(term: Term): term is Compound {
  return hasFunctor(term, ':', 2) && hasFunctor(arg(term, 0), '$source_location', 2);
}

/** One term, or a list. It has a layout as long as it is the one that was given. */
export function* expandTerm(m: Machine, module: Module, source: Placed): Task<Placed> {
  const { layout, isPlain } = source;
  const given = { term: deref(source.term), layout, isPlain };
  const isHooked = anyMayApply(hooksIn(module, TERM_HOOKS), given.term);
  const result = isHooked ? yield* applyTermHooks(m, module, given) : given;
  if (!Array.isArray(result))
    return { term: yield* expandClause(m, module, result), layout: result.layout };
  const clauses: Term[] = [];
  for (const placed of result) clauses.push(yield* expandClause(m, module, placed));
  return { term: list(clauses) };
}

/** Each module has its turn at what those before it gave. An array if any of them gave a list. */
function* applyTermHooks(m: Machine, module: Module, source: Placed): Task<Placed | Placed[]> {
  let terms = [source];
  let isMany = false;
  for (const base of withBases(module)) {
    const hooks = hooksIn(base, TERM_HOOKS);
    if (hooks[0]?.module !== base) continue;
    const results: Placed[] = [];
    for (const placed of terms) {
      let result: Placed | undefined;
      for (const hook of placed.term instanceof Var ? [] : hooks)
        if (hook.module === base) result ??= yield* applyHook(m, hook, placed);
      if (result === undefined || listItems(result.term) === undefined)
        results.push(result ?? placed);
      else {
        isMany = true;
        for (const term of termsIn(result.term)) results.push({ term });
      }
    }
    terms = results;
  }
  return isMany ? terms : terms[0]!;
}

function* expandClause(m: Machine, module: Module, { term, layout, isPlain }: Placed): Task<Term> {
  if (isLocated(term))
    return compound(':', term.at(0), yield* expandClause(m, module, { term: arg(term, 1) }));
  if (hasFunctor(term, ':', 2) && typeof arg(term, 0) === 'string') {
    const [inner, rest] = module.strip(term);
    if (!hasFunctor(rest, ':', 2))
      return compound(':', inner.name, yield* expandClause(m, inner, { term: rest }));
  }
  const rule = isGrammarRule(term) ? translateRule(term) : term;
  const clause = isPlain ? rule : expandFunctionsInClause(module, rule);
  const part = (index: number): Placed => ({
    term: arg(clause as Compound, index),
    layout: clause === term ? argumentLayout(layout, index) : undefined,
    isPlain,
  });
  if (isDirective(clause))
    return new Compound(clause.functor, yield* applyGoalHooks(m, module, part(0)));
  if (!isRule(clause)) return clause;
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
