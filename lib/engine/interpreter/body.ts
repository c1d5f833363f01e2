/** A clause body as a graph of goals. The interpreter runs it, and the compiler translates it. */
import { representationError, typeError } from '../../terms/errors.ts';
import {
  compound,
  Compound,
  compoundOf,
  hasFunctor,
  deref,
  functor,
  functorOf,
  isCallable,
  isCompound,
  argsOf,
  NIL,
  QUALIFIED,
  Var,
  type Functor,
  type Term,
} from '../../terms/types.ts';
import { pollAtStep } from '../../terms/walk.ts';
import type { Link } from '../database/link.ts';
import type { Predicate } from '../database/predicate.ts';
import type { Module } from '../database/modules.ts';
import type { Clause, Rule } from '../database/clause.ts';
import type { Continuation, Step } from '../machine/frames.ts';
import type { Machine } from '../machine/machine.ts';
import { patternsOf, type Pattern } from './pattern.ts';
import { shortcutFor, type Shortcut } from './shortcuts.ts';
import { ONCE, slotBit, slotSets } from './slot-sets.ts';
import { slotsIn } from '../compiler/analysis.ts';
import { Slot, type Environment } from '../database/template.ts';

const AND = functor(',', 2);
const OR = functor(';', 2);
const BAR = functor('|', 2);
const IF = functor('->', 2);
const SOFT_IF = functor('*->', 2);
const NOT = functor('\\+', 1);
const CALL = functor('call', 1);
const ONCE_GOAL = functor('once', 1);
const IGNORE = functor('ignore', 1);
const FORALL = functor('forall', 2);
const IN_CONTEXT = functor('@', 2);
const UNIFY = functor('=', 2);
const TRUE = functor('true', 0);
export const DETERMINISTIC = functor('deterministic', 1);

export function isControl(principal: Functor): boolean {
  return (
    principal === AND ||
    principal === OR ||
    principal === IF ||
    principal === SOFT_IF ||
    principal === NOT ||
    principal === BAR
  );
}

/**
 * - `call`: calls `link` with `args`.
 * - `branch`: pushes a choice point for `otherwise`, notes the height below it in `slot`, goes on.
 * - `commit`: cuts to the height in `slot`, which ends a condition or is the clause's own `!`.
 * - `localCut`: a cut inside a condition, which keeps the branch's choice point.
 * - `softCommit`: disables the branch's choice point alone.
 */
export type Operation = 'call' | 'branch' | 'commit' | 'localCut' | 'softCommit' | 'fail' | 'exit';

/** The rest of a body as JavaScript, which starts from the interpreter's environment. */
export type GoalCode = (m: Machine, k: Continuation, env: Environment) => Step;

/** One shape for all operations keeps the interpreter's loop monomorphic. */
export class Goal {
  readonly operation: Operation;
  readonly next: Goal;
  readonly slot: number;
  link: Link | undefined = undefined;
  args: readonly Term[] = NO_ARGS;
  patterns: Pattern | null = null;
  otherwise: Goal | undefined = undefined;
  /** For a branch, where its two sides meet again. */
  join: Goal | undefined = undefined;
  /** For a branch with a condition, the goal that ends the condition. */
  commit: Goal | undefined = undefined;
  /** The variables that first occur here, the end excluded. The first branch takes all that are left. */
  freshFrom = 0;
  freshTo = 0;
  /** The slots that occur here, and those that occur just once, as an argument: see `slotBit`. */
  uses = 0;
  lone = 0;
  shortcut: Shortcut | undefined = undefined;
  /** Whether it is a unification that counts as part of the head, so that no goal wakes before it. */
  joinsHead = false;
  /** How often the interpreter has called a predicate or branched here, and how often resumed. */
  calls = 0;
  visits = 0;
  code: GoalCode | undefined = undefined;
  /** The slots that `code` takes to be fresh, and makes itself. */
  assumedFresh = 0;

  constructor(operation: Operation, next: Goal, slot = -1) {
    this.operation = operation;
    this.next = next;
    this.slot = slot;
  }

  /** Derives what the interpreter needs from arguments that are templates. */
  prepare(): void {
    const { uses, lone } = slotSets(this.args);
    this.patterns = patternsOf(this.args);
    this.shortcut = shortcutFor(this.link!.functor);
    this.uses = uses;
    this.lone = lone;
  }

  get isCut(): boolean {
    return this.operation === 'commit' || this.operation === 'localCut';
  }

  discardCode(): void {
    this.code = undefined;
    this.visits = 0;
  }
}

const NO_ARGS: Term[] = [];
export const EXIT = new Goal('exit', undefined!);
const FAILURE = new Goal('fail', EXIT);

