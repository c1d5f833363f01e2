/** Code for the built-ins that run in the middle of a clause. */
import {
  AT_LEAST,
  ATTVAR,
  EQUAL,
  IS,
  NONVAR,
  NOT_IDENTICAL,
  UNIFIES,
  VAR,
} from '../builtins/ids.ts';
import { passingOrders } from '../builtins/tests.ts';
import {
  ADD as ADD_INSTRUCTION,
  APPLY,
  BUILT_IN,
  SUBTRACT,
  TEST_BOUND,
  TEST_IDENTITY,
  TEST_ORDER,
  TEST_TYPE,
  TEST_VALUES,
  TEST_VARIABLE,
} from '../machine/instructions.ts';
import { CODE, sizeOf } from '../memory/vector.ts';
import { word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { isKnownFunction } from '../terms/arithmetic.ts';
import { argument, BOX_SIZE, isStructure, STRUCTURE, ZERO } from '../terms/cells.ts';
import { arityOf, goalFunctor } from '../terms/functors.ts';
import { ADD, PAIR } from '../terms/names.ts';
import { IS_WHOLE, isPower, isReduction, keepsResidues } from '../terms/residues.ts';
import { builtInOf, GOAL_SIZE } from './goals.ts';
import {
  Cursor,
  define,
  emit,
  emit3,
  emitForward,
  emitSite,
  isSet,
  newTemporary,
  noteHeapUse,
  patch,
} from './output.ts';
import { emitGet, emitUnification, inRegister, sourceOperand, valueOperand } from './terms.ts';
import { isMarker } from './variables.ts';

const DEEPEST_EXPRESSION: i32 = 32;
/** In place of a list of addresses, for a test that is no part of a guard. */
export const NO_GUARD: i32 = -1;

// @inline
function isOperation(term: i32): bool {
  return isStructure(term) && isKnownFunction(word(term - STRUCTURE));
}

/** Leaves the value in a new temporary register. It gives the offset of that target. */
function emitOperation(term: i32, goal: i32, depth: i32): i32 {
  const before = Cursor.temporary;
  const principal = isOperation(term) ? word(term - STRUCTURE) : 0;
  const whole = goal | IS_WHOLE;
  const own = keepsResidues(principal) ? goal : whole;
  const left = isReduction(principal) ? whole - IS_WHOLE : own;
  const a =
    principal === 0 ? valueOperand(term) : expressionOperand(argument(term, 1), left, depth + 1);
  const b =
    principal !== 0 && arityOf(principal) === 2
      ? expressionOperand(argument(term, 2), isPower(principal) ? whole : own, depth + 1)
      : ZERO;
  const start = sizeOf(CODE);
  Cursor.temporary = before;
  emit(principal === ADD ? ADD_INSTRUCTION : principal === PAIR ? SUBTRACT : APPLY);
  emit3(newTemporary(), a, b);
  emit(own);
  emit(principal);
  noteHeapUse(start, 3 * BOX_SIZE);
  return sizeOf(CODE) - 20;
}

function expressionOperand(term: i32, goal: i32, depth: i32): i32 {
  if (!isOperation(term) || depth > DEEPEST_EXPRESSION) return valueOperand(term);
  emitOperation(term, goal, depth);
  return Cursor.temporary << 4;
}

function emitIs(goal: i32): void {
  const result = argument(goal, 1);
  const target = emitOperation(argument(goal, 2), goalFunctor(goal), 0);
  if (isMarker(result) && !isSet(result)) patch(target, define(result));
  else emitGet(Cursor.temporary << 4, result, 0);
}

function emitTest(goal: i32, id: i32): void {
  if (id <= ATTVAR) {
    const operand = inRegister(valueOperand(argument(goal, 1)));
    emit(id === VAR ? TEST_VARIABLE : id === NONVAR ? TEST_BOUND : TEST_TYPE);
    if (id > NONVAR) emit(id);
    emit(operand);
    return;
  }
  const isArithmetic = id >= EQUAL;
  const principal = goalFunctor(goal);
  const a = isArithmetic
    ? expressionOperand(argument(goal, 1), principal, 0)
    : valueOperand(argument(goal, 1));
  const b = isArithmetic
    ? expressionOperand(argument(goal, 2), principal, 0)
    : valueOperand(argument(goal, 2));
  const start = sizeOf(CODE);
  emit(isArithmetic ? TEST_VALUES : id <= NOT_IDENTICAL ? TEST_IDENTITY : TEST_ORDER);
  emit3(passingOrders(id), a, b);
  if (!isArithmetic) return;
  emit(principal);
  noteHeapUse(start, 2 * BOX_SIZE);
}

/** The operands that make new variables are read first to last, and after any term has been built. */
function emitBuiltIn(goal: i32, link: i32, id: i32): void {
  const arity = arityOf(goalFunctor(goal));
  let a = arity > 0 && isBuilt(argument(goal, 1)) ? sourceOperand(argument(goal, 1)) : 0;
  let b = arity > 1 && isBuilt(argument(goal, 2)) ? sourceOperand(argument(goal, 2)) : 0;
  let c = arity > 2 && isBuilt(argument(goal, 3)) ? sourceOperand(argument(goal, 3)) : 0;
  if (a === 0) a = arity > 0 ? sourceOperand(argument(goal, 1)) : ZERO;
  if (b === 0) b = arity > 1 ? sourceOperand(argument(goal, 2)) : ZERO;
  if (c === 0) c = arity > 2 ? sourceOperand(argument(goal, 3)) : ZERO;
  noteHeapUse(sizeOf(CODE), 64);
  emit3(BUILT_IN, id, link);
  emit3(a, b, c);
  emitSite(Cursor.position + GOAL_SIZE);
  Cursor.mayWake = true;
}

// @inline
function isBuilt(term: i32): bool {
  return (term & 3) !== 3;
}

/** `failures` lists the addresses that lead to the next branch. It gives the list, with any new one. */
export function emitInline(goal: i32, link: i32, failures: i32): i32 {
  const id = builtInOf(link);
  if (id === UNIFIES) emitUnification(argument(goal, 1), argument(goal, 2));
  else if (id === IS) emitIs(goal);
  else if (id > AT_LEAST) emitBuiltIn(goal, link, id);
  else {
    emitTest(goal, id);
    if (failures !== NO_GUARD) return emitForward(failures);
    emit(0);
  }
  return failures;
}
