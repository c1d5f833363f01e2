/** Type tests and comparisons. */
import { IS_EQUAL, IS_GREATER, IS_LESS, IS_UNORDERED } from '../machine/instructions.ts';
import { isAttributed } from '../machine/trail.ts';
import type { bool, i32 } from '../primitives.ts';
import { isString, isSymbol, isVariable } from '../terms/cells.ts';
import { isCompound, isGoal } from '../terms/functors.ts';
import { DICT, NIL } from '../terms/names.ts';
import { isFloat, isInteger, isNumber } from '../terms/numbers.ts';
import { firstVariable, skipList } from '../terms/walk.ts';
import {
  AFTER,
  AT_MOST,
  ATOM,
  ATOMIC,
  BEFORE,
  CALLABLE,
  COMPOUND,
  EQUAL,
  FLOAT,
  GREATER,
  GROUND,
  IDENTICAL,
  INTEGER,
  IS_LIST,
  LESS,
  NONVAR,
  NOT_AFTER,
  NOT_IDENTICAL,
  NUMBER,
  RATIONAL,
  STRING,
  UNEQUAL,
  VAR,
} from './ids.ts';

// @inline
export function isAtom(term: i32): bool {
  return isSymbol(term) && term > DICT;
}

/** The term is dereferenced. */
export function hasType(test: i32, term: i32): bool {
  switch (test) {
    case VAR:
      return isVariable(term);
    case NONVAR:
      return !isVariable(term);
    case ATOM:
      return isAtom(term);
    case NUMBER:
      return isNumber(term);
    case INTEGER:
      return isInteger(term);
    case FLOAT:
      return isFloat(term);
    case RATIONAL:
      return isNumber(term) && !isFloat(term);
    case ATOMIC:
      return !isVariable(term) && !isCompound(term);
    case COMPOUND:
      return isCompound(term);
    case CALLABLE:
      return isSymbol(term) ? isAtom(term) : isGoal(term);
    case STRING:
      return isString(term);
    case IS_LIST:
      return skipList(term) === NIL;
    case GROUND:
      return firstVariable(term) === 0;
    default:
      return isVariable(term) && isAttributed(term);
  }
}

/** The orders for which a comparison holds. */
export function passingOrders(test: i32): i32 {
  if (test === IDENTICAL || test === EQUAL) return IS_EQUAL;
  if (test === NOT_IDENTICAL || test === UNEQUAL) return IS_LESS | IS_GREATER | IS_UNORDERED;
  if (test === BEFORE || test === LESS) return IS_LESS;
  if (test === AFTER || test === GREATER) return IS_GREATER;
  return test === NOT_AFTER || test === AT_MOST ? IS_LESS | IS_EQUAL : IS_GREATER | IS_EQUAL;
}
