/** Functional notation on dicts: `X = D.key` becomes `.(D, key, V), X = V`. */
import { autoloadedMeta } from '#library';
import type { Module } from '../engine/database/modules.ts';
import type { Predicate } from '../engine/database/predicate.ts';
import { isControl, isDirective } from '../terms/connectives.ts';
import {
  arg,
  argsOf,
  compound,
  Compound,
  Cons,
  deref,
  functor,
  functorOf,
  hasFunctor,
  isCompound,
  structure,
  Var,
  type Functor,
  type Term,
} from '../terms/types.ts';
import { termVariables } from '../terms/walk.ts';
import { extended } from './grammar.ts';

const DOT = functor('.', 2);

/** Whether the term, as the reader made it, has functional notation. */
export function hasDot(root: Term): boolean {
  return mentions(root, DOT);
}

export function mentions(root: Term, wanted: Functor): boolean {
  let seen: Set<Term> | undefined;
  const stack = [root];
  for (let steps = 0; stack.length > 0; steps++) {
    const term = deref(stack.pop()!);
    if (typeof term !== 'object') continue;
    // Only a term this large may be cyclic.
    if (steps > 10_000 && (seen ??= new Set()).size === seen.add(term).size) continue;
    if (term instanceof Cons) stack.push(term.tail, term.head);
    else if (term instanceof Compound) {
      if (term.functor === wanted) return true;
      for (let i = term.arity - 1; i >= 0; i--) stack.push(term.at(i));
    }
  }
  return false;
}

/** The arguments of its meta_predicate declaration, built-in or not. */
export function metaArguments(predicate: Predicate | undefined): readonly Term[] | undefined {
  return predicate?.meta ?? predicate?.builtin?.traits.meta;
}

/** The meta_predicate arguments of what a call would reach, without loading it. */
export function metaArgumentsOf(module: Module, principal: Functor): readonly Term[] | undefined {
  if (isControl(principal)) return [0, 0];
  const predicate = module.lookup(principal) ?? module.local(principal);
  if (predicate === undefined) return autoloadedMeta.get(`${principal.name}/${principal.arity}`);
  return metaArguments(predicate);
}

/** The term with a variable for each function, whose evaluation is added to `goals`. */
function lifted(source: Term, goals: Term[]): Term {
  const term = deref(source);
  if (!isCompound(term) || !hasDot(term)) return term;
  const args = argsOf(term).map((inner) => lifted(inner, goals));
  if (functorOf(term) !== DOT) return structure(functorOf(term), args);
  const value = new Var();
  goals.push(compound('.', ...args, value));
  return value;
}

function conjunction(goals: Term[]): Term {
  return goals.reduceRight((rest, goal) => compound(',', goal, rest));
}

/** The new variables must not group the solutions of bagof/3. */
function quantified(module: Module, goal: Term): Term {
  if (hasFunctor(goal, '^', 2)) return compound('^', goal.at(0), quantified(module, arg(goal, 1)));
  const known = new Set(termVariables(goal));
  const expanded = expandFunctionsInGoal(module, goal);
  return termVariables(expanded).reduce(
    (inner, variable) => (known.has(variable) ? inner : compound('^', variable, inner)),
    expanded,
  );
}

export function expandFunctionsInGoal(context: Module, source: Term): Term {
  const [module, goal] = context.strip(source);
  if (!isCompound(goal) || !hasDot(goal)) return source;
  const evaluations: Term[] = [];
  const principal = functorOf(goal);
  const specifiers = metaArgumentsOf(module, principal);
  const args = argsOf(goal).map((inner, i) => {
    if (specifiers?.[i] === 0) return expandFunctionsInGoal(module, inner);
    return specifiers?.[i] === '^'
      ? quantified(module, deref(inner))
      : liftedFromArgument(module, deref(inner), specifiers?.[i], evaluations);
  });
  const plain =
    principal === DOT ? lifted(structure(DOT, args), evaluations) : structure(principal, args);
  const result = conjunction([...evaluations, plain]);
  return module === context ? result : compound(':', module.name, result);
}

/** The functions in the body of a lambda are evaluated when that is called. */
function liftedFromArgument(
  module: Module,
  term: Term,
  specifier: Term | undefined,
  evaluations: Term[],
): Term {
  const isLambda = typeof specifier === 'number' && hasFunctor(term, '>>', 2);
  return isLambda
    ? compound('>>', term.at(0), expandFunctionsInGoal(module, term.at(1)))
    : lifted(term, evaluations);
}

/** For `Dict.name(Args) := Value`, the head of the clause that defines it. */
function methodHead(head: Term): Term {
  const call = hasFunctor(head, ':=', 2) ? arg(head, 0) : undefined;
  if (hasFunctor(call, ':', 2))
    return compound(
      ':',
      call.at(0),
      methodHead(compound(':=', arg(call, 1), arg(head as Compound, 1))),
    );
  if (!(call instanceof Compound) || call.functor !== DOT) return head;
  return extended(arg(call, 1), [call.at(0), (head as Compound).at(1)]);
}

/** Functions in the head are evaluated after the body. */
export function expandFunctionsInClause(module: Module, clause: Term): Term {
  if (!hasDot(clause)) return clause;
  if (isDirective(clause))
    return new Compound(clause.functor, expandFunctionsInGoal(module, clause.at(0)));
  const isRule = hasFunctor(clause, ':-', 2) || hasFunctor(clause, '=>', 2);
  const head = isRule ? arg(clause, 0) : clause;
  const goals = isRule ? [expandFunctionsInGoal(module, clause.at(1))] : [];
  const plain = hasFunctor(head, ',', 2)
    ? compound(',', head.at(0), expandFunctionsInGoal(module, head.at(1)))
    : lifted(methodHead(head), goals);
  return goals.length === 0
    ? plain
    : compound(isRule ? clause.functor.name : ':-', plain, conjunction(goals));
}
