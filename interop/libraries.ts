/**
 * The foreign libraries, by the name in `:- use_foreign_library(foreign(Name))`.
 * The build makes a table of every `interop/Name/index.ts`, each of which exports `predicates`.
 */
import { foreignLibraries } from '#foreign';
import type { Builtin } from '../lib/foreign.ts';

export function foreignLibrary(name: string): readonly Builtin[] | undefined {
  return foreignLibraries.get(name)?.().predicates;
}
