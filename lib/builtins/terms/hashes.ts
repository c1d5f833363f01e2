/** Hashes of terms. They are stable between runs, but are not the numbers that SWI-Prolog gives. */
import { det } from '../../engine/builtin.ts';
import { mustBeNonNegative } from '../../terms/checks.ts';
import { typeError } from '../../terms/errors.ts';
import { numberText } from '../../terms/text.ts';
import {
  argsOf,
  deref,
  functorOf,
  isCompound,
  isNumber,
  Str,
  Var,
  type Term,
} from '../../terms/types.ts';
import { isCyclic, UNWATCHED_STEPS } from '../../terms/walk.ts';

/** Gives `emit` a text for each node down to `depth`. Stops with false at a variable if that is not allowed. */
function describe(
  root: Term,
  depth: number,
  allowsVariables: boolean,
  emit: (text: string) => void,
): boolean {
  const variables: Var[] = [];
  const [terms, depths] = [[root], [depth]];
  for (let steps = 0; terms.length > 0; steps++) {
    if (steps === UNWATCHED_STEPS && depth === Infinity && isCyclic(root))
      throw typeError('acyclic_term', root);
    const [term, left] = [deref(terms.pop()!), depths.pop()!];
    if (left <= 0) continue;
    if (term instanceof Var) {
      if (!allowsVariables) return false;
      emit(`v${variables.includes(term) ? variables.indexOf(term) : variables.push(term) - 1}`);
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

/** One 32-bit word for each lane, or undefined for a term that is not ground enough. */
function hash(
  term: Term,
  depth: number,
  allowsVariables: boolean,
  laneCount: number,
): number[] | undefined {
  const lanes = Array.from({ length: laneCount }, (_, i) => Math.imul(i + 1, 0x9e3779b9));
  const absorb = (unit: number): void => {
    for (let i = 0, carry = unit; i < laneCount; i++) {
      const mixed = Math.imul(lanes[i]! ^ carry, 0x85ebca6b + 2 * i);
      carry = lanes[i] = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) ^ (mixed >>> 13) ^ unit;
    }
  };
  const isHashed = describe(term, depth, allowsVariables, (text) => {
    for (let i = 0; i < text.length; i++) absorb(text.charCodeAt(i));
    absorb(0x10000 + text.length);
  });
  return isHashed ? lanes.map((lane) => lane >>> 0) : undefined;
}

function hexadecimal(term: Term, laneCount: number): string {
  return hash(term, Infinity, true, laneCount)!
    .map((lane) => lane.toString(16).padStart(8, '0'))
    .join('');
}

export const hashes = [
  det(
    'term_hash',
    2,
    (m, term, result) => {
      const lanes = hash(term, Infinity, false, 1);
      return lanes === undefined || m.unify(result, lanes[0]! >>> 8);
    },
    { pure: true },
  ),
  det(
    'term_hash',
    4,
    (m, term, depth, range, result) => {
      const lanes = hash(term, mustBeNonNegative(depth), false, 1);
      return (
        lanes === undefined ||
        m.unify(result, (lanes[0]! >>> 1) % Math.max(1, mustBeNonNegative(range)))
      );
    },
    { pure: true },
  ),
  det(
    'variant_hash',
    2,
    (m, term, result) => m.unify(result, hash(term, Infinity, true, 1)![0]! >>> 8),
    { pure: true },
  ),
  det('variant_sha1', 2, (m, term, result) => m.unify(result, hexadecimal(term, 5)), {
    pure: true,
  }),
];
