/** Adding, finding and removing clauses. */
import { control, coroutine, det, type Builtin } from '../../engine/machine/builtin.ts';
import { findClauses, matchingClauses } from '../../engine/database/search.ts';
import {
  Clause,
  goalArgs,
  goalFunctor,
  splitClause,
  type Environment,
} from '../../engine/database/clause.ts';
import { Frame5, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { noteSweep } from '../../engine/database/local-clauses.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import { runTask } from '../../engine/machine/task.ts';
import { autoload } from '../../loader/autoload.ts';
import { mustMatchKind } from '../../loader/clauses.ts';
import { mustBeFunctorIndicator } from '../../loader/indicators.ts';
import {
  autoloadFile,
  definable,
  dynamicPredicate,
  isBuiltIn,
  staticError,
} from '../../loader/ownership.ts';
import {
  domainError,
  existenceError,
  instantiationError,
  permissionError,
  uninstantiationError,
} from '../../terms/errors.ts';
import {
  arg,
  compound,
  hasFunctor,
  structure,
  Var,
  type Functor,
  type Term,
} from '../../terms/types.ts';

export function assertClause(m: Machine, term: Term, atEnd: boolean): Clause {
  const parts = splitClause(term, m.context);
  const predicate = dynamicPredicate(parts.module, goalFunctor(parts.head));
  mustMatchKind(predicate, parts);
  const clause = new Clause(predicate, parts);
  predicate.add(m, clause, atEnd);
  return clause;
}

/** Whether to take a clause whose head has matched. `wanted` spares the caller a closure. */
type Accept = (clause: Clause, env: Environment, m: Machine, wanted: Term) => boolean;

function examine(
  m: Machine,
  { a: head, b: accept, c: wanted, next }: Frame5<Term, Accept, Term, undefined, undefined>,
): Step {
  const [clause, env] = [m.found!, [] as Environment];
  m.found = undefined;
  return (goalArgs(head).length === 0 || m.unify(head, clause.head(env))) &&
    accept(clause, env, m, wanted)
    ? next
    : null;
}

/** Succeeds for each clause whose head unifies with `head` and that `accept` takes. */
function eachClause(
  m: Machine,
  predicate: Predicate,
  head: Term,
  k: Continuation,
  accept: Accept,
  wanted: Term,
): Step {
  if (predicate.isDynamic) m.evaluation?.noteCall(predicate, goalArgs(head));
  return findClauses(
    m,
    predicate,
    goalArgs(head),
    new Frame5(examine, k, head, accept, wanted, undefined, undefined),
  );
}

function mustBeReadable(m: Machine, predicate: Predicate): Predicate {
  const isHidden =
    !predicate.isDynamic &&
    (isBuiltIn(predicate) || m.runtime.flags.get('protect_static_code') === 'true');
  if (predicate.builtin !== undefined || isHidden)
    throw permissionError('access', 'private_procedure', predicate.indicator);
  return predicate;
}

/** As `eachClause`, for the predicate that a call of the head would reach, if it may be read. */
export function readClauses(
  m: Machine,
  qualified: Term,
  k: Continuation,
  accept: Accept,
  wanted: Term = 0,
): Step {
  const [module, head] = m.context.strip(qualified);
  const principal = goalFunctor(head);
  const known = module.lookup(principal);
  if (known !== undefined) return eachClause(m, mustBeReadable(m, known), head, k, accept, wanted);
  return autoloadFile(principal) === undefined
    ? null
    : readAutoloaded(m, module, head, k, accept, wanted);
}

function readAutoloaded(
  m: Machine,
  module: Module,
  head: Term,
  k: Continuation,
  accept: Accept,
  wanted: Term,
): Step {
  return runTask(m, autoload(m, module, goalFunctor(head)), k, (loaded) =>
    loaded === undefined ? null : eachClause(m, mustBeReadable(m, loaded), head, k, accept, wanted),
  );
}

/** The body as clause/2 shows it: a guard comes first, before a cut. */
export function shownBody(clause: Clause, env: Environment): Term {
  const guard = clause.guard(env);
  if (guard === undefined || guard === 'true') return clause.body(env);
  return compound(',', guard, compound(',', '!', clause.body(env)));
}

/** The clause as it was written. */
export function ruleTerm(clause: Clause, env: Environment, head = clause.head(env)): Term {
  if (!clause.isRule) return head;
  const guard = clause.guard(env);
  if (guard === undefined) return compound(':-', head, clause.body(env));
  return compound('=>', guard === 'true' ? head : compound(',', head, guard), clause.body(env));
}

const hasBody: Accept = (clause, env, m, body) => m.unify(body, shownBody(clause, env));

/** Under the logical update view, a clause that has gone since the call began still counts. */
const erasesIfBodyIs: Accept = (clause, env, m, body) => {
  if (!m.unify(body, clause.body(env))) return false;
  return clause.predicate.erase(m, clause) || clause.isErased(m);
};

function retract(m: Machine, k: Continuation, term: Term): Step {
  const { module, head, body, guard } = splitClause(term, m.context);
  if (hasFunctor(head, ':', 2) && arg(head, 0) instanceof Var) throw instantiationError();
  const predicate = module.lookup(goalFunctor(head));
  if (predicate === undefined) return null;
  if (!predicate.isDynamic) {
    if (predicate.builtin === undefined && predicate.clauses.size === 0) return null;
    throw staticError(predicate);
  }
  if (guard === undefined) return eachClause(m, predicate, head, k, erasesIfBodyIs, body);
  const erasesRule: Accept = (clause, env) => {
    const ownGuard = clause.guard(env);
    if (ownGuard === undefined || !m.unify(guard, ownGuard)) return false;
    return erasesIfBodyIs(clause, env, m, body);
  };
  return eachClause(m, predicate, head, k, erasesRule, body);
}

function retractAll(m: Machine, qualified: Term): boolean {
  const [module, head] = m.context.strip(qualified);
  // No module is named, so no clause is.
  if (hasFunctor(head, ':', 2) && arg(head, 0) instanceof Var) return true;
  const principal = goalFunctor(head);
  const inherited = module.lookup(principal);
  const predicate = inherited?.isDynamic ? inherited : dynamicPredicate(module, principal);
  noteSweep(predicate);
  const announce = (moment: string): unknown =>
    predicate.listeners?.tell(m, 'retractall', compound(moment, module.qualify(head)));
  announce('start');
  for (const clause of matchingClauses(m, predicate, goalArgs(head))) predicate.erase(m, clause);
  announce('end');
  return true;
}

function abolish(m: Machine, [module, principal]: [Module, Functor]): boolean {
  const local = module.local(principal);
  if (local !== undefined && local.module !== module) {
    module.bindName(principal, undefined);
    return true;
  }
  const predicate = definable(module, principal);
  if (m.runtime.flags.get('iso') === 'true' && predicate.isDefined && !predicate.isDynamic)
    throw staticError(predicate);
  predicate.abolish(m);
  return true;
}

function asserters(name: string, atEnd: boolean): Builtin[] {
  return [
    det(name, 1, (m, term) => Boolean(assertClause(m, term, atEnd)), { meta: [':'] }),
    det(
      name,
      2,
      (m, term, reference) => {
        if (!(reference instanceof Var)) throw uninstantiationError(reference);
        return m.unify(reference, assertClause(m, term, atEnd));
      },
      { meta: [':', '-'] },
    ),
  ];
}

export const database = [
  ...asserters('assert', true),
  ...asserters('assertz', true),
  ...asserters('asserta', false),
  control('clause', 2, (m, k, head, body) => readClauses(m, head, k, hasBody, body), {
    meta: [':', '?'],
  }),
  control('retract', 1, retract, { meta: [':'] }),
  det('retractall', 1, retractAll, { meta: [':'] }),
  det('abolish', 1, (m, name) => abolish(m, mustBeFunctorIndicator(m.context, name)), {
    meta: [':'],
  }),
  det(
    'abolish',
    2,
    (m, name, arity) => abolish(m, mustBeFunctorIndicator(m.context, compound('/', name, arity))),
    { meta: [':', '+'] },
  ),
  coroutine(
    'copy_predicate_clauses',
    2,
    function* (m, from, to) {
      const source = yield* autoload(m, ...mustBeFunctorIndicator(m.context, from));
      const [module, principal] = mustBeFunctorIndicator(m.context, to);
      if (source === undefined) throw existenceError('procedure', from);
      if (source.builtin !== undefined)
        throw permissionError('access', 'private_procedure', source.indicator);
      if (source.functor.arity !== principal.arity) throw domainError('compatible_predicate', to);
      const target = dynamicPredicate(module, principal);
      for (const clause of source.visibleClauses(m)) {
        const env: Environment = [];
        const head =
          principal.arity === 0
            ? principal.symbol
            : structure(principal, goalArgs(clause.head(env)));
        target.add(m, new Clause(target, splitClause(ruleTerm(clause, env, head), source.module)));
      }
      return true;
    },
    { meta: [':', ':'] },
  ),
];
