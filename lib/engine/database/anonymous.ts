import type { Functor, Term } from '../../terms/types.ts';
import { Clause, DERIVED } from './clause.ts';
import { Link } from './link.ts';
import type { Module } from './modules.ts';
import { Predicate } from './predicate.ts';

/** A static predicate that has no name in the module: only the link leads to it. */
export function anonymousPredicate(
  module: Module,
  principal: Functor,
  clauses: readonly { head: Term; body: Term }[],
): Link {
  const predicate = new Predicate(module, principal);
  predicate.isDefined = predicate.isAnonymous = true;
  for (const { head, body } of clauses) {
    const clause = new Clause(predicate, {
      module,
      head,
      guard: undefined,
      body,
      bodyModule: module,
    });
    clause.born = DERIVED;
    predicate.clauses.add(clause, true);
  }
  const link = new Link(module, principal);
  link.target = predicate;
  predicate.callers.add(link);
  return link;
}
