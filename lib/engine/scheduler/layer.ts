const NOTHING: ReadonlyMap<never, never> = new Map<never, never>();

/** A map that lies over another, which it never changes. */
export class Layer<Key, Value> {
  private readonly below: ReadonlyMap<Key, Value | undefined>;
  /** Undefined hides the entry below. */
  private own: Map<Key, Value | undefined> | undefined = undefined;
  /** For an own value that began as a copy of the one below: whether it still is the same. */
  private copies: Map<Key, () => boolean> | undefined = undefined;
  private isLent = false;

  constructor(below: ReadonlyMap<Key, Value | undefined> = NOTHING) {
    this.below = below;
  }

  get hasOwn(): boolean {
    return this.own !== undefined;
  }

  get(key: Key): Value | undefined {
    const { own } = this;
    if (own === undefined) return this.below === NOTHING ? undefined : this.below.get(key);
    return own.get(key) ?? (own.has(key) ? undefined : this.below.get(key));
  }

  getOwn(key: Key): Value | undefined {
    return this.own?.get(key);
  }

  set(key: Key, value: Value | undefined): void {
    if (this.isLent || this.own === undefined) this.own = new Map(this.own);
    this.isLent = false;
    this.copies?.delete(key);
    if (value === undefined && !this.below.has(key)) this.own.delete(key);
    else this.own.set(key, value);
  }

  /** Gives the function that makes an entry what it is now, with nothing more to hand back. */
  mark(key: Key): () => void {
    const [wasOwn, value] = [this.own?.has(key), this.get(key)];
    return () => {
      this.set(key, value);
      if (!wasOwn) this.own!.delete(key);
    };
  }

  /** Keeps a copy of the value below, which may then be changed in place. */
  setCopy(key: Key, copy: Value, isUnchanged: () => boolean): Value {
    this.set(key, copy);
    (this.copies ??= new Map()).set(key, isUnchanged);
    return copy;
  }

  entries(): [Key, Value][] {
    const all = this.own === undefined ? this.below : new Map([...this.below, ...this.own]);
    return [...all].filter((entry): entry is [Key, Value] => entry[1] !== undefined);
  }

  ownEntries(): Iterable<[Key, Value | undefined]> {
    return this.own ?? NOTHING;
  }

  copy(): Layer<Key, Value> {
    const isEmpty = this.own === undefined && this.below.size === 0;
    return new Layer(isEmpty ? undefined : new Map(this.entries()));
  }

  /** A layer over what this one has set so far. It does not see later changes. */
  lend(): Layer<Key, Value> {
    this.isLent = true;
    return new Layer(this.own);
  }

  /** Call this when no layer from `lend` is in use, so that changes need no copy. */
  reclaim(): void {
    this.isLent = false;
  }

  /** Gives the changes to the layer that lent this one. */
  handBack(lender: Layer<Key, Value>): void {
    if (this.own === undefined) return;
    for (const [key, value] of this.own)
      if (this.copies?.get(key)?.() !== true) lender.set(key, value);
  }
}
