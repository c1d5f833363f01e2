import type { Fiber } from './fiber.ts';

/** The fibers that wait for a time, as a binary heap. */
export class Timers {
  private readonly heap: Fiber[] = [];

  get first(): Fiber | undefined {
    return this.heap.length === 0 ? undefined : this.heap[0];
  }

  add(fiber: Fiber): void {
    this.settle(fiber, this.heap.push(fiber) - 1);
  }

  remove(fiber: Fiber): void {
    if (fiber.timerIndex < 0) return;
    const last = this.heap.pop()!;
    if (last !== fiber) this.settle(last, fiber.timerIndex);
    fiber.timerIndex = -1;
  }

  /** Moves a fiber up or down from a free place, to where it belongs. */
  private settle(fiber: Fiber, start: number): void {
    const { heap } = this;
    let at = start;
    const swapWith = (other: number): void => {
      (heap[at] = heap[other]!).timerIndex = at;
      at = other;
    };
    while (at > 0 && heap[(at - 1) >> 1]!.wakeAt > fiber.wakeAt) swapWith((at - 1) >> 1);
    for (let child; (child = 2 * at + 1) < heap.length;) {
      if (child + 1 < heap.length && heap[child + 1]!.wakeAt < heap[child]!.wakeAt) child++;
      if (heap[child]!.wakeAt >= fiber.wakeAt) break;
      swapWith(child);
    }
    (heap[at] = fiber).timerIndex = at;
  }
}
