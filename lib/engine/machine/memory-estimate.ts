/** Estimates the memory that an instance holds, by walking all that can be reached from it. */
import { BYTES_PER_CELL } from '../../terms/meter.ts';
import { Compound, Cons, Functor, INLINE_ARITY, Var, type Term } from '../../terms/types.ts';
import { bitLength } from '../arithmetic/numbers.ts';

const BYTES_PER_SLOT = 8;
const BYTES_PER_HEADER = 24;
/** Shorter texts are counted wherever they occur, longer ones once. */
const LONG_TEXT = 64;
/** A JavaScript set holds 2^24 entries at most, and doubles its table when it grows. */
const ENTRIES_PER_SET = 1 << 21;
const SMALL_INTEGER = 1n << 128n;

/** What an array, map or set takes beyond its header and contents. */
const BYTES_PER_TABLE = 24;
/** A hash table's links and free room, for each entry. */
const BYTES_PER_HASH = 24;
const MARKS_PER_PAGE = 1 << 13;
/** Marks a term that has been counted. A set of them would take as much room as they do. */
const COUNTED = new Cons(0, 0);

function isLink(value: unknown): value is Cons | Var {
  return value instanceof Cons || (value instanceof Var && value.constructor === Var);
}

class Census {
  bytes = 0;
  private readonly pending: object[] = [];
  private readonly seen: Set<unknown>[];
  private readonly enough: number;
  /** Each marked object, followed by what its mark has replaced. */
  private readonly marks: (Term | undefined)[][] = [[]];

  constructor(excluded: readonly unknown[], enough: number) {
    this.enough = enough;
    this.seen = [new Set(excluded)];
  }

  count(roots: readonly object[]): number {
    try {
      this.add(roots);
      while (this.pending.length > 0 && this.bytes <= this.enough) this.expand(this.pending.pop()!);
      return this.bytes;
    } finally {
      this.unmark();
    }
  }

  /** Counts a chain of list cells and variables, and returns what it ends in. */
  private follow(start: unknown): unknown {
    for (let link = start; this.bytes <= this.enough;) {
      if (!isLink(link)) return link;
      const next = link instanceof Cons ? link.tail : link.value;
      if (next === COUNTED) break;
      this.remember(link, next);
      this.bytes += BYTES_PER_CELL;
      if (link instanceof Cons) {
        link.tail = COUNTED;
        this.add(link.head);
      } else link.value = COUNTED;
      link = next;
    }
    return undefined;
  }

  private remember(marked: Term, replaced: Term | undefined): void {
    if (this.marks.at(-1)!.push(marked, replaced) === MARKS_PER_PAGE) this.marks.push([]);
  }

  private unmark(): void {
    for (const page of this.marks) {
      for (let i = 0; i < page.length; i += 2) {
        const link = page[i];
        if (link instanceof Cons) link.tail = page[i + 1]!;
        else if (link instanceof Compound) link.fourth = page[i + 1]!;
        else (link as Var).value = page[i + 1];
      }
    }
  }

  private isNew(value: unknown): boolean {
    const { seen } = this;
    for (const set of seen) if (set.has(value)) return false;
    if (seen[0]!.add(value).size === ENTRIES_PER_SET) seen.unshift(new Set());
    return true;
  }

  private add(value: unknown): void {
    if (typeof value === 'object') {
      if (value === null || value instanceof Functor) return;
      if (isLink(value) || value instanceof Compound || this.isNew(value)) this.pending.push(value);
    } else if (typeof value === 'string') {
      if (value.length < LONG_TEXT || this.isNew(value)) this.bytes += value.length;
    } else if (typeof value === 'bigint') {
      const isSmall = value < SMALL_INTEGER && value > -SMALL_INTEGER;
      // Equal integers may be copies, so each occurrence counts, until the answer is clear.
      if (this.bytes <= this.enough) this.bytes += isSmall ? BYTES_PER_CELL : bitLength(value) / 8;
    }
  }

  private addAll(values: Iterable<unknown>): void {
    for (const value of values) {
      this.bytes += BYTES_PER_SLOT;
      this.add(value);
    }
  }

  private expandCompound(term: Compound): void {
    if (term.fourth === COUNTED || term.hasUnreadArguments) return;
    const spare = term.arity > INLINE_ARITY ? INLINE_ARITY + 6 : INLINE_ARITY - term.arity;
    this.bytes += BYTES_PER_HEADER + (1 + spare) * BYTES_PER_SLOT;
    this.addAll(term.args);
    this.remember(term, term.fourth);
    term.fourth = COUNTED;
  }

  private expand(object: object): void {
    if (isLink(object)) return this.add(this.follow(object));
    if (object instanceof Compound) return this.expandCompound(object);
    this.bytes += BYTES_PER_HEADER;
    if (Array.isArray(object)) {
      this.bytes += BYTES_PER_TABLE;
      this.addAll(object);
    } else if (object instanceof Set || object instanceof Map) {
      this.bytes += BYTES_PER_TABLE + Math.max(object.size, 4) * BYTES_PER_HASH;
      if (object instanceof Map) this.addAll(object.keys());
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
