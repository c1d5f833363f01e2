import { instantiationError, typeError } from './errors.ts';
import { BYTES_PER_CELL, meter, noteWork, willAllocate } from './meter.ts';
import { Cons, deref, NIL, Var, type Term } from './types.ts';

/** Shorter lists are not worth metering. */
const LONG_LIST = 64;

export function list(items: ArrayLike<Term>, tail: Term = NIL): Term {
  if (items.length > LONG_LIST) willAllocate(items.length * BYTES_PER_CELL);
  let result = tail;
  for (let i = items.length - 1; i >= 0; i--) result = new Cons(items[i]!, result);
  return result;
}

/** Counts the cells of a list. `tail` is what follows them: a cell only if the list is cyclic. */
export function skipList(term: Term): { length: number; tail: Term } {
  let tail = deref(term);
  let length = 0;
  // Brent's cycle detection: the landmark moves at every power of two.
  let landmark = tail;
  while (tail instanceof Cons) {
    tail = deref(tail.tail);
    length++;
    if (tail === landmark) break;
    if ((length & (length - 1)) === 0) landmark = tail;
  }
  if (length > LONG_LIST) noteWork(length * 8);
  return { length, tail };
}

export function isList(term: Term): boolean {
  return skipList(term).tail === NIL;
}

/** The dereferenced elements of a proper list, else undefined. */
export function listItems(term: Term): Term[] | undefined {
  const direct = term instanceof Cons ? meter.machine?.itemsOfView(term) : undefined;
  if (direct !== undefined) return direct;
  const { length, tail } = skipList(term);
  if (tail !== NIL) return undefined;
  if (length > LONG_LIST) willAllocate(length * 8);
  const items = new Array<Term>(length);
  for (let i = 0, rest = term; i < length; i++) {
    const cell = deref(rest) as Cons;
    items[i] = deref(cell.head);
    rest = cell.tail;
  }
  return items;
}

/** The dereferenced elements of a proper list. */
export function mustBeList(term: Term): Term[] {
  const items = listItems(term);
  if (items !== undefined) return items;
  throw skipList(term).tail instanceof Var ? instantiationError() : typeError('list', term);
}

/** The dereferenced elements of a cyclic list, one for each of its cells. */
export function cyclicItems(term: Term): Term[] {
  const cells = new Set<Cons>();
  for (let cell = term as Cons; !cells.has(cell); cell = deref(cell.tail) as Cons) cells.add(cell);
  return [...cells].map(({ head }) => deref(head));
}
