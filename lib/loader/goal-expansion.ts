/** Applying goal_expansion/2,4 to each goal of a body. */
import { goalArgs, goalFunctor } from '../engine/database/clause.ts';
import type { Module } from '../engine/database/modules.ts';
import type { Machine } from '../engine/machine/machine.ts';
import { instanceState, machineState } from '../engine/machine/runtime.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import { compareTerms } from '../terms/compare.ts';
import { list } from '../terms/lists.ts';
import {
  arg,
  compound,
  Compound,
  deref,
  functor,
  hasFunctor,
  isCallable,
  QUALIFIED,
  structure,
  Var,
  type Functor,
  type Term,
} from '../terms/types.ts';
import { someVariable, termVariables } from '../terms/walk.ts';
import { applyHook, argumentLayout, GOAL_HOOKS, inherits, type Placed } from './expansion-hooks.ts';
import { mentions, metaArgumentsOf } from './functional.ts';
import { extended } from './grammar.ts';
import { withBases } from './hooks.ts';
import { isBootName } from './ownership.ts';
import { currentLoad, outsideLoads } from './sources.ts';

/** What may have bound variables before a goal runs, latest first. */
interface Earlier {
  readonly term: Term;
  readonly rest: Earlier | undefined;
}

/** A goal that is yet to be expanded, and the variable that stands for the result. */
interface Pending extends Placed {
  readonly module: Module;
  /** The goals that it came from, which are not expanded again. */
  readonly ancestors: readonly Term[];
  readonly earlier: Earlier | undefined;
  /** It stands left of a `;`, where an if-then in its place would change what that means. */
  readonly isAlternative: boolean;
  readonly result: Var;
}

const hooked = machineState(() => ({ goal: undefined as Pending | undefined }));
const auxiliaries = instanceState(() => ({ count: 0 }));

function isIfThen(goal: Term): boolean {
  return hasFunctor(goal, '->', 2) || hasFunctor(goal, '*->', 2);
}

function isChoice(goal: Term): boolean {
  return hasFunctor(goal, ';', 2) || hasFunctor(goal, '|', 2);
}

function isSequence(goal: Term): boolean {
  return hasFunctor(goal, ',', 2) || isIfThen(goal);
}

/** Whether nothing can have bound the variable before the goal that a hook is looking at. */
export function isFresh(m: Machine, variable: Term): boolean {
  const { goal } = hooked(m);
  const stack: Term[] = [];
  for (let next = goal?.earlier; next !== undefined; next = next.rest) stack.push(next.term);
  while (stack.length > 0) {
    const term = deref(stack.pop()!);
    if (isSequence(term) || isChoice(term)) stack.push(...goalArgs(term));
    else if (!hasFunctor(term, '\\+', 1) && someVariable(term, (other) => other === variable))
      return false;
  }
  return goal !== undefined;
}

const DEBUG_GOALS = new Map([
  [functor('assertion', 1), 'true'],
  [functor('debug', 3), 'true'],
  [functor('debugging', 1), 'fail'],
]);

/** Whether the goals of library(debug) are left out of what is loaded. */
export function omitsDebugging({ runtime: { flags } }: Module): boolean {
  const choice = flags.get('optimise_debug');
  return (choice === 'default' ? flags.get('optimise') : choice) === 'true';
}

function withoutDebugging(m: Machine, { term, module }: Pending): Placed | undefined {
  const principal = goalFunctor(term);
  const plain = DEBUG_GOALS.get(principal);
  if (plain === undefined || currentLoad(m)?.isSystem !== false || !omitsDebugging(module))
    return undefined;
  return module.lookup(principal)?.module.name === 'prolog_debug' ? { term: plain } : undefined;
}

/** `head` has the variables that may be bound when the body starts. */
export function* applyGoalHooks(
  m: Machine,
  module: Module,
  { term, layout }: Placed,
  head?: Term,
): Task<Term> {
  if (!inherits(module, GOAL_HOOKS) && !omitsDebugging(module) && !mentions(term, QUALIFIED))
    return term;
  const result = new Var();
  const earlier = head === undefined ? undefined : { term: head, rest: undefined };
  const stack: Pending[] = [
    { term: deref(term), layout, module, ancestors: [], earlier, isAlternative: false, result },
  ];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const inner: Pending[] = [];
    next.result.ref = yield* expandOneGoal(m, next, inner);
    stack.push(...inner.reverse());
  }
  return deref(result);
}

/** A hook sees the module of the goal as the one being loaded. */
function* rewrite(m: Machine, pending: Pending): Task<Placed | undefined> {
  const { term, module, ancestors } = pending;
  if (ancestors.some((ancestor) => compareTerms(ancestor, term) === 0)) return undefined;
  const [scope, state] = [currentLoad(m) ?? outsideLoads(m), hooked(m)];
  const [outerModule, outerGoal] = [scope.module, state.goal];
  [scope.module, state.goal] = [module, pending];
  try {
    for (const base of withBases(module)) {
      const result = yield* applyHook(m, base, GOAL_HOOKS, pending);
      if (result !== undefined && compareTerms(result.term, term) !== 0) return result;
    }
    return withoutDebugging(m, pending);
  } finally {
    [scope.module, state.goal] = [outerModule, outerGoal];
  }
}

