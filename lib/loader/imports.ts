/** Exports and imports. */
import type { Machine } from '../engine/machine/machine.ts';
import type { Module } from '../engine/database/modules.ts';
import type { Predicate } from '../engine/database/predicate.ts';
import type { Task } from '../engine/machine/task.ts';
import { OPERATOR_TYPES } from '../syntax/operators.ts';
import { mustBeAtom, mustBeSmallInteger } from '../terms/checks.ts';
import { copyTerm } from '../terms/copy.ts';
import { domainError, errorIn } from '../terms/errors.ts';
import { listItems, mustBeList } from '../terms/lists.ts';
import {
  arg,
  compound,
  Cons,
  functor,
  hasFunctor,
  NIL,
  type Compound,
  type Functor,
  type Term,
} from '../terms/types.ts';
import { savedState } from './images/state.ts';
import { fullIndicator, mustBeFunctorIndicator } from './indicators.ts';
import { printMessage } from './messages.ts';
import { importKinds, type ImportKind } from './ownership.ts';
import { reportError } from './report.ts';

const operatorExports = savedState('exported operators', () => new WeakMap<Module, Compound[]>());

/** The `op/3` terms that a module exports. */
export function exportedOperators(module: Module): Compound[] {
  const table = operatorExports(module);
  if (!table.has(module)) table.set(module, []);
  return table.get(module)!;
}

export function setExportedOperators(module: Module, operators: Compound[]): void {
  const exported = exportedOperators(module);
  module.runtime.stage?.keep(
    exported,
    () => ({ all: [...exported] }),
    ({ all }) => setExportedOperators(module, all),
  );
  exported.splice(0, exported.length, ...operators);
}

function defineOperator(module: Module, declaration: Compound): void {
  const priority = mustBeSmallInteger(arg(declaration, 0));
  if (priority < 0 || priority > 1200) throw domainError('operator_priority', priority);
  const type = OPERATOR_TYPES.find((name) => name === mustBeAtom(arg(declaration, 1)));
  if (type === undefined) throw domainError('operator_specifier', arg(declaration, 1));
  const [target, names] = module.strip(arg(declaration, 2));
  for (const name of names instanceof Cons ? mustBeList(names) : [names])
    target.defineOperator(priority, type, name === NIL ? '[]' : mustBeAtom(name));
}

/** Exports a predicate indicator or an `op/3` term. */
export function exportItem(module: Module, item: Term): void {
  if (hasFunctor(item, 'op', 3)) {
    defineOperator(module, item);
    setExportedOperators(module, [...exportedOperators(module), copyTerm(item) as Compound]);
  } else {
    const [home, principal] = mustBeFunctorIndicator(module, item);
    home.edit().exports.add(principal);
  }
}

export function exportedPredicate(module: Module, principal: Functor): Predicate {
  return (
    module.local(principal) ?? module.runtime.system.lookup(principal) ?? module.own(principal)
  );
}

export function* importPredicate(
  m: Machine,
  into: Module,
  name: Functor,
  predicate: Predicate,
  kind: ImportKind,
): Task<void> {
  const link = into.link(name);
  const old = into.local(name);
  const kinds = importKinds(m);
  if (old === predicate) {
    if ((kinds.get(link) ?? 'autoloaded') === 'autoloaded') kinds.set(link, kind);
    return;
  }
  const refuse = (reason: Term): Task<void> => {
    const formal = compound(
      'permission_error',
      compound('import_into', into.name),
      'procedure',
      fullIndicator(predicate),
    );
    return reportError(
      m,
      errorIn(formal, compound('context', compound('/', 'import', 1), reason)).ball,
    );
  };
  if (old?.module === into && old.isDefined) {
    if (kind === 'named') yield* refuse('name clash');
    else if (kind === 'whole') yield* warnOfOverride(m, into, predicate);
    return;
  }
  if (old?.isDefined && kinds.get(link) !== 'autoloaded') {
    if (kind !== 'autoloaded') yield* refuse(compound('already_from', old.module.name));
    return;
  }
  kinds.set(link, kind);
  into.bindName(name, predicate);
  if (old?.module !== into) return;
  // In a cycle of modules, others may have imported the name before it had a meaning.
  for (const module of m.runtime.modules.values())
    if (module.links.get(name)?.local === old) module.bindName(name, predicate);
}

export function* warnOfOverride(m: Machine, into: Module, imported: Predicate): Task<void> {
  if (m.runtime.flags.get('warn_override_implicit_import') === 'false') return;
  yield* printMessage(
    m,
    'warning',
    compound('ignored_weak_import', into.name, fullIndicator(imported)),
  );
}

/** Reads `Indicator` or `Indicator as Name`, and gives the exported name and the local one. */
export function importedNames(from: Module, item: Term): [Functor, Functor] {
  const isRenamed = hasFunctor(item, 'as', 2);
  const [, principal] = mustBeFunctorIndicator(from, isRenamed ? arg(item, 0) : item);
  return [principal, isRenamed ? functor(mustBeAtom(arg(item, 1)), principal.arity) : principal];
}

function selection(
  m: Machine,
  from: Module,
  imports: Term,
): { names: [Functor, Functor][]; operators: Compound[] } {
  const isExcept = hasFunctor(imports, 'except', 1);
  const items = imports === 'all' ? [] : mustBeList(isExcept ? arg(imports, 0) : imports);
  const patterns = items.filter((item) => hasFunctor(item, 'op', 3));
  const listed = items
    .filter((item) => !hasFunctor(item, 'op', 3))
    .map((item) => importedNames(from, item));
  const isListed = (operator: Term): boolean =>
    patterns.some((pattern) => m.probe(() => m.unify(pattern, operator)));
  if (imports !== 'all' && !isExcept)
    return { names: listed, operators: exportedOperators(from).filter(isListed) };
  const others = [...from.exports].filter(
    (name) => !listed.some(([exported]) => exported === name),
  );
  return {
    names: [
      ...others.map((name): [Functor, Functor] => [name, name]),
      ...listed.filter(([exported, local]) => exported !== local),
    ],
    operators: exportedOperators(from).filter((operator) => !isListed(operator)),
  };
}

export interface ImportOptions {
  /** `all`, a list or `except(List)`. */
  readonly imports?: Term | undefined;
  readonly reexports?: boolean | undefined;
  readonly isAutoload?: boolean | undefined;
}

export function* importFrom(
  m: Machine,
  from: Module,
  into: Module,
  options: ImportOptions,
): Task<void> {
  const { imports = 'all' } = options;
  const { names, operators } = selection(m, from, imports);
  const kind = options.isAutoload
    ? 'autoloaded'
    : listItems(imports) === undefined
      ? 'whole'
      : 'named';
  for (const [exported, local] of names) {
    const predicate = exportedPredicate(from, exported);
    if (!from.exports.has(exported))
      yield* printMessage(
        m,
        'warning',
        compound('import_private', into.name, fullIndicator(predicate)),
      );
    yield* importPredicate(m, into, local, predicate, kind);
    if (options.reexports) into.exports.add(local);
  }
  for (const operator of operators)
    (options.reexports ? exportItem : defineOperator)(into, operator);
}
