import { compareTerms } from './compare.ts';
import { formalError } from './errors.ts';
import {
  arg,
  compound,
  Compound,
  compoundOf,
  DICT,
  functor,
  type Functor,
  type Term,
} from './types.ts';

export type DictKey = string | number;

/** The keys of a dict as they came, and where each is among those in the order that a dict needs. */
interface KeyOrder {
  readonly keys: DictKey[];
  readonly sorted: number[];
  readonly principal: Functor;
}

const MOST_REMEMBERED_KEYS = 256;
/** Records mostly repeat their keys. */
const recentOrders = new Array<KeyOrder | undefined>(64).fill(undefined);

function orderOf(items: readonly Term[], start: number): KeyOrder {
  const size = (items.length - start) >> 1;
  const first = size > 0 ? items[start] : undefined;
  const place = (7 * size + (typeof first === 'string' ? first.length : 0)) % recentOrders.length;
  const known = recentOrders[place];
  if (known?.keys.length === size) {
    let same = 0;
    while (same < size && known.keys[same] === items[start + 2 * same]) same++;
    if (same === size) return known;
  }
  const keys: DictKey[] = [];
  const sorted: number[] = [];
  for (let i = 0; i < size; i++) {
    keys.push(items[start + 2 * i] as DictKey);
    sorted.push(i);
  }
  sorted.sort((a, b) => compareTerms(keys[a]!, keys[b]!));
  for (let i = 1; i < size; i++) {
    const key = keys[sorted[i]!]!;
    if (key === keys[sorted[i - 1]!]) throw formalError(compound('duplicate_key', key));
  }
  const order = { keys, sorted, principal: functor(DICT, 2 * size + 1) };
  if (size <= MOST_REMEMBERED_KEYS) recentOrders[place] = order;
  return order;
}

/** Takes the keys and values from `start` on off `items`. A repeated key is a `duplicate_key` error. */
export function takeDict(tag: Term, items: Term[], start = 0): Compound {
  const { keys, sorted, principal } = orderOf(items, start);
  const args = new Array<Term>(principal.arity);
  args[0] = tag;
  for (let i = 0; i < sorted.length; i++) {
    args[2 * i + 1] = items[start + 2 * sorted[i]! + 1]!;
    args[2 * i + 2] = keys[sorted[i]!]!;
  }
  while (items.length > start) items.pop();
  return compoundOf(principal, args);
}

export function dict(tag: Term, entries: Iterable<readonly [DictKey, Term]>): Compound {
  const items: Term[] = [];
  for (const entry of entries) items.push(entry[0], entry[1]);
  return takeDict(tag, items);
}

/** The keys and dereferenced values, in the standard order of the keys. */
export function dictEntries(term: Compound): [DictKey, Term][] {
  const entries: [DictKey, Term][] = [];
  for (let i = 1; i < term.arity; i += 2) entries.push([arg(term, i + 1) as DictKey, arg(term, i)]);
  return entries;
}
