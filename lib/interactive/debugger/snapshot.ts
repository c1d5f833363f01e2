import { isLost } from '../../engine/core/views.ts';
import {
  AFTER_CELLS,
  argsOf,
  deref,
  functorOf,
  isCompound,
  isDict,
  structure,
  Var,
  type Term,
} from '../../terms/types.ts';

/** Stands for a part of a term that a snapshot leaves out. */
export class Omitted extends Var {}

const DEPTH = 10;
const COMPOUNDS = 40;
const WIDEST = 64;

/** The top of a term as it is now, unaffected by later binding or backtracking. */
export function snapshot(whole: Term): Term {
  let allowance = COMPOUNDS;
  const copy = (source: Term, depth: number): Term => {
    if (isLost(source)) return new Omitted();
    const term = deref(source);
    // The same age gives the same printed name.
    if (term instanceof Var && !(term instanceof Omitted))
      return Object.assign(new Var(), { stamp: term.age - AFTER_CELLS });
    if (!isCompound(term)) return term;
    if (depth > DEPTH || --allowance < 0 || (depth > 0 && functorOf(term).arity > WIDEST))
      return new Omitted();
    const args = argsOf(term).map((part) => copy(part, isDict(term) ? depth : depth + 1));
    return structure(functorOf(term), args);
  };
  return copy(whole, 0);
}
