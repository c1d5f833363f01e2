/**
 * Finds the number of a short atom. Most atoms in data are short, and new to V8, so that a `Map` would
 * have to call out for the hash of each, and then look at every string on its chain.
 */

/** Beyond this, a `Map` is the quicker: it has the hash of a string that it has seen before. */
export const LONGEST_SHORT_ATOM = 16;
const FEWEST_SLOTS = 1024;
/** So that no file can be made to fill one run of slots. */
const SEED = (Math.random() * 2 ** 32) | 0;

function hashOf(name: string): number {
  let hash = SEED;
  for (let i = 0; i < name.length; i++) {
    hash = Math.imul(hash ^ name.charCodeAt(i), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

export class ShortAtoms {
  /** Two words each: the hash of an atom, and its number. That is 0 in an empty slot. */
  private slots = new Int32Array(2 * FEWEST_SLOTS);
  private count = 0;
  private readonly atoms: readonly unknown[];
  private readonly add: (name: string) => number;

  /** `add` puts a new atom in `atoms`, and gives its number. */
  constructor(atoms: readonly unknown[], add: (name: string) => number) {
    this.atoms = atoms;
    this.add = add;
  }

  numberOf(name: string): number {
    const { slots, atoms } = this;
    const hash = hashOf(name);
    const mask = slots.length - 2;
    let at = hash & mask;
    for (; slots[at + 1] !== 0; at = (at + 2) & mask)
      if (slots[at] === hash && atoms[slots[at + 1]!] === name) return slots[at + 1]!;
    const number = this.add(name);
    slots[at] = hash;
    slots[at + 1] = number;
    if (++this.count * 4 > slots.length) this.rehash(2 * slots.length);
    return number;
  }

  /** Call this once atoms have been taken out of `atoms`. */
  dropFreed(): void {
    const { slots, atoms } = this;
    const isSparse = this.count * 16 < slots.length && slots.length > 2 * FEWEST_SLOTS;
    for (let at = 1; at < slots.length; at += 2) {
      if (slots[at] === 0 || atoms[slots[at]!] !== undefined) continue;
      slots[at] = 0;
      this.count--;
    }
    this.rehash(isSparse ? slots.length / 2 : slots.length);
  }

  private rehash(length: number): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(length));
    const mask = length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = old[from]! & mask;
      while (slots[at + 1] !== 0) at = (at + 2) & mask;
      slots[at] = old[from]!;
      slots[at + 1] = old[from + 1]!;
    }
  }
}
