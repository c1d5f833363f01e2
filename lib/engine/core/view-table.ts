/**
 * The objects that stand for cells of one machine, oldest first. A cell is kept as its distance from
 * the start of the heap, which may move. An object has its number here in `entry`.
 */
import type { Compound, Cons, Var } from '../../terms/types.ts';

export type View = Var | Compound | Cons;

/** The call of a predicate in TypeScript. Its views last while the machine can come back to it. */
export class Activation {
  /** The number of views, and of choice points, at its start. */
  readonly mark: number;
  readonly height: number;
  /** The latest collection that found a frame or choice point of it. */
  seenIn = 0;
  /** Once a nested run has ended: the activation that made it, which goes on using its views. */
  heir: Activation | undefined = undefined;

  constructor(mark: number, height: number) {
    this.mark = mark;
    this.height = height;
  }
}

/** It can be found by its cell. */
export const FINDABLE = 0;
/** It stands for a part that has yet to be read. */
export const UNREAD = 1;
/** It repeats an older entry, for another activation. */
export const REPEATED = 2;

const CELL = 0;
/** The highest cell of this entry and all older ones. */
const HIGHEST = 1;
const KIND = 2;
const NEXT = 3;
const FIELDS = 4;
/** Most calls have so few views that a search is quicker than a hash. */
const MOST_UNHASHED = 10;

const NO_FIELDS = Int32Array.of(0, 0, REPEATED, 0);
const MANY_ENTRIES = 4096;
const LARGEST_SPARE = 1024;

/** Left by a machine that has ended, since making a typed array takes as long as a short query. */
let spareFields = NO_FIELDS;

export class ViewTable {
  /** Entry 0 is no view. */
  top = 1;
  /** Whom new views belong to. */
  owner = new Activation(1, -1);
  /** The owner during deterministic built-ins, whose views are released when they return. */
  briefOwner = new Activation(1, -1);
  // These have room for a short query.
  readonly objects: (View | undefined)[] = [undefined, undefined, undefined, undefined];
  private readonly owners = [this.owner, this.owner, this.owner, this.owner];
  private fields = NO_FIELDS;
  private hashedTop = 1;
  private buckets: Int32Array | undefined = undefined;

  has(view: View): boolean {
    const place = view.entry;
    return place > 0 && place < this.top && this.objects[place] === view;
  }

  cellAt(place: number): number {
    return this.fields[place * FIELDS + CELL]!;
  }

  ownerAt(place: number): Activation {
    let owner = this.owners[place]!;
    while (owner.heir !== undefined) owner = owner.heir;
    return owner;
  }

  get highest(): number {
    return this.fields[(this.top - 1) * FIELDS + HIGHEST]!;
  }

  add(view: View, cell: number, kind: number, owner = this.owner): void {
    const place = this.top++;
    const at = place * FIELDS;
    if (at === this.fields.length) this.resize(4 * place);
    const { fields } = this;
    const below = fields[at - FIELDS + HIGHEST]!;
    fields[at + CELL] = cell;
    fields[at + HIGHEST] = cell > below ? cell : below;
    fields[at + KIND] = kind;
    fields[at + NEXT] = 0;
    this.objects[place] = view;
    this.owners[place] = owner;
    if (kind !== REPEATED) view.entry = place;
  }

  /** The newest findable entry for the cell, from `lowest` on; or 0. */
  find(cell: number, lowest: number): number {
    if (cell > this.highest) return 0;
    const { fields } = this;
    if (this.top - Math.max(this.hashedTop, lowest) > MOST_UNHASHED) this.hash();
    const { hashedTop } = this;
    for (let place = this.top - 1; place >= hashedTop && place >= lowest; place--)
      if (fields[place * FIELDS + CELL] === cell && fields[place * FIELDS + KIND] === FINDABLE)
        return place;
    if (hashedTop <= lowest) return 0;
    let place = this.buckets![this.bucketOf(cell)]!;
    while (place >= lowest && fields[place * FIELDS + CELL] !== cell)
      place = fields[place * FIELDS + NEXT]!;
    return place >= lowest ? place : 0;
  }

