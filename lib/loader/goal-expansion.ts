/** Applying goal_expansion/2,4 to each goal of a body. */
import { READ_AHEAD } from '../engine/core/views.ts';
import { goalArgs, goalFunctor } from '../engine/database/clause.ts';
import type { Module } from '../engine/database/modules.ts';
import type { Machine } from '../engine/machine/machine.ts';
import { machineState } from '../engine/machine/runtime.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import { compareTerms } from '../terms/compare.ts';
import { isChoice, isIfThen, isSequence } from '../terms/connectives.ts';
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
import {
  anyMayApply,
  applyHook,
  argumentLayout,
  GOAL_HOOKS,
  hooksIn,
  isForEveryTerm,
  type Hook,
  type Placed,
} from './expansion-hooks.ts';
import { mentions, metaArgumentsOf } from './functional.ts';
import { extended } from './grammar.ts';
import { savedState } from './images/state.ts';
import { isBootName } from './ownership.ts';
import { currentLoad, outsideLoads } from './sources.ts';

/** What may have bound variables before a goal runs, latest first. */
interface Earlier {
  readonly term: Term;
  readonly rest: Earlier | undefined;
}

/** Where a goal stands. */
interface Setting {
  readonly module: Module;
  /** The goals that it came from, which are not expanded again. */
  readonly ancestors: readonly Term[];
}

/** A goal or closure that is yet to be expanded, and the variable that stands for the result. */
interface Pending extends Placed {
  readonly setting: Setting;
  readonly earlier: Earlier | undefined;
  /** It stands left of a `;`, where an if-then in its place would change what that means. */
  isAlternative: boolean;
  /** The number of arguments that a call adds to it. */
  extra: number;
  readonly result: Var;
}

function pending(
  term: Term,
  layout: Term | undefined,
  setting: Setting,
  earlier: Earlier | undefined,
): Pending {
  const result = new Var();
  return { term: deref(term), layout, setting, earlier, isAlternative: false, extra: 0, result };
}

const hooked = machineState(() => ({ goal: undefined as Pending | undefined }));
const auxiliaries = savedState('auxiliaries', () => ({ count: 0 }));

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
function omitsDebugging({ runtime: { flags } }: Module): boolean {
  const choice = flags.get('optimise_debug');
  return (choice === 'default' ? flags.get('optimise') : choice) === 'true';
}

function withoutDebugging(m: Machine, { term, setting: { module } }: Pending): Placed | undefined {
  const principal = goalFunctor(term);
  const plain = DEBUG_GOALS.get(principal);
  if (plain === undefined || currentLoad(m)?.isSystem !== false) return undefined;
  return module.lookup(principal)?.module.name === 'prolog_debug' ? { term: plain } : undefined;
}

/** False if `applyGoalHooks` would give the goal back. */
export function mayRewrite(module: Module, { term, isPlain }: Placed): boolean {
  return (
    hooksIn(module, GOAL_HOOKS).length > 0 ||
    omitsDebugging(module) ||
    // A goal of another module is subject to the hooks there.
    (isPlain !== true && mentions(term, QUALIFIED))
  );
}

/** `head` has the variables that may be bound when the body starts. */
export function* applyGoalHooks(m: Machine, module: Module, body: Placed, head?: Term): Task<Term> {
  if (!mayRewrite(module, body)) return body.term;
  const earlier = head === undefined ? undefined : { term: head, rest: undefined };
  let hooks = hooksIn(module, GOAL_HOOKS);
  // A hook that sees every part of the body would have each written to the heap again.
  const whole = hooks.some(isForEveryTerm)
    ? m.views.term(m.cell(body.term), READ_AHEAD)
    : body.term;
  const root = pending(whole, body.layout, { module, ancestors: [] }, earlier);
  const omitsDebug = omitsDebugging(module);
  let isChanged = false;
  /** The module that `hooks` are of, until Prolog code has had a chance to change them. */
  let hooksOf: Module | undefined = module;
  for (let stack = [root], next; (next = stack.pop()) !== undefined;) {
    const { term, setting, result } = next;
    if (!isCallable(term)) result.ref = term;
    else if (next.extra > 0) {
      const closure = yield* expandClosure(m, setting.module, term, next.extra);
      isChanged ||= closure !== term;
      result.ref = closure;
      hooksOf = undefined;
    } else {
      if (hooksOf !== setting.module) hooks = hooksIn((hooksOf = setting.module), GOAL_HOOKS);
      let rewritten: Placed | undefined;
      if (anyMayApply(hooks, term) && !isRepeated(next)) {
        rewritten = yield* rewrite(m, next, hooks);
        hooksOf = undefined;
      }
      if (omitsDebug) rewritten ??= withoutDebugging(m, next);
      isChanged ||= rewritten !== undefined;
      result.ref = rewritten === undefined ? descend(next, stack) : replace(next, rewritten, stack);
    }
  }
  return isChanged ? deref(root.result) : body.term;
}

