/** A call in progress, as the debugger and backtraces see it. */
import { goalFunctor, type Clause } from '../../engine/database/clause.ts';
import { callingClause, stackDepth } from '../../engine/machine/clause-frames.ts';
import type { Continuation } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import { mapGoals } from '../../engine/database/body.ts';
import { matchingClauses } from '../../engine/database/search.ts';
import { isSystemModule } from '../../loader/ownership.ts';
import { isSystemFile } from '../../loader/sources.ts';
import { compound, structure, type Functor, type Term } from '../../terms/types.ts';

/** The depth of a query's own goal in `swipl`, so that traces read the same. */
export const TOP_DEPTH = 10;

const UNSEEN = new Set([
  'call',
  ':',
  '@',
  'call_delays',
  'trace',
  'notrace',
  'debug',
  'nodebug',
  'halt',
]);

export function isOwnCode({ builtin, module }: Predicate): boolean {
  return builtin === undefined && !isSystemModule(module) && !isSystemFile(module.file);
}

/** The goal, with its module unless that is `user` or the system's. */
export function goalTerm(principal: Functor, args: readonly Term[], predicate?: Predicate): Term {
  const goal = principal.arity === 0 ? principal.symbol : structure(principal, args);
  const module = predicate?.module;
  return module === undefined || module.name === 'user' || isSystemModule(module)
    ? goal
    : compound(':', module.name, goal);
}

export class Call {
  readonly predicate: Predicate;
  goal: Term;
  readonly parent: Call | undefined;
  /** The clause that made the call, unless this was its last. */
  readonly callerClause: Clause | undefined;
  /** The program's own predicates are shown, and what they call. The inside of libraries is not. */
  readonly isShown: boolean;
  /** Whether the built-ins and library predicates that it calls are shown. */
  readonly isOpen: boolean;
  readonly depth: number;
  /** The frames that are deeper than this were made inside it. */
  readonly stackDepth: number;
  /** The nearest call that is shown: this one or an ancestor. */
  readonly shown: Call | undefined;
  /** Where the recursion began, if the predicate calls itself; else this call. */
  readonly outermost: Call;

  constructor(
    m: Machine,
    predicate: Predicate,
    args: Term[],
    k: Continuation,
    parent: Call | undefined,
    topDepth: number,
  ) {
    const { functor: principal, builtin } = predicate;
    const isOwn = isOwnCode(predicate);
    this.callerClause = callingClause(m, k);
    const isInSight = parent?.isOpen ?? true;
    const isPartOfBuiltin = parent?.predicate.builtin?.text !== undefined;
    const isUnseen =
      isPartOfBuiltin || UNSEEN.has(principal.name) || principal.name.startsWith('$');
    this.predicate = predicate;
    this.goal = goalTerm(principal, args.slice(), predicate);
    this.parent = parent;
    this.stackDepth = stackDepth(m);
    this.isShown = isOwn || (isInSight && !isUnseen);
    this.isOpen = isOwn || (isInSight && builtin?.traits.meta?.some(isGoalArgument) === true);
    this.shown = this.isShown ? this : parent?.shown;
    this.outermost = parent?.predicate === predicate ? parent.outermost : this;
    this.depth = (parent?.depth ?? topDepth - 1) + (this.isShown ? 1 : 0);
  }
}

function isGoalArgument(specifier: string | number): boolean {
  return typeof specifier === 'number' || specifier === '^' || specifier === '//';
}

/** The clause that a call with these arguments is in, given what it has called. */
export function clauseOf(
  m: Machine,
  predicate: Predicate,
  args: Term[],
  callee: Functor | undefined,
): Clause | undefined {
  const matching = matchingClauses(m, predicate, args).filter(({ isRule }) => isRule);
  const calls = (clause: Clause): boolean => {
    const called: Functor[] = [];
    mapGoals(clause.ownBody([]), (goal) => (called.push(goalFunctor(goal)), goal));
    return called.some((each) => each === callee);
  };
  const likely = matching.length > 1 ? matching.filter(calls) : matching;
  return likely.length === 1 ? likely[0] : undefined;
}
