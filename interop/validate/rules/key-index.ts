/** A set of texts, each with a line. It takes some 30 bytes a key beyond the text, outside V8's heap. */
import { willAllocate } from '../../../lib/foreign.ts';

function grown<Items extends Uint8Array | Uint32Array>(items: Items, length: number): Items {
  willAllocate(length * items.BYTES_PER_ELEMENT);
  const larger = new (items.constructor as new (length: number) => Items)(length);
  larger.set(items);
  return larger;
}

/** The fields of an entry. Its text ends where that of the next begins. */
const START = 0;
const LINE = 1;
const FIELDS = 2;

export class KeyIndex {
  private bytes = new Uint8Array(1 << 10);
  private entries = new Uint32Array(FIELDS << 6);
  /** Open addressing, in pairs: the number of an entry plus one, or 0; and its hash. */
  private slots = new Uint32Array(1 << 7);
  private size = 0;
  /** Of the key that was last looked for, which is written after the others. */
  private end = 0;
  private hash = 0;

  has(key: string): boolean {
    return this.slots[this.slotOf(key)] !== 0;
  }

  /** The line that the key was first added with; undefined if it is new. */
  add(key: string, line: number): number | undefined {
    const slot = this.slotOf(key);
    const found = this.slots[slot]!;
    if (found !== 0) return this.entries[(found - 1) * FIELDS + LINE];
    const at = this.size * FIELDS;
    if (at + 2 * FIELDS > this.entries.length) this.entries = grown(this.entries, 2 * at + 6);
    this.entries[at + LINE] = line;
    this.entries[at + FIELDS + START] = this.end;
    this.slots[slot] = ++this.size;
    this.slots[slot + 1] = this.hash;
    if (3 * this.size > this.slots.length) this.spread();
    return undefined;
  }

  private write(key: string, start: number): void {
    if (start + 3 * key.length > this.bytes.length)
      this.bytes = grown(this.bytes, 2 * (start + 3 * key.length));
    const { bytes } = this;
    let end = start;
    let hash = 0x811c9dc5 | 0;
    for (let i = 0; i < key.length; i++) {
      const unit = key.charCodeAt(i);
      hash = Math.imul(hash ^ unit, 0x01000193);
      if (unit >= 0xff) {
        bytes[end++] = 0xff;
        bytes[end++] = unit >> 8;
      }
      bytes[end++] = unit;
    }
    this.end = end;
    this.hash = (hash ^ (hash >>> 15)) & 0x3fff_ffff;
  }

  /** The slot that has the key, or else the free one that it would take. */
  private slotOf(key: string): number {
    const { entries, slots } = this;
    const start = entries[this.size * FIELDS + START]!;
    this.write(key, start);
    const { bytes, end, hash } = this;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      if (slots[slot] === 0) return slot;
      if (slots[slot + 1] !== hash) continue;
      const at = (slots[slot]! - 1) * FIELDS;
      const from = entries[at + START]!;
      if (entries[at + FIELDS + START]! - from !== end - start) continue;
      let same = 0;
      while (start + same < end && bytes[from + same] === bytes[start + same]) same++;
      if (start + same === end) return slot;
    }
  }

  private spread(): void {
    const old = this.slots;
    willAllocate(2 * old.byteLength);
    const slots = (this.slots = new Uint32Array(2 * old.length));
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = (old[from + 1]! << 1) & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }
}
