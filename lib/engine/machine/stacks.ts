/** The part of a machine that is in the kernel: its terms, its trail and its choice points. */
import {
  HOST_RETRY_STUB,
  RETRY_CALL_STUB,
  RETRY_SELECTED_STUB,
} from '../../kernel/machine/instructions.ts';
import {
  ACTIVE_HANDLER,
  CHOICE_ALTERNATIVE,
  CHOICE_FRAME,
  CHOICE_NEXT,
  CHOICE_SIZE,
  CHOICE_SOURCE,
  CLEAN_UP,
} from '../../kernel/machine/layout.ts';
import {
  ALARM,
  BOUNDARY,
  CHOICE,
  CONTROL_BASE,
  FRAME,
  HEAP_BASE,
  MODE,
  TRAIL_TOP,
  WAKE_FROM,
  WANTS_HOST,
  WATCHED,
} from '../../kernel/memory/registers.ts';
import { small } from '../../kernel/terms/cells.ts';
import type { Thrown } from '../../terms/errors.ts';
import type { Cons, Term } from '../../terms/types.ts';
import type { Core, Tenant } from '../core/core.ts';
import { Numbered } from '../core/numbered.ts';
import { textOfList } from '../core/text-lists.ts';
import type { Activation } from '../core/view-table.ts';
import { Views } from '../core/views.ts';
import { FAIL, PROCEED, type Continuation, type Step } from './frames.ts';
import type { Runtime } from './runtime.ts';

/** A change other than a binding, to be reversed on backtracking. */
export interface Undo {
  undo(): void;
  /** Whether backtracking can do without it by now. */
  isNeedless?(): boolean;
}

/** Why a watched choice point is removed unvisited: a cut, or this ball. */
export type Discard = (ball: Term | undefined) => void;

export interface Watcher {
  /** The height reached by the watched choice point before it. */
  readonly outer: number;
  readonly discard: Discard;
  /** Takes a ball in place of `discard`, with steps that end in the machine's `unwind`. */
  readonly unwind: ((thrown: Thrown) => Step) | undefined;
}

/** What the kernel has a number for: a continuation in a frame or choice point, or a change on the trail. */
export class Held<Value = Continuation | Undo> {
  value: Value;
  readonly activation: Activation;
  /** If it is the alternative of a handler. */
  recover: ((thrown: Thrown) => Step) | undefined = undefined;
  /** Cells that a collection must keep for it, though nothing reaches them. */
  roots: (() => number[]) | undefined = undefined;
  /** The latest collection that found it. */
  seenIn = 0;

  constructor(value: Value, activation: Activation) {
    this.value = value;
    this.activation = activation;
  }
}

/** For a machine without stacks. */
const NOTHING_HELD = new Numbered<Held>();

export abstract class Stacks implements Tenant {
  readonly runtime: Runtime;
  readonly core: Core;
  readonly views: Views;
  held = NOTHING_HELD;
  private readonly watchers: Watcher[] = [];
  private latestFrame: Held | undefined = undefined;
  private latestNumber = 0;
  /** 0 while it has no stacks. */
  saved = 0;

  abstract readonly readsWhole: boolean;

