import { compareValues } from '../../terms/compare.ts';
import { indicator, instantiationError, typeError } from '../../terms/errors.ts';
import { deref, isCallable, isNumber, Var, type Numeric, type Term } from '../../terms/types.ts';
import { goalArgs, goalFunctor } from '../clause.ts';
import type { Machine } from '../machine.ts';
import { FUNCTIONS } from './functions.ts';

export function evaluate(m: Machine, expression: Term): Numeric {
  const term = deref(expression);
  if (isNumber(term)) return term;
  if (term instanceof Var) throw instantiationError();
  if (!isCallable(term)) throw typeError('evaluable', term);
  const principal = goalFunctor(term);
  const apply = FUNCTIONS.get(principal);
  if (apply === undefined) throw typeError('evaluable', indicator(principal));
  return apply(m, ...goalArgs(term).map((operand) => evaluate(m, operand)));
}

/** Compares as `<` and `=:=` do: -1, 0, 1, or NaN if the numbers are unordered. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  return compareValues(a, b);
}
