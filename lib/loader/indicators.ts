import type { Module } from '../engine/modules.ts';
import { expected, mustBeAtom, mustBeNonNegative } from '../terms/checks.ts';
import { arg, functor, hasFunctor, type Functor, type Term } from '../terms/types.ts';

/** Reads `Name/Arity` or `Name//Arity`, qualified or not. */
export function mustBeFunctorIndicator(context: Module, indicator: Term): [Module, Functor] {
  const [outer, term] = context.strip(indicator);
  if (!hasFunctor(term, '/', 2) && !hasFunctor(term, '//', 2))
    throw expected('predicate_indicator', term);
  const [module, name] = outer.strip(arg(term, 0));
  return [
    module,
    functor(
      mustBeAtom(name),
      mustBeNonNegative(arg(term, 1)) + (term.functor.name === '//' ? 2 : 0),
    ),
  ];
}