  /** For a choice point of setup_call_cleanup/3, which the kernel has had watched. */
  protected abstract watcherOfCleanUp(choice: number): Watcher;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
    this.core = runtime.core;
    this.views = new Views(this);
  }

  get hasStacks(): boolean {
    return this.saved !== 0;
  }

  /** Gives it the kernel's registers. Its stacks are made when it first needs them. */
  select(): void {
    if (this.core.tenant !== this) this.moveIn();
  }

  private moveIn(): void {
    if (this.hasStacks) return this.core.admit(this);
    this.held = new Numbered();
    this.core.makeStacks(this);
  }

  /** Frees the stacks. Variables keep the values that they have now. */
  protected freeStacks(): void {
    const { core, views } = this;
    if (views.top > 1) views.settle();
    views.releaseAll();
    views.originals.clear();
    core.freeStacks(this);
    this.held = NOTHING_HELD;
    if (this.watchers.length > 0) this.watchers.length = 0;
  }

  register(address: number): number {
    this.select();
    return this.core.words[address >> 2]!;
  }

  setRegister(address: number, value: number): void {
    this.select();
    this.core.words[address >> 2] = value;
  }

  /** The cell for a term. It is good until the heap next moves, as writing another term may make it. */
  cell(term: Term): number {
    this.select();
    return this.runtime.writer.cell(this.views, term);
  }

  textOfView(list: Cons): string | undefined {
    if (!this.views.has(list)) return undefined;
    this.select();
    return textOfList(this.core, this.views.cellOf(list));
  }

  itemsOfView(list: Cons): Term[] | undefined {
    return this.views.has(list) && !this.readsWhole ? this.views.itemsOf(list) : undefined;
  }

  /** Unifies without the occurs check, whatever the flag says. */
  unifyFreely(a: Term, b: Term): boolean {
    if (a === b) return true;
    if (typeof a !== 'object' && typeof b !== 'object') return false;
    const { core } = this;
    const first = this.cell(a);
    const base = core.words[HEAP_BASE >> 2]!;
    const second = this.cell(b);
    const { words } = core;
    // Most results are constants for variables that nothing trails, which needs no call of the kernel.
    if (
      (first & 3) === 0 &&
      (second & 3) === 3 &&
      first >= words[BOUNDARY >> 2]! &&
      words[first >> 2] === first
    ) {
      words[first >> 2] = second;
      return true;
    }
    return Boolean(
      core.kernel.unify(
        (first & 3) === 3 ? first : first - base + core.words[HEAP_BASE >> 2]!,
        second,
      ),
    );
  }

  /** Whether a binding has goals that have yet to be woken. */
  get isWaking(): boolean {
    const from = this.register(WAKE_FROM);
    return from !== 0 && from < this.core.word(TRAIL_TOP);
  }

  /** Makes running code return to the driver at its next call or exit. Another may have the registers. */
  interrupt(): void {
    if (!this.hasStacks) return;
    const { core } = this;
    const mode = core.placeOf(this, MODE);
    core.setWord(mode, core.word(mode) | WANTS_HOST);
    core.setWord(core.placeOf(this, ALARM), 0);
  }

  onBacktrack(entry: Undo): void {
    this.select();
    this.core.kernel.pushHostChange(small(this.held.add(new Held(entry, this.views.owner))));
  }

  /** Puts a continuation under the code that the kernel is about to run. */
  pushFrame(k: Continuation): void {
    this.select();
    if (k === PROCEED) return;
    // A number is freed only by a collection, so a predicate that calls many goals uses one for all.
    const { latestFrame: held, latestNumber } = this;
    const isHeld = held?.value === k && this.held.items[latestNumber] === held;
    if (!isHeld || held.activation !== this.views.owner)
      this.latestNumber = this.held.add((this.latestFrame = new Held(k, this.views.owner)));
    this.core.kernel.pushHostFrame(small(this.latestNumber));
  }

  /** The number of choice points. A cut barrier is such a height. */
  get height(): number {
    return (this.register(CHOICE) - this.core.words[CONTROL_BASE >> 2]!) / CHOICE_SIZE;
  }

  /** Whether a goal that began at this height has left a choice point that could give an answer. */
  hasChoicesAbove(height: number): boolean {
    if (this.height <= height) return false;
    this.core.kernel.pruneChoices(height * CHOICE_SIZE);
    return this.height > height;
  }

  /** On backtracking, the choice point is removed and `alternative` resumed. */
  pushChoice(alternative: Continuation): void {
    this.pushHeld(new Held(alternative, this.views.owner));
  }

  private pushHeld(held: Held<Continuation>): number {
    this.select();
    const choice = this.core.kernel.pushChoice(HOST_RETRY_STUB, 0);
    this.core.words[(choice + CHOICE_NEXT) >> 2] = small(this.held.add(held));
    return choice;
  }

  /** For the choice point above this height, if there is one and it is the host's. */
  heldAbove(height: number): Held<Continuation> | undefined {
    const { core } = this;
    const choice = this.register(CONTROL_BASE) + (height + 1) * CHOICE_SIZE;
    if (choice > core.word(CHOICE) || core.word(choice + CHOICE_ALTERNATIVE) !== HOST_RETRY_STUB)
      return undefined;
    return this.held.items[core.word(choice + CHOICE_NEXT) >> 3] as Held<Continuation>;
  }

  /** For the newest choice point, which is the host's. */
  get newestHeld(): Held<Continuation> {
    const number = this.core.words[(this.register(CHOICE) + CHOICE_NEXT) >> 2]! >> 3;
    return this.held.items[number] as Held<Continuation>;
  }

  /** Whether the choice point above this height is for the later clauses of the running clause's predicate. */
  isClauseChoice(height: number): boolean {
    const { core } = this;
    const choice = this.register(CONTROL_BASE) + (height + 1) * CHOICE_SIZE;
    const isForClauses = [RETRY_SELECTED_STUB, RETRY_CALL_STUB].includes(
      core.word(choice + CHOICE_ALTERNATIVE),
    );
    return (
      isForClauses &&
      choice <= core.word(CHOICE) &&
      core.word(choice + CHOICE_FRAME) > core.word(FRAME)
    );
  }

  /** Whether the choice point that was pushed at this height is still there. */
  hasChoice(height: number, alternative: Continuation): boolean {
    return this.heldAbove(height)?.value === alternative;
  }

  setAlternative(height: number, alternative: Continuation): void {
    this.heldAbove(height)!.value = alternative;
  }

  /** Pushes a choice point that receives balls. `recover` runs once it has been removed. */
  pushHandler(alternative: Continuation, recover: (thrown: Thrown) => Step): void {
    const held = new Held(alternative, this.views.owner);
    held.recover = recover;
    this.core.setWord(this.pushHeld(held) + CHOICE_SOURCE, ACTIVE_HANDLER);
  }

  /** For when the goal of the handler that was pushed at this height exits. */
  leaveHandler(height: number): void {
    if (this.hasChoicesAbove(height + 1))
      this.core.kernel.suspendHandler((height + 1) * CHOICE_SIZE);
    else this.cutTo(height);
  }

  /** The height below the choice point that would receive a ball. */
  get handlerHeight(): number {
    this.select();
    return this.core.kernel.newestHandler(0) / CHOICE_SIZE - 1;
  }

  /** Undoes all since the choice point above this height, which stays. */
  undoAbove(height: number): void {
    this.select();
    this.core.kernel.backtrackTo((height + 1) * CHOICE_SIZE);
    this.views.catchUp();
  }

  /** Removes the newest choice point, which is the host's and is not watched. */
  popChoice(): Held<Continuation> {
    const { core } = this;
    const choice = this.register(CHOICE);
    core.kernel.cutTo(choice - CHOICE_SIZE - core.words[CONTROL_BASE >> 2]!);
    return this.held.take(core.words[(choice + CHOICE_NEXT) >> 2]! >> 3) as Held<Continuation>;
  }

  /** The height reached by the newest watched choice point. */
  get watchedHeight(): number {
    return this.register(WATCHED) / CHOICE_SIZE;
  }

  /** Calls `discard` if the newest choice point is cut or unwound. Its alternative must `unwatch`. */
  watch(discard: Discard): void {
    this.watchers.push({ outer: this.watchedHeight, discard, unwind: undefined });
    this.setRegister(WATCHED, this.height * CHOICE_SIZE);
  }

  unwatch(): void {
    this.setRegister(WATCHED, this.watchers.pop()!.outer * CHOICE_SIZE);
  }

  /** Of the newest watched choice point, which must still be there. */
  protected takeWatcher(): Watcher {
    const choice = this.register(CONTROL_BASE) + this.register(WATCHED);
    const isCleanUp = this.core.word(choice + CHOICE_SOURCE) === CLEAN_UP;
    const watcher = isCleanUp ? this.watcherOfCleanUp(choice) : this.watchers.pop()!;
    this.setRegister(WATCHED, watcher.outer * CHOICE_SIZE);
    return watcher;
  }

  cutTo(height: number): void {
    for (let watched; height < (watched = this.watchedHeight);) {
      const { discard } = this.takeWatcher();
      this.removeAbove(watched - 1);
      discard(undefined);
    }
    if (height < this.height) this.removeAbove(height);
  }

  protected removeAbove(height: number): void {
    this.select();
    this.core.kernel.cutTo(height * CHOICE_SIZE);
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
    const { height } = this;
    this.pushChoice(FAIL);
    let isKept = false;
    try {
      const result = action();
      isKept = keepsSuccess && result === true;
      return result;
    } finally {
      if (isKept) this.removeAbove(height + 1);
      else this.undoAbove(height);
      this.popChoice();
    }
  }
}
