/** The choice point of a predicate in TypeScript that has many solutions. */
import type { Link } from '../database/link.ts';
import type { Continuation, Step } from './frames.ts';
import type { Machine } from './machine.ts';

/**
 * Each value says whether an attempt succeeded, as in `yield m.unify(x, value)`; the machine undoes
 * its bindings before the next. Returning a value makes a last attempt, which leaves no choice point.
 */
export type Solutions = Iterator<boolean, boolean | void, undefined>;

/** Unlike any other alternative, it is resumed with its choice point still there. */
export class Enumeration implements Continuation {
  readonly next: Continuation;
  private readonly solutions: Solutions;
  private readonly site: Link;
  private readonly height: number;
  private isWatched = false;
  /** An iterator that is running, has thrown or has ended needs no closing. */
  private isSuspended = false;

  constructor(m: Machine, solutions: Solutions, next: Continuation) {
    this.next = next;
    this.solutions = solutions;
    this.site = m.site;
    this.height = m.height;
  }

  resume(m: Machine): Step {
    const { solutions } = this;
    m.site = this.site;
    this.isSuspended = false;
    const { done, value } = solutions.next();
    if (done) m.cutTo(this.height);
    else {
      this.isSuspended = true;
      if (!this.isWatched && solutions.return !== undefined) this.watch(m);
    }
    return value === true ? this.next : null;
  }

  private watch(m: Machine): void {
    this.isWatched = true;
    m.watch(() => this.isSuspended && this.solutions.return!());
  }
}
