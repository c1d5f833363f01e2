/** The parts that a term shares, and terms cut down to a size. */
import { det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { mustBeNonNegative } from '../../terms/checks.ts';
import { permissionError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import {
  argsOf,
  Blob,
  compound,
  deref,
  isCompound,
  ReservedSymbol,
  shallowCopy,
  Var,
  type Compound,
  type Cons,
  type Term,
} from '../../terms/types.ts';
import { assign } from './structures.ts';

/** Copies compounds from the left. `replacement` may give what is to stand in place of one. */
function rebuilt(root: Compound | Cons, replacement: (part: Term) => Term | undefined): Term {
  const open: [copy: Compound | Cons, position: number][] = [];
  const begin = (part: Compound | Cons): Term => {
    const copy = shallowCopy(part);
    for (let i = argsOf(copy).length - 1; i >= 0; i--) open.push([copy, i]);
    return copy;
  };
  const result = begin(root);
  for (let next; (next = open.pop()) !== undefined;) {
    const [copy, position] = next;
    const part = deref(argsOf(copy)[position]!);
    if (!isCompound(part)) continue;
    assign(copy, position + 1, replacement(part) ?? begin(part));
  }
  return result;
}

/** The compounds of a term, each with whether the term reaches it in more than one way. */
function compoundsOf(root: Term): Map<Compound | Cons, boolean> {
  const found = new Map<Compound | Cons, boolean>();
  const stack = [root];
  while (stack.length > 0) {
    const term = deref(stack.pop()!);
    if (!isCompound(term)) continue;
    if (!found.has(term)) for (const part of argsOf(term).toReversed()) stack.push(part);
    found.set(term, found.has(term));
  }
  return found;
}

function factorize(m: Machine, term: Term, skeleton: Term, equations: Term): boolean {
  const shared = new Map<Term, Var>();
  for (const [part, isShared] of compoundsOf(term)) if (isShared) shared.set(part, new Var());
  const shortened = (part: Term): Term =>
    isCompound(part) ? rebuilt(part, (inner) => shared.get(inner)) : part;
  const definitions = Array.from(shared, ([part, name]) => compound('=', name, shortened(part)));
  return (
    m.unify(skeleton, shared.get(term) ?? shortened(term)) && m.unify(equations, list(definitions))
  );
}

function sizeAbstract(m: Machine, size: Term, term: Term, abstract: Term): boolean {
  const allowed = mustBeNonNegative(size);
  if (!isCompound(term)) return m.unify(abstract, term);
  const result = shallowCopy(term);
  argsOf(term).forEach((argument, position) => {
    let left = allowed;
    const cut = (): Term | undefined => (left-- > 0 ? undefined : new Var());
    const part = deref(argument);
    const value = isCompound(part) ? (cut() ?? rebuilt(part, cut)) : part;
    assign(result, position + 1, value);
  });
  return m.unify(abstract, result);
}

/** A stream or another handle would be written as text that cannot be read back. */
function mustBeSerializable(_: Machine, term: Term): boolean {
  for (const part of [term, ...[...compoundsOf(term).keys()].flatMap(argsOf)].map(deref))
    if (part instanceof Blob && !(part instanceof ReservedSymbol))
      throw permissionError('fast_serialize', 'blob', part);
  return true;
}

export const sharing = [
  det('$factorize_term', 3, factorize),
  det('$must_be_serializable', 1, mustBeSerializable),
  det('size_abstract_term', 3, sizeAbstract),
];
