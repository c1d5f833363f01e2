/** The predicates that a clause, a declaration or an assertion defines. */
import { goalArgs, goalFunctor } from '../../engine/database/clause.ts';
import { listItems } from '../../terms/lists.ts';
import {
  arg,
  deref,
  functor,
  hasFunctor,
  isCallable,
  type Functor,
  type Term,
} from '../../terms/types.ts';
import { isGround } from '../../terms/walk.ts';
import type { Goal } from './goals.ts';
import type { Body, Program, Scope } from './program.ts';

const DECLARING = [
  'dynamic',
  'multifile',
  'discontiguous',
  'thread_local',
  'table',
  'volatile',
  'chr_constraint',
];
const ASSERTING = ['assert', 'asserta', 'assertz', 'retract', 'retractall'];

export function functorIn(indicator: Term): Functor | undefined {
  if (!hasFunctor(indicator, '/', 2) && !hasFunctor(indicator, '//', 2)) return undefined;
  const [name, arity] = [arg(indicator, 0), arg(indicator, 1)];
  return typeof name === 'string' && typeof arity === 'number' && arity >= 0
    ? functor(name, arity + (indicator.functor.name === '//' ? 2 : 0))
    : undefined;
}

/** The items of a list or conjunction, each with the scope that it belongs to. */
export function itemsIn(program: Program, outer: Scope, items: Term): [Scope, Term][] {
  const found: [Scope, Term][] = [];
  const stack: [Scope, Term][] = [[outer, items]];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const [scope, term] = [next[0], deref(next[1])];
    const [first, second] = isCallable(term) ? goalArgs(term).map(deref) : [];
    const parts = hasFunctor(term, ',', 2) ? term.args : listItems(term);
    if (parts !== undefined) for (const part of parts.toReversed()) stack.push([scope, part]);
    else if (hasFunctor(term, ':', 2))
      stack.push([typeof first === 'string' ? program.scope(first) : scope, second!]);
    else if (hasFunctor(term, 'as', 2)) stack.push([scope, first!]);
    else found.push([scope, term]);
  }
  return found;
}

const DEFINING_HOOKS = ['term_expansion', 'goal_expansion', 'exception'];

export function defineHead(program: Program, outer: Scope, head: Term): Body['head'] {
  const [scope, plain] = itemsIn(program, outer, head)[0] ?? [outer, 0];
  if (!isCallable(plain)) {
    scope.blindSpots.add('clauses that are made at run time');
    return undefined;
  }
  const principal = goalFunctor(plain);
  scope.defined.add(principal);
  if (DEFINING_HOOKS.includes(principal.name) && principal.arity > 1)
    scope.blindSpots.add(`the rules of ${principal.name}`);
  return [scope, principal];
}

function recordPredicates({ name }: Functor, fields: Term[]): [string, number][] {
  const fieldName = (field: Term): string =>
    hasFunctor(field, '=', 2) || hasFunctor(field, ':', 2)
      ? fieldName(arg(field, 0))
      : typeof field === 'string'
        ? field
        : '';
  const arities = (each: string, ...all: number[]): [string, number][] =>
    all.map((arity) => [each, arity]);
  return [
    ...arities(`default_${name}`, 1),
    ...arities(`is_${name}`, 1),
    ...arities(`make_${name}`, 2, 3),
    ...arities(`${name}_data`, 3),
    ...arities(`set_${name}_fields`, 3, 4),
    ...arities(`set_${name}_field`, 3),
    ...fields
      .map(fieldName)
      .flatMap((field) => [
        ...arities(`${name}_${field}`, 2),
        ...arities(`set_${field}_of_${name}`, 2, 3),
        ...arities(`nb_set_${field}_of_${name}`, 2),
      ]),
  ];
}

function declare(declaration: string, scope: Scope, item: Term): void {
  if (DECLARING.includes(declaration) && !isGround(item) && declaration !== 'table')
    scope.blindSpots.add('declarations that are made at run time');
  if (!isCallable(item)) return;
  const principal = functorIn(item) ?? goalFunctor(item);
  const args = goalArgs(item).map(deref);
  if (DECLARING.includes(declaration)) scope.defined.add(principal);
  else if (declaration === 'export') scope.exports.add(principal);
  else if (declaration === 'meta_predicate') scope.meta.set(principal, args);
  else if (declaration === 'record')
    for (const [name, arity] of recordPredicates(principal, args))
      scope.defined.add(functor(name, arity));
  else if (declaration === 'persistent')
    for (const prefix of ['', 'assert_', 'asserta_', 'retract_', 'retractall_'])
      scope.defined.add(functor(prefix + principal.name, principal.arity));
}

/** Takes note of what the goal would declare or assert. */
export function noteDefinitions(program: Program, scope: Scope, { principal, args }: Goal): void {
  const [first] = args;
  if (first === undefined) return;
  for (const [inner, item] of itemsIn(program, scope, first))
    if (!ASSERTING.includes(principal.name)) declare(principal.name, inner, item);
    else defineHead(program, inner, hasFunctor(item, ':-', 2) ? arg(item, 0) : item);
}
