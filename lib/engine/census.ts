/** Estimates the memory that an instance holds, by walking all that can be reached from it. */
import { BYTES_PER_CELL } from '../terms/meter.ts';
import { Compound, Cons, Functor, INLINE_ARITY, Var } from '../terms/types.ts';

const BYTES_PER_SLOT = 8;
const BYTES_PER_HEADER = 24;
/** Shorter texts are counted wherever they occur, longer ones once. */
const LONG_TEXT = 64;
/** A JavaScript set holds 2^24 entries at most, and doubles its table when it grows. */
const ENTRIES_PER_SET = 1 << 21;
const SMALL_INTEGER = 1n << 128n;

class Census {
  bytes = 0;
  private readonly pending: object[] = [];
  private readonly seen: Set<unknown>[];
  private readonly enough: number;

  constructor(excluded: readonly unknown[], enough: number) {
    this.enough = enough;
    this.seen = [new Set(excluded)];
  }

  count(roots: readonly object[]): number {
    this.add(roots);
    while (this.pending.length > 0 && this.bytes <= this.enough) this.expand(this.pending.pop()!);
    return this.bytes;
  }

  private isNew(value: unknown): boolean {
    const { seen } = this;
    for (const set of seen) if (set.has(value)) return false;
    if (seen[0]!.add(value).size === ENTRIES_PER_SET) seen.unshift(new Set());
    return true;
  }

  private add(value: unknown): void {
    if (typeof value === 'object') {
      if (value !== null && !(value instanceof Functor) && this.isNew(value))
        this.pending.push(value);
    } else if (typeof value === 'string') {
      if (value.length < LONG_TEXT || this.isNew(value)) this.bytes += value.length;
    } else if (typeof value === 'bigint') {
      const isSmall = value < SMALL_INTEGER && value > -SMALL_INTEGER;
      // Equal integers may be copies, so each occurrence counts, until the answer is clear.
      if (this.bytes <= this.enough)
        this.bytes += isSmall ? BYTES_PER_CELL : value.toString(16).length / 2;
    }
  }

  private addAll(values: Iterable<unknown>): void {
    for (const value of values) {
      this.bytes += BYTES_PER_SLOT;
      this.add(value);
    }
  }

  private expand(object: object): void {
    this.bytes += BYTES_PER_HEADER;
    if (object instanceof Cons) this.addAll([object.tail, object.head]);
    else if (object instanceof Compound) {
      this.bytes +=
        object.arity > INLINE_ARITY
          ? BYTES_PER_CELL + 2 * BYTES_PER_HEADER
          : (1 + INLINE_ARITY - object.arity) * BYTES_PER_SLOT;
      this.addAll(object.args);
    } else if (object.constructor === Var) this.addAll([(object as Var).ref, 0]);
    else if (Array.isArray(object) || object instanceof Set) this.addAll(object);
    else if (object instanceof Map) {
      this.addAll(object.keys());
      this.addAll(object.values());
    } else if (ArrayBuffer.isView(object)) this.add(object.buffer);
    else if (object instanceof ArrayBuffer) this.bytes += object.byteLength;
    else this.addAll(Object.values(object));
  }
}

/** Stops counting above `enough`. What only a closure holds is not seen. */
export function reachableBytes(
  roots: readonly object[],
  excluded: readonly unknown[],
  enough: number,
): number {
  return new Census(excluded, enough).count(roots);
}
