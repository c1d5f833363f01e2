/** A list that goes to Prolog in pieces as it grows, so that its objects are never all in memory. */
import { list } from './lists.ts';
import { Var, type Term } from './types.ts';

export const ITEMS_PER_PIECE = 512;

export class LongList {
  private readonly items: Term[] = [];
  private readonly start = new Var();
  private rest = this.start;
  private readonly m: { unify(a: Term, b: Term): boolean };

  /** It lasts as the arguments of the running predicate do. */
  constructor(m: LongList['m']) {
    this.m = m;
  }

  add(item: Term): void {
    if (this.items.push(item) < ITEMS_PER_PIECE) return;
    const { rest } = this;
    this.m.unify(rest, list(this.items.splice(0), (this.rest = new Var())));
  }

  finish(): Term {
    if (this.rest === this.start) return list(this.items);
    this.m.unify(this.rest, list(this.items));
    return this.start;
  }
}
