import { domainError } from '../../terms/errors.ts';
import { Blob, compound, Compound, Var, type Term } from '../../terms/types.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { eachOf, type Solutions } from '../../engine/machine/builtin.ts';

/** A thread, queue, mutex or engine. Programs see its alias if it has one. */
export abstract class Handle extends Blob {
  alias: string | undefined = undefined;
  /** Its number in the table; 0 once it is gone from there. */
  serial = 0;
  /** That of a machine that has ended. */
  override burden = 2048;

  get term(): Term {
    return this.alias ?? this;
  }
}

/** The living handles of one kind. One without an alias is collected when nothing refers to it. */
export class Handles<Kind extends Handle> {
  created = 0;
  private readonly named = new Map<string, Kind>();
  private readonly numbered = new Map<number, WeakRef<Kind>>();
  /** A weak reference keeps its target until the event loop runs, even one that has been removed. These have none yet. */
  private readonly fresh = new Map<number, Kind>();
  private isWeakening = false;
  private pruneAt = 1024;

  fieldsForFork(): object {
    this.weaken();
    // The handles that have been collected are dropped first.
    return { pruneAt: 2 * this.all().length + 1024 };
  }

  add(handle: Kind, alias: string | undefined): Kind {
    this.fresh.set((handle.serial = ++this.created), handle);
    if (!this.isWeakening) queueMicrotask(() => this.weaken());
    this.isWeakening = true;
    if (alias !== undefined) this.name(handle, alias);
    return handle;
  }

  private weaken(): void {
    const { fresh, numbered } = this;
    for (const [serial, handle] of fresh) numbered.set(serial, new WeakRef(handle));
    fresh.clear();
    this.isWeakening = false;
    if (numbered.size >= this.pruneAt) this.pruneAt = 2 * this.all().length + 1024;
  }

  name(handle: Kind, alias: string): void {
    this.named.set((handle.alias = alias), handle);
  }

  remove(handle: Kind): void {
    if (handle.serial === 0) return;
    if (handle.alias !== undefined) this.named.delete(handle.alias);
    if (!this.fresh.delete(handle.serial)) this.numbered.delete(handle.serial);
    handle.serial = 0;
  }

  /** The living one that a dereferenced alias or handle stands for. */
  find(term: Term): Kind | undefined {
    if (typeof term === 'string') return this.named.get(term);
    const found = term instanceof Handle ? this.withNumber(term.serial) : undefined;
    return found === term ? found : undefined;
  }

  withNumber(serial: number): Kind | undefined {
    return this.fresh.get(serial) ?? this.numbered.get(serial)?.deref();
  }

  all(): Kind[] {
    for (const [serial, handle] of this.numbered)
      if (handle.deref() === undefined) this.numbered.delete(serial);
    return [
      ...Array.from(this.numbered.values(), (handle) => handle.deref()!),
      ...this.fresh.values(),
    ];
  }
}

/** For each property's name, how to find its value; undefined where it has none. */
export type Properties<Kind> = Record<string, (handle: Kind, m: Machine) => Term | undefined>;

/** The solutions of a predicate such as mutex_property/2. `domain` names a wrong property. */
export function eachProperty<Kind extends Handle>(
  m: Machine,
  [given, handles]: [Term, Kind[]],
  property: Term,
  properties: Properties<Kind>,
  domain: string,
): Solutions | boolean {
  const asked = property instanceof Compound && property.arity === 1 ? property.functor.name : '';
  if (!(property instanceof Var) && !Object.hasOwn(properties, asked))
    throw domainError(domain, property);
  const names = property instanceof Var ? Object.keys(properties) : [asked];
  const found: [Term, Term][] = [];
  for (const handle of handles)
    for (const name of names) {
      const value = properties[name]!(handle, m);
      if (value !== undefined) found.push([handle.term, compound(name, value)]);
    }
  return eachOf(
    found,
    ([term, value]) =>
      (!(given instanceof Var) || m.unify(given, term)) && m.unify(property, value),
  );
}
