/** The steps of labeling. The choice points are made in Prolog. */
import {
  Cons,
  deref,
  det,
  instantiationError,
  isInteger,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import { negate, type Bound } from './bounds.ts';
import { constraint } from './store.ts';
import { cellOf, domainOf, mustBeOperands, variableDomain, watchersOf } from './variables.ts';

export function degreeOf(operand: Term): number {
  const cell = cellOf(operand);
  return cell === undefined ? 0 : new Set(watchersOf(cell)).size;
}

/** The leftmost variable that is best by the strategy. The list starts with a variable. */
function choose(strategy: Term, variables: Cons): Term {
  let best = deref(variables.head);
  if (strategy === 'leftmost') return best;
  let bestScore: Bound = Infinity;
  let bestDegree = -1;
  for (let rest: Term = variables; rest instanceof Cons; rest = deref(rest.tail)) {
    const variable = deref(rest.head);
    if (isInteger(variable)) continue;
    const domain = variableDomain(variable);
    const score =
      strategy === 'min' ? domain.min : strategy === 'max' ? negate(domain.max) : domain.size;
    if (score > bestScore) continue;
    const degree = strategy === 'ffc' ? degreeOf(variable) : 0;
    if (score === bestScore && degree <= bestDegree) continue;
    best = variable;
    bestScore = score;
    bestDegree = degree;
  }
  return best;
}

export const search: Builtin[] = [
  det('must_be_finite', 1, (_, list) => {
    if (mustBeOperands(list).every((operand) => domainOf(operand).isFinite)) return true;
    throw instantiationError();
  }),
  det(
    'next_variable',
    4,
    (m, strategy, list, variable, unlabeled) => {
      let rest = list;
      while (rest instanceof Cons && isInteger(deref(rest.head))) rest = deref(rest.tail);
      return (
        rest instanceof Cons &&
        m.unify(variable, choose(strategy, rest)) &&
        m.unify(unlabeled, rest)
      );
    },
    { pure: true },
  ),
  constraint('take_value', 2, (store, operand, value) => store.fix(operand, value as Bound)),
  constraint('drop_value', 2, (store, operand, value) => store.exclude(operand, value as Bound)),
  constraint('at_most', 2, (store, operand, max) => store.within(operand, -Infinity, max as Bound)),
];
