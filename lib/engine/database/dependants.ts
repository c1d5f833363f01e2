/** Compiled code that assumed something, such as what a link resolves to. */
export interface Dependant {
  discardCode(): void;
}

const FEWEST_TO_SWEEP = 64;

/** A set that does not keep its members alive, since it may outlast them by far. */
export class Dependants {
  private readonly members = new WeakSet<Dependant>();
  private references: WeakRef<Dependant>[] = [];
  private sweepAt = FEWEST_TO_SWEEP;

  add(dependant: Dependant): this {
    if (this.members.has(dependant)) return this;
    this.members.add(dependant);
    if (this.references.push(new WeakRef(dependant)) < this.sweepAt) return this;
    this.references = this.references.filter((reference) => reference.deref() !== undefined);
    this.sweepAt = 2 * this.references.length + FEWEST_TO_SWEEP;
    return this;
  }

  *[Symbol.iterator](): Iterator<Dependant> {
    for (const reference of this.references) {
      const dependant = reference.deref();
      if (dependant !== undefined) yield dependant;
    }
  }
}
