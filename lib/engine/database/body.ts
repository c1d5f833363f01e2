/** The control constructs of a body, as terms. */
import { MOST_ARGUMENTS } from '../../kernel/memory/registers.ts';
import { AND, BAR, isControl, OR } from '../../terms/connectives.ts';
import { representationError, typeError } from '../../terms/errors.ts';
import {
  compound,
  Compound,
  deref,
  functor,
  hasFunctor,
  isCallable,
  NIL,
  QUALIFIED,
  Var,
  type Term,
} from '../../terms/types.ts';
import { pollAtStep } from '../../terms/walk.ts';

const CALL = functor('call', 1);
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

/**
 * A copy of the body with what `replace` gives for each goal that is no control construct. As in
 * SWI-Prolog's clause/2, conjunctions nest to the right, and `|` is `;`.
 */
export function mapGoals(body: Term, replace: (goal: Term) => Term, entersModules = false): Term {
  const root = new Compound(CALL, body);
  const stack = [root];
  let count = 0;
  const step = (): void => {
    pollAtStep(count);
    if (++count === GOALS_BEFORE_CYCLE_CHECK && hasEndlessControl(body))
      throw representationError('cyclic_term');
  };
  for (let goals = stack.pop(); goals !== undefined; goals = stack.pop()) {
    for (let i = goals.functor === QUALIFIED ? 1 : 0; i < goals.arity; i++) {
      const goal = deref(goals.at(i));
      const isQualified =
        entersModules && hasFunctor(goal, ':', 2) && typeof deref(goal.first) === 'string';
      if (!(goal instanceof Compound) || !(isQualified || isControl(goal.functor))) {
        goals.set(i, replace(goal));
        continue;
      }
      const copy = new Compound(
        goal.functor === BAR ? OR : goal.functor,
        deref(goal.first),
        goal.second,
      );
      for (
        step();
        copy.functor === AND && copy.first instanceof Compound && copy.first.functor === AND;
        step()
      ) {
        copy.second = new Compound(AND, copy.first.second, copy.second);
        copy.first = deref(copy.first.first);
      }
      goals.set(i, copy);
      stack.push(copy);
    }
  }
  return root.first;
}

/** Wraps a variable in call/1, and refuses what cannot be called. */
export function checkedGoal(goal: Term, body: Term): Term {
  if (goal instanceof Var) return new Compound(CALL, goal);
  if (!isCallable(goal) && goal !== NIL) throw typeError('callable', body);
  if (goal instanceof Compound && goal.arity > MOST_ARGUMENTS)
    throw representationError('max_procedure_arity');
  return goal instanceof Compound && goal.arity === 0 ? goal.functor.symbol : goal;
}

/** A control construct that is called as it stands. */
export function calledBody(body: Term): Term {
  return mapGoals(body, (goal) => (goal === '$' ? '!' : checkedGoal(goal, body)), true);
}

export function conjunction(goals: readonly Term[]): Term {
  return goals.length === 0 ? 'true' : goals.reduceRight((rest, goal) => compound(',', goal, rest));
}

export function conjuncts(body: Term): Term[] {
  const goals: Term[] = [];
  let rest = deref(body);
  for (; rest instanceof Compound && rest.functor === AND; rest = deref(rest.second))
    goals.push(deref(rest.first));
  return [...goals, rest];
}
