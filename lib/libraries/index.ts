import type { Builtin } from '../foreign.ts';
import * as table from './table.ts';

const libraries: ReadonlyMap<string, readonly Builtin[]> = new Map(Object.entries(table));

export function foreignLibrary(name: string): readonly Builtin[] | undefined {
  return libraries.get(name);
}