/** The environment holds the variables, then the clause's cut barrier, then those of branches. */
export interface Body {
  /** The predicate that an error about an unknown procedure names as the caller. */
  readonly owner: Predicate | undefined;
  readonly head: Pattern | null;
  /** The head's arguments, with the patterns that the goals which join it give them. */
  readonly keys: readonly Term[];
  readonly entry: Goal;
  /** The variables to make on entry, since no goal is marked as their first. */
  readonly earlySlots: readonly number[] | undefined;
  readonly variableCount: number;
  readonly barrierSlot: number;
  readonly size: number;
  /** In a module_transparent clause, the variable that holds the caller's module. */
  readonly contextSlot: number | undefined;
  /** The set of slots that are not in the head, and of those that are there once, as an argument. */
  readonly locals: number;
  readonly parameters: number;
  /** Whether it cuts, or starts with a test, so that a later clause may be no alternative. */
  readonly mayCommit: boolean;
  /** False for a goal given to call/1, whose arguments are terms already. */
  readonly hasTemplates: boolean;
  /** How often its compiled arithmetic has met a float. */
  readonly profile: { floats: number };
}

interface Scope {
  readonly module: Module;
  /** The branch whose condition this is, or undefined at the level of the clause. */
  readonly conditionSlot: number | undefined;
}

const GOALS_BEFORE_CYCLE_CHECK = 500;

/** Whether a control construct contains itself. Cyclic arguments of plain goals do no harm. */
function hasEndlessControl(body: Term): boolean {
  const isOpen = new Map<Term, boolean>();
  const stack: [Term, isLeaving: boolean][] = [[deref(body), false]];
  for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
    const [goal, isLeaving] = top;
    if (isLeaving) isOpen.set(goal, false);
    else if (isOpen.get(goal) === true) return true;
    else if (isOpen.has(goal)) continue;
    else if (goal instanceof Compound && (isControl(goal.functor) || goal.functor === QUALIFIED)) {
      isOpen.set(goal, true);
      stack.push([goal, true], ...goal.args.map((inner): [Term, boolean] => [deref(inner), false]));
    }
  }
  return false;
}

class Planner {
  size: number;
  hasTemplates = false;
  cuts = false;
  private goals = 0;
  private readonly whole: Term;
  private readonly barrierSlot: number;
  private readonly context: Slot | undefined;

  constructor(whole: Term, variableCount: number, contextSlot: number | undefined) {
    this.whole = whole;
    this.barrierSlot = variableCount;
    this.size = variableCount + 1;
    this.context = contextSlot === undefined ? undefined : new Slot(contextSlot);
  }

  /** Plans from the last goal back, in loops: conjunctions and disjunctions can be very long. */
  plan(term: Term, scope: Scope, next: Goal): Goal {
    const pending = [term];
    while (pending.length > 0) {
      const goal = deref(pending.pop()!);
      this.count();
      if (goal instanceof Compound && goal.functor === AND) pending.push(goal.at(0), goal.at(1));
      else next = this.planGoal(goal, scope, next);
    }
    return next;
  }

  private count(): void {
    pollAtStep(this.goals);
    if (++this.goals === GOALS_BEFORE_CYCLE_CHECK && hasEndlessControl(this.whole))
      throw representationError('cyclic_term');
  }

  private planGoal(goal: Term, scope: Scope, next: Goal): Goal {
    if (goal === 'true') return next;
    if (goal === 'fail' || goal === 'false') return FAILURE;
    if (goal === '!' || goal === '$') {
      const { conditionSlot } = scope;
      this.cuts ||= conditionSlot === undefined;
      return conditionSlot === undefined
        ? new Goal('commit', next, this.barrierSlot)
        : new Goal('localCut', next, conditionSlot);
    }
    if (goal instanceof Var || goal instanceof Slot) return this.call(CALL, [goal], scope, next);
    if (!isCallable(goal) && goal !== NIL) throw typeError('callable', this.whole);
    if (!isCompound(goal)) return this.call(functor(goal as string, 0), NO_ARGS, scope, next);
    const principal = functorOf(goal);
    const args = argsOf(goal);
    if (principal === NOT) return this.conditional('commit', args[0]!, FAILURE, next, scope, next);
    const construct = asConstruct(principal, args, scope.module);
    if (construct !== undefined) return this.plan(construct, scope, next);
    if (isControl(principal)) return this.alternatives(goal, scope, next);
    if (principal === DETERMINISTIC) {
      scope.module.runtime.countsChoices = true;
      // It reads the clause's barrier from the frame, which a last call would not have.
      return this.call(principal, args, scope, this.call(TRUE, NO_ARGS, scope, next));
    }
    const qualifier = principal === QUALIFIED ? deref(args[0]!) : undefined;
    if (typeof qualifier !== 'string' || this.context !== undefined)
      return this.call(principal, args, scope, next);
    const module = scope.module.runtime.module(qualifier);
    module.isNamedElsewhere ||= this.hasTemplates && module !== scope.module;
    return this.plan(args[1]!, { ...scope, module }, next);
  }

