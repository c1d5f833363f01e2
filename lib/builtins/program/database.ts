/** Adding, finding and removing clauses. */
import { control, coroutine, det, type Builtin } from '../../engine/builtin.ts';
import { nextCandidate, type Cell } from '../../engine/clause-store.ts';
import { Clause, goalArgs, goalFunctor, splitClause } from '../../engine/clause.ts';
import { Frame, type Continuation, type Step } from '../../engine/frames.ts';
import type { Machine } from '../../engine/machine.ts';
import type { Module } from '../../engine/modules.ts';
import type { Predicate } from '../../engine/predicate.ts';
import { runTask } from '../../engine/task.ts';
import { build, unifyTemplates, type Environment } from '../../engine/template.ts';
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
  permissionError,
  uninstantiationError,
} from '../../terms/errors.ts';
import { compound, deref, structure, Var, type Functor, type Term } from '../../terms/types.ts';

export function assertClause(m: Machine, term: Term, atEnd: boolean): Clause {
  const parts = splitClause(term, m.context);
  const predicate = dynamicPredicate(parts.module, goalFunctor(parts.head));
  mustMatchKind(predicate, parts);
  const clause = new Clause(predicate, parts);
  predicate.add(m, clause, atEnd);
  return clause;
}

/** A walk over the clauses that existed when it began. */
interface Search {
  readonly args: Term[];
  readonly generation: number;
  readonly accept: (clause: Clause, env: Environment) => boolean;
}

function retry(m: Machine, self: Frame<Cell, Search>): Step {
  return attempt(m, self.a, self.b, self.next);
}

function attempt(m: Machine, { clause, next }: Cell, search: Search, k: Continuation): Step {
  const following = nextCandidate(m, next, search.args, search.generation);
  if (following !== null) m.pushChoice(new Frame(retry, k, following, search));
  const env: Environment = new Array<Term>(clause.slotCount);
  return unifyTemplates(m, clause.args, search.args, env) && search.accept(clause, env) ? k : null;
}

/** Succeeds for each clause whose head unifies with `head` and that `accept` takes. */
function eachClause(
  m: Machine,
  predicate: Predicate,
  head: Term,
  k: Continuation,
  accept: Search['accept'],
): Step {
  const args = goalArgs(head).map(deref);
  const { generation } = m.runtime;
  if (predicate.isDynamic) m.reads?.add(predicate);
  const first = nextCandidate(m, predicate.clauses.candidates(args, args.length), args, generation);
  return first === null ? null : attempt(m, first, { args, generation, accept }, k);
}

/** As `eachClause`, for the predicate that a call of the head would reach, if it may be read. */
export function readClauses(
  m: Machine,
  qualified: Term,
  k: Continuation,
  accept: Search['accept'],
): Step {
  const [module, head] = m.context.strip(qualified);
  const principal = goalFunctor(head);
  const read = (predicate: Predicate | undefined): Step => {
    if (predicate === undefined) return null;
    const isHidden = isBuiltIn(predicate) || m.runtime.flags.get('protect_static_code') === 'true';
    if (predicate.builtin !== undefined || (!predicate.isDynamic && isHidden))
      throw permissionError('access', 'private_procedure', predicate.indicator);
    return eachClause(m, predicate, head, k, accept);
  };
  const known = module.lookup(principal);
  return known === undefined && autoloadFile(principal) !== undefined
    ? runTask(m, autoload(m, module, principal), k, read)
    : read(known);
}

/** The body as clause/2 shows it: a guard comes first, before a cut. */
export function shownBody(clause: Clause, env: Environment): Term {
  const guard = clause.rule?.guard;
  if (guard === undefined || guard === 'true') return clause.body(env);
  return compound(',', build(guard, env), compound(',', '!', clause.body(env)));
}

/** The clause as it was written. */
export function ruleTerm(clause: Clause, env: Environment, head = clause.head(env)): Term {
  const { rule } = clause;
  if (rule === undefined) return head;
  if (rule.guard === undefined) return compound(':-', head, clause.body(env));
  return compound(
    '=>',
    rule.guard === 'true' ? head : compound(',', head, build(rule.guard, env)),
    clause.body(env),
  );
}

function retract(m: Machine, k: Continuation, term: Term): Step {
  const { module, head, body, guard } = splitClause(term, m.context);
  const predicate = module.lookup(goalFunctor(head));
  if (predicate === undefined) return null;
  if (!predicate.isDynamic) {
    if (predicate.builtin === undefined && predicate.clauses.size === 0) return null;
    throw staticError(predicate);
  }
  return eachClause(m, predicate, head, k, (clause, env) => {
    const ownGuard = clause.rule?.guard;
    if (guard !== undefined && (ownGuard === undefined || !m.unify(guard, build(ownGuard, env))))
      return false;
    return m.unify(body, clause.body(env)) && predicate.erase(m, clause);
  });
}

function retractAll(m: Machine, qualified: Term): boolean {
  const [module, head] = m.context.strip(qualified);
  const principal = goalFunctor(head);
  const inherited = module.lookup(principal);
  const predicate = inherited?.isDynamic ? inherited : dynamicPredicate(module, principal);
  const args = goalArgs(head).map(deref);
  const { generation } = m.runtime;
  const isGeneral = args.every((term, i) => term instanceof Var && args.indexOf(term) === i);
  let cell = predicate.clauses.candidates(args, args.length);
  for (; (cell = nextCandidate(m, cell, args, generation)) !== null; cell = cell.next) {
    const { clause } = cell;
    if (isGeneral || m.probe(() => unifyTemplates(m, clause.args, args, [])))
      predicate.erase(m, clause);
  }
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
  control(
    'clause',
    2,
    (m, k, head, body) =>
      readClauses(m, head, k, (clause, env) => m.unify(body, shownBody(clause, env))),
    { meta: [':', '?'] },
  ),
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
