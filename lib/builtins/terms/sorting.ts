/** The sorts that the kernel declines: by a path or a key of a dict, or so long that a query must pause. */
import type { Slices } from '../../engine/machine/slices.ts';
import { compareTerms } from '../../terms/compare.ts';
import type { Term } from '../../terms/types.ts';

const RUN = 1 << 13;
const STEPS_PER_SLICE = 1 << 16;

/** The indexes of the keys in sorted order. Equal keys keep theirs, or only the first stays. */
export function* sortedOrder(keys: Term[], direction: 1 | -1, isUnique: boolean): Slices<number[]> {
  const { length } = keys;
  const compare = (i: number, j: number): number => direction * compareTerms(keys[i]!, keys[j]!);
  let [from, to] = [new Uint32Array(length), new Uint32Array(length)];
  for (let start = 0; start < length; start += RUN) {
    const run = Array.from({ length: Math.min(RUN, length - start) }, (_, i) => start + i);
    from.set(run.sort(compare), start);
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
