/** From an image to a running program. */
import { makeThreadLocal } from '../../engine/database/local-clauses.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { storeFlag } from '../../loader/flags.ts';
import { deferClauses } from '../../loader/images/clauses.ts';
import { savedStates } from '../../loader/images/state.ts';
import { loadPath } from '../../loader/load.ts';
import { setBases } from '../../loader/module-header.ts';
import { isSystemFile, registerSource, Source, sources } from '../../loader/sources.ts';
import { permissionError } from '../../terms/errors.ts';
import { ImageReader, type Image } from '../../terms/image.ts';
import { NIL, type Term } from '../../terms/types.ts';
import { foreignLibraries, installForeign } from '../program/loading.ts';
import { startGoals, type SavedModule, type SavedPredicate, type SavedProgram } from './program.ts';
import { readValue } from './values.ts';

function restoreModule({ module, bases, exports, file, flags, operators }: SavedModule): void {
  Object.assign(module, { exports, file });
  if (bases.length !== module.bases.length || bases.some((base, i) => base !== module.bases[i]))
    setBases(module, bases);
  for (const [name, value] of flags) module.setFlag(name, value);
  for (const { priority, type, name } of operators) module.defineOperator(priority, type, name);
}

function restorePredicate(m: Machine, saved: SavedPredicate<ImageReader>): void {
  const [predicate, isDefined, isDynamic, isTransparent, meta, properties, clauses] = saved;
  if (predicate.builtin !== undefined) {
    // The host has defined it ahead, as it had when the program was saved.
    if (!isDefined) return;
    predicate.abolish(m);
  }
  if (clauses !== undefined && predicate.isDefined)
    for (const clause of predicate.visibleClauses(m)) predicate.erase(m, clause);
  predicate.isDynamic = isDynamic;
  predicate.isTransparent = isTransparent;
  predicate.meta = meta;
  for (const property of properties) predicate.properties.add(property);
  if (properties.includes('thread_local')) makeThreadLocal(predicate);
  if (isDefined) predicate.define();
  predicate.reconfigure();
  if (clauses !== undefined) deferClauses(clauses, predicate);
}

/** In place, and beside what the libraries have put there again, except in an array. */
function restoreState(state: object, saved: object): void {
  if (Array.isArray(state)) state.splice(0, Infinity, ...(saved as unknown[]));
  else if (saved instanceof Map)
    for (const [key, value] of saved) (state as Map<unknown, unknown>).set(key, value);
  else if (saved instanceof Set) for (const key of saved) (state as Set<unknown>).add(key);
  else Object.assign(state, saved);
}

/** `name` is that of the file. */
export function* restoreProgram(m: Machine, saved: Image, name: Term): Task<void> {
  const { runtime } = m;
  const { system, user } = runtime;
  const loaded = [...sources(m).keys()].find((file) => !isSystemFile(file));
  if (loaded !== undefined)
    throw permissionError('restore', 'saved_program', name, `${loaded} is loaded already`);
  const image = new ImageReader(saved);
  for (const file of readValue(image, runtime) as string[])
    yield* loadPath(m, file, system, { imports: NIL, registers: false });
  const program = readValue(image, runtime) as SavedProgram<ImageReader>;
  program.modules.forEach(restoreModule);
  restoreState(system.operators.conversions, program.conversions);
  for (const [key, state] of program.states) restoreState(savedStates.get(key)!(m), state);
  for (const [module, names] of foreignLibraries(m))
    for (const library of names) installForeign(module, library);
  for (const predicate of program.predicates) restorePredicate(m, predicate);
  for (const [{ module, functor }, predicate] of program.imports)
    module.bindName(functor, predicate);
  for (const link of program.promised) {
    link.isPromised = true;
    link.reset();
  }
  for (const source of program.sources) {
    const flags = { isLoaded: true, isRestored: true };
    registerSource(m, source.file, Object.assign(new Source(source.file), source, flags));
  }
  for (const goal of program.goals) yield* solve(goal, system);
  for (const [flag, value] of program.flags) storeFlag(user, flag, value);
  storeFlag(user, 'resource_database', name);
  Object.assign(startGoals(m), program.start);
}
