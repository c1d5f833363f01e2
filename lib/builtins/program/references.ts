/** References to clauses and records. */
import { control, det, eachOf, nondet } from '../../engine/machine/builtin.ts';
import { Clause, goalFunctor, type Environment } from '../../engine/database/clause.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { fullIndicator, generalHead } from '../../loader/indicators.ts';
import { isBuiltIn } from '../../loader/ownership.ts';
import { expected, mustBeSmallInteger } from '../../terms/checks.ts';
import { permissionError } from '../../terms/errors.ts';
import { compound, hasFunctor, Var, type Term } from '../../terms/types.ts';
import { readClauses, ruleTerm, shownBody } from './database.ts';
import { Recorded } from './records.ts';
import { relation } from './solutions.ts';

function mustBeClause(reference: Term): Clause {
  if (reference instanceof Clause) return reference;
  throw expected('db_reference', reference);
}

/** Unifies with a head of the clause's predicate, which is qualified if the context would not reach it. */
function unifyHead(m: Machine, qualified: Term, { predicate }: Clause, head: Term): boolean {
  const [module, plain] = m.context.strip(qualified);
  const isReached = module.lookup(predicate.functor) === predicate && !hasFunctor(plain, ':', 2);
  return m.unify(
    plain,
    isReached || (!(plain instanceof Var) && !hasFunctor(plain, ':', 2))
      ? head
      : compound(':', predicate.module.name, head),
  );
}

/** A transaction can still read what it has erased, as transaction_updates/1 lists it. */
function isReadable(m: Machine, clause: Clause): boolean {
  return !clause.isErased(m) || m.transaction?.snapshot.erased.has(clause) === true;
}

function reader(show: (clause: Clause, env: Environment) => Term) {
  return (
    m: Machine,
    k: Continuation,
    head: Term,
    shown: Term,
    reference: Term = new Var(),
  ): Step => {
    if (reference instanceof Var)
      return readClauses(
        m,
        head,
        k,
        (clause, env) => m.unify(shown, show(clause, env)) && m.unify(reference, clause),
      );
    const clause = mustBeClause(reference);
    const env: Environment = [];
    return isReadable(m, clause) &&
      unifyHead(m, head, clause, clause.head(env)) &&
      m.unify(shown, show(clause, env))
      ? k
      : null;
  };
}

function erase(m: Machine, reference: Term): boolean {
  if (reference instanceof Recorded) {
    if (reference.isErased) return false;
    reference.erase();
    m.runtime.listeners.erase?.tell(m, reference);
    return true;
  }
  const { predicate } = mustBeClause(reference);
  if (isBuiltIn(predicate) && !predicate.isDynamic)
    throw permissionError('clause', 'static_procedure', predicate.indicator);
  return predicate.erase(m, mustBeClause(reference));
}

function clauseProperties(m: Machine, clause: Clause): Term[] {
  const { origin, predicate, isRule, bodyModule } = clause;
  return [
    ...(origin === undefined
      ? []
      : [
          compound('line_count', clause.line),
          compound('file', origin.file),
          compound('source', origin.owner),
        ]),
    ...(isRule ? [] : ['fact']),
    ...(clause.isErased(m) ? ['erased'] : []),
    compound('predicate', fullIndicator(predicate)),
    compound('module', bodyModule.name),
  ];
}

export const references = [
  control('clause', 3, reader(shownBody), { meta: [':', '?', '-'] }),
  control('rule', 2, reader(ruleTerm), { meta: [':', '-'] }),
  control('rule', 3, reader(ruleTerm), { meta: [':', '-', '?'] }),
  det('erase', 1, erase),
  det('instance', 2, (m, reference, term) => {
    if (reference instanceof Recorded)
      return !reference.isErased && m.unify(term, reference.instance);
    const clause = mustBeClause(reference);
    const shown = ruleTerm(clause, []);
    return (
      isReadable(m, clause) && m.unify(term, clause.isRule ? shown : compound(':-', shown, 'true'))
    );
  }),
  nondet(
    'nth_clause',
    3,
    (m, head, index, reference) => {
      if (!(reference instanceof Var)) {
        const clause = mustBeClause(reference);
        const position = clause.predicate.visibleClauses(m).indexOf(clause) + 1;
        return (
          position > 0 &&
          m.unify(index, position) &&
          unifyHead(m, head, clause, generalHead(clause.predicate.functor))
        );
      }
      const [module, plain] = m.context.strip(head);
      const clauses = module.lookup(goalFunctor(plain))?.visibleClauses(m) ?? [];
      const positions =
        index instanceof Var ? clauses.map((_, i) => i + 1) : [mustBeSmallInteger(index)];
      return eachOf(positions, (position) => {
        const clause = clauses[position - 1];
        return clause !== undefined && m.unify(index, position) && m.unify(reference, clause);
      });
    },
    { meta: [':', '?', '?'] },
  ),
  relation('clause_property', 2, (m, reference) =>
    clauseProperties(m, mustBeClause(reference)).map((property) => [reference, property]),
  ),
];
