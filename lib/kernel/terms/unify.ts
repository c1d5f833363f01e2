/** Unification, of terms of any depth and of cyclic ones. */
import { areSameHandles } from '../host.ts';
import { bind, isAttributed } from '../machine/trail.ts';
import { isRepeat } from '../memory/table.ts';
import { append, entry, PENDING, sizeOf, truncate } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import {
  argumentsOf,
  deref,
  isHandle,
  isImmediate,
  isList,
  isVariable,
  STRUCTURE,
} from './cells.ts';
import { arityOf } from './functors.ts';

/** Binds the younger to the older, but a plain variable to an attributed one, which wakes nothing. */
function bindVariables(a: i32, b: i32): void {
  if (isAttributed(a) === isAttributed(b) ? a > b : isAttributed(b)) bind(a, b);
  else bind(b, a);
}

/** For different cells, of which one at least is immediate. */
// @inline
export function areSameConstants(a: i32, b: i32): bool {
  return isHandle(a) && ((a ^ b) & 127) === 0 && b > 0 && areSameHandles(a, b);
}

/** Notes the arguments that a walk over two terms is to come back to. */
// @inline
export function postponePairs(left: i32, right: i32, count: i32): void {
  const at = append(PENDING, 12);
  setWord(at, left);
  setWord(at + 4, right);
  setWord(at + 8, count);
}

/** Takes what `postponePairs` noted last, and gives its address. */
// @inline
export function resumePairs(): i32 {
  truncate(PENDING, sizeOf(PENDING) - 12);
  return entry(PENDING, sizeOf(PENDING));
}

/** The arity that two structures or list cells share, or -1 if their functors differ. */
// @inline
export function sharedArity(a: i32, b: i32): i32 {
  if (((a ^ b) & 3) !== 0) return -1;
  if (isList(a)) return 2;
  const principal = word(a - STRUCTURE);
  return principal === word(b - STRUCTURE) ? arityOf(principal) : -1;
}

function unifyTerms(first: i32, second: i32): bool {
  let a = first;
  let b = second;
  let left: i32 = 0;
  let right: i32 = 0;
  let count: i32 = 0;
  let steps: i32 = 0;
  truncate(PENDING, 0);
  while (true) {
    a = deref(a);
    b = deref(b);
    if (a !== b) {
      if (isVariable(a)) {
        if (isVariable(b)) bindVariables(a, b);
        else bind(a, b);
      } else if (isVariable(b)) bind(b, a);
      else if (isImmediate(a)) {
        if (!areSameConstants(a, b)) return false;
      } else {
        const arity = sharedArity(a, b);
        if (arity < 0) return false;
        if (!isRepeat(a, b, ++steps)) {
          if (count > 0) postponePairs(left, right, count);
          left = argumentsOf(a);
          right = argumentsOf(b);
          count = arity;
        }
      }
    }
    if (count === 0) {
      if (sizeOf(PENDING) === 0) return true;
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
}

/** On failure some bindings may remain: the caller backtracks. */
export function unify(first: i32, second: i32): bool {
  return unifyCells(first, second);
}

/** As `unify`. It spares a call unless both are variables or compounds. */
// @inline
export function unifyCells(first: i32, second: i32): bool {
  const a = deref(first);
  const b = deref(second);
  if (a === b) return true;
  if (isVariable(a) === isVariable(b))
    return isImmediate(a) && !isHandle(a) ? false : unifyTerms(a, b);
  bind(isVariable(a) ? a : b, isVariable(a) ? b : a);
  return true;
}

// @inline
export function unifyConstant(term: i32, constant: i32): bool {
  const cell = deref(term);
  if (cell === constant) return true;
  if (!isVariable(cell)) return areSameConstants(constant, cell);
  bind(cell, constant);
  return true;
}

/** Unifies with a term that is no variable. */
export function unifyResult(term: i32, result: i32): bool {
  const cell = deref(term);
  if (!isVariable(cell)) return cell === result || unify(cell, result);
  bind(cell, result);
  return true;
}
