/**
 * The tiers differ in how many clauses they rule out at a glance. That cannot show, unless a program
 * asks whether a goal has left a choice point, as a clean-up, det/1 and the toplevel do. Meanwhile
 * all tiers apply the test here, which rules out whatever an index does, and go no further.
 */
import {
  argsOf,
  deref,
  functorOf,
  isCompound,
  sameBoxed,
  Var,
  type Term,
} from '../../terms/types.ts';
import type { Clause } from '../database/clause.ts';
import { Slot } from '../database/template.ts';
import { planOf } from './body.ts';

const DEEPEST = 8;

function allFit(
  templates: readonly Term[],
  terms: readonly (Term | undefined)[],
  depth: number,
): boolean {
  for (let i = 0; i < templates.length; i++) {
    const template = templates[i]!;
    if (template instanceof Slot || terms[i] === undefined) continue;
    const term = deref(terms[i]!);
    if (term instanceof Var || term === template) continue;
    const fits = isCompound(template)
      ? isCompound(term) &&
        functorOf(term) === functorOf(template) &&
        (depth === DEEPEST || allFit(argsOf(template), argsOf(term), depth + 1))
      : sameBoxed(template, term);
    if (!fits) return false;
  }
  return true;
}

/** Whether the head could match if no variable occurred twice. An output of direct code is undefined. */
export function mayMatch(clause: Clause, args: readonly (Term | undefined)[]): boolean {
  const { rule } = clause;
  return allFit(rule?.joinsHead ? planOf(clause, rule).keys : clause.args, args, 0);
}

/** The clauses of the mask that may match. */
export function exactMask(
  clauses: readonly Clause[],
  mask: number,
  args: readonly (Term | undefined)[],
): number {
  for (let i = 0; i < clauses.length; i++)
    if ((mask & (1 << i)) !== 0 && !mayMatch(clauses[i]!, args)) mask ^= 1 << i;
  return mask;
}