/** As in SWI-Prolog, not of a library that has yet to autoload: the meaning of a yall lambda depends on it. */
function knownMetaArguments(module: Module, principal: Functor): readonly Term[] | undefined {
  const isKnown = (module.lookup(principal) ?? module.local(principal)) !== undefined;
  return isKnown || isBootName(principal) ? metaArgumentsOf(module, principal) : undefined;
}

function* expandOneGoal(m: Machine, pending: Pending, inner: Pending[]): Task<Term> {
  const { term: goal, layout, module, ancestors, earlier } = pending;
  const later = (part: Term, changes: Partial<Pending>): Var => {
    const result = new Var();
    inner.push({ ...pending, isAlternative: false, ...changes, term: deref(part), result });
    return result;
  };
  if (!isCallable(goal)) return goal;
  const rewritten = yield* rewrite(m, pending);
  if (rewritten !== undefined) {
    const changes = { layout: rewritten.layout, ancestors: [...ancestors, goal] };
    return pending.isAlternative && isIfThen(rewritten.term)
      ? compound(',', later(rewritten.term, changes), 'true')
      : later(rewritten.term, { ...changes, isAlternative: pending.isAlternative });
  }
  if (hasFunctor(goal, ':', 2)) {
    const name = arg(goal, 0);
    if (typeof name !== 'string') return goal;
    const changes = { module: m.runtime.module(name), layout: argumentLayout(layout, 1) };
    return compound(':', name, later(goal.at(1), changes));
  }
  const principal = goalFunctor(goal);
  const args = goalArgs(goal).map(deref);
  if (isSequence(goal) || isChoice(goal)) {
    const [left, right] = args as [Term, Term];
    return structure(principal, [
      later(left, {
        layout: argumentLayout(layout, 0),
        isAlternative: isChoice(goal) && !isIfThen(left),
      }),
      later(right, {
        layout: argumentLayout(layout, 1),
        earlier: isChoice(goal) ? earlier : { term: left, rest: earlier },
      }),
    ]);
  }
  const specifiers = knownMetaArguments(module, principal);
  if (specifiers === undefined || principal.arity === 0) return goal;
  const underCarets = (part: Term, changes: Partial<Pending>): Term =>
    hasFunctor(part, '^', 2)
      ? compound('^', part.at(0), underCarets(arg(part, 1), { ...changes, layout: undefined }))
      : later(part, changes);
  const expanded = [...args];
  for (const [i, part] of args.entries()) {
    const specifier = specifiers[i];
    if (specifier === 0 || specifier === '^') {
      const others = { term: list(args.toSpliced(i, 1)), rest: earlier };
      const changes = { layout: argumentLayout(layout, i), earlier: others };
      expanded[i] = specifier === 0 ? later(part, changes) : underCarets(part, changes);
    } else if (typeof specifier === 'number')
      expanded[i] = yield* expandClosure(m, module, part, specifier);
  }
  return structure(principal, expanded);
}

/** The closure that gives the goal when it is called with `extra`, if there is one. */
function closureOf(goal: Term, extra: readonly Var[]): Term | undefined {
  if (hasFunctor(goal, ':', 2)) {
    const inner = closureOf(arg(goal, 1), extra);
    return inner && compound(':', goal.at(0), inner);
  }
  if (!(goal instanceof Compound) || goal.arity < extra.length) return undefined;
  const kept = goal.args.slice(0, -extra.length);
  if (!extra.every((variable, i) => arg(goal, kept.length + i) === variable)) return undefined;
  if (someVariable(list(kept), (variable) => extra.includes(variable))) return undefined;
  return kept.length === 0
    ? goal.functor.symbol
    : structure(functor(goal.functor.symbol, kept.length), kept);
}

/** An expansion that no closure stands for becomes a predicate of the file being loaded. */
function* expandClosure(m: Machine, context: Module, given: Term, count: number): Task<Term> {
  const [module, closure] = context.strip(given);
  if (!isCallable(closure) || hasFunctor(closure, ':', 2)) return given;
  const extra = Array.from({ length: count }, () => new Var());
  const call = extended(closure, extra);
  const goal = yield* applyGoalHooks(m, module, { term: call }, call);
  if (compareTerms(goal, call) === 0) return given;
  const inModule = (term: Term): Term => (module === context ? term : module.qualify(term));
  const shorter = closureOf(goal, extra);
  if (shorter !== undefined) return inModule(shorter);
  if (currentLoad(m) === undefined) return given;
  const auxiliary = extended(`__aux_wrapper_${++auxiliaries(m).count}`, termVariables(closure));
  const clause = module.qualify(compound(':-', extended(auxiliary, extra), goal));
  yield* solve(compound('compile_aux_clauses', list([clause])), m.runtime.system);
  return inModule(auxiliary);
}
