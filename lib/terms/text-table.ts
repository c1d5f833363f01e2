/**
 * Finds the number of a text. A `Map` calls out for the hash of each new string, and then reads every
 * string on its chain, which in a large table is a trip to memory for each.
 */

/** Beyond this, a `Map` is the quicker, since V8 works out a hash in less time than we do. */
const LONGEST_HASHED = 96;
/** A longer text is first looked for among the recent ones, by a few of its characters. */
const LONGEST_SHORT = 8;
const RECENT_BITS = 8;
const FEWEST_SLOTS = 64;
const MULTIPLIER = 0x9e3779b1 | 0;
/** So that no file can be made to fill one run of slots. */
const SEED = (Math.random() * 2 ** 32) | 0;

function emptyFreed(slots: Int32Array, texts: readonly unknown[]): number {
  let count = 0;
  for (let at = 1; at < slots.length; at += 2) {
    if (slots[at] === 0 || texts[slots[at]!] !== undefined) continue;
    slots[at] = 0;
    count++;
  }
  return count;
}

export class TextTable {
  /** Two words each: the hash of a text, and its number. That is 0 in an empty slot. */
  private slots = new Int32Array(2 * FEWEST_SLOTS);
  /** The same, with a glance for the hash, and without a search. */
  private readonly recent = new Int32Array(2 << RECENT_BITS);
  private readonly long = new Map<string, number>();
  private count = 0;
  /** Of the text that was last looked for in vain. */
  private hash = 0;
  private place = 0;
  private readonly texts: readonly unknown[];

  /** `texts` has each text at its number, which is never 0. */
  constructor(texts: readonly unknown[]) {
    this.texts = texts;
  }

  /** 0 if it has none. It is one function, which V8 compiles once rather than into each caller. */
  numberOf(text: string): number {
    const { length } = text;
    if (length > LONGEST_HASHED) return this.long.get(text) ?? 0;
    const { recent, slots, texts } = this;
    let near = 0;
    if (length > LONGEST_SHORT) {
      const end = text.charCodeAt(length - 1) ^ (text.charCodeAt(length - 2) << 7);
      const middle = text.charCodeAt(length - 4) ^ (text.charCodeAt(length >> 1) << 7);
      const glance = Math.imul(length ^ (end << 4) ^ (middle << 18), MULTIPLIER);
      near = (glance >>> (32 - RECENT_BITS)) << 1;
      const known = recent[near + 1]!;
      if (recent[near] === glance && known !== 0 && texts[known] === text) return known;
      recent[near] = glance;
    }
    let hash = SEED ^ length;
    if ((length & 1) === 1) hash ^= text.charCodeAt(0) << 8;
    for (let i = length & 1; i < length; i += 2) {
      hash = Math.imul(hash ^ text.charCodeAt(i) ^ (text.charCodeAt(i + 1) << 16), MULTIPLIER);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 2;
    let at = hash & mask;
    while (slots[at + 1] !== 0 && (slots[at] !== hash || texts[slots[at + 1]!] !== text))
      at = (at + 2) & mask;
    this.hash = hash;
    this.place = at;
    return (recent[near + 1] = slots[at + 1]!);
  }

  /** For the text that `numberOf` has just failed to find, which is now in `texts`. */
  add(number: number): void {
    const text = this.texts[number] as string;
    if (text.length > LONGEST_HASHED) return void this.long.set(text, number);
    const { slots, place } = this;
    slots[place] = this.hash;
    slots[place + 1] = number;
    if (++this.count * 4 > slots.length) this.rehash(2 * slots.length);
  }

  /** Call this once some have been taken out of `texts`. */
  dropFreed(): void {
    const { slots, texts, long } = this;
    const isSparse = this.count * 16 < slots.length && slots.length > 2 * FEWEST_SLOTS;
    long.forEach((number, text) => texts[number] === undefined && long.delete(text));
    this.recent.fill(0);
    this.count -= emptyFreed(slots, texts);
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
