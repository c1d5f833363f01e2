/** The sorts that the kernel declines: faulty ones, rare ones, and those so long that a query must pause. */
import { coroutine } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { breathe } from '../../engine/machine/slices.ts';
import type { Task } from '../../engine/machine/task.ts';
import { SORTED_AT_ONCE } from '../../kernel/builtins/ids.ts';
import { PAIR } from '../../kernel/terms/names.ts';
import { expected, mustBeAtom, mustBeCompound } from '../../terms/checks.ts';
import { dictEntries } from '../../terms/dicts.ts';
import { domainError, formalError, typeError } from '../../terms/errors.ts';
import { cyclicItems, list, listItems, mustBeList, skipList } from '../../terms/lists.ts';
import {
  argsOf,
  compound,
  Cons,
  deref,
  hasFunctor,
  isDict,
  Var,
  type Term,
} from '../../terms/types.ts';

const BYTES_PER_ITEM = 8;

/** The path from an item to its key; undefined for the key of a pair. */
type Path = Term[] | undefined;

function partAt(term: Term, step: Term): Term {
  if (typeof step === 'string' && !isDict(term)) throw typeError('dict', term);
  const found = isDict(term)
    ? dictEntries(term).find(([key]) => key === step)?.[1]
    : argsOf(mustBeCompound(term))[Number(step) - 1];
  if (found === undefined)
    throw formalError(compound('existence_error', isDict(term) ? 'key' : 'argument', step, term));
  return deref(found);
}

function mustHaveKeys(items: Term, path: Path): void {
  for (const item of mustBeList(items))
    if (path !== undefined) path.reduce(partAt, item);
    else if (!hasFunctor(item, '-', 2)) throw expected('pair', item);
}

function* sortRange(
  m: Machine,
  entries: Term,
  from: number,
  to: number,
  direction: number,
): Task<void> {
  const middle = to - from > SORTED_AT_ONCE ? (from + to) >> 1 : 0;
  if (middle !== 0) {
    yield* sortRange(m, entries, from, middle, direction);
    yield* sortRange(m, entries, middle, to, direction);
  }
  m.core.kernel.continueSort(m.cell(entries), from, middle, to, direction);
  yield* breathe(m);
}

/** No item becomes an object, unless one is faulty. */
function* sort(m: Machine, given: Term, sorted: Term, path: Path, order: string): Task<boolean> {
  const { kernel } = m.core;
  const { views } = m;
  const isUnique = !order.includes('=');
  const viewOf = (term: Term): Term => views.unreadTerm(m.cell(term));
  // The elements of a cyclic list are finite as a set.
  const isCyclic = kernel.lengthOfList(m.cell(given)) < 0 && skipList(given).tail instanceof Cons;
  const items = viewOf(isCyclic && isUnique ? list(cyclicItems(given)) : given);
  const key = path === undefined ? undefined : viewOf(path.length === 0 ? 0 : list(path));
  const count = kernel.lengthOfList(m.cell(items));
  if (count < 0) mustBeList(given);
  kernel.reserveHeap(4 + BYTES_PER_ITEM * count);
  const cell = kernel.beginSort(m.cell(items), count, key === undefined ? PAIR : m.cell(key));
  if (cell === 0) mustHaveKeys(items, path);
  const entries = views.unreadTerm(cell);
  yield* sortRange(m, entries, 0, count, order.includes('<') ? 1 : -1);
  m.select();
  kernel.reserveHeap(BYTES_PER_ITEM * count);
  return m.unify(sorted, views.unreadTerm(kernel.finishSort(m.cell(entries), count, isUnique)));
}

function pathOf(key: Term): Term[] {
  const path = key === 0 ? [] : (listItems(key) ?? [key]);
  for (const step of path) {
    if (step instanceof Var) throw expected('integer', step);
    if (typeof step === 'number' && step < 1) throw domainError('not_less_than_one', step);
    if (typeof step !== 'number' && typeof step !== 'string') throw typeError('sort_key', key);
  }
  return path;
}

function mustBeOrder(order: Term): string {
  if (!/^@?(<|=<|>|>=)$/.test(mustBeAtom(order))) throw domainError('order', order);
  return order as string;
}

export const sorting = [
  coroutine('sort', 2, (m, items, sorted) => sort(m, items, sorted, [], '<')),
  coroutine('msort', 2, (m, items, sorted) => sort(m, items, sorted, [], '=<')),
  coroutine('keysort', 2, (m, pairs, sorted) => sort(m, pairs, sorted, undefined, '=<')),
  coroutine('sort', 4, (m, key, order, items, sorted) =>
    sort(m, items, sorted, pathOf(key), mustBeOrder(order)),
  ),
];
