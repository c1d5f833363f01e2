/** Which predicates exist, and what they are like. */
import { goalFunctor } from '../../engine/database/clause.ts';
import { control, det, offer } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { type Module } from '../../engine/database/modules.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import { runTask, type Task } from '../../engine/machine/task.ts';
import { autoload } from '../../loader/autoload.ts';
import { metaArguments } from '../../loader/functional.ts';
import { generalHead } from '../../loader/indicators.ts';
import { autoloadFile, isBootName } from '../../loader/ownership.ts';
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
  Var,
  type Functor,
  type Term,
} from '../../terms/types.ts';
import { propertiesOf } from './predicate-properties.ts';
import { eachRow, relation, type Rows } from './solutions.ts';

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
  const names = name instanceof Var ? namesIn(module) : functor(name as string, 0).family;
  return names.filter((known) => module.local(known)?.isDefined === true);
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

/** For a name that no call would reach without autoloading. */
function* propertiesOfUnknown(
  m: Machine,
  module: Module,
  principal: Functor,
  wanted: string | undefined,
): Task<Term[]> {
  const file = isBootName(principal) ? undefined : autoloadFile(principal);
  if (wanted === 'autoload')
    return file === undefined ? [] : [compound(wanted, `${HOME}/${file.replace(/\.pl$/, '')}`)];
  if (wanted === 'visible' && file !== undefined) return [wanted];
  const predicate = yield* autoload(m, module, principal);
  if (predicate !== undefined) return propertiesOf(m, module, predicate, wanted);
  if (wanted === 'implementation_module') return [compound(wanted, module.name)];
  return wanted === 'undefined' ? [wanted] : [];
}

function openProperties(m: Machine, scope: Scope, wanted: string | undefined): Rows {
  const { term } = scope;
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

function predicateProperty(m: Machine, k: Continuation, given: Term, property: Term): Step {
  prepareProgram(m);
  const [module, head] = m.context.strip(given);
  const wanted = propertyName(property);
  if (head instanceof Var || (hasFunctor(head, ':', 2) && arg(head, 0) instanceof Var)) {
    const scope = scopeOf(m, given);
    if (!(scope.term instanceof Var) && !isCallable(scope.term)) return null;
    return offer(m, eachRow(m, [given, property], openProperties(m, scope, wanted)), k);
  }
  if (!isCallable(head)) return null;
  const answer = (found: Term[]): Step =>
    offer(
      m,
      eachRow(
        m,
        [property],
        found.map((each) => [each]),
      ),
      k,
    );
  const principal = goalFunctor(head);
  const predicate = module.lookup(principal);
  return predicate === undefined
    ? runTask(m, propertiesOfUnknown(m, module, principal, wanted), k, answer)
    : answer(propertiesOf(m, module, predicate, wanted));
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
  control('predicate_property', 2, predicateProperty, { meta: [':', '?'] }),
  det('$is_transparent', 1, (m, qualified) => {
    const [module, head] = m.context.strip(qualified);
    return isCallable(head) && module.local(goalFunctor(head))?.isTransparent === true;
  }),
  relation('$void_declaration', 3, voidDeclarations),
  relation('$clause_indexes', 2, clauseIndexes, { meta: [':', '-'] }),
];
