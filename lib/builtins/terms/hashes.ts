/** Hashes of terms. They are stable between runs, but are not the numbers that SWI-Prolog gives. */
import { det } from '../../engine/machine/builtin.ts';
import { mustBeNonNegative } from '../../terms/checks.ts';
import { instantiationError, typeError } from '../../terms/errors.ts';
import { numberText } from '../../terms/text.ts';
import {
  argsOf,
  AttVar,
  deref,
  functorOf,
  isCompound,
  isNumber,
  Str,
  Var,
  type Term,
} from '../../terms/types.ts';
import { isCyclic, isGround, pollAtStep, someVariable, UNWATCHED_STEPS } from '../../terms/walk.ts';

const CYCLIC_DEPTH = 4;

/** Gives `emit` a text for each node down to `depth`. Stops with false at a variable if that is not allowed. */
function describe(
  root: Term,
  depth: number,
  allowsVariables: boolean,
  emit: (text: string) => void,
): boolean {
  const variables = new Map<Var, number>();
  const [terms, depths] = [[root], [depth]];
  for (let steps = 0; terms.length > 0; steps++) {
    if (steps === UNWATCHED_STEPS && isCyclic(root)) throw typeError('acyclic_term', root);
    pollAtStep(steps);
    const [term, left] = [deref(terms.pop()!), depths.pop()!];
    if (left <= 0) continue;
    if (term instanceof Var) {
      if (!allowsVariables) return false;
      if (!variables.has(term)) variables.set(term, variables.size);
      emit(`v${variables.get(term)!}`);
    } else if (isCompound(term)) {
      emit(`f${functorOf(term).arity} ${functorOf(term).name}`);
      for (const inner of argsOf(term).toReversed()) depths[terms.push(inner) - 1] = left - 1;
    } else if (typeof term === 'string') emit(`a${term}`);
    else
      emit(
        isNumber(term)
          ? `n${numberText(term)}`
          : term instanceof Str
            ? `s${term.text}`
            : `b${term.toString()}`,
      );
  }
  return true;
}

/** A 32-bit word, or undefined for a term that is not ground enough. */
function hash(term: Term, depth: number, allowsVariables: boolean): number | undefined {
  let word = 0x9e3779b9;
  const absorb = (unit: number): void => {
    const mixed = Math.imul(word ^ unit, 0x85ebca6b);
    word = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) ^ (mixed >>> 13) ^ unit;
  };
  const isHashed = describe(term, depth, allowsVariables, (text) => {
    for (let i = 0; i < text.length; i++) absorb(text.charCodeAt(i));
    absorb(0x10000 + text.length);
  });
  return isHashed ? word >>> 0 : undefined;
}

/** A cyclic term is hashed by its top levels, which equal terms share however they are tied. */
function groundHash(term: Term): number | undefined {
  if (!isCyclic(term)) return hash(term, Infinity, false);
  return isGround(term) ? hash(term, CYCLIC_DEPTH, false) : undefined;
}

/** The input of variant_sha1/2. The lengths keep it unambiguous. */
function variantText(term: Term): Term {
  if (someVariable(term, (each) => each instanceof AttVar)) throw instantiationError();
  let whole = '';
  describe(term, Infinity, true, (text) => (whole += `${text.length}:${text}`));
  return new Str(whole);
}

export const hashes = [
  det('term_hash', 2, (m, term, result) => {
    const word = groundHash(term);
    return word === undefined || m.unify(result, word >>> 8);
  }),
  det('term_hash', 4, (m, term, depth, range, result) => {
    const word = hash(term, mustBeNonNegative(depth), false);
    return (
      word === undefined || m.unify(result, (word >>> 1) % Math.max(1, mustBeNonNegative(range)))
    );
  }),
  det('variant_hash', 2, (m, term, result) => m.unify(result, hash(term, Infinity, true)! >>> 8)),
  det('$variant_text', 2, (m, term, result) => m.unify(result, variantText(term))),
];
