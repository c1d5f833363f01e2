/** Names of predicates, as programs write them. */
import type { Module } from '../engine/database/modules.ts';
import type { Predicate } from '../engine/database/predicate.ts';
import { expected, mustBeAtom, mustBeNonNegative } from '../terms/checks.ts';
import { indicator, typeError } from '../terms/errors.ts';
import {
  arg,
  compound,
  Cons,
  functor,
  hasFunctor,
  NIL,
  structure,
  Var,
  type Functor,
  type Term,
} from '../terms/types.ts';
import { isCyclic } from '../terms/walk.ts';

/** Reads `Name/Arity` or `Name//Arity`, qualified or not. */
export function mustBeFunctorIndicator(context: Module, source: Term): [Module, Functor] {
  const [outer, term] = context.strip(source);
  if (!hasFunctor(term, '/', 2) && !hasFunctor(term, '//', 2))
    throw expected('predicate_indicator', term);
  const [module, name] = outer.strip(arg(term, 0));
  const extra = term.functor.name === '//' ? 2 : 0;
  return [
    module,
    functor(name === NIL ? NIL : mustBeAtom(name), mustBeNonNegative(arg(term, 1)) + extra),
  ];
}

/** The items of a list or conjunction, each with the module that qualifies it. */
export function itemsOf(context: Module, items: Term): [Module, Term][] {
  if (isCyclic(items)) throw typeError('acyclic_term', items);
  const found: [Module, Term][] = [];
  const stack = [context.strip(items)];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const [module, term] = next;
    if (term instanceof Cons) stack.push(module.strip(term.tail), module.strip(term.head));
    else if (hasFunctor(term, ',', 2))
      stack.push(module.strip(term.at(1)), module.strip(term.at(0)));
    else if (term !== NIL) found.push(next);
  }
  return found;
}

export function generalHead(principal: Functor): Term {
  if (principal.arity === 0) return principal.symbol;
  return structure(
    principal,
    Array.from({ length: principal.arity }, () => new Var()),
  );
}

export function fullIndicator(predicate: Predicate): Term {
  return compound(':', predicate.module.name, indicator(predicate.functor));
}