  private alternatives(term: Term, scope: Scope, join: Goal): Goal {
    const sides: Term[] = [];
    let last = term;
    for (
      ;
      last instanceof Compound && (last.functor === OR || last.functor === BAR);
      last = deref(last.at(1))
    ) {
      this.count();
      sides.push(deref(last.at(0)));
    }
    if (isConditional(last)) sides.push(last);
    let result = isConditional(last) ? FAILURE : this.plan(last, scope, join);
    for (const side of sides.reverse()) {
      if (isConditional(side)) {
        const { functor: principal, args } = side as Compound;
        const then = this.plan(args[1]!, scope, join);
        result = this.conditional(
          principal === IF ? 'commit' : 'softCommit',
          args[0]!,
          then,
          result,
          scope,
          join,
        );
      } else result = branch(this.plan(side, scope, join), result, -1, join);
    }
    return result;
  }

  private conditional(
    operation: Operation,
    condition: Term,
    then: Goal,
    otherwise: Goal,
    { module }: Scope,
    join: Goal,
  ): Goal {
    const slot = this.size++;
    const commit = new Goal(operation, then, slot);
    const result = branch(
      this.plan(condition, { module, conditionSlot: slot }, commit),
      otherwise,
      slot,
      join,
    );
    result.commit = commit;
    return result;
  }

  private call(principal: Functor, args: readonly Term[], { module }: Scope, next: Goal): Goal {
    const goal = new Goal('call', next);
    goal.link = module.link(this.context === undefined ? principal : IN_CONTEXT);
    goal.args =
      this.context === undefined
        ? args
        : [args.length === 0 ? principal.symbol : compoundOf(principal, args), this.context];
    if (this.hasTemplates) goal.prepare();
    return goal;
  }
}

/** once/1, ignore/1 and forall/2 as control constructs, so that their goals are planned in place. */
function asConstruct(principal: Functor, args: readonly Term[], module: Module): Term | undefined {
  if (principal !== ONCE_GOAL && principal !== IGNORE && principal !== FORALL) return undefined;
  if (module.lookup(principal)?.module !== module.runtime.system || !args.every(isWholeBody))
    return undefined;
  if (principal === FORALL)
    return new Compound(NOT, new Compound(AND, args[0]!, new Compound(NOT, args[1]!)));
  const conditional = new Compound(IF, args[0]!, 'true');
  return principal === ONCE_GOAL ? conditional : new Compound(OR, conditional, 'true');
}

/** Whether every goal in the term is known and callable, so that planning it early changes nothing. */
export function isWholeBody(body: Term): boolean {
  const stack = [body];
  for (let goals = 0; stack.length > 0; goals++) {
    const goal = deref(stack.pop()!);
    if (!isCallable(goal) || goals > GOALS_BEFORE_CYCLE_CHECK) return false;
    if (goal instanceof Compound && isControl(goal.functor)) stack.push(...goal.args);
    else if (goal instanceof Compound && goal.functor === QUALIFIED) stack.push(goal.at(1));
  }
  return true;
}

function isConditional(term: Term): boolean {
  return term instanceof Compound && (term.functor === IF || term.functor === SOFT_IF);
}

function branch(first: Goal, otherwise: Goal, slot: number, join: Goal): Goal {
  const goal = new Goal('branch', first, slot);
  goal.otherwise = otherwise;
  goal.join = join;
  return goal;
}

/** Plans a control construct that is called as it stands. */
export function planGoal(goal: Term, module: Module): Body {
  const planner = new Planner(goal, 0, undefined);
  const entry = planner.plan(goal, { module, conditionSlot: undefined }, EXIT);
  return {
    owner: undefined,
    head: null,
    keys: NO_ARGS,
    entry,
    earlySlots: undefined,
    variableCount: 0,
    barrierSlot: 0,
    size: planner.size,
    contextSlot: undefined,
    locals: 0,
    parameters: 0,
    mayCommit: false,
    hasTemplates: false,
    profile: { floats: 0 },
  };
}

export function conjunction(goals: Term[]): Term {
  return goals.reduceRight((rest, goal) => new Compound(AND, goal, rest), 'true');
}

export function conjuncts(body: Term): Term[] {
  const goals: Term[] = [];
  let rest = body;
  for (; rest instanceof Compound && rest.functor === AND; rest = rest.at(1))
    goals.push(rest.at(0));
  return [...goals, rest];
}

