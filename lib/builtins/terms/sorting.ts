/** Stable sorting in the standard order of terms. */
import type { Machine } from '../../engine/machine.ts';
import { compareTerms } from '../../terms/compare.ts';
import { Compound, deref, type Term } from '../../terms/types.ts';

const COMPARISONS_PER_POLL = 1 << 16;
/** Below this many keys, packing them costs more than it saves. */
const MANY_KEYS = 48;
/** Runs of this length are sorted by insertion. */
const RUN = 6;

type Compare = (i: number, j: number) => number;

/** Sorts `order` from `start` up to `end`. The spare array is as long. */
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
  for (let i = start; i < middle; i++) spare[i] = order[i]!;
  for (let left = start, right = middle, at = start; left < middle; at++) {
    const takesRight = right < end && compare(spare[left]!, order[right]!) > 0;
    order[at] = takesRight ? order[right++]! : spare[left++]!;
  }
}

/** Small integers that order the keys but for ties: the keys, or the first arguments of like compounds. */
function ranksOf(keys: readonly Term[]): number[] | undefined {
  const [model] = keys;
  const principal = model instanceof Compound && model.arity > 0 ? model.functor : undefined;
  const ranks = new Array<number>(keys.length);
  for (let i = 0; i < keys.length; i++) {
    let rank = keys[i]!;
    if (principal !== undefined) {
      if (!(rank instanceof Compound) || rank.functor !== principal) return undefined;
      rank = deref(rank.at(0));
    }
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
  const spare = order.slice();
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

/** Packs each rank with its position into a double, for the platform to sort; false if they do not fit. */
function sortByRanks(order: number[], ranks: readonly number[], direction: 1 | -1): boolean {
  const scale = 2 ** Math.ceil(Math.log2(ranks.length));
  const packed = new Float64Array(ranks.length);
  for (let i = 0; i < ranks.length; i++) {
    packed[i] = direction * ranks[i]! * scale + i;
    if (Math.abs(packed[i]!) >= Number.MAX_SAFE_INTEGER - scale) return false;
  }
  packed.sort();
  for (let i = 0; i < ranks.length; i++)
    order[i] = (packed[i]! - Math.floor(packed[i]! / scale) * scale) | 0;
  return true;
}

function sortFew<Item>(
  items: readonly Item[],
  keys: readonly Term[],
  direction: 1 | -1,
  isUnique: boolean,
): Item[] {
  const [sorted, sortedKeys] = [items.slice(), keys.slice()];
  let size = 0;
  for (let i = 0; i < keys.length; i++) {
    let [at, order] = [size, 1];
    while (at > 0 && (order = direction * compareTerms(sortedKeys[at - 1]!, keys[i]!)) > 0) at--;
    if (isUnique && order === 0) continue;
    for (let from = size++; from > at; from--) {
      sorted[from] = sorted[from - 1]!;
      sortedKeys[from] = sortedKeys[from - 1]!;
    }
    sorted[at] = items[i]!;
    sortedKeys[at] = keys[i]!;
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
  if (keys.length <= RUN) return sortFew(items, keys, direction, isUnique);
  const order = orderOf(m, keys, direction);
  const sorted: Item[] = [];
  for (let i = 0; i < order.length; i++) {
    const isRepeat =
      isUnique && i > 0 && compareTerms(keys[order[i - 1]!]!, keys[order[i]!]!) === 0;
    if (!isRepeat) sorted.push(items[order[i]!]!);
  }
  return sorted;
}

export function sortTerms(m: Machine, items: readonly Term[], isUnique: boolean): Term[] {
  return sortBy(m, items, items, 1, isUnique);
}
