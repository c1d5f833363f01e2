/** The predicates that post constraints. */
import {
  arg,
  compound,
  domainError,
  hasFunctor,
  instantiationError,
  mustBeAtom,
  mustBeInteger,
  mustBeList,
  typeError,
  Var,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import type { Bound } from './bounds.ts';
import { mustBeRange, mustBeSet } from './domain-terms.ts';
import type { Domain } from './domain.ts';
import { COMPARISONS, postComparison, postSum, Reader } from './expressions.ts';
import { mustBeRelation, postFormula } from './formulas.ts';
import { Cardinality } from './propagators/cardinality.ts';
import { ALL_DIFFERENT, ALL_DISTINCT, CIRCUIT } from './propagators/distinct.ts';
import { postLinear } from './propagators/linear.ts';
import { LEXICAL, postElement, postTuple } from './propagators/lists.ts';
import { Cumulative, SEPARATION } from './propagators/scheduling.ts';
import { CONNECTIVES, ORDER } from './propagators/truth.ts';
import type { Operand } from './rule.ts';
import { constraint, type Store } from './store.ts';
import { Sum } from './sum.ts';
import { mustBeOperand, mustBeOperands } from './variables.ts';

function confine(store: Store, operand: Operand, domain: Domain): boolean {
  store.enrol(operand);
  return store.restrict(operand, domain);
}

function scalarProduct(
  store: Store,
  factors: Bound[],
  items: Operand[],
  relation: Term,
  right: Term,
) {
  const name = mustBeAtom(relation);
  if (!COMPARISONS.has(name)) throw domainError('scalar_product_relation', name);
  if (factors.length !== items.length) return false;
  for (const item of items) store.enrol(item);
  return postSum(store, new Reader(store), name, new Sum(0, factors, items), right);
}

function chain(store: Store, list: Term, relation: Term): boolean {
  const items = mustBeOperands(list);
  if (relation instanceof Var) throw instantiationError();
  if (typeof relation !== 'string' || relation === '#\\=' || !COMPARISONS.has(relation))
    throw domainError('chain_relation', relation);
  const marked = items.map((item) => compound('#', item));
  return marked.slice(1).every((item, i) => postComparison(store, relation, marked[i]!, item));
}

function lexChain(store: Store, lists: Term): boolean {
  const rows = mustBeList(lists).map((row) => store.operands(row));
  return rows
    .slice(1)
    .every(
      (row, i) => row.length === rows[i]!.length && store.post(LEXICAL, [...rows[i]!, ...row]),
    );
}

function serialized(store: Store, startList: Term, durationList: Term): boolean {
  const durations = mustBeList(durationList).map(mustBeInteger);
  const starts = store.operands(startList);
  if (starts.length !== durations.length || durations.some((time) => time < 0)) return false;
  const sizes = durations.map((time) => store.operand(time));
  for (let i = 0; i < starts.length; i++) {
    for (let j = i + 1; j < starts.length; j++)
      store.post(SEPARATION, [starts[i]!, sizes[i]!, starts[j]!, sizes[j]!]);
  }
  return true;
}

function cumulative(store: Store, taskList: Term, capacity: Term): boolean {
  const rule = new Cumulative(mustBeInteger(capacity));
  const tasks = mustBeList(taskList).map((task) => {
    if (task instanceof Var) throw instantiationError();
    if (!hasFunctor(task, 'task', 5)) throw typeError('task', task);
    return [0, 1, 2, 3].map((i) => store.operand(mustBeOperand(arg(task, i)))) as [
      Operand,
      Operand,
      Operand,
      Operand,
    ];
  });
  const isPossible = tasks.every(
    ([start, duration, end, use]) =>
      rule.admits(store, duration, use) &&
      postLinear(store, new Sum(0, [1, 1, -1], [start, duration, end]), '#='),
  );
  if (!isPossible || !store.propagate()) return false;
  const operands = tasks.flat();
  if (!operands.every((operand) => store.domainOf(operand).isFinite)) throw instantiationError();
  return store.post(rule, operands);
}

function cardinality(store: Store, itemList: Term, pairList: Term, strength: Term): boolean {
  const items = store.operands(itemList);
  const pairs = mustBeList(pairList).map((pair) => {
    if (pair instanceof Var) throw instantiationError();
    if (!hasFunctor(pair, '-', 2)) throw domainError('gcc_pair', pair);
    return pair;
  });
  const keys = pairs.map((pair) => mustBeInteger(arg(pair, 0)));
  if (new Set(keys).size < keys.length) throw domainError('gcc_unique_key_pairs', pairList);
  const counts = pairs.map((pair) => store.operand(mustBeOperand(arg(pair, 1))));
  return store.post(new Cardinality(keys, strength !== 'value'), [...items, ...counts]);
}

export const constraints: Builtin[] = [
  ...[...COMPARISONS.keys()].map((name) =>
    constraint(name, 2, (store, left, right) => postComparison(store, name, left, right)),
  ),
  constraint('post_comparison', 3, (store, name, left, right) =>
    postComparison(store, name as string, left, right),
  ),
  ...[...CONNECTIVES.keys(), '#<=='].map((name) =>
    constraint(name, 2, (store, left, right) => postFormula(store, compound(name, left, right))),
  ),
  constraint('#\\', 1, (store, formula) => postFormula(store, compound('#\\', formula))),
  constraint('in', 2, (store, term, range) =>
    confine(store, store.operand(term), mustBeRange(range)),
  ),
  constraint('in_set', 2, (store, term, set) =>
    confine(store, store.operand(term), mustBeSet(set)),
  ),
  constraint('ins', 2, (store, list, range) => {
    const [operands, domain] = [store.operands(list), mustBeRange(range)];
    return operands.every((operand) => confine(store, operand, domain));
  }),
  constraint('sum', 3, (store, list, relation, right) => {
    const items = store.operands(list);
    return scalarProduct(store, new Array<Bound>(items.length).fill(1), items, relation, right);
  }),
  constraint('scalar_product', 4, (store, factors, items, relation, right) => {
    const coefficients = mustBeList(factors).map(mustBeInteger);
    return scalarProduct(store, coefficients, store.operands(items), relation, right);
  }),
  constraint('chain', 2, chain),
  constraint('lex_chain', 1, lexChain),
  constraint('all_different', 1, (store, list) =>
    ALL_DIFFERENT.postOn(store, store.operands(list)),
  ),
  constraint('all_distinct', 1, (store, list) => ALL_DISTINCT.postOn(store, store.operands(list))),
  constraint('circuit', 1, (store, list) => CIRCUIT.postOn(store, store.operands(list))),
  constraint('element', 3, (store, index, list, value) =>
    postElement(
      store,
      store.operand(mustBeOperand(index)),
      store.operands(list),
      store.operand(mustBeOperand(value)),
    ),
  ),
  constraint('tuples_in', 2, (store, list, rows) => {
    const [tuples, relation] = [mustBeList(list).map(mustBeOperands), mustBeRelation(rows)];
    return tuples.every((tuple) => postTuple(store, tuple, relation));
  }),
  constraint('serialized', 2, serialized),
  constraint('post_apart', 1, (store, list) => store.post(SEPARATION, store.operands(list))),
  constraint('post_cumulative', 2, cumulative),
  constraint('post_cardinality', 3, cardinality),
  constraint('post_order', 3, (store, order, x, y) => {
    const operands = [order, x, y].map((term) => store.operand(term));
    return store.post(ORDER, operands, undefined, operands.slice(1));
  }),
];
