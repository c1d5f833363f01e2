import type { Builtin } from '../engine/machine/builtin.ts';
import * as table from './table.ts';

const libraries = new Map(Object.entries(table));

/** `foreign.ts` hides from a library what its predicates hold for the engine. */
export function foreignLibrary(name: string): readonly Builtin[] | undefined {
  return libraries.get(name) as readonly Builtin[] | undefined;
}
