/** Searching the trees of library(assoc) and library(rbtrees). */
import type { i32 } from '../primitives.ts';
import { areSmall, argument, isStructure } from '../terms/cells.ts';
import { compare } from '../terms/compare.ts';
import { arityOf, principalOf } from '../terms/functors.ts';
import { answer } from './outcomes.ts';

/** `t(Key, Value, Balance, Left, Right)`, as against `Colour(Left, Key, Value, Right)`. */
const AVL_ARITY: i32 = 5;
const RED_BLACK_ARITY: i32 = 4;
/** Only a cyclic tree is this deep. */
const DEEPEST: i32 = 1 << 24;

/** Finds the node that has the key, or else the last on the way to where it would be. */
export function descend(key: i32, root: i32, result: i32): i32 {
  const arity = isStructure(root) ? arityOf(principalOf(root)) : 0;
  if (arity !== AVL_ARITY && arity !== RED_BLACK_ARITY) return answer(result, root);
  let node = root;
  for (let depth: i32 = 0; depth < DEEPEST; depth++) {
    const here = argument(node, arity === AVL_ARITY ? 1 : 2);
    if (here === key) break;
    const order = areSmall(key, here) ? (key < here ? -1 : 1) : compare(key, here);
    if (order === 0) break;
    const child = argument(node, order > 0 ? arity : arity === AVL_ARITY ? 4 : 1);
    if (!isStructure(child) || arityOf(principalOf(child)) !== arity) break;
    node = child;
  }
  return answer(result, node);
}
