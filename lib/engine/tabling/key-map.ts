/** An array may be this many times as long as the map has entries. */
const SPARSENESS = 8;
const SPARE_PLACES = 8;

/** A map that keeps small integers, the commonest keys of large tables, in an array. */
export class KeyMap<Value> {
  size = 0;
  private gatherAt = 16;
  private readonly dense: (Value | undefined)[] = [undefined];
  private others: Map<unknown, Value> | undefined = undefined;

  get(key: unknown): Value | undefined {
    const value = isIndex(key) && key < this.dense.length ? this.dense[key] : undefined;
    return value ?? this.others?.get(key);
  }

  /** The key must be new. */
  add(key: unknown, value: Value): void {
    this.size++;
    if (!this.addsToArray(key, value)) (this.others ??= new Map()).set(key, value);
    if (this.size < this.gatherAt) return;
    // The keys that were too sparse when they came may fit by now.
    this.gatherAt = this.size * 2;
    this.others?.forEach((other, at, others) => this.addsToArray(at, other) && others.delete(at));
    if (this.others?.size === 0) this.others = undefined;
  }

  /** The key must be there. */
  delete(key: unknown): void {
    const { dense } = this;
    if (isIndex(key) && key < dense.length && dense[key] !== undefined) dense[key] = undefined;
    else this.others!.delete(key);
    if (--this.size === 0) dense.length = 1;
  }

  forEach(visit: (value: Value) => void): void {
    for (const value of this.dense) if (value !== undefined) visit(value);
    this.others?.forEach(visit);
  }

  private addsToArray(key: unknown, value: Value): boolean {
    const { dense } = this;
    if (!isIndex(key) || key >= Math.max(dense.length, this.size * SPARSENESS + SPARE_PLACES))
      return false;
    while (dense.length <= key) dense.push(undefined);
    dense[key] = value;
    return true;
  }
}

function isIndex(key: unknown): key is number {
  return typeof key === 'number' && (key & 0x3fffffff) === key;
}
