/** Adding, finding and removing clauses. */
import { control, det } from '../../engine/builtin.ts';
import { nextCandidate, type Cell } from '../../engine/clause-store.ts';
import { Clause, goalArgs, goalFunctor, splitClause } from '../../engine/clause.ts';
import { Frame, type Continuation, type Step } from '../../engine/frames.ts';
import type { Machine } from '../../engine/machine.ts';
import type { Module } from '../../engine/modules.ts';
import type { Predicate } from '../../engine/predicate.ts';
import { unifyTemplates, type Environment } from '../../engine/template.ts';
import { permissionError } from '../../terms/errors.ts';
import { deref, type Functor, type Term } from '../../terms/types.ts';

/** The predicate that a change to the database reaches; it is made dynamic if it is new. */
export function dynamicPredicate(module: Module, principal: Functor): Predicate {
  const predicate =
    module.local(principal) ?? module.runtime.system.local(principal) ?? module.own(principal);
  if (predicate.isDynamic) return predicate;
  if (predicate.isDefined) throw permissionError('modify', 'static_procedure', predicate.indicator);
  predicate.isDynamic = true;
  return predicate.define();
}

export function assertClause(m: Machine, term: Term, atEnd: boolean): Clause {
  const parts = splitClause(term, m.context);
  const predicate = dynamicPredicate(parts.module, goalFunctor(parts.head));
  const clause = new Clause(predicate, parts);
  predicate.add(m, clause, atEnd);
  return clause;
}

/** Succeeds for each clause whose head unifies with `head` and that `accept` takes. */
export function eachClause(
  m: Machine,
  predicate: Predicate,
  head: Term,
  k: Continuation,
  accept: (clause: Clause, env: Environment) => boolean,
): Step {
  const args = goalArgs(head).map(deref);
  const { generation } = m.runtime;
  const attempt = (cell: Cell | null): Step => {
    if (cell === null) return null;
    const following = nextCandidate(m, cell.next, args, generation);
    if (following !== null)
      m.pushChoice(new Frame((_, self) => attempt(self.a), k, following, undefined));
    const env: Environment = new Array<Term>(cell.clause.slotCount);
    return unifyTemplates(m, cell.clause.args, args, env) && accept(cell.clause, env) ? k : null;
  };
  return attempt(
    nextCandidate(m, predicate.clauses.candidates(args, args.length), args, generation),
  );
}

export const database = [
  det('assert', 1, (m, term) => Boolean(assertClause(m, term, true)), { meta: [':'] }),
  det('assertz', 1, (m, term) => Boolean(assertClause(m, term, true)), { meta: [':'] }),
  det('asserta', 1, (m, term) => Boolean(assertClause(m, term, false)), { meta: [':'] }),
  control(
    'clause',
    2,
    (m, k, qualified, body) => {
      const [module, head] = m.context.strip(qualified);
      const predicate = module.lookup(goalFunctor(head));
      if (predicate === undefined) return null;
      if (predicate.builtin !== undefined)
        throw permissionError('access', 'private_procedure', predicate.indicator);
      return eachClause(m, predicate, head, k, (clause, env) => m.unify(body, clause.body(env)));
    },
    { meta: [':', '?'] },
  ),
  control(
    'retract',
    1,
    (m, k, term) => {
      const { module, head, body } = splitClause(term, m.context);
      const predicate = module.lookup(goalFunctor(head));
      if (predicate === undefined) return null;
      if (!predicate.isDynamic)
        throw permissionError('modify', 'static_procedure', predicate.indicator);
      return eachClause(
        m,
        predicate,
        head,
        k,
        (clause, env) => m.unify(body, clause.body(env)) && predicate.erase(m, clause),
      );
    },
    { meta: [':'] },
  ),
  control(
    'retractall',
    1,
    (m, k, qualified) => {
      const [module, head] = m.context.strip(qualified);
      const predicate = dynamicPredicate(module, goalFunctor(head));
      m.pushChoice(k);
      return eachClause(m, predicate, head, k, (clause) => {
        predicate.erase(m, clause);
        return false;
      });
    },
    { meta: [':'] },
  ),
];
