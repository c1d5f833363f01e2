/** AVL trees `t(Key, Value, Balance, Left, Right)`, whose empty tree is `t`. */
import {
  compareTerms,
  Compound,
  compoundOf,
  deref,
  det,
  functor,
  instantiationError,
  typeError,
  Var,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';

const NODE = functor('t', 5);
const EMPTY = 't';
const LEFT = -1;
const RIGHT = 1;

/** The nodes from the root down, and the side taken at each. */
interface Path {
  readonly nodes: Compound[];
  readonly sides: number[];
}

function nodeOf(source: Term): Compound | undefined {
  const tree = source instanceof Compound ? source : deref(source);
  if (tree instanceof Compound && tree.functor === NODE) return tree;
  if (tree === EMPTY) return undefined;
  throw tree instanceof Var ? instantiationError() : typeError('btree', tree);
}

function child(node: Compound, side: number): Term {
  return node.wide[side < 0 ? 3 : 4]!;
}

/** The side that is deeper, or 0. */
function lean(node: Compound): number {
  const balance = deref(node.at(2));
  return balance === '<' ? LEFT : balance === '>' ? RIGHT : 0;
}

/** The entry of `node`, with `near` on the given side and `far` on the other. */
function remake(node: Compound, tilt: number, side: number, near: Term, far: Term): Compound {
  const args = node.wide;
  const balance = tilt === 0 ? '-' : tilt < 0 ? '<' : '>';
  return compoundOf(NODE, [
    args[0]!,
    args[1]!,
    balance,
    side < 0 ? near : far,
    side < 0 ? far : near,
  ]);
}

function withChild({ wide: args }: Compound, side: number, tree: Term): Compound {
  const left = side < 0 ? tree : args[3]!;
  return compoundOf(NODE, [args[0]!, args[1]!, args[2]!, left, side < 0 ? args[4]! : tree]);
}

/** Balances `node`, whose subtree `deep`, on `side`, is two levels deeper than `shallow`. */
function rotate(node: Compound, side: number, deep: Compound, shallow: Term): Compound {
  const tilt = lean(deep);
  const outer = child(deep, side);
  if (tilt !== -side) {
    const lowered = remake(node, side - tilt, side, child(deep, -side), shallow);
    return remake(deep, tilt - side, side, outer, lowered);
  }
  const inner = nodeOf(child(deep, -side))!;
  const twist = lean(inner);
  const near = remake(deep, twist === -side ? side : 0, side, outer, child(inner, side));
  const far = remake(node, twist === side ? -side : 0, side, child(inner, -side), shallow);
  return remake(inner, 0, side, near, far);
}

/** The tree with `subtree` at the end of the path, where the depth changed by `change`. */
function rebuild({ nodes, sides }: Path, subtree: Term, change: number): Term {
  let tree = subtree;
  for (let i = nodes.length - 1; i >= 0; i--) {
    const node = nodes[i]!;
    const side = sides[i]!;
    if (change === 0) {
      tree = withChild(node, side, tree);
      continue;
    }
    const other = child(node, -side);
    const tilt = lean(node) + side * change;
    let next: Compound;
    if (tilt === 2 * side) next = rotate(node, side, nodeOf(tree)!, other);
    else if (tilt === -2 * side) next = rotate(node, -side, nodeOf(other)!, tree);
    else next = remake(node, tilt, side, tree, other);
    if ((lean(next) === 0) === change > 0) change = 0;
    tree = next;
  }
  return tree;
}

function find(tree: Term, key: Term, path?: Path): Compound | undefined {
  for (let node = nodeOf(tree); node !== undefined;) {
    const own = node.wide[0]!;
    const order =
      typeof key === 'number' && typeof own === 'number' ? key - own : compareTerms(key, own);
    if (order === 0) return node;
    const side = order < 0 ? LEFT : RIGHT;
    path?.nodes.push(node);
    path?.sides.push(side);
    node = nodeOf(child(node, side));
  }
  return undefined;
}

function outermost(start: Compound, side: number, path: Path): Compound {
  let node = start;
  for (let next; (next = nodeOf(child(node, side))) !== undefined; node = next) {
    path.nodes.push(node);
    path.sides.push(side);
  }
  return node;
}

function withEntry({ args }: Compound, key: Term, value: Term): Compound {
  return compoundOf(NODE, [key, value, args[2]!, args[3]!, args[4]!]);
}

function put(m: Machine, key: Term, tree: Term, value: Term, result: Term): boolean {
  const path: Path = { nodes: [], sides: [] };
  const found = find(tree, key, path);
  return m.unify(
    result,
    found === undefined
      ? rebuild(path, compoundOf(NODE, [key, value, '-', EMPTY, EMPTY]), 1)
      : rebuild(path, withEntry(found, key, value), 0),
  );
}

/** The tree without `node`, to which the path leads. A neighbouring entry takes its place. */
function without(node: Compound, path: Path): Term {
  const side = lean(node) === RIGHT ? RIGHT : LEFT;
  const below = nodeOf(child(node, side));
  if (below === undefined) return rebuild(path, EMPTY, -1);
  const place = path.nodes.push(node) - 1;
  path.sides.push(side);
  const heir = outermost(below, -side, path);
  path.nodes[place] = withEntry(node, heir.at(0), heir.at(1));
  return rebuild(path, child(heir, side), -1);
}

function deleteEnd(name: string, side: number): Builtin {
  return det(name, 4, (m, tree, key, value, result) => {
    const root = nodeOf(tree);
    if (root === undefined) return false;
    const path: Path = { nodes: [], sides: [] };
    const end = outermost(root, side, path);
    return (
      m.unify(key, end.at(0)) &&
      m.unify(value, end.at(1)) &&
      m.unify(result, rebuild(path, child(end, -side), -1))
    );
  });
}

function peekEnd(name: string, side: number): Builtin {
  return det(name, 3, (m, tree, key, value) => {
    const root = nodeOf(tree);
    if (root === undefined) return false;
    const { args } = outermost(root, side, { nodes: [], sides: [] });
    return m.unify(key, args[0]!) && m.unify(value, args[1]!);
  });
}

export const predicates: Builtin[] = [
  det(
    'get_assoc',
    3,
    (m, key, tree, value) => {
      const found = find(tree, key);
      return found !== undefined && m.unify(value, found.at(1));
    },
    { pure: true },
  ),
  det('put_assoc', 4, put, { pure: true }),
  det('del_assoc', 4, (m, key, tree, value, result) => {
    const path: Path = { nodes: [], sides: [] };
    const found = find(tree, key, path);
    return (
      found !== undefined && m.unify(value, found.at(1)) && m.unify(result, without(found, path))
    );
  }),
  deleteEnd('del_min_assoc', LEFT),
  deleteEnd('del_max_assoc', RIGHT),
  peekEnd('min_assoc', LEFT),
  peekEnd('max_assoc', RIGHT),
];
