/** The directive `:- module(Name, Exports)`. */
import type { Module } from '../engine/database/modules.ts';
import type { Machine } from '../engine/machine/machine.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import { baseName } from '../platform/paths.ts';
import { mustBeAtom } from '../terms/checks.ts';
import { permissionError } from '../terms/errors.ts';
import { listItems, mustBeList } from '../terms/lists.ts';
import { arg, compound, hasFunctor, Var, type Compound, type Term } from '../terms/types.ts';
import { unloadSource } from './clauses.ts';
import { MODULE_FLAGS } from './flags.ts';
import { exportItem, setExportedOperators } from './imports.ts';
import { isSystemFile, sources, type Load } from './sources.ts';

export function isModuleHeader(directive: Term): directive is Compound {
  return hasFunctor(directive, 'module', 2) || hasFunctor(directive, 'module', 3);
}

export function mayPrecedeHeader(directive: Term): boolean {
  return ['encoding', 'expects_dialect', 'include'].some((name) => hasFunctor(directive, name, 1));
}

export function setBases(module: Module, bases: Module[]): void {
  module.bases = bases;
  module.operators.parent = bases[0]?.operators;
  if (module.links.size > 0) module.runtime.relinkAll();
}

/** Frees the name from another file, if the load may. */
function claim(m: Machine, { source, settings }: Load, module: Module): boolean {
  if (module.file === undefined || module.file === source.file) return true;
  const other = sources(m).get(module.file);
  if (!settings.redefinesModule || other === undefined || isSystemFile(module.file)) return false;
  unloadSource(m, other);
  return true;
}

export function* declareModule(m: Machine, load: Load, header: Compound): Task<void> {
  const { runtime } = m;
  const { source } = load;
  // A file that is loaded into the very module that asks for it is a part of that module.
  if (load.settings.moduleName === load.module.name) return;
  const given = load.settings.moduleName ?? arg(header, 0);
  const name = given instanceof Var ? moduleNamedAfter(source.file) : mustBeAtom(given);
  const items = mustBeList(arg(header, 1));
  const module = runtime.module(name);
  if (!claim(m, load, module)) {
    const error = permissionError('redefine', 'module', name, `Already loaded from ${module.file}`);
    if (load.throwsErrors) throw error;
    load.refusal = error;
    return;
  }
  load.module = source.module = module.edit();
  if (module !== runtime.user && module !== runtime.system) {
    module.file = source.file;
    for (const flag of MODULE_FLAGS) if (flag !== 'unknown') module.setFlag(flag, undefined);
    if (isSystemFile(source.file)) setBases(module, [runtime.system]);
  }
  module.exports.clear();
  setExportedOperators(module, []);
  for (const item of items) exportItem(module, item);
  const dialects = header.arity === 3 ? (listItems(arg(header, 2)) ?? [arg(header, 2)]) : [];
  for (const dialect of dialects)
    yield* solve(
      compound('use_module', compound('library', compound('/', 'dialect', dialect))),
      module,
    );
}

/** The name of a module whose header leaves it unbound. */
export function moduleNamedAfter(file: string): string {
  return baseName(file).replace(/\.[^.]*$/, '');
}
