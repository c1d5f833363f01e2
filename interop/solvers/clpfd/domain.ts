/** Sets of integers, as sorted intervals. */
import { Blob } from '../../../lib/foreign.ts';
import { add, greatest, least, negate, subtract, type Bound } from './bounds.ts';

/** Immutable, so copies of a variable share it. An operation that removes nothing returns `this`. */
export class Domain extends Blob {
  /** The first and last element of each interval. Intervals ascend and do not touch. */
  readonly ends: readonly Bound[];
  readonly min: Bound;
  readonly max: Bound;
  private knownSize: Bound = -1;

  constructor(ends: readonly Bound[]) {
    super();
    this.ends = ends;
    this.min = ends.length === 0 ? Infinity : ends[0]!;
    this.max = ends.length === 0 ? -Infinity : ends[ends.length - 1]!;
  }

  get type(): string {
    return 'fd_domain';
  }

  get isEmpty(): boolean {
    return this.ends.length === 0;
  }

  get isFinite(): boolean {
    return this.min !== -Infinity && this.max !== Infinity;
  }

  get size(): Bound {
    if (this.knownSize === -1) {
      const { ends } = this;
      let size: Bound = ends.length >> 1;
      for (let i = 0; i < ends.length; i += 2) size = add(size, subtract(ends[i + 1]!, ends[i]!));
      this.knownSize = size;
    }
    return this.knownSize;
  }

  /** The index in `ends` of the first interval that reaches `value`. */
  private seek(value: Bound): number {
    const { ends } = this;
    let low = 0;
    for (let high = ends.length >> 1; low < high;) {
      const middle = (low + high) >> 1;
      if (ends[middle * 2 + 1]! < value) low = middle + 1;
      else high = middle;
    }
    return low * 2;
  }

  has(value: Bound): boolean {
    return value >= this.min && value <= this.max && this.ends[this.seek(value)]! <= value;
  }

  without(value: Bound): Domain {
    if (value < this.min || value > this.max) return this;
    const { ends } = this;
    const at = this.seek(value);
    const first = ends[at]!;
    const last = ends[at + 1]!;
    if (first > value) return this;
    const growth = first === last ? -2 : first === value || last === value ? 0 : 2;
    const result = new Array<Bound>(ends.length + growth);
    let next = 0;
    for (; next < at; next++) result[next] = ends[next]!;
    if (first !== value) {
      result[next++] = first;
      result[next++] = add(value, -1);
    }
    if (last !== value) {
      result[next++] = add(value, 1);
      result[next++] = last;
    }
    for (let i = at + 2; i < ends.length; i++) result[next++] = ends[i]!;
    const domain = new Domain(result);
    if (this.knownSize !== -1) domain.knownSize = add(this.knownSize, -1);
    return domain;
  }

  within(min: Bound, max: Bound): Domain {
    if (min <= this.min && max >= this.max) return this;
    if (min > max) return EMPTY;
    const { ends } = this;
    if (ends.length === 2) return interval(greatest(min, this.min), least(max, this.max));
    const result: Bound[] = [];
    for (let i = this.seek(min); i < ends.length && ends[i]! <= max; i += 2)
      result.push(greatest(ends[i]!, min), least(ends[i + 1]!, max));
    return new Domain(result);
  }

  intersection(other: Domain): Domain {
    if (other.ends.length === 2) return this.within(other.min, other.max);
    if (this.isSubsetOf(other)) return this;
    const [a, b] = [this.ends, other.ends];
    const result: Bound[] = [];
    for (let i = 0, j = 0; i < a.length && j < b.length;) {
      const first = greatest(a[i]!, b[j]!);
      const last = least(a[i + 1]!, b[j + 1]!);
      if (first <= last) result.push(first, last);
      if (last === a[i + 1]) i += 2;
      else j += 2;
    }
    return new Domain(result);
  }

  intersects(other: Domain): boolean {
    const a = this.ends;
    const b = other.ends;
    for (let i = 0, j = 0; i < a.length && j < b.length;) {
      if (a[i + 1]! < b[j]!) i += 2;
      else if (b[j + 1]! < a[i]!) j += 2;
      else return true;
    }
    return false;
  }

  isSubsetOf(other: Domain): boolean {
    const a = this.ends;
    const b = other.ends;
    for (let i = 0, j = 0; i < a.length; i += 2) {
      while (j < b.length && b[j + 1]! < a[i + 1]!) j += 2;
      if (j === b.length || b[j]! > a[i]!) return false;
    }
    return true;
  }

  complement(): Domain {
    const ends = [-Infinity, ...this.ends.map((end, i) => add(end, i % 2 ? 1 : -1)), Infinity];
    return new Domain(
      ends.slice(this.min === -Infinity ? 2 : 0, this.max === Infinity ? -2 : undefined),
    );
  }

  shifted(offset: Bound): Domain {
    if (offset === 0) return this;
    const ends = this.ends.slice();
    for (let i = 0; i < ends.length; i++) ends[i] = add(ends[i]!, offset);
    return new Domain(ends);
  }

  negated(): Domain {
    return new Domain(this.ends.map(negate).reverse());
  }

  /** The elements of a finite domain, ascending. */
  values(): Bound[] {
    const { ends } = this;
    const values: Bound[] = [];
    for (let i = 0; i < ends.length; i += 2)
      for (let value = ends[i]!; value <= ends[i + 1]!; value = add(value, 1)) values.push(value);
    return values;
  }

  intervals(): Interval[] {
    const { ends } = this;
    const intervals: Interval[] = [];
    for (let i = 0; i < ends.length; i += 2) intervals.push([ends[i]!, ends[i + 1]!]);
    return intervals;
  }
}

export type Interval = readonly [first: Bound, last: Bound];

export function interval(min: Bound, max: Bound): Domain {
  return min > max || min === Infinity || max === -Infinity ? EMPTY : new Domain([min, max]);
}

export const EMPTY: Domain = new Domain([]);
export const INTEGERS = interval(-Infinity, Infinity);
export const BOOLEANS = interval(0, 1);

export function ascending(a: Bound, b: Bound): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The union of intervals in any order, which it sorts in place. */
export function fromIntervals(intervals: Interval[]): Domain {
  const ends: Bound[] = [];
  for (const [first, last] of intervals.sort((a, b) => ascending(a[0], b[0]))) {
    if (first > last) continue;
    const top = ends.length - 1;
    if (top > 0 && first <= add(ends[top]!, 1)) ends[top] = greatest(ends[top]!, last);
    else ends.push(first, last);
  }
  return new Domain(ends);
}

export function fromValues(values: Iterable<Bound>): Domain {
  const ends: Bound[] = [];
  for (const value of [...values].sort(ascending)) {
    const top = ends.length - 1;
    if (top > 0 && value <= add(ends[top]!, 1)) ends[top] = value;
    else ends.push(value, value);
  }
  return new Domain(ends);
}

export function union(domains: Domain[]): Domain {
  return fromIntervals(domains.flatMap((domain) => domain.intervals()));
}
