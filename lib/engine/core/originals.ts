/**
 * The objects that asked to be `remembered`, by the cells that they were written to. Reading such a cell
 * gives the object itself, and writing the object again gives the cell. An entry keeps no cell alive.
 */
import { CHANGED_FROM, CHANGED_TO, HIGHEST } from '../../kernel/memory/registers.ts';
import { Compound, REMEMBERED, type Cons, type Float } from '../../terms/types.ts';
import type { Core } from './core.ts';

export type Original = Compound | Cons | Float;

const FEW_ENTRIES = 32;
const NO_CELLS = new Int32Array(0);

export class Originals {
  count = 0;
  /** The cell of the newest entry. As in `ViewTable`, a cell counts from the start of the heap. */
  highest = 0;
  /** Backtracking frees nothing below this. */
  frozen = 0;
  /** The objects before this one may differ from their cells by now, and only say where those came from. */
  private firstIntact = 0;
  /** In ascending order. */
  private cells = NO_CELLS;
  private readonly objects: Original[] = [];
  private readonly core: Core;

  constructor(core: Core) {
    this.core = core;
  }

  add(object: Original, cell: number): void {
    const index = this.count++;
    if (index === this.cells.length) {
      const cells = new Int32Array(2 * index + 16);
      cells.set(this.cells);
      this.cells = cells;
    }
    this.cells[index] = this.highest = cell;
    this.objects[index] = object;
    object.entry = REMEMBERED + 1 + index;
  }

  /** 0 if it is not on the heap. */
  cellOf(object: Original): number {
    const index = object.entry - REMEMBERED - 1;
    return index >= 0 && index < this.count && this.objects[index] === object
      ? this.cells[index]!
      : 0;
  }

  /** The object for a cell, if it is still the same term. */
  intactAt(cell: number): Original | undefined {
    const index = this.countUpTo(cell) - 1;
    if (index < 0 || this.cells[index] !== cell) return undefined;
    this.noteChanges();
    return index >= this.firstIntact ? this.objects[index] : undefined;
  }

  at(cell: number): Original | undefined {
    const index = this.countUpTo(cell) - 1;
    return index >= 0 && this.cells[index] === cell ? this.objects[index] : undefined;
  }

  /** Looks at what setarg/3 has done. Call this before cells are added or moved. */
  noteChanges(): void {
    const { words } = this.core;
    const to = words[CHANGED_TO >> 2]!;
    if (to === 0) return;
    const index = this.countUpTo(to + 3) - 1;
    if (index >= 0 && this.endOf(index) > words[CHANGED_FROM >> 2]!) this.distrust();
    words[CHANGED_FROM >> 2] = HIGHEST;
    words[CHANGED_TO >> 2] = 0;
  }

  /** A term does not know what it is part of, so a doubt about one is a doubt about all. */
  distrust(): void {
    this.firstIntact = this.count;
  }

  /** Forgets the cells from this one up, which have been freed. */
  releaseAbove(cell: number): void {
    const floor = Math.max(cell, this.frozen);
    let { count } = this;
    while (count > 0 && this.cells[count - 1]! >= floor) count--;
    this.truncate(count);
  }

  clear(): void {
    this.frozen = 0;
    if (this.cells === NO_CELLS) return;
    this.truncate(0);
    this.cells = NO_CELLS;
  }

  /** For a collection. `forward` gives the same place for a dead cell as for the one after it. */
  moveCells(forward: (cell: number) => number): void {
    const { cells, objects, count, firstIntact } = this;
    let [kept, doubted] = [0, 0];
    // Mostly a long run of entries lives or dies as one.
    const move = (from: number, to: number): void => {
      const [start, end] = [cells[from]!, cells[to - 1]! + 4];
      const distance = start - forward(start);
      const live = forward(end & ~3) - forward(start & ~3);
      if (live === 0) return;
      if (live < (end & ~3) - (start & ~3)) {
        move(from, (from + to) >> 1);
        return move((from + to) >> 1, to);
      }
      for (let index = from; index < to; index++, kept++) {
        cells[kept] = cells[index]! - distance;
        if (kept < index) (objects[kept] = objects[index]!).entry = REMEMBERED + 1 + kept;
        if (index < firstIntact) doubted = kept + 1;
      }
    };
    if (count > 0) move(0, count);
    this.firstIntact = doubted;
    this.truncate(kept);
    this.frozen = forward(this.frozen);
  }

  private truncate(count: number): void {
    const { objects } = this;
    // Setting the length is slow.
    if (objects.length > count + FEW_ENTRIES) objects.length = count;
    while (objects.length > count) objects.pop();
    this.count = count;
    this.highest = count === 0 ? 0 : this.cells[count - 1]!;
    if (this.firstIntact > count) this.firstIntact = count;
  }

  private endOf(index: number): number {
    const object = this.objects[index]!;
    return (this.cells[index]! & ~3) + (object instanceof Compound ? 4 + 4 * object.arity : 8);
  }

  /** The number of entries at or below a cell. */
  private countUpTo(cell: number): number {
    if (cell >= this.highest) return this.count;
    const { cells } = this;
    if (cell < cells[0]!) return 0;
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cells[middle]! <= cell) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
