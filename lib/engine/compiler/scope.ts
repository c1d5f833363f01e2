/** What the compiler knows at one point of the generated code. */
import type { Term } from '../../terms/types.ts';
import type { Body, Goal } from '../body.ts';
import type { Liveness } from './analysis.ts';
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
  /** The slots that have a value. */
  known = new Map<number, Knowledge>();
  /** The statement that fails. */
  fail = 'return null;';
  regions: readonly Region[] = [];
  /** Whether an attributed variable may have been bound since the last check. */
  mayWake = false;
  /** Whether the clause has surely left no choice point so far, so that a cut has nothing to do. */
  isDeterminate = false;

  constructor(clause: ClauseContext, routine: Routine) {
    this.clause = clause;
    this.routine = routine;
  }

  fork(): Scope {
    return Object.assign(new Scope(this.clause, this.routine), this, {
      known: new Map(this.known),
    });
  }

  constant(value: unknown): string {
    return this.clause.unit.constant(value);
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

  noteTrailing(): void {
    for (const region of this.regions) region.binds = true;
  }

  /** Whether a variable may be replaced by its value: not if that binding could be undone. */
  get canShortcut(): boolean {
    return !this.regions.some((region) => region.binds);
  }

  /** The slots with a value that `goal` and what follows it need. */
  liveAt(goal: Goal): number[] {
    return [...this.clause.liveness.at(goal)].filter((slot) => this.known.has(slot));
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

  /** Makes sure that woken goals run before `goal`. */
  wakeBefore(goal: Goal): string {
    if (!this.mayWake) return '';
    this.mayWake = false;
    return `if(m.pending!==null)${this.bailOut(goal)}`;
  }
}
