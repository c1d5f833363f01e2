/** The check of a load that has the option `sandboxed(true)`. */
import type { Machine } from '../engine/machine/machine.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import { compound, NIL, type Term } from '../terms/types.ts';
import type { Load } from './sources.ts';

/** Raises an error unless library(sandbox) admits the clause or directive. */
export function* mustBeSafe(m: Machine, { module }: Load, term: Term): Task<void> {
  yield* solve(compound('use_module', compound('library', 'sandbox'), NIL), m.runtime.system);
  yield* solve(compound('must_be_safe_term', module.name, term), m.runtime.module('sandbox'));
}

export function mustBeSafeGoal(m: Machine, load: Load, goal: Term): Task<void> {
  return mustBeSafe(m, load, compound(':-', compound('call', goal)));
}
