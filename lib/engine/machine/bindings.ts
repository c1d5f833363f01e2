/** The part of a machine that backtracks: the trail and the choice points. */
import type { Thrown } from '../../terms/errors.ts';
import { AttVar, clock, Var, type Term } from '../../terms/types.ts';
import { FAIL, type Continuation, type Step } from './frames.ts';
import type { Runtime } from './runtime.ts';

/** A change other than a binding, to be reversed on backtracking. */
export interface Undo {
  undo(): void;
  /** Whether backtracking to a choice point made at `stamp` can do without this entry. */
  isNeedless?(stamp: number): boolean;
}

/** Why a watched choice point is removed unvisited: a cut, or this ball. */
export type Discard = (ball: Term | undefined) => void;

interface Watcher {
  readonly height: number;
  readonly discard: Discard;
  /** Takes a ball in place of `discard`, with steps that end in the machine's `unwind`. */
  readonly unwind: ((thrown: Thrown) => Step) | undefined;
}

/** An attributed variable that was bound, and whose hooks have yet to run. */
export class Wakeup implements Undo {
  readonly bindings: Bindings;
  readonly attributes: Term;
  readonly value: Term;
  readonly earlier: Wakeup | null;

  constructor(bindings: Bindings, attributes: Term, value: Term) {
    this.bindings = bindings;
    this.attributes = attributes;
    this.value = value;
    this.earlier = bindings.pending;
  }

  undo(): void {
    this.bindings.pending = this.bindings.lastingWakeup;
  }

  isNeedless(): boolean {
    return this.bindings.pending === null;
  }
}

/** Whether the variable outlives backtracking to a choice point made at `stamp`. */
export function predates(variable: Var, stamp: number): boolean {
  const isOrdinary = variable instanceof AttVar && !variable.isLasting;
  return (isOrdinary ? -variable.stamp : variable.stamp) < stamp;
}

const SMALLEST_TRAIL_TO_TIDY = 256;
const LONGEST_COPIED_STACK = 512;
const SPARE_ENTRIES = 1024;

export abstract class Bindings {
  /** Variables with a lower stamp are trailed when bound. */
  boundary = 0;
  trailTop = 0;
  trail: (Var | Undo | undefined)[] = [undefined];
  /** The number of choice points. A cut barrier is such a height. */
  height = 0;
  choices: Continuation[] = [FAIL];
  /** For the choice point that brings the height to h: its trail mark at 2h, its stamp at 2h+1. */
  readonly marks: number[] = [0, 0];
  /** The height reached by the newest watched choice point. */
  watchedHeight = 0;
  pending: Wakeup | null = null;
  /** What stays pending on backtracking: the goals of undo/1. */
  lastingWakeup: Wakeup | null = null;
  private readonly watchers: Watcher[] = [];
  /** The oldest choice point whose owner will ask what is left above it, and its index. */
  private counter: Continuation | undefined = undefined;
  private counterAt = 0;
  private tidyAt = SMALLEST_TRAIL_TO_TIDY;

  abstract readonly runtime: Runtime;

  /** Makes running code return to the driver at its next call or exit. */
  abstract interrupt(): void;

  bind(variable: Var, value: Term): void {
    variable.ref = value;
    if (variable.stamp < this.boundary) this.trailBinding(variable);
    else if (variable.home !== undefined) variable.bypass();
  }

  private trailBinding(variable: Var): void {
    this.trail[this.trailTop++] = variable;
    if (variable.stamp < 0) this.scheduleWakeup(variable);
  }

  private scheduleWakeup(variable: Var): void {
    if (!(variable instanceof AttVar)) return;
    this.onBacktrack((this.pending = new Wakeup(this, variable.attributes, variable.ref!)));
    this.interrupt();
  }

  onBacktrack(entry: Undo): void {
    this.trail[this.trailTop++] = entry;
  }

  undoTo(mark: number): void {
    const trail = this.trail;
    for (let top = this.trailTop; top > mark;) {
      const entry = trail[--top]!;
      trail[top] = undefined;
      if (entry instanceof Var) entry.ref = undefined;
      else entry.undo();
    }
    this.trailTop = mark;
  }

  /** Drops the newest bindings on the trail that no choice point needs undone. */
  forgetSince(mark: number): void {
    const { trail, boundary } = this;
    let top = this.trailTop;
    for (
      let entry;
      top > mark && (entry = trail[top - 1]) instanceof Var && entry.stamp >= boundary;
    ) {
      trail[--top] = undefined;
      if (entry.home !== undefined) entry.bypass();
    }
    this.trailTop = top;
  }

  /** On backtracking, the choice point is removed and `alternative` resumed. */
  pushChoice(alternative: Continuation): void {
    this.pushChoiceAt(alternative, this.trailTop, clock.now);
  }

