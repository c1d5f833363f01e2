/** Term and goal expansion. */
import { isControl } from '../engine/interpreter/body.ts';
import { goalArgs, goalFunctor } from '../engine/database/clause.ts';
import type { Machine } from '../engine/machine/machine.ts';
import type { Module } from '../engine/database/modules.ts';
import type { Predicate } from '../engine/database/predicate.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import { compareTerms } from '../terms/compare.ts';
import { list, listItems } from '../terms/lists.ts';
import {
  arg,
  compound,
  Compound,
  compoundOf,
  deref,
  functor,
  hasFunctor,
  isCallable,
  structure,
  Var,
  type Functor,
  type Term,
} from '../terms/types.ts';
import { someVariable } from '../terms/walk.ts';
import { expandFunctionsInClause, expandFunctionsInGoal, hasDot } from './functional.ts';
import { extended, translateRule } from './grammar.ts';
import { hasClauses } from './hooks.ts';
import { currentLoad, isSystemFile } from './sources.ts';

const TERM_HOOKS = [functor('term_expansion', 4), functor('term_expansion', 2)];
const GOAL_HOOKS = [functor('goal_expansion', 4), functor('goal_expansion', 2)];

export function withBases(module: Module): Module[] {
  return [...new Set([module, ...module.bases.flatMap(withBases)])];
}

function inherits(module: Module, hooks: Functor[]): boolean {
  if (hasClauses(module, hooks[0]!) || hasClauses(module, hooks[1]!)) return true;
  for (const base of module.bases) if (inherits(base, hooks)) return true;
  return false;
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

function* applyHook(
  m: Machine,
  module: Module,
  hooks: Functor[],
  term: Term,
): Task<Term | undefined> {
  for (const hook of hooks) {
    if (!hasClauses(module, hook)) continue;
    const result = new Var();
    const args = hook.arity === 2 ? [term, result] : [term, new Var(), result, new Var()];
    if (yield* callExpansion(m, module, compoundOf(hook, args))) return deref(result);
  }
  return undefined;
}

/** False if `expandTerm` would give the term back, which spares most clauses the trip. */
export function mayExpand(module: Module, term: Term): boolean {
  return (
    hasFunctor(term, '-->', 2) ||
    inherits(module, TERM_HOOKS) ||
    inherits(module, GOAL_HOOKS) ||
    hasDot(term)
  );
}

function termsIn(result: Term): Term[] {
  return listItems(result) ?? [deref(result)];
}

/** The clauses and directives that a term stands for: one term, or a list. */
export function* expandTerm(m: Machine, module: Module, source: Term): Task<Term> {
  let terms = [deref(source)];
  if (terms[0] instanceof Var) return source;
  let isMany = false;
  const replace = function* (step: (term: Term) => Task<Term | undefined>): Task<void> {
    const results: Term[][] = [];
    for (const term of terms) {
      const result = term instanceof Var ? undefined : yield* step(term);
      isMany ||= result !== undefined && listItems(result) !== undefined;
      results.push(result === undefined ? [term] : termsIn(result));
    }
    terms = results.flat();
  };
  for (const base of withBases(module))
    yield* replace((term) => applyHook(m, base, TERM_HOOKS, term));
  yield* replace((term) => expandClause(m, module, term));
  return isMany ? list(terms) : terms[0]!;
}

function* expandClause(m: Machine, module: Module, source: Term): Task<Term> {
  if (hasFunctor(source, ':', 2) && typeof arg(source, 0) === 'string') {
    const [inner, rest] = module.strip(source);
    if (!hasFunctor(rest, ':', 2))
      return compound(':', inner.name, yield* expandClause(m, inner, rest));
  }
  const clause = hasFunctor(source, '-->', 2) ? translateRule(source) : source;
  return yield* expandBodies(m, module, expandFunctionsInClause(module, clause));
}

function* expandBodies(m: Machine, module: Module, clause: Term): Task<Term> {
  if (hasFunctor(clause, ':-', 1) || hasFunctor(clause, '?-', 1))
    return new Compound(clause.functor, yield* applyGoalHooks(m, module, arg(clause, 0)));
  if (!hasFunctor(clause, ':-', 2) && !hasFunctor(clause, '=>', 2)) return clause;
  let head = arg(clause, 0);
  if (hasFunctor(head, ',', 2))
    head = compound(',', head.at(0), yield* applyGoalHooks(m, module, arg(head, 1)));
  return new Compound(clause.functor, head, yield* applyGoalHooks(m, module, arg(clause, 1)));
}

export function* expandGoal(m: Machine, module: Module, goal: Term): Task<Term> {
  return yield* applyGoalHooks(m, module, expandFunctionsInGoal(module, goal));
}

/** The arguments of its meta_predicate declaration, built-in or not. */
export function metaArguments(predicate: Predicate | undefined): readonly Term[] | undefined {
  return predicate?.meta ?? predicate?.builtin?.traits.meta;
}

/** A goal that is yet to be expanded, and the variable that stands for the result. */
interface Pending {
  readonly goal: Term;
  readonly module: Module;
  /** The goals that it came from, which are not expanded again. */
  readonly ancestors: readonly Term[];
  readonly result: Var;
}

function* applyGoalHooks(m: Machine, module: Module, goal: Term): Task<Term> {
  if (!inherits(module, GOAL_HOOKS)) return goal;
  const result = new Var();
  const stack: Pending[] = [{ goal: deref(goal), module, ancestors: [], result }];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const inner: Pending[] = [];
    next.result.ref = yield* expandOneGoal(m, next, inner);
    stack.push(...inner.reverse());
  }
  return deref(result);
}

