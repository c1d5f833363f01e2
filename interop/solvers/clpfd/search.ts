/** The steps of labeling. The choice points are made in Prolog. */
import { isListCell, onCells, type Cell } from '../../../lib/engine-internals.ts';
import { det, instantiationError, type Builtin } from '../../../lib/foreign.ts';
import { negate, type Bound } from './bounds.ts';
import type { Operand } from './rule.ts';
import { step, storeOf, type Store } from './store.ts';

/** The leftmost variable that is best by the strategy. The list starts with a variable. */
function choose(store: Store, strategy: string, variables: Cell): Operand {
  const { heap } = store;
  let best = heap.head(variables);
  if (strategy === 'leftmost') return best;
  let bestScore: Bound = Infinity;
  let bestDegree = -1;
  for (let rest = variables; isListCell(rest); rest = heap.tail(rest)) {
    const variable = heap.head(rest);
    if (store.isFixed(variable)) continue;
    const domain = store.variableDomain(variable);
    const score =
      strategy === 'min' ? domain.min : strategy === 'max' ? negate(domain.max) : domain.size;
    if (score > bestScore) continue;
    const degree = strategy === 'ffc' ? store.degreeOf(variable) : 0;
    if (score === bestScore && degree <= bestDegree) continue;
    best = variable;
    bestScore = score;
    bestDegree = degree;
  }
  return best;
}

/** next_variable(+Strategy, +List, -Variable, -Unlabeled) */
function nextVariable(store: Store): boolean {
  const { heap } = store;
  let rest = heap.argument(1);
  while (isListCell(rest) && store.isFixed(heap.head(rest))) rest = heap.tail(rest);
  return (
    isListCell(rest) &&
    heap.unify(heap.argument(2), choose(store, heap.termOf(heap.argument(0)) as string, rest)) &&
    heap.unify(heap.argument(3), rest)
  );
}

export const search: Builtin[] = [
  det('must_be_finite', 1, (m, list) => {
    const store = storeOf(m);
    if (store.operands(list).every((operand) => store.domainOf(operand).isFinite)) return true;
    throw instantiationError();
  }),
  onCells('next_variable', 4, (m) => nextVariable(storeOf(m))),
  step('take_value', (store, operand, value) => store.fix(operand, store.valueOf(value)!)),
  step('drop_value', (store, operand, value) => store.exclude(operand, store.valueOf(value)!)),
  step('at_most', (store, operand, max) => store.within(operand, -Infinity, store.valueOf(max)!)),
];