/** At the start of a guard, `Argument = Pattern` matches as the head does, and binds no argument. */
function guardGoals(head: readonly Term[], guard: Term): Term[] {
  const isArgument = (term: Term): boolean =>
    term instanceof Slot && head.some((each) => each instanceof Slot && each.index === term.index);
  let isLeading = true;
  return conjuncts(guard).flatMap((goal) => {
    if (!isLeading || !hasFunctor(goal, '=', 2)) isLeading = false;
    else if (goal.args.some(isArgument) && !goal.args.every((side) => side instanceof Slot)) {
      return [
        compound('subsumes_term', ...(isArgument(goal.at(0)) ? goal.args.toReversed() : goal.args)),
        goal,
      ];
    }
    return [goal];
  });
}

/** The guard of a `=>` rule comes first and commits; `$` cuts, and has the rest checked. */
function clauseGoal(head: readonly Term[], { body, guard }: Rule, predicate: Predicate): Term {
  const goals =
    guard === undefined ? conjuncts(body) : [...guardGoals(head, guard), '!', ...conjuncts(body)];
  const mark = goals.indexOf('$');
  if (mark < 0) return conjunction(goals);
  const rest = goals.slice(mark + 1);
  const kind = rest.length === 1 ? 'guard_in_caller' : 'guard';
  const checked = compound('$det_rest', conjunction(rest), predicate.indicator, kind);
  return conjunction([...goals.slice(0, mark), '!', checked]);
}

/** The goals from `start` up to the first branch, which is included. */
function* straightPart(start: Goal): Generator<Goal> {
  for (let goal = start; goal !== EXIT && goal !== FAILURE; goal = goal.next) {
    yield goal;
    if (goal.operation === 'branch') return;
  }
}

/** The variables that have no value yet when the interpreter reaches the goal. */
export function unsetAt(goal: Goal): Set<number> {
  return new Set(
    [...straightPart(goal)].flatMap(({ freshFrom, freshTo }) =>
      Array.from({ length: freshTo - freshFrom }, (_, i) => freshFrom + i),
    ),
  );
}

/** Marks where the slots first occur, and returns those that must be made on entry instead. */
function markFirstOccurrences(
  entry: Goal,
  head: readonly Term[],
  slotCount: number,
): number[] | undefined {
  let seen = new Set(slotsIn(head)).size;
  for (const goal of straightPart(entry)) {
    if (seen === slotCount) break;
    const fresh = [...new Set(slotsIn(goal.args))].filter(
      (slot) => slot >= seen && slot < slotCount,
    );
    // Slots are numbered in the order of the text, except in a huge term or a guard.
    if (fresh.some((slot) => slot >= seen + fresh.length))
      return Array.from({ length: slotCount - seen }, (_, i) => seen + i);
    goal.freshFrom = seen;
    goal.freshTo = seen = goal.operation === 'branch' ? slotCount : seen + fresh.length;
  }
  return undefined;
}

/** Marks the leading goals `Argument = Pattern`, and gives the arguments with those patterns. */
function joinToHead(head: readonly Term[], entry: Goal): readonly Term[] {
  let keys = head;
  for (let goal = entry; goal.link?.functor === UNIFY; goal = goal.next) {
    const [variable, pattern] = goal.args[0] instanceof Slot ? goal.args : goal.args.toReversed();
    if (!(variable instanceof Slot) || pattern instanceof Slot) break;
    const position = head.findIndex(
      (term) => term instanceof Slot && term.index === variable.index,
    );
    if (position < 0) break;
    goal.joinsHead = true;
    if (keys[position] instanceof Slot) keys = keys.with(position, pattern!);
  }
  return keys;
}

function planClause(
  head: readonly Term[],
  rule: Rule,
  slotCount: number,
  predicate: Predicate,
): Body {
  const isTransparent = predicate.isTransparent && predicate.meta === undefined;
  const { body, module } = rule;
  const contextSlot = isTransparent ? slotCount : undefined;
  const variableCount = isTransparent ? slotCount + 1 : slotCount;
  const planner = new Planner(body, variableCount, contextSlot);
  planner.hasTemplates = true;
  const entry = planner.plan(
    clauseGoal(head, rule, predicate),
    { module, conditionSlot: undefined },
    EXIT,
  );
  const { uses: inHead, lone: parameters } = slotSets(head);
  return {
    owner: predicate.isAnonymous ? undefined : predicate,
    head: patternsOf(head),
    keys: rule.joinsHead ? joinToHead(head, entry) : head,
    entry,
    earlySlots: markFirstOccurrences(entry, head, slotCount),
    variableCount,
    barrierSlot: variableCount,
    size: planner.size,
    contextSlot,
    locals: ((slotBit(slotCount) || ONCE) - 1) & ~inHead,
    parameters,
    mayCommit: planner.cuts || entry.link?.resolve()?.builtin !== undefined,
    hasTemplates: true,
    profile: { floats: 0 },
  };
}

export function planOf({ predicate, args, slotCount }: Clause, rule: Rule): Body {
  return (rule.plan ??= planClause(args, rule, slotCount, predicate));
}