function* rewrite(m: Machine, { module, ancestors }: Pending, goal: Term): Task<Term | undefined> {
  if (ancestors.some((earlier) => compareTerms(earlier, goal) === 0)) return undefined;
  for (const base of withBases(module)) {
    const result = yield* applyHook(m, base, GOAL_HOOKS, goal);
    if (result !== undefined && compareTerms(result, goal) !== 0) return result;
  }
  return undefined;
}

function* expandOneGoal(m: Machine, pending: Pending, inner: Pending[]): Task<Term> {
  const { goal, module, ancestors } = pending;
  const later = (part: Term, changes: Partial<Pending> = {}): Var => {
    const result = new Var();
    inner.push({ goal: deref(part), module, ancestors, result, ...changes });
    return result;
  };
  if (!isCallable(goal)) return goal;
  const rewritten = yield* rewrite(m, pending, goal);
  if (rewritten !== undefined) return later(rewritten, { ancestors: [...ancestors, goal] });
  if (hasFunctor(goal, ':', 2)) {
    const name = arg(goal, 0);
    return typeof name === 'string'
      ? compound(':', name, later(goal.at(1), { module: m.runtime.module(name) }))
      : goal;
  }
  const principal = goalFunctor(goal);
  // As in SWI-Prolog, not for what has yet to autoload: the meaning of a yall lambda depends on it.
  const specifiers = isControl(principal)
    ? [0, 0]
    : metaArguments(module.lookup(principal) ?? module.local(principal));
  if (specifiers === undefined || principal.arity === 0) return goal;
  const underCarets = (part: Term): Term =>
    hasFunctor(part, '^', 2) ? compound('^', part.at(0), underCarets(arg(part, 1))) : later(part);
  const args = goalArgs(goal).map(deref);
  for (const [i, part] of args.entries()) {
    const specifier = specifiers[i];
    if (specifier === 0) args[i] = later(part);
    else if (specifier === '^') args[i] = underCarets(part);
    else if (typeof specifier === 'number')
      args[i] = yield* expandClosure(m, module, part, specifier);
  }
  return structure(principal, args);
}

/** A closure is replaced if its expansion still ends in the arguments that a call adds. */
function* expandClosure(m: Machine, module: Module, closure: Term, count: number): Task<Term> {
  if (!isCallable(closure) || hasFunctor(closure, ':', 2)) return closure;
  const extra = Array.from({ length: count }, () => new Var());
  const goal = yield* applyGoalHooks(m, module, extended(closure, extra));
  if (!(goal instanceof Compound) || goal.arity < count) return closure;
  const kept = goal.args.slice(0, -count);
  if (!extra.every((variable, i) => arg(goal, kept.length + i) === variable)) return closure;
  const isLeaked = (part: Term): boolean =>
    someVariable(part, (variable) => extra.includes(variable));
  if (kept.some(isLeaked)) return closure;
  return kept.length === 0
    ? goal.functor.symbol
    : structure(functor(goal.functor.symbol, kept.length), kept);
}
