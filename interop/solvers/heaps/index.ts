/** Linking the trees `t(Item, Priority, Children)` of a pairing heap, whose empty tree is `nil`. */
import {
  compareTerms,
  Compound,
  Cons,
  det,
  expected,
  functor,
  mustBeList,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';

const TREE = functor('t', 3);
const EMPTY = 'nil';

function mustBeTree(term: Term): Compound {
  if (term instanceof Compound && term.functor === TREE) return term;
  throw expected('heap', term);
}

function adopt({ args }: Compound, child: Term): Term {
  return new Compound(TREE, args[0]!, args[1]!, new Cons(child, args[2]!));
}

/** Of equal priorities, that of the second goes on top. */
function link(first: Term, second: Term): Term {
  if (first === EMPTY) return second;
  if (second === EMPTY) return first;
  const left = mustBeTree(first);
  const right = mustBeTree(second);
  return compareTerms(left.at(1), right.at(1)) < 0 ? adopt(left, right) : adopt(right, left);
}

/** Links neighbours in pairs, and then the pairs from the right. */
function linkAll(trees: Term[]): Term {
  let paired = trees.length & ~1;
  let joined = trees[paired] ?? EMPTY;
  for (; paired > 0; paired -= 2)
    joined = link(link(trees[paired - 2]!, trees[paired - 1]!), joined);
  return joined;
}

export const predicates: Builtin[] = [
  det('link', 3, (m, first, second, joined) => m.unify(joined, link(first, second)), {
    pure: true,
  }),
  det('link_all', 2, (m, trees, joined) => m.unify(joined, linkAll(mustBeList(trees))), {
    pure: true,
  }),
];
