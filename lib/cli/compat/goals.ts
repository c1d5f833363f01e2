/** Finding the goals in a body, through control constructs and meta-arguments. */
import { goalArgs, goalFunctor } from '../../engine/database/clause.ts';
import { isControl } from '../../engine/interpreter/body.ts';
import { extended, translateBody } from '../../loader/grammar.ts';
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
}

/** A goal, the module named in front of it, and the number of arguments that a call adds. */
type Pending = [Term, string | undefined, number];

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

  constructor(body: Term) {
    this.stack = [[body, undefined, 0]];
  }

  next(): Goal | undefined {
    const { stack } = this;
    for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
      const [source, qualifier, added] = next;
      const term = deref(source);
      if (!isCallable(term)) continue;
      if (hasFunctor(term, ':', 2)) {
        const name = arg(term, 0);
        if (typeof name === 'string') stack.push([arg(term, 1), name, added]);
        continue;
      }
      if (hasFunctor(term, '>>', 2)) {
        const parameters = arg(term, 0);
        const taken = listItems(hasFunctor(parameters, '/', 2) ? arg(parameters, 1) : parameters);
        stack.push([arg(term, 1), qualifier, Math.max(0, added - (taken?.length ?? 0))]);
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
      if (!isControl(principal)) return { principal, args, qualifier };
      for (const part of args.toReversed()) stack.push([part, qualifier, 0]);
    }
    return undefined;
  }

  descend({ args, qualifier }: Goal, meta: readonly Term[] | undefined): void {
    for (let i = args.length - 1; i >= 0; i--) {
      const inner = innerGoal(args[i]!, meta?.[i]);
      if (inner !== undefined) this.stack.push([inner[0], qualifier, inner[1]]);
    }
  }
}
