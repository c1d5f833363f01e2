/** Which predicates exist, and what they are like. */
import { goalFunctor } from '../../engine/database/clause.ts';
import { det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { isModuleSensitive, type Module } from '../../engine/database/modules.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import type { Task } from '../../engine/machine/task.ts';
import { autoload } from '../../loader/autoload.ts';
import { metaArguments } from '../../loader/functional.ts';
import { generalHead } from '../../loader/indicators.ts';
import { autoloadFile, isBootName, isBuiltIn, isStandard } from '../../loader/ownership.ts';
import { prepareProgram } from '../../loader/prepare.ts';
import { HOME } from '../../platform/host.ts';
import { indicator, typeError } from '../../terms/errors.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { list } from '../../terms/lists.ts';
import {
  arg,
  compound,
  functor,
  hasFunctor,
  isCallable,
  isCompound,
  functorOf,
  NIL,
  structure,
  Var,
  type Functor,
  type Term,
} from '../../terms/types.ts';
import { relation, type Rows } from './solutions.ts';

/** An argument that may be `Module:Term` with the module unbound. */
export interface Scope {
  readonly modules: Module[];
  readonly term: Term;
  /** Whether the module is unbound. */
  readonly isOpen: boolean;
  /** The argument as it would be for this module and term. */
  rebuild(module: Module, term: Term): Term;
}

export function scopeOf(m: Machine, given: Term): Scope {
  prepareProgram(m);
  const [module, rest] = m.context.strip(given);
  const isOpen = hasFunctor(rest, ':', 2) && arg(rest, 0) instanceof Var;
  const around = (outer: Term, inner: Term): Term =>
    outer !== rest && hasFunctor(outer, ':', 2)
      ? compound(':', outer.at(0), around(arg(outer, 1), inner))
      : inner;
  return {
    isOpen,
    modules: isOpen ? [...m.runtime.modules.values()] : [module],
    term: isOpen ? arg(rest, 1) : rest,
    rebuild: (found, term) => around(given, isOpen ? compound(':', found.name, term) : term),
  };
}

/** The names that the module itself defines or imports. */
function namesIn(module: Module): Functor[] {
  const { builtins, system } = module.runtime;
  const names = [...module.links.values()]
    .filter((link) => link.local !== undefined)
    .map((link) => link.functor);
  return module === system ? [...new Set([...builtins.keys(), ...names])] : names;
}

function definedNames(module: Module, isOpen: boolean, name: Term, arity: Term): Functor[] {
  if (typeof name === 'string' && typeof arity === 'number') {
    const principal = functor(name, arity);
    return (
      isOpen
        ? module.local(principal)?.isDefined
        : module.lookup(principal) !== undefined || isBootName(principal)
    )
      ? [principal]
      : [];
  }
  return namesIn(module).filter(
    (known) => (name instanceof Var || known.symbol === name) && module.local(known)!.isDefined,
  );
}

function currentIndicators(m: Machine, given: Term): Rows {
  const outer = scopeOf(m, given);
  const { term } = outer;
  const isGrammar = hasFunctor(term, '//', 2);
  if (term instanceof Var)
    return outer.modules.flatMap((module) =>
      definedNames(module, true, term, term).map((name) => [
        outer.rebuild(module, indicator(name)),
      ]),
    );
  if (!isGrammar && !hasFunctor(term, '/', 2)) throw typeError('predicate_indicator', term);
  const isInner = hasFunctor(arg(term, 0), ':', 2);
  const scope = isInner ? scopeOf(m, arg(term, 0)) : outer;
  const [name, arity] = [isInner ? scope.term : arg(term, 0), arg(term, 1)];
  const isName = name instanceof Var || typeof name === 'string' || name === NIL;
  if (!isName || !(arity instanceof Var || (typeof arity === 'number' && arity >= 0)))
    throw typeError('predicate_indicator', term);
  const extra = isGrammar ? 2 : 0;
  const fullArity = typeof arity === 'number' ? arity + extra : arity;
  // Programs ask this in their inner loops, and V8's flatMap is many times slower than a loop.
  const rows: Term[][] = [];
  for (const module of scope.modules)
    for (const found of definedNames(module, scope.isOpen, name, fullArity)) {
      if (found.arity < extra) continue;
      const shown = isInner ? scope.rebuild(module, found.symbol) : found.symbol;
      rows.push([outer.rebuild(module, compound(term.functor.name, shown, found.arity - extra))]);
    }
  return rows;
}

function currentHeads(m: Machine, name: Term, given: Term): Rows {
  const scope = scopeOf(m, given);
  const known = scope.term instanceof Var ? undefined : goalFunctor(scope.term);
  return scope.modules.flatMap((module) =>
    definedNames(module, scope.isOpen, known?.symbol ?? name, known?.arity ?? new Var()).map(
      (found) => [found.symbol, scope.rebuild(module, generalHead(found))],
    ),
  );
}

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

/** The module, head and declaration of each predicate that is declared and not defined. */
function voidDeclarations(m: Machine, name: Term): Rows {
  const module = m.runtime.module(mustBeAtom(name));
  return namesIn(module).flatMap((principal) => {
    const predicate = module.local(principal)!;
    if (predicate.isDefined || predicate.module !== module) return [];
    const meta = metaArguments(predicate) === undefined ? [] : ['meta_predicate'];
    return [...predicate.properties, ...meta].map((kind) => [name, generalHead(principal), kind]);
  });
}

function propertyName(property: Term): string | undefined {
  if (typeof property === 'string') return property;
  return isCompound(property) ? functorOf(property).name : undefined;
}

/** The properties with the name `wanted`, or all of them. */
function propertiesOf(
  m: Machine,
  module: Module,
  predicate: Predicate,
  wanted: string | undefined,
): Term[] {
  const { builtin, clauses, functor: principal } = predicate;
  const isSystem = isBuiltIn(predicate);
  const home = isSystem ? m.runtime.system : predicate.module;
  const meta = metaArguments(predicate);
  const first = clauses.visible.first;
  const counted =
    builtin === undefined && (wanted?.startsWith('number_of') ?? true)
      ? predicate.visibleClauses(m)
      : undefined;
  const candidates: (Term | false | undefined)[] = [
    builtin === undefined ? 'interpreted' : 'foreign',
    'visible',
    isSystem && 'built_in',
    isSystem && 'system',
    isSystem && isStandard(principal) && 'iso',
    predicate.isDynamic ? 'dynamic' : 'static',
    module.exports.has(principal) && 'exported',
    home !== module && compound('imported_from', home.name),
    (predicate.isTransparent || meta?.some(isModuleSensitive)) && 'transparent',
    meta && principal.arity > 0 && compound('meta_predicate', structure(principal, [...meta])),
    first?.origin && compound('file', first.origin.file),
    first?.origin && compound('line_count', first.line),
    ...predicate.properties,
    ...tablingProperties(predicate),
    predicate.isSingleSided && 'ssu',
    counted && compound('number_of_clauses', counted.length),
    counted && compound('number_of_rules', counted.filter((clause) => clause.isRule).length),
    compound('last_modified_generation', predicate.changedIn),
    'defined',
    wanted === 'implementation_module' && compound(wanted, home.name),
  ];
  return candidates.filter(
    (property): property is Term =>
      property !== false &&
      property !== undefined &&
      (wanted === undefined || propertyName(property) === wanted),
  );
}

function* headProperties(
  m: Machine,
  module: Module,
  principal: Functor,
  wanted: string | undefined,
): Task<Term[]> {
  const file =
    module.lookup(principal) === undefined && !isBootName(principal)
      ? autoloadFile(principal)
      : undefined;
  if (wanted === 'autoload')
    return file === undefined ? [] : [compound(wanted, `${HOME}/${file.replace(/\.pl$/, '')}`)];
  if (wanted === 'visible' && file !== undefined) return [wanted];
  const predicate = yield* autoload(m, module, principal);
  if (predicate !== undefined) return propertiesOf(m, module, predicate, wanted);
  if (wanted === 'implementation_module') return [compound(wanted, module.name)];
  return wanted === 'undefined' ? [wanted] : [];
}

function* predicateProperties(m: Machine, given: Term, property: Term): Task<Rows> {
  const scope = scopeOf(m, given);
  const { term } = scope;
  const wanted = propertyName(property);
  if (!(term instanceof Var) && !isCallable(term)) return [];
  if (!(term instanceof Var) && !scope.isOpen)
    return (yield* headProperties(m, scope.modules[0]!, goalFunctor(term), wanted)).map((found) => [
      given,
      found,
    ]);
  return scope.modules.flatMap((module) =>
    (term instanceof Var ? namesIn(module) : [goalFunctor(term)]).flatMap((name) => {
      const predicate = module.local(name);
      const head = scope.rebuild(module, generalHead(name));
      return predicate?.isDefined
        ? propertiesOf(m, module, predicate, wanted).map((found) => [head, found])
        : [];
    }),
  );
}

function clauseIndexes(m: Machine, given: Term): Rows {
  const [module, head] = m.context.strip(given);
  const predicate = module.lookup(goalFunctor(head));
  const paths = predicate?.clauses.visible.indexedPaths ?? [];
  return [[given, list(paths.map((path) => list(path.map((place) => place + 1))))]];
}

export const predicates = [
  relation('current_predicate', 1, currentIndicators, { meta: [':'] }),
  relation('current_predicate', 2, currentHeads, { meta: ['?', ':'] }),
  relation('predicate_property', 2, predicateProperties, { meta: [':', '?'] }),
  det('$is_transparent', 1, (m, qualified) => {
    const [module, head] = m.context.strip(qualified);
    return isCallable(head) && module.local(goalFunctor(head))?.isTransparent === true;
  }),
  relation('$void_declaration', 3, voidDeclarations),
  relation('$clause_indexes', 2, clauseIndexes, { meta: [':', '-'] }),
];
