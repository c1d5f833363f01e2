/** The first tier: calls goals, tries clauses and runs bodies. It hands hot code to the compiler. */
import { errorIn, instantiationError, typeError, type Thrown } from '../../terms/errors.ts';
import { isCyclic } from '../../terms/walk.ts';
import {
  Blob,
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
import { EXIT, isControl, planGoal, planOf, type Body, type Goal } from './body.ts';
import { OBSERVED, ONCE, slotBit, positionsOf, slotsAt } from './slot-sets.ts';
import { nextCandidate, type Cell } from '../database/clause-store.ts';
import { goalArgs, goalFunctor, type Clause } from '../database/clause.ts';
import { modeOf } from '../compiler/direct/mode.ts';
import { callDirectly } from '../compiler/direct/calls.ts';
import { applyCode, FAIL, frame, Frame5, type Continuation, type Step } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import { exactMask, mayMatch } from './exact-choices.ts';
import { tracerOf } from './gauge.ts';
import { merge } from './merging.ts';
import type { Link } from '../database/link.ts';
import { isModuleSensitive, type Module } from '../database/modules.ts';
import type { Builtin } from '../machine/builtin.ts';
import { instancesOf, unifyPatterns } from './pattern.ts';
import type { Selector } from './selector.ts';
import { PROFILED_CALLS, type Predicate } from '../database/predicate.ts';
import {
  matchTemplates,
  newEnvironment,
  unifyTemplates,
  type Environment,
} from '../database/template.ts';

const QUALIFIERS_BEFORE_CYCLE_CHECK = 1000;

/** `LIFTED(LiftedGoal, Head)` is a goal that the compiler has made a predicate of. */
export const LIFTED = functor('$lifted', 2);

export class LiftedGoal extends Blob {
  readonly link: Link;

  constructor(link: Link) {
    super();
    this.link = link;
  }

  get type(): string {
    return 'goal';
  }
}

/** call/N: a cut inside the goal is local to it. */
export function callGoal(
  m: Machine,
  source: Term,
  module: Module,
  k: Continuation,
  extra?: Term[],
): Step {
  let goal = deref(source);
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
  if (goal instanceof Compound && goal.functor === LIFTED && goal.first instanceof LiftedGoal)
    return callLink(m, goal.first.link, (goal.second as Compound).args.slice(), k);
  let principal = goalFunctor(goal);
  const own = goalArgs(goal);
  const isOwnArray = goal instanceof Compound && principal.arity <= INLINE_ARITY;
  const args = extra !== undefined ? own.concat(extra) : isOwnArray ? (own as Term[]) : own.slice();
  if (extra !== undefined) principal = functor(principal.symbol, args.length);
  if (!isControl(principal)) return callLink(m, module.link(principal), args, k);
  const body = planGoal(compoundOf(principal, args), module);
  const env = newEnvironment(body.size);
  env[body.barrierSlot] = m.height;
  return runBody(m, body, body.entry, env, k, 0);
}

function resumeCall(m: Machine, self: Frame5<Link, Term[], number, undefined, undefined>): Step {
  return callLink(m, self.a, self.b, self.next, self.c);
}

/**
 * Calls a predicate. It takes over `args`, and may change the array. `outputs` has a bit for each
 * argument that is known to be a variable which no other argument can reach.
 */
export function callLink(m: Machine, link: Link, args: Term[], k: Continuation, outputs = 0): Step {
  if (--m.fuel < 0) return new Frame5(resumeCall, k, link, args, outputs, undefined, undefined);
  const predicate = link.target ?? link.resolve();
  if (predicate === undefined) {
    // The call is counted once its predicate has been loaded.
    m.fuel++;
    return m.runtime.callUnknown(m, link, args, k);
  }
  const { monitor } = m;
  if (typeof monitor === 'object' && monitor.depth !== undefined) {
    const next = monitor.depth.enter(k);
    if (next === null) return null;
    k = next;
  }
  const wrapper = tracerOf(m) ?? predicate.wrapper;
  if (predicate.meta !== undefined) outputs &= ~qualifyArguments(predicate.meta, args, link.module);
  if (wrapper === undefined) return enter(m, link, predicate, args, k, outputs);
  return callWrapped(m, link, predicate, args, k);
}

function callWrapped(
  m: Machine,
  link: Link,
  predicate: Predicate,
  args: Term[],
  k: Continuation,
): Step {
  const { wrapper } = predicate;
  const direct = (given: Term[], next: Continuation): Step =>
    enterWithFrames(m, link, predicate, given, next, 0);
  const wrapped: typeof direct =
    wrapper === undefined ? direct : (given, next) => wrapper(m, predicate, given, next, direct);
  const tracer = tracerOf(m);
  return tracer === undefined ? wrapped(args, k) : tracer(m, predicate, args, k, wrapped);
}

/** Returns a bit for each argument that it has changed. */
function qualifyArguments(specifiers: Term[], args: Term[], module: Module): number {
  let changed = 0;
  for (let i = 0; i < args.length; i++) {
    if (!isModuleSensitive(specifiers[i]!)) continue;
    args[i] = module.qualify(args[i]!);
    changed |= slotBit(i);
  }
  return changed;
}

/** Runs the definition of a predicate, past any wrapper. */
export function enter(
  m: Machine,
  link: Link,
  predicate: Predicate,
  args: Term[],
  k: Continuation,
  outputs = 0,
): Step {
  if (predicate.isDirect && m.monitor === undefined) {
    const mode = modeOf(predicate, outputs);
    if (!mode.isAbandoned) {
      // Direct code counts the call again.
      m.fuel++;
      return callDirectly(m, mode, args, k);
    }
  }
  return enterWithFrames(m, link, predicate, args, k, outputs);
}

/** The same, without direct code for this call. */
export function enterWithFrames(
  m: Machine,
  link: Link,
  predicate: Predicate,
  args: Term[],
  k: Continuation,
  outputs: number,
): Step {
  const { runtime } = m;
  if (predicate.builtin !== undefined) {
    m.site = link;
    return predicate.builtin.invoke(m, dereferenced(args), k);
  }
  if (predicate.code === undefined) {
    if (predicate.runnable === undefined && --predicate.callsUntilMerge < 0) merge(predicate);
    if (m.monitor === undefined && ++predicate.calls >= runtime.compileAfter) {
      const wasDirect = predicate.isDirect;
      runtime.compiler.compilePredicate(m, predicate, dereferenced(args));
      if (predicate.isDirect !== wasDirect) return enter(m, link, predicate, args, k, outputs);
    }
  }
  if (predicate.code !== undefined && m.monitor === undefined) {
    // Compiled code counts the call again.
    m.fuel++;
    return applyCode(predicate.code, m, k, args);
  }
  predicate.interpretedCalls++;
  const { selector } = predicate;
  const isTraced = tracerOf(m) !== undefined;
  if (selector !== undefined && !isTraced) {
    let mask = selector.select(args);
    if ((mask & (mask - 1)) !== 0 && m.countsChoices)
      mask = exactMask(selector.clauses, mask, args);
    return trySelected(m, selector, args, mask, m.height, k, outputs);
  }
  const part = !isTraced && predicate.parts?.partFor(args[0]!);
  if (part) return enter(m, link, part, args, k, outputs);
  dereferenced(args);
  if (m.evaluation !== undefined && predicate.isDynamic) m.evaluation.noteCall(predicate, args);
  const store = isTraced ? predicate.clauses : (predicate.runnable ?? predicate.clauses);
  const first = store.candidates(args, args.length);
  const given =
    predicate.isTransparent && predicate.meta === undefined ? [...args, link.module.name] : args;
  return callClauses(m, predicate, first, given, k, outputs);
}

/** Changes the array in place. */
function dereferenced(args: Term[]): Term[] {
  for (let i = 0; i < args.length; i++) args[i] = deref(args[i]!);
  return args;
}

function retrySelected(m: Machine, self: Frame5<Selector, Term[], number, number, number>): Step {
  return trySelected(m, self.a, self.b, self.c, self.d, self.next, self.e);
}

/** Tries the first of the clauses in the mask. */
function trySelected(
  m: Machine,
  selector: Selector,
  args: Term[],
  mask: number,
  barrier: number,
  k: Continuation,
  outputs: number,
): Step {
  if (mask === 0) return null;
  const later = mask & (mask - 1);
  const index = lowestBit(mask);
  const clause = selector.clauses[index]!;
  let next: Clause | undefined;
  if (later !== 0) {
    next = selector.clauses[lowestBit(later)];
    m.pushChoice(new Frame5(retrySelected, k, selector, args, later, barrier, outputs));
  }
  if (clause.rule !== undefined) return runRule(m, clause, args, next, barrier, k, outputs);
  if (!unifyPatterns(m, selector.heads[index]!, args, newEnvironment(clause.slotCount)))
    return null;
  if (next !== undefined) noteChoice(next);
  return k;
}

function lowestBit(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}

/** Tries the clauses from `start` on. The arguments are dereferenced. */
export function callClauses(
  m: Machine,
  predicate: Predicate,
  start: Cell | null,
  args: Term[],
  k: Continuation,
  outputs: number,
): Step {
  const { generation } = m.runtime;
  const barrier = m.height;
  if (predicate.isSingleSided)
    m.pushChoice(frame(k, () => m.raise(noMatchingRule(predicate, args))));
  const cell = nextClause(m, start, args, generation);
  return cell === null ? null : tryClause(m, cell, args, generation, barrier, k, outputs);
}

export function noMatchingRule(
  { functor: principal, module, indicator }: Predicate,
  args: Term[],
): Thrown {
  const head =
    principal.arity === 0 ? principal.symbol : structure(principal, args.slice(0, principal.arity));
  const goal = module.name === 'user' ? head : compound(':', module.name, head);
  return errorIn(
    compound('existence_error', 'matching_rule', goal),
    compound('context', indicator, new Var()),
  );
}

function nextClause(m: Machine, start: Cell | null, args: Term[], generation: number): Cell | null {
  let cell = nextCandidate(m, start, args, generation);
  while (cell !== null && m.countsChoices && !mayMatch(cell.clause, args))
    cell = nextCandidate(m, cell.next, args, generation);
  return cell;
}

function retryClause(m: Machine, self: Frame5<Cell, Term[], number, number, number>): Step {
  return tryClause(m, self.a, self.b, self.c, self.d, self.next, self.e);
}

function tryClause(
  m: Machine,
  cell: Cell,
  args: Term[],
  generation: number,
  barrier: number,
  k: Continuation,
  outputs: number,
): Step {
  const following = nextClause(m, cell.next, args, generation);
  if (following !== null)
    m.pushChoice(new Frame5(retryClause, k, following, args, generation, barrier, outputs));
  const { clause } = cell;
  if (clause.rule !== undefined)
    return runRule(m, clause, args, following?.clause, barrier, k, outputs);
  return unifyTemplates(m, clause.args, args, newEnvironment(clause.slotCount)) ? k : null;
}

/** The choice point for the clause `next`, if there is one, is already pushed. */
function runRule(
  m: Machine,
  clause: Clause,
  args: Term[],
  next: Clause | undefined,
  barrier: number,
  k: Continuation,
  outputs: number,
): Step {
  const rule = clause.rule!;
  if (m.monitor === undefined) {
    if (rule.code === undefined && ++rule.calls >= m.runtime.compileAfter)
      m.runtime.compiler.compileClause(m, clause, args.map(deref));
    if (rule.code !== undefined) return rule.code(m, k, barrier, args);
  }
  const body = rule.plan ?? planOf(clause, rule);
  const env = newEnvironment(body.size);
  const matches =
    rule.guard === undefined
      ? unifyPatterns(m, body.head, args, env)
      : matchTemplates(clause.args, args, env);
  if (!matches) return null;
  if (next !== undefined && !body.mayCommit) noteChoice(next);
  if (body.earlySlots !== undefined) for (const slot of body.earlySlots) env[slot] = new Var();
  if (body.contextSlot !== undefined) env[body.contextSlot] = args.at(-1);
  env[body.barrierSlot] = barrier;
  const passedOn = slotsAt(body.head, outputs & ~ONCE) & body.parameters;
  return runBody(m, body, body.entry, env, k, body.locals | passedOn | (outputs & ONCE));
}

/** Counts a choice point that compiled code would need too, as no test could rule the next clause out. */
function noteChoice(next: Clause): void {
  const { predicate } = next;
  if (predicate.interpretedCalls > PROFILED_CALLS) return;
  if (next.rule === undefined || planOf(next, next.rule).entry.shortcut?.isTest !== true)
    predicate.choicesLeft++;
}

/** Runs a body from `goal`. The environment may lack variables that are not needed, or are new. */
export function enterBody(
  m: Machine,
  body: Body,
  goal: Goal,
  env: Environment,
  k: Continuation,
): Step {
  let fresh = 0;
  for (let i = 0; i < body.variableCount; i++) {
    if (env[i] !== undefined) continue;
    env[i] = new Var();
    fresh |= slotBit(i);
  }
  return runBody(m, body, goal, env, k, fresh);
}

/** The number is the set of fresh slots: see `slotBit`. */
export type BodyFrame = Frame5<Body, Goal, Environment, number, undefined>;

export function resumeBody(m: Machine, self: BodyFrame): Step {
  const { a: body, b: goal, d: fresh } = self;
  if ((fresh & OBSERVED) === 0 && m.monitor === undefined) {
    if (goal.code === undefined && ++goal.visits === m.runtime.compileLoopAfter)
      m.runtime.compiler.compileRest(m, body, goal, fresh & body.locals);
    if (goal.code !== undefined && (goal.assumedFresh & ~fresh) === 0)
      return goal.code(m, self.next, self.c);
  }
  return runBody(m, body, goal, self.c, self.next, fresh);
}

export function bodyFrame(
  body: Body,
  goal: Goal,
  env: Environment,
  k: Continuation,
  fresh: number,
): Continuation {
  return goal === EXIT ? k : new Frame5(resumeBody, k, body, goal, env, fresh, undefined);
}

/** If the link leads to a deterministic built-in that may run at once, begins its call. */
function testAt(m: Machine, link: Link, k: Continuation): Builtin['test'] {
  const test = link.target?.builtin?.test;
  const { monitor } = m;
  if (test === undefined || m.fuel <= 0) return undefined;
  if (
    monitor !== undefined &&
    (typeof monitor !== 'object' ||
      monitor.tracer !== undefined ||
      monitor.depth?.admits(k) === false)
  )
    return undefined;
  m.fuel--;
  m.site = link;
  return test;
}

function runBody(
  m: Machine,
  body: Body,
  start: Goal,
  env: Environment,
  k: Continuation,
  fresh: number,
): Step {
  for (let goal = start; ;) {
    // The driver wakes the goals of attributed variables.
    if (m.pending !== null && !goal.joinsHead) {
      m.interrupt();
      return bodyFrame(body, goal, env, k, fresh);
    }
    switch (goal.operation) {
      case 'call': {
        const { shortcut, next } = goal;
        const link = goal.link!;
        const unseen = fresh & goal.lone;
        fresh &= ~goal.uses;
        // After backtracking, these still hold their values from the last time.
        for (let slot = goal.freshFrom; slot < goal.freshTo; slot++) env[slot] = undefined;
        const test = goal.joinsHead ? undefined : testAt(m, link, k);
        if (shortcut !== undefined && (test !== undefined || goal.joinsHead)) {
          if (!shortcut.run(m, goal.patterns!, env)) return null;
          break;
        }
        const args = body.hasTemplates
          ? instancesOf(goal.patterns, goal.args.length, env)
          : goal.args.slice();
        if (test !== undefined) {
          if (!test(m, args)) return null;
          break;
        }
        const once = next === EXIT ? fresh & ONCE : next.isCut ? ONCE : 0;
        const outputs = unseen === 0 ? once : once | positionsOf(goal.patterns, unseen);
        goal.calls++;
        const rest = bodyFrame(body, next, env, k, fresh);
        return (link.target ?? link.resolve()) === undefined
          ? m.runtime.callUnknown(m, link, args, rest, body.owner)
          : callLink(m, link, args, rest, outputs);
      }
      case 'branch': {
        const { next: first, commit } = goal;
        for (let slot = goal.freshFrom; slot < goal.freshTo; slot++) env[slot] = new Var();
        // A lone test needs no choice point.
        if (
          first.next === commit &&
          first.shortcut?.isTest === true &&
          m.monitor === undefined &&
          testAt(m, first.link!, k) !== undefined
        ) {
          goal = first.shortcut.run(m, first.patterns!, env) ? commit.next : goal.otherwise!;
          continue;
        }
        if (goal.slot >= 0) env[goal.slot] = m.height;
        goal.calls++;
        m.pushChoice(bodyFrame(body, goal.otherwise!, env, k, fresh));
        break;
      }
      case 'commit':
        m.cutTo(env[goal.slot] as number);
        break;
      case 'localCut':
        m.cutTo((env[goal.slot] as number) + 1);
        break;
      case 'softCommit':
        softCommit(m, env[goal.slot] as number);
        break;
      case 'fail':
        return null;
      case 'exit':
        return k;
    }
    goal = goal.next;
  }
}

/** Disables the choice point above `height`, and keeps the newer ones. */
export function softCommit(m: Machine, height: number): void {
  if (m.height === height + 1) m.cutTo(height);
  else if (m.height > height) m.choices[height] = FAIL;
}
