/** Calling predicates that a program may or may not define. */
import type { Machine } from '../engine/machine/machine.ts';
import type { Module } from '../engine/database/modules.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import { mustBeList } from '../terms/lists.ts';
import { compound, functor, Var, type Functor, type Term } from '../terms/types.ts';

/** The module, and those that it inherits from. */
export function withBases(module: Module, found: Module[] = []): Module[] {
  if (!found.includes(module)) found.push(module);
  for (const base of module.bases) withBases(base, found);
  return found;
}

export function hasClauses(module: Module, principal: Functor): boolean {
  return (module.link(principal).local?.clauses.size ?? 0) > 0;
}

/** Fails if the hook has no clauses. */
export function* callHook(module: Module, name: string, ...args: Term[]): Task<boolean> {
  return (
    hasClauses(module, functor(name, args.length)) &&
    (yield* solve(compound(name, ...args), module))
  );
}

export function* allSolutions(m: Machine, template: Term, goal: Term): Task<Term[]> {
  const found = new Var();
  yield* solve(compound('findall', template, goal, found), m.runtime.user);
  return mustBeList(found);
}
