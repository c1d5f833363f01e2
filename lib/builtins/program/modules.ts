/** Modules as objects: their properties, imports, exports and bases. */
import { coroutine, det } from '../../engine/machine/builtin.ts';
import { goalFunctor } from '../../engine/database/clause.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import { untable } from '../../engine/tabling/spaces.ts';
import { withBases } from '../../loader/hooks.ts';
import { savedState } from '../../loader/images/state.ts';
import {
  exportedOperators,
  exportedPredicate,
  exportItem,
  importPredicate,
} from '../../loader/imports.ts';
import { itemsOf, mustBeFunctorIndicator } from '../../loader/indicators.ts';
import { isSystemModule } from '../../loader/ownership.ts';
import { currentLoad, isSystemFile, outsideLoads, sourceModule } from '../../loader/sources.ts';
import { setBases } from '../../loader/module-header.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { domainError, indicator, permissionError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { arg, compound, deref, hasFunctor, Var, type Term } from '../../terms/types.ts';
import { relation } from './solutions.ts';

const chosenClasses = savedState('module classes', () => new WeakMap<Module, string>());

function named(m: Machine, name: Term): Module {
  return m.runtime.module(mustBeAtom(name));
}

function existing(m: Machine, name: Term): Module[] {
  const { modules } = m.runtime;
  if (name instanceof Var) return [...modules.values()];
  const module = typeof name === 'string' ? modules.get(name) : undefined;
  return module === undefined ? [] : [module];
}

function propertiesOf(module: Module): Term[] {
  const usual = isSystemModule(module) ? 'system' : isSystemFile(module.file) ? 'library' : 'user';
  return [
    compound('class', chosenClasses(module).get(module) ?? usual),
    ...(module.file === undefined ? [] : [compound('file', module.file)]),
    compound('exports', list(Array.from(module.exports, indicator))),
    compound('exported_operators', list(exportedOperators(module))),
  ];
}

function mustBeBase(module: Module, base: Module): Module {
  if (withBases(base).includes(module))
    throw permissionError('add_import', 'module', base.name, 'would create a cycle');
  return base;
}

function setModule(m: Machine, qualified: Term): boolean {
  const [module, property] = m.context.strip(qualified);
  if (hasFunctor(property, 'base', 1))
    setBases(module, [mustBeBase(module, named(m, arg(property, 0)))]);
  else if (hasFunctor(property, 'class', 1))
    chosenClasses(m).set(module, mustBeAtom(arg(property, 0)));
  else throw domainError('module_property', property);
  return true;
}

function setSourceModule(m: Machine, name: Term): boolean {
  (currentLoad(m) ?? outsideLoads(m)).module = named(m, name);
  return true;
}

function destroyModule(m: Machine, name: Term): boolean {
  const module = named(m, name);
  if (chosenClasses(m).get(module) !== 'temporary')
    throw permissionError('destroy', 'module', name, 'module is not temporary');
  for (const { local } of module.links.values()) {
    if (local?.module !== module) continue;
    untable(local);
    local.abolish(m);
  }
  m.runtime.forgetModule(module);
  return true;
}

export const modules = [
  relation('current_module', 1, (m, name) => existing(m, name).map((module) => [module.name])),
  relation('module_property', 2, (m, name) =>
    existing(m, name).flatMap((module) =>
      propertiesOf(module).map((property) => [module.name, property]),
    ),
  ),
  relation('import_module', 2, (m, name) => named(m, name).bases.map((base) => [name, base.name])),
  relation('default_module', 2, (m, name) =>
    withBases(named(m, name)).map((base) => [name, base.name]),
  ),
  det('add_import_module', 3, (m, name, baseName, side) => {
    const module = named(m, name);
    const base = mustBeBase(module, named(m, baseName));
    if (mustBeAtom(side) !== 'start' && side !== 'end') throw domainError('start_or_end', side);
    if (!module.bases.includes(base))
      setBases(module, side === 'start' ? [base, ...module.bases] : [...module.bases, base]);
    return true;
  }),
  det('delete_import_module', 2, (m, name, baseName) => {
    const [module, base] = [named(m, name), named(m, baseName)];
    if (!module.bases.includes(base)) return false;
    setBases(
      module,
      module.bases.filter((other) => other !== base),
    );
    return true;
  }),
  det('set_module', 1, setModule, { meta: [':'] }),
  det(
    'export',
    1,
    (m, items) => {
      for (const [module, item] of itemsOf(m.context, items)) exportItem(module, item);
      return true;
    },
    { meta: [':'] },
  ),
  coroutine(
    'import',
    1,
    function* (m, qualified) {
      const into = m.context;
      const [home, item] = into.strip(qualified);
      const isIndicator = hasFunctor(item, '/', 2) || hasFunctor(item, '//', 2);
      const [from, name] = isIndicator
        ? mustBeFunctorIndicator(home, item)
        : [home, goalFunctor(item)];
      yield* importPredicate(m, into, name, exportedPredicate(from, name), 'named');
      return true;
    },
    { meta: [':'] },
  ),
  det('$current_source_module', 1, (m, name) => m.unify(name, sourceModule(m).name)),
  det('$set_source_module', 1, setSourceModule),
  det(
    '$set_source_module',
    2,
    (m, old, name) => m.unify(old, sourceModule(m).name) && setSourceModule(m, deref(name)),
  ),
  det('$set_module_file', 2, (m, name, file) => {
    m.runtime.module(mustBeAtom(name)).edit().file = mustBeAtom(file);
    return true;
  }),
  det('$destroy_module', 1, destroyModule),
];
