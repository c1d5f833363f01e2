/** Calling goals and predicates from TypeScript. */
import { ENTER_STUB, RECALL_STUB } from '../../kernel/machine/instructions.ts';
import {
  ARGUMENTS,
  FUEL,
  LIMITS_DEPTH,
  MODE,
  MOST_ARGUMENTS,
  SITE,
  SUBJECT,
} from '../../kernel/memory/registers.ts';
import { isControl } from '../../terms/connectives.ts';
import {
  errorIn,
  instantiationError,
  representationError,
  typeError,
  type Thrown,
} from '../../terms/errors.ts';
import {
  compound,
  Compound,
  compoundOf,
  deref,
  functor,
  INLINE_ARITY,
  QUALIFIED,
  structure,
  Var,
  type Term,
} from '../../terms/types.ts';
import { isCyclic } from '../../terms/walk.ts';
import { calledBody } from '../database/body.ts';
import { goalArgs, goalFunctor } from '../database/clause.ts';
import type { Link } from '../database/link.ts';
import { isModuleSensitive, type Module } from '../database/modules.ts';
import type { Predicate } from '../database/predicate.ts';
import { frame, PROCEED, RUN, type Continuation, type Step } from './frames.ts';
import type { Machine } from './machine.ts';

const QUALIFIERS_BEFORE_CYCLE_CHECK = 1000;
const CALL_BODY = functor('$call_body', 2);

/** call/N: a cut inside the goal is local to it. */
export function callGoal(
  m: Machine,
  source: Term,
  context: Module,
  k: Continuation,
  extra?: Term[],
): Step {
  let goal = deref(source);
  let module = context;
  if (goal === 'true' && extra === undefined && m.monitor === undefined) return k;
  for (let depth = 0; goal instanceof Compound && goal.functor === QUALIFIED; depth++) {
    if (depth === QUALIFIERS_BEFORE_CYCLE_CHECK && isCyclic(goal))
      throw typeError('acyclic_term', source);
    const name = deref(goal.at(0));
    if (typeof name !== 'string') break;
    if (name !== module.name) module = m.runtime.module(name);
    goal = deref(goal.at(1));
  }
  if (goal instanceof Var) throw instantiationError();
  let principal = goalFunctor(goal);
  const own = goalArgs(goal);
  // Only the array of a wide goal is the goal's own.
  const args =
    extra === undefined && own.length <= INLINE_ARITY ? (own as Term[]) : own.concat(extra ?? []);
  if (args.length > MOST_ARGUMENTS) throw representationError('max_procedure_arity');
  if (extra !== undefined) principal = functor(principal.symbol, args.length);
  if (isControl(principal)) {
    const body = calledBody(extra === undefined ? goal : compoundOf(principal, args));
    return callLink(m, m.runtime.system.link(CALL_BODY), [body, module.name], k);
  }
  return callCounted(m, module.link(principal), args, k);
}

/** As `callLink`, for a call that limits have yet to count. */
export function callCounted(m: Machine, link: Link, args: Term[], k: Continuation): Step {
  if ((m.register(MODE) & LIMITS_DEPTH) !== 0) return startKernel(m, RECALL_STUB, link, 0, args, k);
  m.core.setWord(FUEL, m.core.word(FUEL) - 1);
  return callLink(m, link, args, k);
}

/** Calls a predicate. It takes over `args`, and may change the array. */
export function callLink(m: Machine, link: Link, args: Term[], k: Continuation): Step {
  const predicate = link.resolve();
  return predicate === undefined
    ? m.runtime.callUnknown(m, link, args, k)
    : callPredicate(m, link, predicate, args, k);
}

/** The link gives the context, and need not lead to the predicate. */
export function callPredicate(
  m: Machine,
  link: Link,
  predicate: Predicate,
  args: Term[],
  k: Continuation,
): Step {
  if (m.isWaking) return frame(k, () => callPredicate(m, link, predicate, args, k));
  const { meta, wrapper } = predicate;
  const tracer = predicate.builtin?.traits.isHidden === true ? undefined : m.monitor;
  for (let i = 0; meta !== undefined && i < args.length; i++)
    if (isModuleSensitive(meta[i]!)) args[i] = link.module.qualify(args[i]!);
  if (wrapper === undefined && tracer === undefined) return enter(m, link, predicate, args, k);
  const direct = (passed: Term[], next: Continuation): Step =>
    enter(m, link, predicate, passed, next);
  const wrapped: typeof direct =
    wrapper === undefined ? direct : (passed, next) => wrapper(m, predicate, passed, next, direct);
  return tracer === undefined ? wrapped(args, k) : tracer(m, predicate, args, k, wrapped);
}

/** Puts terms in the argument registers. */
export function loadArguments(m: Machine, args: readonly Term[]): void {
  if (args.length > MOST_ARGUMENTS) throw representationError('max_procedure_arity');
  m.select();
  for (let i = 0; i < args.length; i++) {
    const cell = m.cell(args[i]!);
    m.core.words[(ARGUMENTS >> 2) + i] = cell;
  }
}

/** Runs the definition of a predicate, past any wrapper. */
export function enter(
  m: Machine,
  link: Link,
  predicate: Predicate,
  args: Term[],
  k: Continuation,
): Step {
  if (predicate.isHostedBuiltin) {
    m.site = link;
    return predicate.builtin!.invoke(m, args.map(deref), k);
  }
  if (m.isWaking) return frame(k, () => enter(m, link, predicate, args, k));
  if (predicate.isDynamic) m.evaluation?.noteCall(predicate, args);
  return startKernel(m, ENTER_STUB, link, predicate.readyAddress(), args, k);
}

function startKernel(
  m: Machine,
  entry: number,
  link: Link,
  subject: number,
  args: Term[],
  k: Continuation,
): Step {
  const site = link.address;
  loadArguments(m, args);
  if (k === PROCEED) m.leave();
  m.pushFrame(k);
  m.core.setWord(SITE, site);
  m.core.setWord(SUBJECT, subject);
  m.entry = entry;
  return RUN;
}

export function noMatchingRule(
  { functor: principal, module, indicator }: Predicate,
  args: Term[],
): Thrown {
  const head = principal.arity === 0 ? principal.symbol : structure(principal, args);
  const goal = module.name === 'user' ? head : compound(':', module.name, head);
  return errorIn(
    compound('existence_error', 'matching_rule', goal),
    compound('context', indicator, new Var()),
  );
}
