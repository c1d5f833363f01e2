/** Adding, finding and removing clauses. */
import { control, coroutine, det, type Builtin } from '../../engine/machine/builtin.ts';
import { nextCandidate, type Cell } from '../../engine/database/clause-store.ts';
import { Clause, goalArgs, goalFunctor, splitClause } from '../../engine/database/clause.ts';
import { Frame5, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callLink } from '../../engine/interpreter/interpreter.ts';
import { Mirror } from '../../engine/interpreter/compiled-clause-reading.ts';
import { noteSweep } from '../../engine/database/local-clauses.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import { runTask } from '../../engine/machine/task.ts';
import {
  build,
  newArguments,
  newEnvironment,
  unifyTemplates,
  type Environment,
} from '../../engine/database/template.ts';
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
  Compound,
  deref,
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

/** The rest of a walk over the clauses that existed when it began. */
type Search = Frame5<Cell, Term[], number, Accept, Term>;

function retry(m: Machine, self: Search): Step {
  return attempt(m, self.a, self.b, self.c, self.d, self.e, self.next);
}

function attempt(
  m: Machine,
  { clause, next }: Cell,
  args: Term[],
  generation: number,
  accept: Accept,
  wanted: Term,
  k: Continuation,
): Step {
  const following = nextCandidate(m, next, args, generation);
  if (following !== null)
    m.pushChoice(new Frame5(retry, k, following, args, generation, accept, wanted));
  const env = newEnvironment(clause.slotCount);
  return unifyTemplates(m, clause.args, args, env) && accept(clause, env, m, wanted) ? k : null;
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
  const args = dereferencedArgs(head);
  const { generation } = m.runtime;
  if (predicate.isDynamic) m.evaluation?.noteCall(predicate, args);
  const first = nextCandidate(m, predicate.clauses.candidates(args, args.length), args, generation);
  return first === null ? null : attempt(m, first, args, generation, accept, wanted, k);
}

function dereferencedArgs(head: Term): Term[] {
  if (!(head instanceof Compound)) return goalArgs(head).map(deref);
  const args = newArguments(head.arity);
  for (let i = 0; i < args.length; i++) args[i] = deref(head.at(i));
  return args;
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

const hasBody: Accept = (clause, env, m, body) => m.unify(body, shownBody(clause, env));

/** Under the logical update view, a clause that has gone since the call began still counts. */
const erasesIfBodyIs: Accept = (clause, env, m, body) => {
  if (!m.unify(body, clause.body(env))) return false;
  return clause.predicate.erase(m, clause) || clause.isErased(m);
};

function clauseOf(m: Machine, k: Continuation, qualified: Term, body: Term): Step {
  const head = deref(qualified);
  const predicate = head instanceof Compound ? m.context.link(head.functor).resolve() : undefined;
  if (predicate?.clauses.hasRules !== true || m.evaluation !== undefined)
    return readClauses(m, head, k, hasBody, body);
  const link = (predicate.mirror ??= new Mirror()).linkFor(m, mustBeReadable(m, predicate));
  if (link === undefined) return eachClause(m, predicate, head, k, hasBody, body);
  // With an array, as for `applyCode`, a meta-interpreter runs markedly slower.
  const { arity, first, second, third } = head as Compound;
  if (arity === 1) return link.code(m, k, first, body);
  if (arity === 2) return link.code(m, k, first, second, body);
  if (arity === 3) return link.code(m, k, first, second, third, body);
  const args = newArguments(link.functor.arity);
  for (let i = 0; i < args.length - 1; i++) args[i] = (head as Compound).at(i);
  args[args.length - 1] = body;
  return callLink(m, link, args, k);
}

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
    const ownGuard = clause.rule?.guard;
    if (ownGuard === undefined || !m.unify(guard, build(ownGuard, env))) return false;
    return erasesIfBodyIs(clause, env, m, body);
  };
  return eachClause(m, predicate, head, k, erasesRule, body);
}

function headUnifies(m: Machine, clause: Clause, args: Term[]): boolean {
  return m.probe(() => unifyTemplates(m, clause.args, args, newEnvironment(clause.slotCount)));
}

function retractAll(m: Machine, qualified: Term): boolean {
  const [module, head] = m.context.strip(qualified);
  // No module is named, so no clause is.
  if (hasFunctor(head, ':', 2) && arg(head, 0) instanceof Var) return true;
  const principal = goalFunctor(head);
  const inherited = module.lookup(principal);
  const predicate = inherited?.isDynamic ? inherited : dynamicPredicate(module, principal);
  const args = dereferencedArgs(head);
  const { generation } = m.runtime;
  noteSweep(predicate);
  const announce = (moment: string): unknown =>
    predicate.listeners?.tell(m, 'retractall', compound(moment, module.qualify(head)));
  announce('start');
  // With such arguments, a ground candidate is sure to match.
  const isFlat = args.every(
    (term, i) => typeof term !== 'object' || (term instanceof Var && args.indexOf(term) === i),
  );
  let cell = predicate.clauses.candidates(args, args.length);
  for (; (cell = nextCandidate(m, cell, args, generation)) !== null; cell = cell.next) {
    const { clause } = cell;
    if ((isFlat && clause.slotCount === 0) || headUnifies(m, clause, args))
      predicate.erase(m, clause);
  }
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
  control('clause', 2, clauseOf, {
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
