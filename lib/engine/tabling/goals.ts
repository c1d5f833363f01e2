/** Tables and their answers as goals. */
import { list } from '../../terms/lists.ts';
import { compound, structure, type Term } from '../../terms/types.ts';
import { termVariables } from '../../terms/walk.ts';
import type { Predicate } from '../database/predicate.ts';
import type { Machine } from '../machine/machine.ts';
import { newAnswers } from './dependencies.ts';
import { modedLast } from './modes.ts';
import type { Table } from './table.ts';

/** The arguments of a table's goal, and the variables that its answers are values for. */
export function instanceOf({ goal, tabling: { modes } }: Table): [args: Term[], outputs: Term[]] {
  const args = goal.instantiate();
  return [args, modedLast(termVariables(list(args)), args, modes)];
}

export function headOf(predicate: Predicate, args: Term[]): Term {
  return args.length === 0 ? predicate.functor.symbol : structure(predicate.functor, args);
}

export function qualifiedGoal(predicate: Predicate, args: Term[]): Term {
  return compound(':', predicate.module.name, headOf(predicate, args));
}

/** Tells the listeners of a monotonic predicate what a table has gained. */
export function announceAnswers(m: Machine, earlier: Table, table: Table): void {
  const { predicate, upkeep } = table.tabling;
  if (predicate.listeners === undefined || upkeep === 'incremental') return;
  for (const answer of newAnswers(earlier.answers, table.answers)) {
    const [args, outputs] = instanceOf(table);
    answer.unify(m, outputs);
    predicate.listeners.tell(m, 'new_answer', qualifiedGoal(predicate, args));
  }
}
