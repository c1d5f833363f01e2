/** Limits on the size of tabled goals and answers, and on the number of answers. */
import { NO_ROW } from '../../kernel/tabling/layout.ts';
import {
  compound,
  Compound,
  Cons,
  deref,
  functor,
  isCompound,
  Var,
  type Term,
} from '../../terms/types.ts';
import type { Machine } from '../machine/machine.ts';
import type { Table, Tabling } from './table.ts';

/** By the option of table/1, the flag that sets the same limit for every table. */
export const RESTRAINTS = {
  subgoal_abstract: 'max_table_subgoal_size',
  answer_abstract: 'max_table_answer_size',
  max_answers: 'max_answers_for_subgoal',
} as const;
const HOLDER = functor('$', 1);
export type Restraint = keyof typeof RESTRAINTS;
export type Restraints = Partial<Record<Restraint, number>>;

export function flaggedRestraints({ runtime }: Machine): Restraints | undefined {
  let found: Restraints | undefined;
  for (const [option, flag] of Object.entries(RESTRAINTS)) {
    const limit = runtime.flags.get(flag);
    if (typeof limit === 'number') (found ??= {})[option as Restraint] = limit;
  }
  return found;
}

/** The terms with variables in place of all but the first `size` compounds of each; the same array if none has more. */
export function abstracted(terms: Term[], size: number | undefined): Term[] {
  if (size === undefined) return terms;
  let isCut = false;
  const copies = terms.map((root) => {
    const holder = new Compound(HOLDER, root);
    const places: [(value: Term) => void, Term][] = [[(value) => holder.set(0, value), root]];
    for (let room = size; places.length > 0;) {
      const [put, given] = places.pop()!;
      const term = deref(given);
      if (!isCompound(term)) continue;
      if (room-- <= 0) {
        isCut = true;
        put(new Var());
      } else if (term instanceof Cons) {
        const copy = new Cons(term.head, term.tail);
        put(copy);
        places.push(
          [(tail) => (copy.tail = tail), copy.tail],
          [(head) => (copy.head = head), copy.head],
        );
      } else {
        const copy = term.shallowCopy();
        put(copy);
        for (let i = copy.arity - 1; i >= 0; i--)
          places.push([(value) => copy.set(i, value), copy.at(i)]);
      }
    }
    return holder.at(0);
  });
  return isCut ? copies : terms;
}

/** What to do about a limit that has been passed. Unless that is to bound it, the tripwire has gone off. */
function actionFor(m: Machine, restraint: Restraint, tabling: Tabling, context: Term): Term {
  if (restraint === 'max_answers' && tabling.restraints?.max_answers !== undefined)
    return 'bounded_rationality';
  const wire = RESTRAINTS[restraint];
  const action = m.runtime.flags.get(`${wire}_action`) ?? 'error';
  if (action === 'error' || action === 'warning' || action === 'suspend')
    m.once(compound('$tripwire', wire, action, context), m.runtime.system);
  return action === 'complete_soundly' ? 'bounded_rationality' : action;
}

/** The arguments to call with in place of `args`. */
export function restrainGoal(
  m: Machine,
  tabling: Tabling,
  { subgoal_abstract: size }: Restraints,
  args: Term[],
): Term[] {
  const general = abstracted(args, size);
  if (general === args) return args;
  const { module, functor: principal } = tabling.predicate;
  const goal = compound(':', module.name, compound(principal.name, ...general));
  return actionFor(m, 'subgoal_abstract', tabling, goal) === 'abstract' ? general : args;
}

/** The answer to add in place of `values`, if any. One that says less is made undefined. */
export function restrainAnswer(
  m: Machine,
  table: Table,
  { answer_abstract: size, max_answers: most }: Restraints,
  values: Term[],
): Term[] | undefined {
  const { system } = m.runtime;
  const isOver = table.count === most && table.find(m, values) === NO_ROW;
  if (isOver && actionFor(m, 'max_answers', table.tabling, table) === 'bounded_rationality') {
    m.once('answer_count_restraint', system);
    table.isFull = true;
    return values.map(() => new Var());
  }
  // As in SWI-Prolog, an answer may have one compound more than a goal.
  const general = abstracted(values, size === undefined ? size : size + 1);
  const action = general !== values && actionFor(m, 'answer_abstract', table.tabling, table);
  if (action !== 'bounded_rationality') return action === 'fail' ? undefined : values;
  m.once('radial_restraint', system);
  return general;
}