  /** Pushes a choice point as if that had been done earlier, at this mark and stamp. */
  pushChoiceAt(alternative: Continuation, mark: number, stamp: number): void {
    this.choices[this.height] = alternative;
    const at = ++this.height * 2;
    this.marks[at] = mark;
    this.marks[at + 1] = this.boundary = stamp;
  }

  /** Undoes all since the newest choice point, removes it, and returns its alternative. */
  backtrack(): Continuation {
    const at = this.height * 2;
    const mark = this.marks[at]!;
    if (this.trailTop > mark) this.undoTo(mark);
    this.boundary = this.marks[at - 1]!;
    return this.choices[--this.height]!;
  }

  /** Ends the trailing that code without a choice point has asked for. */
  restoreBoundary(): void {
    this.boundary = this.marks[this.height * 2 + 1]!;
  }

  /** After choice points were pushed late: gives none a later trail mark than a newer one has. */
  orderMarksAbove(height: number): void {
    const { marks } = this;
    for (let at = this.height * 2 - 2; at > height * 2; at -= 2)
      marks[at] = Math.min(marks[at]!, marks[at + 2]!);
  }

  /** Calls `discard` if the newest choice point is cut or unwound. Its alternative must `unwatch`. */
  watch(discard: Discard, unwind?: Watcher['unwind']): void {
    this.watchers.push({ height: (this.watchedHeight = this.height), discard, unwind });
  }

  unwatch(): Watcher {
    const watcher = this.watchers.pop()!;
    this.watchedHeight = this.watchers.at(-1)?.height ?? 0;
    return watcher;
  }

  /** Call this if a program can tell whether there are choice points above the newest one. */
  countChoices(): void {
    if (this.countsChoices) return;
    this.counterAt = this.height - 1;
    this.counter = this.choices[this.counterAt];
  }

  /** Whether every tier must leave the same choice points: see `exact-choices.ts`. */
  get countsChoices(): boolean {
    if (this.counter !== undefined) {
      if (this.height > this.counterAt && this.choices[this.counterAt] === this.counter)
        return true;
      this.counter = undefined;
    }
    return this.runtime.countsChoices;
  }

  cutTo(height: number): void {
    if (height >= this.height) return;
    if (height < this.watchedHeight) this.discardWatched(height);
    this.height = height;
    this.boundary = this.marks[height * 2 + 1]!;
  }

  private discardWatched(height: number): void {
    while (height < this.watchedHeight) {
      this.height = this.watchedHeight - 1;
      this.boundary = this.marks[this.height * 2 + 1]!;
      this.unwatch().discard(undefined);
    }
  }

  /** Runs `test`, and keeps its bindings only if it returns true. */
  attempt(test: () => boolean): boolean {
    return this.tentatively(test, true);
  }

  /** Runs `inspect`, and undoes its bindings. */
  probe<Result>(inspect: () => Result): Result {
    return this.tentatively(inspect, false);
  }

  private tentatively<Result>(action: () => Result, keepsSuccess: boolean): Result {
    const { boundary, height, pending } = this;
    this.pushChoice(FAIL);
    let isKept = false;
    try {
      const result = action();
      isKept = keepsSuccess && result === true;
      return result;
    } finally {
      if (!isKept) {
        this.undoTo(this.marks[height * 2 + 2]!);
        this.pending = pending;
      }
      this.height = height;
      this.boundary = boundary;
    }
  }

  /** V8 must record each new object that is stored in an old array, but not in a young one. */
  protected rejuvenate(): void {
    if (this.trailTop < LONGEST_COPIED_STACK)
      this.trail = this.trail.slice(0, this.trailTop + SPARE_ENTRIES);
    if (this.height < LONGEST_COPIED_STACK)
      this.choices = this.choices.slice(0, this.height + SPARE_ENTRIES);
  }

  /** Drops what cuts left behind above `floor`, so that a long deterministic run stays small. */
  protected tidy(floor: number): void {
    const { choices, marks, trail } = this;
    for (let i = this.height; i < choices.length && choices[i] !== FAIL; i++) choices[i] = FAIL;
    if (this.trailTop < this.tidyAt) return;
    let kept = marks[floor * 2]!;
    for (let level = floor; level <= this.height; level++) {
      const start = marks[level * 2]!;
      const end = level < this.height ? marks[level * 2 + 2]! : this.trailTop;
      const stamp = marks[level * 2 + 1]!;
      marks[level * 2] = kept;
      for (let i = start; i < end; i++) {
        const entry = trail[i]!;
        const isNeeded = entry instanceof Var ? predates(entry, stamp) : !entry.isNeedless?.(stamp);
        if (isNeeded) trail[kept++] = entry;
        else if (entry instanceof Var && entry.home !== undefined) entry.bypass();
      }
    }
    trail.fill(undefined, kept, this.trailTop);
    this.trailTop = kept;
    this.tidyAt = kept * 2 + this.height + SMALLEST_TRAIL_TO_TIDY;
  }
}
