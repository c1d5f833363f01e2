/**
 * Search, insertion and deletion in red-black trees `t(Leaf, Root)`. A node is `red/4` or `black/4`, with
 * the arguments Left, Key, Value and Right; the leaf is the black node whose children are `''`.
 */
import {
  arg,
  compareTerms,
  compound,
  Compound,
  compoundOf,
  deref,
  det,
  expected,
  formalError,
  functor,
  hasFunctor,
  lastingCopy,
  type Builtin,
  type Functor,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';

const RED = functor('red', 4);
const BLACK = functor('black', 4);
const LEFT = 0;
const RIGHT = 3;

/** A predicate whose argument at `position` must be a tree, as in the library's `=>` rules. */
function onTree(
  name: string,
  arity: number,
  position: 0 | 2,
  run: (m: Machine, tree: Compound, a: Term, b: Term, c: Term) => boolean,
  pure = false,
): Builtin {
  const test = (m: Machine, a: Term, b: Term, c: Term, d: Term): boolean => {
    const tree = position === 0 ? a : c;
    if (hasFunctor(tree, 't', 2))
      return position === 0 ? run(m, tree, b, c, d) : run(m, tree, a, b, d);
    const goal = compound(':', 'rbtrees', compound(name, ...[a, b, c, d].slice(0, arity)));
    throw formalError(compound('existence_error', 'matching_rule', goal));
  };
  return det(name, arity, test, { pure });
}

function child(parent: Compound, side: number): Compound {
  const node = arg(parent, side);
  if (node instanceof Compound && (node.functor === BLACK || node.functor === RED)) return node;
  throw expected('rbtree', node);
}

function isLeaf(node: Compound): boolean {
  return deref(node.at(LEFT)) === '';
}

function find(tree: Compound, key: Term): Compound | undefined {
  for (let node = child(tree, 1); !isLeaf(node);) {
    const order = compareTerms(key, node.at(1));
    if (order === 0) return node;
    node = child(node, order < 0 ? LEFT : RIGHT);
  }
  return undefined;
}

function painted(node: Compound, colour: Functor): Compound {
  return node.functor === colour ? node : compoundOf(colour, node.args);
}

/** In place, so that a node that a caller holds stays part of the tree. */
function repaint(node: Compound, colour: Functor): Compound {
  (node as { functor: Functor }).functor = colour;
  return node;
}

/** Lifts the child on `side` above `node`. */
function lift(node: Compound, side: number): Compound {
  const top = child(node, side);
  node.set(side, top.at(RIGHT - side));
  top.set(RIGHT - side, node);
  return top;
}

/** Mends two red nodes in a row below `node`, on `side` and then on `next`. */
function mend(node: Compound, side: number, next: number, isInPlace: boolean): Compound {
  const parent = child(node, side);
  if (parent.functor !== RED || child(parent, next).functor !== RED) return node;
  const uncle = child(node, RIGHT - side);
  if (uncle.functor === RED) {
    repaint(parent, BLACK);
    node.set(RIGHT - side, isInPlace ? repaint(uncle, BLACK) : painted(uncle, BLACK));
    return repaint(node, RED);
  }
  if (next !== side) node.set(side, lift(parent, next));
  return repaint(lift(repaint(node, RED), side), BLACK);
}

/** What to do about a key that is present. Only `repeat` changes the tree in place. */
type Clash = 'replace' | 'refuse' | 'repeat';

function insert(tree: Compound, key: Term, value: Term, clash: Clash): Compound | undefined {
  const path: Compound[] = [];
  const sides: number[] = [];
  let node = child(tree, 1);
  while (!isLeaf(node)) {
    const order = compareTerms(key, node.at(1));
    if (order === 0 && clash === 'refuse') return undefined;
    if (order === 0 && clash === 'replace') break;
    const side = order < 0 ? LEFT : RIGHT;
    path.push(clash === 'repeat' ? node : node.shallowCopy());
    sides.push(side);
    node = child(node, side);
  }
  node = isLeaf(node)
    ? new Compound(RED, node, key, value, node)
    : new Compound(node.functor, node.at(LEFT), key, value, node.at(RIGHT));
  for (let i = path.length - 1; i >= 0; i--) {
    const parent = path[i]!;
    parent.set(sides[i]!, node);
    node =
      i + 1 < path.length ? mend(parent, sides[i]!, sides[i + 1]!, clash === 'repeat') : parent;
  }
  return repaint(node, BLACK);
}

function inserting(clash: Clash) {
  return (m: Machine, tree: Compound, key: Term, value: Term, result: Term): boolean => {
    const root = insert(tree, key, value, clash);
    return root !== undefined && m.unify(result, new Compound(tree.functor, arg(tree, 0), root));
  };
}

/** Mends a copy, `node`, whose paths on `side` lack a black node. Says whether they all now do. */
function refill(node: Compound, side: number): [Compound, boolean] {
  const far = RIGHT - side;
  const sibling = child(node, far).shallowCopy();
  node.set(far, sibling);
  if (sibling.functor === RED) {
    const top = lift(painted(node, RED), far);
    top.set(side, refill(child(top, side), side)[0]);
    return [painted(top, BLACK), false];
  }
  if (child(sibling, far).functor !== RED) {
    if (child(sibling, side).functor !== RED) {
      node.set(far, painted(sibling, RED));
      return [painted(node, BLACK), node.functor === BLACK];
    }
    sibling.set(side, child(sibling, side).shallowCopy());
    node.set(far, lift(sibling, side));
  }
  const top = lift(painted(node, BLACK), far);
  top.set(far, painted(child(top, far), BLACK));
  return [painted(top, node.functor), false];
}

/** The root of the tree without `target`, which has `key`. */
function remove(tree: Compound, key: Term, target: Compound): Compound {
  const path: Compound[] = [];
  const sides: number[] = [];
  let node = child(tree, 1);
  const descend = (side: number): void => {
    path.push(node.shallowCopy());
    sides.push(side);
    node = child(node, side);
  };
  while (node !== target) descend(compareTerms(key, node.at(1)) < 0 ? LEFT : RIGHT);
  if (!isLeaf(child(node, LEFT)) && !isLeaf(child(node, RIGHT))) {
    descend(RIGHT);
    const vacated = path.at(-1)!;
    while (!isLeaf(child(node, LEFT))) descend(LEFT);
    [vacated.second, vacated.third] = [node.second, node.third];
  }
  const orphan = child(node, isLeaf(child(node, LEFT)) ? RIGHT : LEFT);
  let isShort = node.functor === BLACK && orphan.functor === BLACK;
  node = painted(orphan, BLACK);
  for (let i = path.length - 1; i >= 0; i--) {
    path[i]!.set(sides[i]!, node);
    if (isShort) [node, isShort] = refill(path[i]!, sides[i]!);
    else node = path[i]!;
  }
  return painted(node, BLACK);
}

export const predicates: Builtin[] = [
  onTree(
    'rb_lookup',
    3,
    2,
    (m, tree, key, value) => {
      const node = find(tree, key);
      return node !== undefined && m.unify(value, node.at(2));
    },
    true,
  ),
  onTree('rb_insert', 4, 0, inserting('replace'), true),
  onTree('rb_insert_new', 4, 0, inserting('refuse'), true),
  onTree('rb_delete', 4, 0, (m, tree, key, value, result) => {
    const node = find(tree, key);
    if (node === undefined) return false;
    const pruned = new Compound(tree.functor, arg(tree, 0), remove(tree, key, node));
    return m.unify(value, node.at(2)) && m.unify(result, pruned);
  }),
  onTree('node_with_key', 3, 0, (m, tree, key, found) => {
    const node = find(tree, key);
    return node !== undefined && m.unify(found, node);
  }),
  onTree('insert_in_place', 3, 0, (_, tree, key, value) => {
    tree.set(1, insert(tree, lastingCopy(key), lastingCopy(value), 'repeat')!);
    return true;
  }),
];
