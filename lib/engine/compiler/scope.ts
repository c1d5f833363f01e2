/** What the compiler knows at one point of the generated code. */
import type { Term } from '../../terms/types.ts';
import { EXIT, type Body, type Goal } from '../interpreter/body.ts';
import type { Mode } from './direct/mode.ts';
import type { Alternative } from './direct/suspension.ts';
import { slotsIn, type Liveness } from './analysis.ts';
import type { Handover } from './support.ts';
import type { Routine, Unit } from './unit.ts';

/** `fresh` began as a new variable; `bound` is dereferenced and no variable; `number` is that and numeric. */
export type Knowledge = 'term' | 'fresh' | 'bound' | 'number';

/**
 * A stretch of code, such as a head or a condition, that has an alternative but no choice point.
 * If it can bind, it saves the trail's state as a choice point would.
 */
export class Region {
  binds = false;
  readonly mark: string;
  readonly stamp: string;
  private readonly outerBoundary: string;

  /** Code that pushes the real choice point after all. */
  materialize = '';
  /** The same for direct code, which leaves that to `afterSuspension`. */
  alternative: (() => Alternative) | undefined = undefined;

  constructor(routine: Routine) {
    this.mark = routine.temporary();
    this.stamp = routine.temporary();
    this.outerBoundary = routine.temporary();
  }

  get opening(): string {
    return this.binds
      ? `${this.mark}=m.trailTop;${this.outerBoundary}=m.boundary;${this.stamp}=m.boundary=clock.now;`
      : '';
  }

  /** For when the region can no longer fail. */
  get stopTrailing(): string {
    this.binds = true;
    return `m.boundary=${this.outerBoundary};`;
  }

  get onSuccess(): string {
    return this.binds
      ? `m.boundary=${this.outerBoundary};if(m.trailTop!==${this.mark})m.forgetSince(${this.mark});`
      : '';
  }

  /** `onSuccess`, for code that is written before all of the region is. */
  get closing(): string {
    this.binds = true;
    return this.onSuccess;
  }

  get onFailure(): string {
    return this.binds
      ? `m.boundary=${this.outerBoundary};if(m.trailTop!==${this.mark})m.undoTo(${this.mark});`
      : '';
  }
}

/** What stays the same throughout a clause. */
export interface ClauseContext {
  readonly unit: Unit;
  readonly head: readonly Term[];
  readonly body: Body;
  readonly liveness: Liveness;
}

export class Scope {
  readonly clause: ClauseContext;
  readonly routine: Routine;
  /** The expression for what direct code may use of JavaScript's stack. */
  readonly room: string = 'm.stackRoom';
  /** The slots that have a value. */
  known = new Map<number, Knowledge>();
  /** The statement that fails. */
  fail = 'return null;';
  regions: readonly Region[] = [];
  /** Whether an attributed variable may have been bound since the last check. */
  mayWake = false;
  /** Whether the program may have changed since the last check, and this code have been discarded. */
  mayBeStale = false;
  /** Whether the clause has surely left no choice point so far, so that a cut has nothing to do. */
  isDeterminate = false;
  /** In direct code, the templates of the outputs, which are built last. */
  results: readonly Term[] = [];
  /** Whether `results` may change, as it may not where the sides of a branch meet again. */
  mayDefer = true;

  constructor(clause: ClauseContext, routine: Routine) {
    this.clause = clause;
    this.routine = routine;
  }

  fork(): this {
    const copy = Object.create(Object.getPrototypeOf(this) as object) as this;
    return Object.assign(copy, this, { known: new Map(this.known) });
  }

  constant(value: unknown): string {
    return this.clause.unit.constant(value);
  }

  /** The expression for the direct code of a mode. This code is discarded if that is abandoned. */
  callee(mode: Mode): string {
    mode.dependants.add(this.clause.unit.owner);
    return `${this.constant(mode)}.run`;
  }

  variable(slot: number): string {
    return this.routine.local(`v${slot}`);
  }

  /** Notes that the slot gets its value, and returns the JavaScript variable to assign. */
  define(slot: number, knowledge: Knowledge = 'term'): string {
    this.known.set(slot, knowledge);
    return this.variable(slot);
  }

  isBound(slot: number): boolean {
    const knowledge = this.known.get(slot);
    return knowledge === 'bound' || knowledge === 'number';
  }

  /** Code that gives fresh variables to those of the slots that have no value. */
  initialize(slots: Iterable<number>): string {
    let code = '';
    for (const slot of slots)
      if (!this.known.has(slot)) code += `${this.define(slot, 'fresh')}=newVar();`;
    return code;
  }

  noteBinding(): void {
    this.mayWake = true;
    this.noteTrailing();
  }

  noteEffect(): void {
    this.mayBeStale = true;
    this.noteBinding();
  }

  /** The condition under which an assumption of this code no longer holds. */
  get isStale(): string {
    return `${this.constant(this.clause.unit.owner)}.code!==main`;
  }

  noteTrailing(): void {
    for (const region of this.regions) region.binds = true;
  }

  /** Whether a variable may be replaced by its value: not if that binding could be undone. */
  get canShortcut(): boolean {
    return !this.regions.some((region) => region.binds);
  }

  /** Whether reaching the goal discards the choice points of the one before it. */
  endsAt(goal: Goal): boolean {
    return goal.isCut;
  }

  /** The slots that `goal` and what follows it need. */
  neededAt(goal: Goal): number[] {
    return [...new Set([...this.clause.liveness.at(goal), ...slotsIn(this.results)])];
  }

  /** The slots with a value that `goal` and what follows it need. */
  liveAt(goal: Goal): number[] {
    return this.neededAt(goal).filter((slot) => this.known.has(slot));
  }

  /** The arguments with which the interpreter goes on from `goal`. */
  handover(goal: Goal): string {
    const handover: Handover = { body: this.clause.body, goal, slots: this.liveAt(goal) };
    return `${this.constant(handover)},[${handover.slots.map((slot) => this.variable(slot)).join()}]`;
  }

  /** Code that pushes the choice points which the regions have done without. */
  get materialization(): string {
    return this.regions.map((region) => region.materialize).join('');
  }

  /** Leaves the rest of the clause, from `goal` on, to the interpreter. For rare cases. */
  bailOut(goal: Goal): string {
    this.noteTrailing();
    return `{${this.materialization}return interpret(m,k,${this.handover(goal)});}`;
  }

  /** Code for a built-in that turns out to have more solutions, in the JavaScript variable `name`. */
  enumerate(goal: Goal, name: string): string {
    return `${this.materialization}return offer(m,${name},frame2(resumeInterpreted,k,${this.handover(goal.next)}));`;
  }

  /** Code for when the direct call at `goal`, which was to set the slots `outputs`, has suspended. */
  afterSuspension(goal: Goal, outputs: number[]): string {
    const after = this.fork();
    const variables = after.initialize(outputs);
    const next =
      goal.next === EXIT ? 'k' : `frame2(resumeInterpreted,k,${after.handover(goal.next)})`;
    const args = ['m', next, ...outputs.map((slot) => after.variable(slot))];
    return `{${this.materialization}${variables}return afterSuspension(${args.join()});}`;
  }

  /** Makes sure that woken goals run before `goal`, and that discarded code does not run it. */
  wakeBefore(goal: Goal): string {
    if (!this.mayWake || goal.joinsHead) return '';
    const stale = this.mayBeStale ? `||${this.isStale}` : '';
    this.mayWake = this.mayBeStale = false;
    return `if(m.pending!==null${stale})${this.bailOut(goal)}`;
  }
}
