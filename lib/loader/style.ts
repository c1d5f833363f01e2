/** Warnings about the variables of a clause. */
import { goalArgs } from '../engine/clause.ts';
import type { ReadResult } from '../syntax/reader.ts';
import { list } from '../terms/lists.ts';
import {
  arg,
  compound,
  Compound,
  Cons,
  deref,
  hasFunctor,
  type Term,
  type Var,
} from '../terms/types.ts';
import { someVariable } from '../terms/walk.ts';

function countOf(variable: Var, root: Term): number {
  let count = 0;
  for (const stack = [root]; stack.length > 0;) {
    const term = deref(stack.pop()!);
    if (term === variable) count++;
    else if (term instanceof Compound || term instanceof Cons)
      for (const inner of goalArgs(term)) stack.push(inner);
  }
  return count;
}

/** Whether the variable is alone in some branch of a disjunction that holds all its occurrences. */
function isAloneInBranch(variable: Var, occurrences: number, body: Term): boolean {
  const mentions = (part: Term): boolean => someVariable(part, (other) => other === variable);
  if (countOf(variable, body) < occurrences) return false;
  for (const stack = [body]; stack.length > 0;) {
    const goal = deref(stack.pop()!);
    const isChoice = hasFunctor(goal, ';', 2);
    if (!isChoice && !hasFunctor(goal, ',', 2) && !hasFunctor(goal, '->', 2)) continue;
    const parts = goal.args.filter(mentions);
    if (isChoice && parts.some((part) => countOf(variable, part) === 1)) return true;
    if (isChoice || parts.length === 1) stack.push(...parts);
  }
  return false;
}

function hasDisjunction(body: Term): boolean {
  for (; hasFunctor(body, ',', 2); body = arg(body, 1))
    if (hasFunctor(arg(body, 0), ';', 2)) return true;
  return hasFunctor(body, ';', 2);
}

/** The warning messages for a term that was just read. */
export function variableWarnings({ term, variables }: ReadResult): Term[] {
  const [singles, multiples, warnings]: [string[], string[], Term[]] = [[], [], []];
  const body = hasFunctor(term, ':-', 2) && hasDisjunction(arg(term, 1)) ? arg(term, 1) : undefined;
  for (const [name, { variable, occurrences }] of variables) {
    if (name.startsWith('_')) {
      if (
        occurrences > 1 &&
        body === undefined &&
        /^_\p{Lu}/u.test(name) &&
        hasFunctor(term, ':-', 1) === false
      )
        multiples.push(name);
    } else if (occurrences === 1) singles.push(name);
    else if (body !== undefined && isAloneInBranch(variable, occurrences, body))
      warnings.push(
        compound('compiler_warnings', term, list([compound('branch_singleton', name)])),
      );
  }
  if (multiples.length > 0) warnings.unshift(compound('multitons', term, list(multiples)));
  if (singles.length > 0) warnings.unshift(compound('singletons', term, list(singles)));
  return warnings;
}
