/** What predicate_property/2 says of a predicate that is defined. */
import type { Clause } from '../../engine/database/clause.ts';
import { isModuleSensitive, type Module } from '../../engine/database/modules.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { metaArguments } from '../../loader/functional.ts';
import { isBuiltIn, isStandard } from '../../loader/ownership.ts';
import { compound, structure, type Term } from '../../terms/types.ts';

/** Whether the property holds, if it is an atom; else its argument, if it has one. `module` is the one that asks. */
type Property = (predicate: Predicate, module: Module, m: Machine) => Term | boolean | undefined;

function homeOf(predicate: Predicate): Module {
  return isBuiltIn(predicate) ? predicate.module.runtime.system : predicate.module;
}

function placedClause({ clauses }: Predicate): Clause | undefined {
  const { first } = clauses.visible;
  return first?.origin && first;
}

function clauseCount(predicate: Predicate, m: Machine): number {
  const { snapshots, sharedSnapshots } = m.runtime;
  const isUndisputed = snapshots.open.length + sharedSnapshots.open.length === 0;
  return isUndisputed ? predicate.clauses.size : predicate.visibleClauses(m).length;
}

function ruleCount(predicate: Predicate, m: Machine): number {
  const clauses = predicate.clauses.visible.hasRules ? predicate.visibleClauses(m) : [];
  return clauses.filter(({ isRule }) => isRule).length;
}

const PROPERTIES = new Map<string, Property>(
  Object.entries<Property>({
    interpreted: ({ builtin }) => builtin === undefined,
    foreign: ({ builtin }) => builtin !== undefined,
    visible: () => true,
    built_in: isBuiltIn,
    system: isBuiltIn,
    iso: (predicate) => isBuiltIn(predicate) && isStandard(predicate.functor),
    dynamic: ({ isDynamic }) => isDynamic,
    static: ({ isDynamic }) => !isDynamic,
    exported: ({ functor }, module) => module.exports.has(functor),
    imported_from: (predicate, module) => homeOf(predicate) !== module && homeOf(predicate).name,
    transparent: (predicate) =>
      predicate.isTransparent || metaArguments(predicate)?.some(isModuleSensitive),
    meta_predicate(predicate) {
      const meta = metaArguments(predicate);
      return meta && predicate.functor.arity > 0 && structure(predicate.functor, [...meta]);
    },
    file: (predicate) => placedClause(predicate)?.origin?.file,
    line_count: (predicate) => placedClause(predicate)?.line,
    ssu: ({ isSingleSided }) => isSingleSided,
    number_of_clauses: (predicate, _, m) =>
      predicate.builtin === undefined && clauseCount(predicate, m),
    number_of_rules: (predicate, _, m) =>
      predicate.builtin === undefined && ruleCount(predicate, m),
    last_modified_generation: ({ changedIn }) => changedIn,
    defined: () => true,
  }),
);

function tablingProperties({ tabling }: Predicate): Term[] {
  if (tabling === undefined) return [];
  const { isShared, restraints = {}, upkeep } = tabling;
  const limits = Object.entries<number>(restraints).map(([name, limit]) => compound(name, limit));
  const kinds = [
    'variant',
    isShared && 'shared',
    upkeep === 'lazy' && 'monotonic',
    upkeep,
    ...limits,
  ];
  return kinds.flatMap((kind) => (kind ? [compound('tabled', kind)] : []));
}

/** The properties with the name `wanted`, or all of them. */
export function propertiesOf(
  m: Machine,
  module: Module,
  predicate: Predicate,
  wanted: string | undefined,
): Term[] {
  if (wanted === 'implementation_module') return [compound(wanted, homeOf(predicate).name)];
  const found: Term[] = [];
  for (const name of wanted === undefined ? PROPERTIES.keys() : [wanted]) {
    const value = PROPERTIES.get(name)?.(predicate, module, m) ?? false;
    if (value !== false) found.push(value === true ? name : compound(name, value));
  }
  if (wanted === undefined) found.push(...predicate.properties);
  else if (predicate.properties.has(wanted)) found.push(wanted);
  if (wanted === undefined || wanted === 'tabled') found.push(...tablingProperties(predicate));
  return found;
}
