/** Finding the goals in a body, through control constructs and meta-arguments. */
import { goalArgs, goalFunctor } from '../../engine/database/clause.ts';
import { extended, translateBody } from '../../loader/grammar.ts';
import { isControl } from '../../terms/connectives.ts';
import { Thrown } from '../../terms/errors.ts';
import { listItems } from '../../terms/lists.ts';
import {
  arg,
  deref,
  hasFunctor,
  isCallable,
  Var,
  type Functor,
  type Term,
} from '../../terms/types.ts';

export interface Goal {
  readonly principal: Functor;
  readonly args: Term[];
  /** The module named in front of it, if any. */
  readonly qualifier: string | undefined;
  /** Whether a run of the body gets to it, and an error in it is not caught there. */
  readonly isSure: boolean;
}

/** A goal, the module named in front of it, the number of arguments that a call adds, and `isSure`. */
type Pending = [Term, string | undefined, number, boolean];

/** These call their first goal whatever happens. */
const ALWAYS_CALLING = new Set(
  'call once ignore forall findall bagof setof aggregate_all phrase time initialization with_output_to with_mutex call_cleanup setup_call_cleanup'.split(
    ' ',
  ),
);
/** A program uses these to ask what the system has, before it goes on. */
const INQUIRING = new Set(
  'current_predicate predicate_property current_prolog_flag exists_source current_module catch fail'.split(
    ' ',
  ),
);

/** A grammar body that is not yet known translates to phrase/3 of itself. */
function isKnown(body: Term): boolean {
  if (!hasFunctor(body, ':', 2)) return isCallable(body);
  return typeof arg(body, 0) === 'string' && isKnown(arg(body, 1));
}

function innerGoal(part: Term, specifier: Term | undefined): [Term, number] | undefined {
  if (typeof specifier === 'number') return [part, specifier];
  if (specifier === '^') return hasFunctor(part, '^', 2) ? innerGoal(arg(part, 1), '^') : [part, 0];
  if (specifier !== '//' || !isKnown(part)) return undefined;
  try {
    return [translateBody(part, new Var(), new Var()), 0];
  } catch (exception) {
    if (exception instanceof Thrown) return undefined;
    throw exception;
  }
}

/** Takes one goal at a time from a body. Its meta-arguments are added by `descend`. */
export class GoalWalk {
  private readonly stack: Pending[];
  private hasInquired = false;

  constructor(body: Term) {
    this.stack = [[body, undefined, 0, true]];
  }

  next(): Goal | undefined {
    const { stack } = this;
    for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
      const [source, qualifier, added] = next;
      const isSure = next[3] && !this.hasInquired;
      const term = deref(source);
      // The goal that a dict expression gives is known only in a run.
      if (!isCallable(term) || hasFunctor(term, '.', 2)) continue;
      if (hasFunctor(term, ':', 2)) {
        const name = arg(term, 0);
        if (typeof name === 'string') stack.push([arg(term, 1), name, added, isSure]);
        continue;
      }
      if (hasFunctor(term, '>>', 2)) {
        const parameters = arg(term, 0);
        const taken = listItems(hasFunctor(parameters, '/', 2) ? arg(parameters, 1) : parameters);
        stack.push([arg(term, 1), qualifier, Math.max(0, added - (taken?.length ?? 0)), isSure]);
        continue;
      }
      const goal =
        added === 0
          ? term
          : extended(
              term,
              Array.from({ length: added }, () => new Var()),
            );
      const [principal, args] = [goalFunctor(goal), goalArgs(goal).map(deref)];
      this.hasInquired ||= INQUIRING.has(principal.name);
      if (!isControl(principal)) return { principal, args, qualifier, isSure };
      for (let i = args.length - 1; i >= 0; i--)
        stack.push([args[i]!, qualifier, 0, isSure && (i === 0 || principal.name === ',')]);
    }
    return undefined;
  }

  descend({ principal, args, qualifier, isSure }: Goal, meta: readonly Term[] | undefined): void {
    const goals = args
      .map((each, i) => innerGoal(each, meta?.[i]))
      .filter((each) => each !== undefined);
    const isFirstSure = isSure && ALWAYS_CALLING.has(principal.name);
    for (let i = goals.length - 1; i >= 0; i--)
      this.stack.push([goals[i]![0], qualifier, goals[i]![1], isFirstSure && i === 0]);
  }
}
