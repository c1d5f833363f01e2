/**
 * For meta-interpreters: a predicate that is read often and seldom changed gets a mirror, a static
 * predicate with a fact for each clause and the body as one more argument, which can be compiled.
 */
import { compoundOf, functor } from '../../terms/types.ts';
import { anonymousPredicate } from '../database/anonymous.ts';
import { goalArgs } from '../database/clause.ts';
import { MOST_CLAUSES } from './selector.ts';
import type { Link } from '../database/link.ts';
import type { Machine } from '../machine/machine.ts';
import type { Predicate } from '../database/predicate.ts';
import type { Environment } from '../database/template.ts';

export class Mirror {
  private link: Link | undefined = undefined;
  /** The latest change to the predicate, and the number of reads since. */
  private generation = 0;
  private reads = 0;
  private readsNeeded = 200;

  /** Counts a read. Gives what to call in its place, if the mirror is ready. */
  linkFor(m: Machine, predicate: Predicate): Link | undefined {
    if (m.transaction !== undefined || m.monitor !== undefined || m.countsChoices) return undefined;
    if (predicate.changedIn !== this.generation) {
      this.generation = predicate.changedIn;
      this.reads = 0;
      this.link = undefined;
    }
    if (this.link === undefined && ++this.reads === this.readsNeeded) {
      this.readsNeeded *= 4;
      this.link = mirrorOf(m, predicate);
    }
    return this.link;
  }
}

function mirrorOf(m: Machine, source: Predicate): Link | undefined {
  if (source.clauses.size > MOST_CLAUSES || source.isSingleSided) return undefined;
  const principal = functor('<clause>', source.functor.arity + 1);
  const facts = source.visibleClauses(m).map((clause) => {
    const env: Environment = [];
    return {
      head: compoundOf(principal, [...goalArgs(clause.head(env)), clause.body(env)]),
      body: 'true',
    };
  });
  return anonymousPredicate(source.module, principal, facts);
}
