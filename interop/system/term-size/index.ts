/** The size of a term in the cells of 64-bit SWI-Prolog, for library(terms). */
import {
  argsOf,
  deref,
  det,
  Float,
  isCompound,
  Rational,
  Str,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';

/** The cells before and after a value that does not fit in one. */
const FRAME = 2;

function words(value: bigint): number {
  return Math.ceil(value.toString(16).replace('-', '').length / 16);
}

function atomicCells(term: Term): number {
  if (term instanceof Float) return FRAME + 1;
  if (term instanceof Str) return FRAME + Math.ceil((term.text.length + 2) / 8);
  if (term instanceof Rational) return FRAME + 2 + words(term.numerator) + words(term.denominator);
  if (typeof term !== 'bigint' || BigInt.asIntN(57, term) === term) return 0;
  return FRAME + (BigInt.asIntN(64, term) === term ? 1 : 1 + words(term));
}

export const predicates: Builtin[] = [
  det('term_size', 2, (m, root, size) => {
    const seen = new Set<Term>();
    const stack = [root];
    let cells = 0;
    while (stack.length > 0) {
      const term = deref(stack.pop()!);
      if (!isCompound(term)) cells += atomicCells(term);
      else if (!seen.has(term)) {
        seen.add(term);
        cells += 1 + argsOf(term).length;
        for (const child of argsOf(term)) stack.push(child);
      }
    }
    return m.unify(size, cells);
  }),
];