function isRepeated({ term, setting: { ancestors } }: Pending): boolean {
  return ancestors.some((ancestor) => compareTerms(ancestor, term) === 0);
}

/** A hook sees the module of the goal as the one being loaded. */
function* rewrite(m: Machine, goal: Pending, hooks: readonly Hook[]): Task<Placed | undefined> {
  const scope = currentLoad(m) ?? outsideLoads(m);
  const state = hooked(m);
  const outerModule = scope.module;
  const outerGoal = state.goal;
  scope.module = goal.setting.module;
  state.goal = goal;
  try {
    // Of the two forms in a module, the first that succeeds has the last word.
    for (let i = 0, settled; i < hooks.length; i++) {
      const hook = hooks[i]!;
      const result = hook.module === settled ? undefined : yield* applyHook(m, hook, goal);
      if (result === undefined) continue;
      if (compareTerms(result.term, goal.term) !== 0) return result;
      settled = hook.module;
    }
    return undefined;
  } finally {
    scope.module = outerModule;
    state.goal = outerGoal;
  }
}

/** As in SWI-Prolog, not of a library that has yet to autoload: the meaning of a yall lambda depends on it. */
function knownMetaArguments(module: Module, principal: Functor): readonly Term[] | undefined {
  const isKnown = (module.lookup(principal) ?? module.local(principal)) !== undefined;
  return isKnown || isBootName(principal) ? metaArgumentsOf(module, principal) : undefined;
}

function later(goal: Pending, stack: Pending[]): Var {
  stack.push(goal);
  return goal.result;
}

/** What a hook made of a goal is expanded in its turn. */
function replace(goal: Pending, { term, layout }: Placed, stack: Pending[]): Term {
  const { module, ancestors } = goal.setting;
  const next = pending(
    term,
    layout,
    { module, ancestors: [...ancestors, goal.term] },
    goal.earlier,
  );
  if (goal.isAlternative && isIfThen(term)) return compound(',', later(next, stack), 'true');
  next.isAlternative = goal.isAlternative;
  return later(next, stack);
}

/** The goal with a variable for each goal or closure in it. Those go on the stack, the first last. */
function descend(outer: Pending, stack: Pending[]): Term {
  const { term: goal, layout, setting, earlier } = outer;
  if (!(goal instanceof Compound)) return goal;
  const branches = isChoice(goal);
  if (branches || isSequence(goal)) {
    const left = pending(goal.at(0), layout && argumentLayout(layout, 0), setting, earlier);
    left.isAlternative = branches && !isIfThen(left.term);
    const before = branches ? earlier : { term: left.term, rest: earlier };
    const right = pending(goal.at(1), layout && argumentLayout(layout, 1), setting, before);
    stack.push(right, left);
    return new Compound(goal.functor, left.result, right.result);
  }
  if (goal.functor !== QUALIFIED) return descendIntoArguments(goal, outer, stack);
  const name = arg(goal, 0);
  if (typeof name !== 'string') return goal;
  const inner = { module: setting.module.runtime.module(name), ancestors: setting.ancestors };
  return compound(
    ':',
    name,
    later(pending(goal.at(1), argumentLayout(layout, 1), inner, earlier), stack),
  );
}

function descendIntoArguments(goal: Compound, outer: Pending, stack: Pending[]): Term {
  const { layout, setting, earlier } = outer;
  const specifiers = knownMetaArguments(setting.module, goal.functor);
  if (specifiers === undefined) return goal;
  const { args } = goal;
  const expanded = args.slice();
  for (let i = args.length - 1; i >= 0; i--) {
    const specifier = specifiers[i];
    if (typeof specifier !== 'number' && specifier !== '^') continue;
    const others = { term: list(args.toSpliced(i, 1)), rest: earlier };
    const underCarets = (part: Term, place: Term | undefined): Term => {
      if (specifier === '^' && hasFunctor(part, '^', 2))
        return compound('^', part.at(0), underCarets(arg(part, 1), undefined));
      const inner = pending(part, place, setting, others);
      inner.extra = specifier === '^' ? 0 : specifier;
      return later(inner, stack);
    };
    expanded[i] = underCarets(arg(goal, i), argumentLayout(layout, i));
  }
  return structure(goal.functor, expanded);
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
  if (goal === call || compareTerms(goal, call) === 0) return given;
  const inModule = (term: Term): Term => (module === context ? term : module.qualify(term));
  const shorter = closureOf(goal, extra);
  if (shorter !== undefined) return inModule(shorter);
  if (currentLoad(m) === undefined) return given;
  const auxiliary = extended(`__aux_wrapper_${++auxiliaries(m).count}`, termVariables(closure));
  const clause = module.qualify(compound(':-', extended(auxiliary, extra), goal));
  yield* solve(compound('compile_aux_clauses', list([clause])), m.runtime.system);
  return inModule(auxiliary);
}
