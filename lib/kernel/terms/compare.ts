/** The standard order of terms, identity, and equality up to the names of variables. */
import { compareAtomic } from '../host.ts';
import { isAttributed } from '../machine/trail.ts';
import { clearTable, isRepeat, valueFor } from '../memory/table.ts';
import { PENDING, sizeOf, truncate } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import {
  areSmall,
  argumentsOf,
  deref,
  isImmediate,
  isString,
  isSymbol,
  isVariable,
} from './cells.ts';
import { arityOf, isCompound, nameOf, principalOf } from './functors.ts';
import { DICT } from './names.ts';
import { isNumber, isPlainNumber, valueOf } from './numbers.ts';
import { compareTexts } from './spellings.ts';
import { areSameConstants, postponePairs, resumePairs, sharedArity } from './unify.ts';

// What a walk over two terms is to find out.
const ORDER: i32 = 0;
const IDENTITY: i32 = 1;
const VARIANCE: i32 = 2;
/** The outcome where the host must say whether terms are variants. */
export const UNDECIDED: i32 = 2;
/** Pairing variables takes the table that would tell a cycle, so the host has a longer walk. */
const MOST_VARIANT_STEPS: i32 = 60000;

// The kinds of atomic term, in order.
const NUMBER_RANK: i32 = 0;
const STRING_RANK: i32 = 1;
const OTHER_RANK: i32 = 2;
const ATOM_RANK: i32 = 3;

/** Of an atomic cell. */
function rankOf(cell: i32): i32 {
  if (isSymbol(cell)) return cell > DICT ? ATOM_RANK : OTHER_RANK;
  return isNumber(cell) ? NUMBER_RANK : isString(cell) ? STRING_RANK : OTHER_RANK;
}

/** Of different atomic cells. */
function compareConstants(a: i32, b: i32): i32 {
  if (isSymbol(a) && isSymbol(b) && a > DICT && b > DICT) return compareTexts(a, b);
  const rank = rankOf(a);
  if (rank !== rankOf(b)) return rank < rankOf(b) ? -1 : 1;
  if (rank === STRING_RANK) return compareTexts(a, b);
  if (isPlainNumber(a) && isPlainNumber(b)) {
    if (valueOf(a) < valueOf(b)) return -1;
    if (valueOf(a) > valueOf(b)) return 1;
  }
  return compareAtomic(a, b);
}

/** Of different cells, which are not compounds with one functor. */
function shallowOrder(a: i32, b: i32): i32 {
  if (areSmall(a, b)) return a < b ? -1 : 1;
  if (isVariable(a)) return isVariable(b) && b < a ? 1 : -1;
  if (isVariable(b)) return 1;
  if (isCompound(a)) {
    if (!isCompound(b)) return 1;
    const f = principalOf(a);
    const g = principalOf(b);
    if (arityOf(f) !== arityOf(g)) return arityOf(f) < arityOf(g) ? -1 : 1;
    return compareConstants(nameOf(f), nameOf(g));
  }
  return isCompound(b) ? -1 : compareConstants(a, b);
}

function pairVariables(a: i32, b: i32): i32 {
  if (!isVariable(a) || !isVariable(b)) return 1;
  if (isAttributed(a) || isAttributed(b)) return UNDECIDED;
  const partner = word(valueFor(a, 0));
  if (partner !== 0) return partner === b ? 0 : 1;
  if (word(valueFor(b, 1)) !== 0) return 1;
  setWord(valueFor(a, 0), b);
  setWord(valueFor(b, 1), a);
  return 0;
}

// @inline
function walk(first: i32, second: i32, question: i32): i32 {
  let a = first;
  let b = second;
  let left: i32 = 0;
  let right: i32 = 0;
  let count: i32 = 0;
  let steps: i32 = 0;
  let outcome: i32 = 0;
  truncate(PENDING, 0);
  while (true) {
    a = deref(a);
    b = deref(b);
    if (question === VARIANCE && (isVariable(a) || isVariable(b))) outcome = pairVariables(a, b);
    else if (a !== b || (question === VARIANCE && !isImmediate(a))) {
      const isLeaf = question === ORDER ? !isCompound(a) : isVariable(a) || isImmediate(a);
      const arity = isLeaf ? -1 : sharedArity(a, b);
      if (arity < 0)
        outcome = question === ORDER ? shallowOrder(a, b) : areSameConstants(a, b) ? 0 : 1;
      else if (question === VARIANCE && ++steps > MOST_VARIANT_STEPS) outcome = UNDECIDED;
      else if (question === VARIANCE || !isRepeat(a, b, ++steps)) {
        if (count > 0) postponePairs(left, right, count);
        left = argumentsOf(a);
        right = argumentsOf(b);
        count = arity;
      }
    }
    if (outcome !== 0) break;
    if (count === 0) {
      if (sizeOf(PENDING) === 0) break;
      const at = resumePairs();
      left = word(at);
      right = word(at + 4);
      count = word(at + 8);
    }
    a = word(left);
    b = word(right);
    left += 4;
    right += 4;
    count--;
  }
  return outcome;
}

/** -1, 0 or 1. */
export function compare(a: i32, b: i32): i32 {
  return walk(a, b, ORDER);
}

/** As `compare`. It spares the walk for constants. */
// @inline
export function orderOf(a: i32, b: i32): i32 {
  if (a === b) return 0;
  if (areSmall(a, b)) return a < b ? -1 : 1;
  return isImmediate(a & b) ? compareConstants(a, b) : compare(a, b);
}

export function areIdentical(a: i32, b: i32): bool {
  return walk(a, b, IDENTITY) === 0;
}

/** 0 for variants, 1 for others, or `UNDECIDED`. */
export function compareAsVariants(a: i32, b: i32): i32 {
  clearTable();
  return walk(a, b, VARIANCE);
}
