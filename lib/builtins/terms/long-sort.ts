/** Sorting so many items that an asynchronous query must pause on the way. */
import type { Machine } from '../../engine/machine/machine.ts';
import type { Slices } from '../../engine/machine/slices.ts';
import { compareTerms } from '../../terms/compare.ts';
import type { Term } from '../../terms/types.ts';
import { orderOf } from './sorting.ts';

const RUN = 1 << 15;
const STEPS_PER_SLICE = 1 << 16;

/** The indexes of the keys in sorted order. Equal keys keep theirs, or only the first stays. */
export function* sortedOrder(
  m: Machine,
  keys: Term[],
  direction: 1 | -1,
  isUnique: boolean,
): Slices<number[]> {
  const { length } = keys;
  const compare = (i: number, j: number): number => direction * compareTerms(keys[i]!, keys[j]!);
  let [from, to] = [new Uint32Array(length), new Uint32Array(length)];
  for (let start = 0; start < length; start += RUN) {
    from.set(
      orderOf(m, keys.slice(start, start + RUN), direction).map((i) => start + i),
      start,
    );
    yield;
  }
  for (let width = RUN; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const [middle, end] = [Math.min(start + width, length), Math.min(start + 2 * width, length)];
      const isInOrder = middle === end || compare(from[middle - 1]!, from[middle]!) <= 0;
      let [left, right, at] = [start, middle, start];
      while (!isInOrder && left < middle && right < end) {
        to[at++] = compare(from[left]!, from[right]!) <= 0 ? from[left++]! : from[right++]!;
        if (at % STEPS_PER_SLICE === 0) yield;
      }
      to.set(from.subarray(left, middle), at);
      to.set(from.subarray(right, end), at + middle - left);
    }
    [from, to] = [to, from];
  }
  const order: number[] = [];
  for (let i = 0; i < length; i++) {
    if (!isUnique || i === 0 || compare(from[i - 1]!, from[i]!) !== 0) order.push(from[i]!);
    if (i % STEPS_PER_SLICE === 0) yield;
  }
  return order;
}
