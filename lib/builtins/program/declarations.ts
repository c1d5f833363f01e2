/** dynamic/1 and its kin. */
import { det, type Builtin } from '../../engine/machine/builtin.ts';
import { goalArgs, goalFunctor } from '../../engine/database/clause.ts';
import { makeThreadLocal } from '../../engine/database/local-clauses.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import { runTaskNow } from '../../engine/machine/task.ts';
import { takeOver } from '../../loader/clauses.ts';
import { itemsOf, mustBeFunctorIndicator } from '../../loader/indicators.ts';
import { definable, released, staticError } from '../../loader/ownership.ts';
import { currentLoad, styles } from '../../loader/sources.ts';
import { expected, mustBeBoolean } from '../../terms/checks.ts';
import { domainError } from '../../terms/errors.ts';
import { Options } from '../../terms/options.ts';
import {
  arg,
  compound,
  deref,
  hasFunctor,
  Var,
  type Functor,
  type Term,
} from '../../terms/types.ts';
import { relation } from './solutions.ts';

const SCOPED = { meta: [':'] };
const QUALITIES = [
  'incremental',
  'multifile',
  'discontiguous',
  'volatile',
  'opaque',
  'monotonic',
  'shared',
  'private',
  'local',
];
const STYLES = ['singleton', 'discontiguous', 'no_effect', 'var_branches', 'charset'];

/** Notes the quality after `as`, such as `incremental`. */
function addQuality(predicate: Predicate, quality: Term): void {
  if (hasFunctor(quality, 'abstract', 1)) return;
  if (typeof quality !== 'string' || !QUALITIES.includes(quality))
    throw domainError('predicate_option', quality);
  if (quality === 'local' || quality === 'private') makeThreadLocal(predicate);
  else if (quality !== 'shared') predicate.properties.add(quality);
}

function declared(m: Machine, module: Module, principal: Functor): Predicate {
  const isImported = (module.local(principal)?.module ?? module) !== module;
  return isImported ? runTaskNow(m, takeOver(m, module, principal)) : definable(module, principal);
}

function declare(
  m: Machine,
  context: Module,
  items: Term,
  change: (predicate: Predicate) => void,
): boolean {
  for (const [module, item] of itemsOf(context, items)) {
    if (hasFunctor(item, 'as', 2)) {
      declare(m, module, arg(item, 0), (predicate) => {
        change(predicate);
        for (const [, quality] of itemsOf(module, arg(item, 1))) addQuality(predicate, quality);
      });
      continue;
    }
    const predicate = declared(m, ...mustBeFunctorIndicator(module, item));
    const { isDynamic, isTransparent } = predicate;
    change(predicate);
    if (predicate.isDynamic !== isDynamic || predicate.isTransparent !== isTransparent)
      predicate.reconfigure();
    if (predicate.clauses.size === 0) currentLoad(m)?.source.predicates.add(predicate);
  }
  return true;
}

function declaration(name: string, change: (predicate: Predicate) => void): Builtin {
  return det(name, 1, (m, items) => declare(m, m.context, items, change), SCOPED);
}

function makeDynamic(predicate: Predicate): void {
  const isProtected =
    predicate.clauses.size > 0 &&
    !predicate.isDynamic &&
    predicate.module.flag('protect_static_code') === 'true';
  if (predicate.builtin !== undefined || isProtected) throw staticError(predicate);
  predicate.define().isDynamic = true;
}

function mustBeSpecifier(term: Term): Term {
  if (
    typeof term === 'number'
      ? term >= 0 && term <= 9
      : typeof term === 'string' && /^([:^?*@!]|\+\+?|--?|\/\/)$/.test(term)
  )
    return term;
  throw term instanceof Var ? expected('atom', term) : domainError('meta_argument_specifier', term);
}

function mustBeStyle(name: Term): string {
  if (typeof name === 'string' && STYLES.includes(name)) return name;
  throw name instanceof Var ? expected('atom', name) : domainError('style_name', name);
}

export const declarations = [
  declaration('dynamic', makeDynamic),
  det(
    'dynamic',
    2,
    (m, items, options) =>
      declare(m, m.context, items, (predicate) => {
        makeDynamic(predicate);
        for (const [name, value] of new Options(options).entries) {
          if (name === 'thread') addQuality(predicate, value);
          else if (QUALITIES.includes(name) && mustBeBoolean(value)) addQuality(predicate, name);
        }
      }),
    { meta: [':', '+'] },
  ),
  declaration('thread_local', (predicate) => {
    makeDynamic(predicate);
    makeThreadLocal(predicate);
  }),
  ...['multifile', 'discontiguous'].map((name) =>
    declaration(name, (predicate) => predicate.define().properties.add(name)),
  ),
  ...['public', 'volatile', 'non_terminal', 'noprofile'].map((name) =>
    declaration(name, (predicate) => predicate.properties.add(name)),
  ),
  // Hints to SWI-Prolog's debugger and to its protection of system code.
  ...['$hide', '$clausable', '$iso'].map((name) =>
    det(
      name,
      1,
      (m, items) =>
        itemsOf(m.context, items).every(([module, item]) => mustBeFunctorIndicator(module, item)),
      SCOPED,
    ),
  ),
  declaration('module_transparent', (predicate) => (predicate.isTransparent = true)),
  declaration('compile_predicates', (predicate) => (predicate.isDynamic = false)),
  det(
    'meta_predicate',
    1,
    (m, items) => {
      for (const [module, head] of itemsOf(m.context, items)) {
        const predicate = definable(module, goalFunctor(head));
        predicate.meta = goalArgs(head).map(deref).map(mustBeSpecifier);
        predicate.reconfigure();
      }
      return true;
    },
    SCOPED,
  ),
  det(
    'redefine_system_predicate',
    1,
    (m, qualified) => {
      const [module, head] = m.context.strip(qualified);
      released(m).add(module.link(goalFunctor(head)));
      return true;
    },
    SCOPED,
  ),
  det(
    '$set_system',
    2,
    (m, name, isSystem) => {
      const [module, principal] = mustBeFunctorIndicator(m.context, name);
      const isLocked = mustBeBoolean(isSystem);
      if (!isLocked) released(m).add(module.link(principal));
      module.local(principal)?.edit().properties[isLocked ? 'add' : 'delete']('system');
      return true;
    },
    { meta: [':', '+'] },
  ),
  relation('style_check', 1, (m, changes) => {
    const enabled = styles(m);
    if (changes instanceof Var)
      return STYLES.map((name) => [compound(enabled.has(name) ? '+' : '-', name)]);
    if (hasFunctor(changes, '?', 1)) return Array.from(enabled, (name) => [compound('?', name)]);
    for (const [, change] of itemsOf(m.context, changes)) {
      if (!hasFunctor(change, '+', 1) && !hasFunctor(change, '-', 1))
        throw expected('style_check', change);
      // This check went with the limit on the length of an atom.
      if (arg(change, 0) === 'atom') continue;
      enabled[change.functor.name === '+' ? 'add' : 'delete'](mustBeStyle(arg(change, 0)));
    }
    return [[]];
  }),
];