  /** For the end of the machine. */
  releaseAll(): void {
    this.releaseFrom(1);
    if (this.fields !== NO_FIELDS && this.fields.length <= LARGEST_SPARE) spareFields = this.fields;
    this.fields = NO_FIELDS;
  }

  releaseFrom(mark: number): void {
    if (mark >= this.top) return;
    if (mark < this.hashedTop) this.unhashFrom(mark);
    this.top = mark;
  }

  /** Releases the views of cells from this one up, which backtracking has freed. */
  releaseAbove(cell: number): number {
    let from = this.top;
    while (from > 1 && this.fields[(from - 1) * FIELDS + HIGHEST]! >= cell) from--;
    const { top, fields } = this;
    this.releaseFrom(from);
    for (let place = from; place < top; place++) {
      const at = place * FIELDS;
      const view = this.objects[place];
      if (view !== undefined && fields[at + CELL]! < cell)
        this.add(view, fields[at + CELL]!, fields[at + KIND]!, this.owners[place]!);
    }
    return from;
  }

  /** Releases the views of the activations that are over, and passes each other cell to `mark`. */
  markLive(isLive: (place: number) => boolean, mark: (cell: number) => void): void {
    const { objects, fields } = this;
    this.unhashFrom(1);
    for (let place = this.top - 1; place > 0; place--) {
      const view = objects[place];
      if (view === undefined) continue;
      if (!isLive(place)) {
        objects[place] = undefined;
        fields[place * FIELDS + KIND] = REPEATED;
        continue;
      }
      // The first entry keeps the view, for whichever activation needs it.
      if (fields[place * FIELDS + KIND] === REPEATED && !isLive(view.entry))
        this.owners[view.entry] = this.owners[place]!;
      mark(this.cellAt(place));
    }
    while (this.top > 1 && objects[this.top - 1] === undefined) this.top--;
    objects.length = this.owners.length = this.top;
    if (fields.length > 16 * FIELDS * (this.top + 1024)) this.resize(this.top);
  }

  /** Call this after `markLive`. */
  moveCells(forward: (cell: number) => number): void {
    const { fields } = this;
    for (let place = 1, highest = 0; place < this.top; place++) {
      const cell = this.objects[place] === undefined ? 0 : forward(this.cellAt(place));
      fields[place * FIELDS + CELL] = cell;
      fields[place * FIELDS + HIGHEST] = highest = Math.max(highest, cell);
    }
  }

  private resize(entries: number): void {
    const old = this.fields;
    if (old === NO_FIELDS && spareFields !== NO_FIELDS) {
      this.fields = spareFields;
      spareFields = NO_FIELDS;
      return;
    }
    this.fields = new Int32Array(entries * FIELDS);
    this.fields.set(old.length > this.fields.length ? old.subarray(0, this.fields.length) : old);
  }

  private bucketOf(cell: number): number {
    return ((cell >> 2) ^ (cell >> 12)) & (this.buckets!.length - 1);
  }

  private hash(): void {
    const { fields, top } = this;
    if (top > (this.buckets?.length ?? 0)) {
      this.buckets = new Int32Array(1 << Math.max(34 - Math.clz32(top), 8));
      this.hashedTop = 1;
    }
    const buckets = this.buckets!;
    for (let place = this.hashedTop; place < top; place++) {
      if (fields[place * FIELDS + KIND] !== FINDABLE) continue;
      const bucket = this.bucketOf(fields[place * FIELDS + CELL]!);
      fields[place * FIELDS + NEXT] = buckets[bucket]!;
      buckets[bucket] = place;
    }
    this.hashedTop = top;
  }

  private unhashFrom(mark: number): void {
    const { fields, buckets } = this;
    // The few that stay are sooner hashed again.
    if (this.hashedTop > MANY_ENTRIES + 16 * mark) {
      this.buckets = undefined;
      this.hashedTop = 1;
      return;
    }
    for (let place = this.hashedTop - 1; place >= mark; place--)
      if (fields[place * FIELDS + KIND] === FINDABLE)
        buckets![this.bucketOf(fields[place * FIELDS + CELL]!)] = fields[place * FIELDS + NEXT]!;
    this.hashedTop = mark;
  }
}
