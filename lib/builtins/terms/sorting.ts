/** Stable sorting in the standard order of terms. */
import type { Machine } from '../../engine/machine/machine.ts';
import { compareTerms } from '../../terms/compare.ts';
import { Compound, deref, type Term } from '../../terms/types.ts';

const COMPARISONS_PER_POLL = 1 << 16;
const FEW_KEYS = 24;
/** Below this many keys, ranking them costs more than it saves. */
const MANY_KEYS = 48;
/** Runs of this length are sorted by insertion. */
const RUN = 6;
const WIDEST_RANGE = 2 ** 48;
const MOST_BITS_PER_DIGIT = 11;

type Compare = (i: number, j: number) => number;

/** Sorts `order` from `start` up to `end`. The spare array grows as needed. */
function mergeSort(
  order: number[],
  spare: number[],
  start: number,
  end: number,
  compare: Compare,
): void {
  if (end - start <= RUN) {
    for (let i = start + 1; i < end; i++) {
      const index = order[i]!;
      let at = i;
      for (; at > start && compare(order[at - 1]!, index) > 0; at--) order[at] = order[at - 1]!;
      order[at] = index;
    }
    return;
  }
  const middle = (start + end) >>> 1;
  mergeSort(order, spare, start, middle, compare);
  mergeSort(order, spare, middle, end, compare);
  if (compare(order[middle - 1]!, order[middle]!) <= 0) return;
  for (let i = start; i < middle; i++) spare[i - start] = order[i]!;
  for (let left = 0, right = middle, at = start; at < right; at++) {
    const takesRight = right < end && compare(spare[left]!, order[right]!) > 0;
    order[at] = takesRight ? order[right++]! : spare[left++]!;
  }
}

/** Small integers that order the keys but for ties: the keys, or the first arguments of like compounds. */
function ranksOf(keys: readonly Term[]): readonly number[] | undefined {
  const [model] = keys;
  if (typeof model === 'number')
    return keys.every((key) => typeof key === 'number') ? keys : undefined;
  if (!(model instanceof Compound) || model.arity === 0) return undefined;
  const ranks = new Array<number>(keys.length);
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i]!;
    const rank = key instanceof Compound && key.functor === model.functor && deref(key.at(0));
    if (typeof rank !== 'number') return undefined;
    ranks[i] = rank;
  }
  return ranks;
}

/** The positions of the keys, in their order. */
export function orderOf(m: Machine, keys: readonly Term[], direction: 1 | -1): number[] {
  const order = keys.map((_, i) => i);
  const ranks = keys.length < MANY_KEYS ? undefined : ranksOf(keys);
  let comparisons = 0;
  const byTerms: Compare = (i, j) => {
    if ((++comparisons & (COMPARISONS_PER_POLL - 1)) === 0) m.poll();
    return direction * compareTerms(keys[i]!, keys[j]!);
  };
  const spare: number[] = [];
  if (ranks === undefined || !sortByRanks(order, ranks, direction)) {
    mergeSort(order, spare, 0, order.length, byTerms);
    return order;
  }
  if (typeof keys[0] === 'number') return order;
  for (let start = 0, end = 1; start < order.length; end++) {
    if (end < order.length && ranks[order[end]!] === ranks[order[start]!]) continue;
    mergeSort(order, spare, start, end, byTerms);
    start = end;
  }
  return order;
}

/** A radix sort, least digit first. It gives false, and does nothing, if the ranks are too far apart. */
function sortByRanks(order: number[], ranks: readonly number[], direction: 1 | -1): boolean {
  const { length } = ranks;
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < length; i++) {
    least = Math.min(least, ranks[i]!);
    most = Math.max(most, ranks[i]!);
  }
  if (most - least > WIDEST_RANGE) return false;
  const origin = direction === 1 ? least : most;
  const bits = Math.min(32 - Math.clz32(length), MOST_BITS_PER_DIGIT);
  const mask = (1 << bits) - 1;
  // V8 maps fresh pages for each long plain array, but not for typed ones.
  const [starts, digits, before] = [
    new Int32Array(mask + 2),
    new Uint16Array(length),
    new Int32Array(length),
  ];
  for (let scale = 1; scale <= most - least; scale *= mask + 1) {
    starts.fill(0);
    for (let i = 0; i < length; i++) {
      before[i] = order[i]!;
      starts[(digits[i] = (Math.abs(ranks[order[i]!]! - origin) / scale) & mask) + 1]!++;
    }
    for (let digit = 0; digit < mask; digit++) starts[digit + 1]! += starts[digit]!;
    for (let i = 0; i < length; i++) order[starts[digits[i]!]!++] = before[i]!;
  }
  return true;
}

/** Insertion, with a binary search for the place. */
function sortFew<Item>(
  items: readonly Item[],
  keys: readonly Term[],
  direction: 1 | -1,
  isUnique: boolean,
): Item[] {
  const sorted = items.slice();
  const sortedKeys = keys.slice();
  let size = 0;
  next: for (let i = 0; i < keys.length; i++) {
    const key = keys[i]!;
    let at = 0;
    // The last is tried first, since lists are often in order already.
    for (let end = size, middle = size - 1; at < end; middle = (at + end) >> 1) {
      const order = direction * compareTerms(sortedKeys[middle]!, key);
      if (isUnique && order === 0) continue next;
      if (order > 0) end = middle;
      else at = middle + 1;
    }
    for (let from = size++; from > at; from--) {
      sorted[from] = sorted[from - 1]!;
      sortedKeys[from] = sortedKeys[from - 1]!;
    }
    sorted[at] = items[i]!;
    sortedKeys[at] = key;
  }
  return size === keys.length ? sorted : sorted.slice(0, size);
}

/** Sorts by `keys`, which has a dereferenced key for each item. */
export function sortBy<Item>(
  m: Machine,
  items: readonly Item[],
  keys: readonly Term[],
  direction: 1 | -1,
  isUnique: boolean,
): Item[] {
  if (keys.length <= FEW_KEYS) return sortFew(items, keys, direction, isUnique);
  const order = orderOf(m, keys, direction);
  let size = isUnique ? 1 : order.length;
  for (let i = size; i < order.length; i++)
    if (compareTerms(keys[order[size - 1]!]!, keys[order[i]!]!) !== 0) order[size++] = order[i]!;
  const sorted = new Array<Item>(size);
  for (let i = 0; i < size; i++) sorted[i] = items[order[i]!]!;
  return sorted;
}

export function sortTerms(m: Machine, items: readonly Term[], isUnique: boolean): Term[] {
  return sortBy(m, items, items, 1, isUnique);
}
