/** Turns runaway memory use into a catchable error before V8 would abort the process. */
import { resourceError } from '../terms/errors.ts';
import type { Continuation } from './frames.ts';
import type { Machine } from './machine.ts';

/** What a frame, choice point or trail entry is taken to hold on to, its terms included. */
const BYTES_PER_ENTRY = 128;
/** The share of V8's heap that may be in use. The rest is room to collect garbage and recover. */
const HEAP_SHARE = 0.7;
const POLLS_PER_HEAP_CHECK = 8;
const SMALLEST_DEPTH_INTERVAL = 1 << 18;

export class MemoryGuard {
  /** The host's limit, which holds whatever the flag `stack_limit` says. */
  ceiling = Infinity;
  private polls = 0;
  private readonly nextDepthCheck = new WeakMap<Machine, number>();
  /** Heap use at which garbage is collected to see what is really live. */
  private collectAt = 0;

  check(m: Machine, next: Continuation): void {
    if (++this.polls % POLLS_PER_HEAP_CHECK !== 0) return;
    this.checkStacks(m, next);
    this.reserve(m, 0);
  }

  /** Throws unless `bytes` more would fit. Built-ins call this before building a large result. */
  reserve(m: Machine, bytes: number): void {
    if (bytes > stackLimit(m))
      throw resourceError(
        'stack_overflow',
        `the stack limit of ${stackLimit(m)} bytes is exceeded`,
      );
    const { platform } = m.runtime;
    const heap = platform.heap();
    if (heap === undefined) return;
    const allowed = heap.limit * HEAP_SHARE;
    if (heap.used + bytes < Math.max(allowed, this.collectAt)) return;
    platform.collectGarbage();
    const live = platform.heap()!.used;
    this.collectAt = Math.min(live, allowed) + heap.limit * 0.05;
    if (live + bytes > allowed) throw resourceError('memory', 'the JavaScript heap is nearly full');
  }

  /** Counting frames takes time, so the deeper the recursion, the less often it is done. */
  private checkStacks(m: Machine, next: Continuation): void {
    if (m.inferences < (this.nextDepthCheck.get(m) ?? 0)) return;
    let entries = m.height + m.trailTop;
    for (let k: Continuation | null = next; k !== null; k = k.next) entries++;
    const isOver = entries * BYTES_PER_ENTRY > stackLimit(m);
    this.nextDepthCheck.set(
      m,
      m.inferences + Math.max(SMALLEST_DEPTH_INTERVAL, isOver ? 0 : entries),
    );
    if (isOver) this.reserve(m, entries * BYTES_PER_ENTRY);
  }
}

function stackLimit(m: Machine): number {
  return Math.min(Number(m.runtime.flags.get('stack_limit')), m.runtime.memory.ceiling);
}
