/** The closures of prolog_listen/2 for one channel. */
import { compareTerms } from '../../terms/compare.ts';
import { copyTerm } from '../../terms/copy.ts';
import { compound, type Term } from '../../terms/types.ts';
import type { Machine } from '../machine/machine.ts';

/** The channels that belong to no predicate and no thread. `break` is silent: nothing sets a break point. */
export const CHANNELS = ['abort', 'break', 'erase', 'thread_exit', 'thread_start'] as const;
export type Channel = (typeof CHANNELS)[number];

export class Listeners {
  /** Replaced on a change, since a closure may add or remove one. */
  private entries: readonly { closure: Term; name: string | undefined }[] = [];

  /** A closure takes the place of an earlier one of the same name. */
  add(closure: Term, name: string | undefined, isFirst: boolean): void {
    const { entries } = this;
    const known = name === undefined ? -1 : entries.findIndex((entry) => entry.name === name);
    const place = known >= 0 ? known : isFirst ? 0 : entries.length;
    this.entries = entries.toSpliced(place, known >= 0 ? 1 : 0, { closure, name });
  }

  remove(closure: Term): void {
    this.entries = this.entries.filter((entry) => compareTerms(entry.closure, closure) !== 0);
  }

  /** A goal for each closure, with these arguments added. */
  goals(...args: Term[]): Term[] {
    return this.entries.map(({ closure }) => compound('call', copyTerm(closure), ...args));
  }

  /** Calls the closures, and says whether all of them succeeded. */
  tell(m: Machine, ...args: Term[]): boolean {
    const outcomes = this.goals(...args).map((goal) => !m.once(compound('\\+', goal)));
    return !outcomes.includes(false);
  }
}
