/** Code that builds terms, and that matches them. */
import {
  BUILD,
  GET_CONSTANT,
  GET_LIST,
  GET_LIST_NEW,
  GET_SPARSE,
  GET_STRUCTURE,
  IS_NEW,
  MOVE,
  TEST_KEY,
  UNIFY,
} from '../machine/instructions.ts';
import { DISCARDED } from '../memory/registers.ts';
import { CODE, entry, sizeOf } from '../memory/vector.ts';
import { word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import {
  argumentsOf,
  deref,
  isHandle,
  isImmediate,
  isList,
  isStructure,
  STRUCTURE,
} from '../terms/cells.ts';
import { arityOf, principalOf } from '../terms/functors.ts';
import {
  Cursor,
  define,
  emit,
  emit3,
  emitForward,
  hasTemporaries,
  isSet,
  newTemporary,
  noteHeapUse,
  patch,
  variableOperand,
} from './output.ts';
import { field, isMarker, OCCURRENCES } from './variables.ts';

/** Below this depth, a part of a head is built and then unified. */
const DEEPEST_MATCH: i32 = 24;
const FEWEST_SPARSE_VOIDS: i32 = 3;

// @inline
function partOf(compound: i32, index: i32): i32 {
  return deref(word(argumentsOf(compound) + (index << 2)));
}

/** Until `emitBuild` reaches them, the cells hold the terms that they stand for. */
function emitCells(compound: i32): void {
  if (isStructure(compound)) emit(word(compound - STRUCTURE));
  for (let i: i32 = 0; i < arityOf(principalOf(compound)); i++)
    emit(word(argumentsOf(compound) + (i << 2)));
}

/** Breadth first, so any depth will do. It gives the offset of the target, to be patched. */
export function emitBuild(compound: i32, target: i32): i32 {
  const start = sizeOf(CODE);
  emit3(BUILD, target, compound & 3);
  emit(0);
  const first = sizeOf(CODE);
  emitCells(compound);
  for (let offset = first; offset < sizeOf(CODE); offset += 4) {
    const term = deref(word(entry(CODE, offset)));
    if (isMarker(term)) patch(offset, variableOperand(term));
    else if (isImmediate(term)) patch(offset, term);
    else {
      patch(offset, sizeOf(CODE) - first + (term & 3));
      emitCells(term);
    }
  }
  const size = sizeOf(CODE) - first;
  patch(first - 4, size);
  noteHeapUse(start, size);
  return sizeOf(CODE) - size - 12;
}

/** An operand for the term, which is marked as new if it is the first occurrence of a variable. */
export function sourceOperand(term: i32): i32 {
  if (isMarker(term)) return variableOperand(term);
  if (isImmediate(term)) return term;
  const temporary = newTemporary();
  emitBuild(term, temporary);
  return temporary;
}

// @inline
export function isNewOperand(operand: i32): bool {
  return (operand & 7) === IS_NEW;
}

export function emitMove(target: i32, source: i32): void {
  const start = sizeOf(CODE);
  emit3(MOVE, target, source);
  if (isNewOperand(source)) noteHeapUse(start, 4);
}

/** An operand that only needs to be read. */
export function valueOperand(term: i32): i32 {
  const operand = sourceOperand(term);
  if (!isNewOperand(operand)) return operand;
  const temporary = newTemporary();
  emitMove(temporary, operand);
  return temporary;
}

function emitUnify(a: i32, b: i32): void {
  emit3(UNIFY, a, b);
  Cursor.mayWake = true;
}

// @inline
function isVoid(term: i32): bool {
  return isMarker(term) && word(field(term, OCCURRENCES)) === 1;
}

function isSparse(compound: i32, arity: i32): bool {
  let voids: i32 = 0;
  for (let i: i32 = 0; i < arity; i++) if (isVoid(partOf(compound, i))) voids++;
  return voids >= FEWEST_SPARSE_VOIDS;
}

/** Parts from the first compound one on are matched afterwards, so that bindings are made from the left. */
function emitGetCompound(source: i32, compound: i32, depth: i32): void {
  const arity = arityOf(principalOf(compound));
  const start = sizeOf(CODE);
  const firstTemporary = Cursor.temporary;
  const skipsVoids = isSparse(compound, arity);
  emit(isList(compound) ? GET_LIST : skipsVoids ? GET_SPARSE : GET_STRUCTURE);
  emit(source);
  if (isStructure(compound)) {
    emit(skipsVoids ? 4 + (arity << 2) : arity << 2);
    emit(word(compound - STRUCTURE));
  }
  if (skipsVoids) emit(0);
  const first = sizeOf(CODE);
  for (let i: i32 = 0; i < arity; i++) {
    const part = partOf(compound, i);
    if (skipsVoids && isVoid(part)) continue;
    if (skipsVoids) emit(3 + (i << 2));
    const isLate = Cursor.temporary > firstTemporary;
    const isPutOff = isMarker(part) ? isLate && isSet(part) : isLate || !isImmediate(part);
    emit(isPutOff ? newTemporary() | IS_NEW : sourceOperand(part));
  }
  const size = sizeOf(CODE) - first;
  if (skipsVoids) patch(first - 4, size);
  if (
    isList(compound) &&
    (word(entry(CODE, first)) & 15) === IS_NEW &&
    (word(entry(CODE, first + 4)) & 15) === IS_NEW
  )
    patch(start, GET_LIST_NEW);
  noteHeapUse(start, 4 + (arity << 2));
  let at = sizeOf(CODE) - size - 4;
  for (let i: i32 = 0; i < arity; i++) {
    if (skipsVoids && isVoid(partOf(compound, i))) continue;
    at += skipsVoids ? 8 : 4;
    const operand = word(entry(CODE, at));
    if ((operand & 15) === IS_NEW && operand >> 4 > firstTemporary)
      emitGet(operand - IS_NEW, partOf(compound, i), depth + 1);
  }
  Cursor.temporary = firstTemporary;
}

/** For a branch that starts with this unification: lists the address to go on at if that must fail, or gives 0. */
export function emitKeyTest(left: i32, right: i32): i32 {
  const variable = isMarker(left) ? left : right;
  const pattern = isMarker(left) ? right : left;
  if (!isMarker(variable) || !isSet(variable) || isMarker(pattern) || isHandle(pattern)) return 0;
  emit3(
    TEST_KEY,
    variableOperand(variable),
    isList(pattern) ? 0 : isStructure(pattern) ? word(pattern - STRUCTURE) : pattern,
  );
  return emitForward(0);
}

/** Unifies what an operand holds with a term. */
export function emitGet(source: i32, term: i32, depth: i32): void {
  if (isMarker(term) && !isSet(term)) {
    const target = define(term);
    if (target !== DISCARDED) emitMove(target, source);
    return;
  }
  Cursor.mayWake = true;
  if (isMarker(term)) emitUnify(variableOperand(term), source);
  else if (isImmediate(term)) emit3(GET_CONSTANT, source, term);
  else if (depth < DEEPEST_MATCH && hasTemporaries(arityOf(principalOf(term))))
    emitGetCompound(source, term, depth);
  else {
    const temporary = Cursor.temporary;
    // A variable of the term may be given the register of the source.
    const kept = newTemporary();
    emitMove(kept, source);
    emitUnify(kept, sourceOperand(term));
    Cursor.temporary = temporary;
  }
}

export function emitUnification(left: i32, right: i32): void {
  const isLeftNew = isMarker(left) && !isSet(left);
  if (!isLeftNew && isMarker(right) && (!isMarker(left) || !isSet(right)))
    emitUnification(right, left);
  else if (!isLeftNew) emitGet(inRegister(valueOperand(left)), right, 0);
  else if (isImmediate(right)) emitGet(valueOperand(right), left, 0);
  else {
    const temporary = newTemporary();
    const target = emitBuild(right, temporary);
    // The variable may occur in the term.
    if (isSet(left)) emitGet(temporary, left, 0);
    else patch(target, define(left));
  }
}

export function inRegister(operand: i32): i32 {
  if (!isImmediate(operand)) return operand;
  const temporary = newTemporary();
  emitMove(temporary, operand);
  return temporary;
}
