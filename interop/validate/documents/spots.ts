/** Finding the parts of a tree-shaped document again, from the terms that a rule names. */
import {
  arg,
  argsOf,
  atomicText,
  compareTerms,
  deref,
  hasFunctor,
  isCompound,
  type Term,
} from '../../../lib/foreign.ts';
import type { Position } from './lines.ts';
import type { Locator, Place } from './content.ts';

/** A part of a document. */
export interface Spot {
  term: Term;
  readonly parent: Spot | undefined;
  /** What it is called within its parent. */
  readonly step: string;
  /** Where it starts: an offset in the text, or a line and column. */
  readonly at: number | Position;
}

const FINGERPRINT_PARTS = 200;

/** Equal terms have the same one, and most others do not. */
export function fingerprint(term: Term): string {
  const pending = [term];
  let text = '';
  for (let count = 0; count < FINGERPRINT_PARTS && pending.length > 0; count++) {
    const part = deref(pending.pop()!);
    if (isCompound(part)) pending.push(...argsOf(part).slice(0, FINGERPRINT_PARTS).reverse());
    else text += atomicText(part)?.slice(0, 40) ?? '';
  }
  return text;
}

export function groupBy<Item, Key>(
  items: readonly Item[],
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return groups;
}

/** The steps from the root down to a spot. */
export function stepsTo(spot: Spot): string[] {
  const steps: string[] = [];
  for (let at = spot; at.parent !== undefined; at = at.parent) steps.push(at.step);
  return steps.reverse();
}

/** Each index is built when a finding first needs it. */
export class SpotLocator implements Locator {
  private readonly list: () => Spot[];
  private readonly placeOf: (spot: Spot) => Place;
  private spots: Spot[] | undefined;
  private byTerm: Map<Term, Spot[]> | undefined;
  private byFingerprint: Map<string, Spot[]> | undefined;
  private byParent: Map<Spot | undefined, Spot[]> | undefined;

  constructor(list: () => Spot[], placeOf: (spot: Spot) => Place) {
    this.list = list;
    this.placeOf = placeOf;
  }

  exact(where: Term, key?: Term): Place | undefined {
    this.byTerm ??= groupBy(this.all(), ({ term }) => term);
    // An atom or an integer has no identity of its own.
    const spot = typeof where === 'object' ? this.byTerm.get(where)?.[0] : undefined;
    return spot && this.placeOf(this.member(spot, key));
  }

  equal(where: Term, key?: Term): Place[] {
    this.byFingerprint ??= groupBy(this.all(), ({ term }) => fingerprint(term));
    return (this.byFingerprint.get(fingerprint(where)) ?? [])
      .filter(({ term }) => compareTerms(term, where) === 0)
      .map((spot) => this.placeOf(this.member(spot, key)));
  }

  private all(): Spot[] {
    return (this.spots ??= this.list());
  }

  /** The spot itself if it has no such member. */
  private member(spot: Spot, key: Term | undefined): Spot {
    if (key === undefined) return spot;
    this.byParent ??= groupBy(this.all(), ({ parent }) => parent);
    const name = atomicText(hasFunctor(key, ':', 2) ? arg(key, 1) : key);
    const members = this.byParent.get(spot) ?? [];
    // An array may be long.
    const item = members[Number(name)];
    if (item !== undefined && item.step === name) return item;
    return (
      members.find(({ step }) => step === name || step === `${name}[1]`) ??
      members.find(({ step }) => step.endsWith(`:${name}[1]`)) ??
      spot
    );
  }
}
