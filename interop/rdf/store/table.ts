/**
 * The triples, as rows of integers that are only ever appended. Each row is on four circular chains:
 * those of its subject, predicate, object and graph.
 */
import type { Gap } from './gaps.ts';
import { grown, type Nodes } from './nodes.ts';

export const SUBJECT = 0;
export const PREDICATE = 1;
export const OBJECT = 2;
export const GRAPH = 3;
/** 0 if there is none. */
export const LINE = 4;
/** The generation that added the row, or minus the number of the transaction that is adding it. */
export const BORN = 5;
/** The generation that removed the row, or 0. */
export const DIED = 6;
/** The previous row with the same subject, predicate and object, or 0. */
export const TWIN = 7;
/** `NEXT + place` continues the chain of that place. */
export const NEXT = 8;
export const WIDTH = 12;

/** For each node and place: the last row of the chain, and its length. */
const CHAIN_WIDTH = 8;

/** The rows of one long chain, by predicate, up to the row `last`. */
interface Groups {
  last: number;
  readonly byPredicate: Map<number, number[]>;
}

export class Table {
  readonly nodes: Nodes;
  cells = new Int32Array(64 * WIDTH);
  /** One more than the last row. There is no row 0. */
  size = 1;
  /** How many invisible rows queries have had to step over. */
  waste = 0;
  readonly gaps = new Map<number, Gap>();
  private chains = new Int32Array(64 * CHAIN_WIDTH);
  /** An open hash table of the newest row for each subject, predicate and object. */
  private slots = new Int32Array(128);
  private readonly groups = new Map<number, Groups>();

  constructor(nodes: Nodes) {
    this.nodes = nodes;
  }

  get(row: number, column: number): number {
    return this.cells[row * WIDTH + column]!;
  }

  set(row: number, column: number, value: number): void {
    this.cells[row * WIDTH + column] = value;
  }

  lastRow(node: number, place: number): number {
    const at = node * CHAIN_WIDTH + 2 * place;
    return at < this.chains.length ? this.chains[at]! : 0;
  }

  /** The length of a chain, removed rows included. */
  count(node: number, place: number): number {
    const at = node * CHAIN_WIDTH + 2 * place + 1;
    return at < this.chains.length ? this.chains[at]! : 0;
  }

  /** The rows of a chain, removed ones included. */
  rowsWith(node: number, place: number): number[] {
    let row = this.lastRow(node, place);
    return Array.from(
      { length: this.count(node, place) },
      () => (row = this.get(row, NEXT + place)),
    );
  }

  /** The newest row with this triple, or 0. `TWIN` leads to the others. */
  find(s: number, p: number, o: number): number {
    return this.slots[this.slotOf(s, p, o)]!;
  }

  append(s: number, p: number, o: number, g: number, line: number, born: number): number {
    const row = this.size;
    const at = row * WIDTH;
    if (at + WIDTH > this.cells.length) this.cells = grown(this.cells, 0);
    const chainsNeeded = this.nodes.size * CHAIN_WIDTH;
    if (chainsNeeded > this.chains.length) this.chains = grown(this.chains, chainsNeeded);
    if (2 * row > this.slots.length) this.rehash();
    this.size++;
    const { cells, chains } = this;
    cells[at + SUBJECT] = s;
    cells[at + PREDICATE] = p;
    cells[at + OBJECT] = o;
    cells[at + GRAPH] = g;
    cells[at + LINE] = line;
    cells[at + BORN] = born;
    const slot = this.slotOf(s, p, o);
    cells[at + TWIN] = this.slots[slot]!;
    this.slots[slot] = row;
    for (let place = SUBJECT; place <= GRAPH; place++) {
      const chain = cells[at + place]! * CHAIN_WIDTH + 2 * place;
      const link = (chains[chain]! || row) * WIDTH + NEXT + place;
      cells[at + NEXT + place] = cells[link]!;
      cells[link] = row;
      chains[chain] = row;
      chains[chain + 1]!++;
    }
    return row;
  }

  /** The rows with a node in `place`, by predicate. The index is built when first asked for. */
  groupsOf(node: number, place: number): Map<number, number[]> {
    const last = this.lastRow(node, place);
    let groups = this.groups.get(4 * node + place);
    if (groups === undefined)
      this.groups.set(4 * node + place, (groups = { last: 0, byPredicate: new Map() }));
    while (groups.last !== last) {
      const row = (groups.last = this.get(groups.last || last, NEXT + place));
      const rows = groups.byPredicate.get(this.get(row, PREDICATE));
      if (rows === undefined) groups.byPredicate.set(this.get(row, PREDICATE), [row]);
      else rows.push(row);
    }
    return groups.byPredicate;
  }

  private slotOf(s: number, p: number, o: number): number {
    const { slots, cells } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(s, 0x9e3779b1) ^ Math.imul(p, 0x85ebca6b) ^ Math.imul(o, 0xc2b2ae35);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = slots[slot]! * WIDTH;
      if (at === 0 || (cells[at] === s && cells[at + OBJECT] === o && cells[at + PREDICATE] === p))
        return slot;
    }
  }

  private rehash(): void {
    this.slots = new Int32Array(4 * this.slots.length);
    for (let row = 1; row < this.size; row++) {
      const slot = this.slotOf(
        this.get(row, SUBJECT),
        this.get(row, PREDICATE),
        this.get(row, OBJECT),
      );
      this.slots[slot] = row;
    }
  }
}
