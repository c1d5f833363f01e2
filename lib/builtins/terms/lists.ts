/** The list predicates that are built in: length, membership and sorting. */
import {
  control,
  inKernel,
  inProlog,
  nondet,
  type Solutions,
} from '../../engine/machine/builtin.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { callLink } from '../../engine/machine/calls.ts';
import { inSlices } from '../../engine/machine/slices.ts';
import { runTask } from '../../engine/machine/task.ts';
import { expected, mustBeAtom, mustBeCompound, mustBeInteger } from '../../terms/checks.ts';
import { dictEntries } from '../../terms/dicts.ts';
import { domainError, formalError, typeError } from '../../terms/errors.ts';
import { list, listItems, mustBeList, skipList } from '../../terms/lists.ts';
import {
  argsOf,
  AttVar,
  compound,
  Compound,
  Cons,
  deref,
  functor,
  isCompound,
  isDict,
  NIL,
  Var,
  type Term,
} from '../../terms/types.ts';
import { freshVariables } from './structures.ts';
import { sortedOrder } from './sorting.ts';

const FIRST_MEMBER = functor('$memberchk', 2);
const MEMBERCHK = `
'$memberchk'([Item|Rest], Wanted) :- !, ( Item = Wanted -> true ; '$memberchk'(Rest, Wanted) ).
'$memberchk'(Rest, _) :-
    nonvar(Rest), Rest \\== [], throw(error(type_error(list, Rest), context(system:memberchk/2, _)))`;
const PAIR = functor('-', 2);

function* longerAndLonger(m: Machine, tail: Var, length: Var, known: number): Solutions {
  for (let extra = 0; ; extra++)
    yield m.unify(tail, list(freshVariables(m, extra))) && m.unify(length, known + extra);
}

/** A goal that waits on the tail must see it grow cell by cell. A woken goal can do that from here. */
function lazyLength(m: Machine, tail: AttVar, size: Var, known: number): boolean {
  const start = new Var();
  const goal = compound('freeze', start, compound('$open_length', tail, known, size));
  return m.once(goal, m.runtime.system) && m.unify(start, NIL);
}

function length(m: Machine, items: Term, size: Term): Solutions | boolean {
  if (!(size instanceof Var) && mustBeInteger(size) < 0)
    throw domainError('not_less_than_zero', size);
  const { length: known, tail } = skipList(items);
  if (tail === NIL) return m.unify(size, known);
  if (!(tail instanceof Var)) throw typeError('list', items);
  if (tail === size) return false;
  if (size instanceof Var && tail instanceof AttVar) return lazyLength(m, tail, size, known);
  if (size instanceof Var) return longerAndLonger(m, tail, size, known);
  return Number(size) >= known && m.unify(tail, list(freshVariables(m, Number(size) - known)));
}

/** For what the kernel declines: elements that wake goals, and lists that are partial, lazy or faulty. */
function memberchk(m: Machine, k: Continuation, wanted: Term, items: Term): Step {
  if (
    skipList(items).tail instanceof Cons &&
    !distinctCells(items).some((item) => m.probe(() => m.unify(wanted, item)))
  )
    throw typeError('list', items);
  return callLink(m, m.runtime.system.link(FIRST_MEMBER), [items, wanted], k);
}

/** The elements of a list. Those of a cyclic one are finite as a set, which is all that sort/2 needs. */
function distinctCells(items: Term): Term[] {
  const elements = listItems(items);
  if (elements !== undefined || !(skipList(items).tail instanceof Cons))
    return elements ?? mustBeList(items);
  const cells = new Set<Cons>();
  for (let cell = items as Cons; !cells.has(cell); cell = deref(cell.tail) as Cons) cells.add(cell);
  return [...cells].map(({ head }) => deref(head));
}

function keyOfPair(pair: Term): Term {
  if (pair instanceof Compound && pair.functor === PAIR) return deref(pair.at(0));
  throw expected('pair', pair);
}

function partAt(term: Term, step: Term): Term {
  if (typeof step === 'string' && !isDict(term)) throw typeError('dict', term);
  const found = isDict(term)
    ? dictEntries(term).find(([key]) => key === step)?.[1]
    : argsOf(mustBeCompound(term))[Number(mustBeInteger(step)) - 1];
  if (found === undefined)
    throw formalError(compound('existence_error', isDict(term) ? 'key' : 'argument', step, term));
  return deref(found);
}

/** Unifies `sorted` with the items in the order of their keys. */
function sortInto(
  m: Machine,
  k: Continuation,
  sorted: Term,
  items: Term[],
  keys: Term[],
  direction: 1 | -1,
  isUnique: boolean,
): Step {
  return runTask(m, inSlices(m, sortedOrder(keys, direction, isUnique)), k, (order) =>
    m.unify(sorted, list(order.map((index) => items[index]!))) ? k : null,
  );
}

function sort4(
  m: Machine,
  k: Continuation,
  key: Term,
  order: Term,
  given: Term,
  sorted: Term,
): Step {
  if (key instanceof Var) throw expected('integer', key);
  if (typeof key === 'number' && key < 0) throw domainError('not_less_than_one', key);
  const name = mustBeAtom(order).replace(/^@/, '');
  if (!['<', '=<', '>', '>='].includes(name)) throw domainError('order', order);
  const path = key === 0 ? [] : (listItems(key) ?? [key]);
  if (path.some(isCompound)) throw typeError('sort_key', key);
  const items = mustBeList(given);
  const keys = key === 0 ? items : items.map((item) => path.reduce(partAt, item));
  return sortInto(m, k, sorted, items, keys, name.includes('<') ? 1 : -1, !name.includes('='));
}

export const lists = [
  nondet('length', 2, length),
  control('memberchk', 2, memberchk),
  inProlog('$memberchk', 2, MEMBERCHK, { isHidden: true }),
  control('sort', 2, (m, k, given, sorted) => {
    const items = distinctCells(given);
    return sortInto(m, k, sorted, items, items, 1, true);
  }),
  control('msort', 2, (m, k, given, sorted) => {
    const items = mustBeList(given);
    return sortInto(m, k, sorted, items, items, 1, false);
  }),
  control('sort', 4, sort4),
  control('keysort', 2, (m, k, given, sorted) => {
    const pairs = mustBeList(given);
    return sortInto(m, k, sorted, pairs, pairs.map(keyOfPair), 1, false);
  }),
  inKernel('$skip_list', 3),
];
