/** Translates the instructions that move, build and match terms. */
import { IS_NEW, IS_SLOT } from '../../kernel/machine/instructions.ts';
import { DISCARDED } from '../../kernel/memory/registers.ts';
import { HANDLE_TAG, LIST, STRUCTURE } from '../../kernel/terms/cells.ts';
import { OP, type Assembler, type Label } from './assembler.ts';
import { A, B, deref, ENV, HEAP, isNoVariable, prepareBinding, UNIFY } from './support.ts';

export const isConstant = (operand: number): boolean => (operand & 3) === 3;
const isNew = (operand: number): boolean => (operand & 7) === IS_NEW;
const isVoid = (operand: number): boolean => operand === (DISCARDED | IS_NEW);

/** Pushes the base that an operand's place counts from. A store to `operand >> 4` must follow. */
export function base(code: Assembler, operand: number): Assembler {
  return (operand & IS_SLOT) === 0 ? code.constant(0) : code.get(ENV);
}

export function value(code: Assembler, operand: number): Assembler {
  return isConstant(operand) ? code.constant(operand) : base(code, operand).load(operand >> 4);
}

export function dereferenced(code: Assembler, operand: number, local: number): void {
  if (isConstant(operand)) code.constant(operand).set(local);
  else deref(value(code, operand), local);
}

export function advanceHeap(code: Assembler, bytes: number): void {
  code.get(HEAP).with(OP.add, bytes).set(HEAP);
}

/** Fills a cell above the top of the heap, never with a bound variable. It uses the local `B`. */
export function writeCell(code: Assembler, offset: number, operand: number): void {
  const own = (): Assembler => code.get(HEAP).with(OP.add, offset);
  const isHeld = !isNew(operand) && !isConstant(operand);
  if (isHeld) dereferenced(code, operand, B);
  code.get(HEAP);
  (isHeld ? code.get(B) : isNew(operand) ? own() : code.constant(operand)).store(offset);
  if (!isNew(operand) || isVoid(operand)) return;
  base(code, operand);
  own().store(operand >> 4);
}

/** Stores an operand, which may make a variable. */
export function put(code: Assembler, target: number, operand: number): void {
  if (isNew(operand)) writeCell(code, 0, operand);
  base(code, target);
  (isNew(operand) ? code.get(HEAP) : value(code, operand)).store(target >> 4);
  if (isNew(operand)) advanceHeap(code, 4);
}

/** Unifies the cell on top of the stack with an operand. It uses the local `spare`. */
export function unifyWith(code: Assembler, operand: number, spare: number, failure: Label): void {
  if (!isConstant(operand) || (operand & 31) === HANDLE_TAG) {
    value(code, operand).call(UNIFY).op(OP.isZero).branchIf(failure);
    return;
  }
  deref(code, spare);
  code.get(spare).with(OP.unequal, operand).if();
  isNoVariable(code, spare).branchIf(failure);
  prepareBinding(code, spare).constant(operand).store().end();
}

/** Matches a list cell, if `functor` is 0, or else a structure. An argument may be left out as undefined. */
export function getCompound(
  code: Assembler,
  source: number,
  functor: number,
  operands: readonly (number | undefined)[],
  failure: Label,
): void {
  const [tag, header] = functor === 0 ? [LIST, 0] : [STRUCTURE, 4];
  dereferenced(code, source, A);
  code
    .get(A)
    .with(OP.subtract, tag)
    .tee(A + 1)
    .with(OP.and, 3)
    .op(OP.isZero)
    .if();
  if (functor !== 0)
    code
      .field(A + 1, 0)
      .with(OP.unequal, functor)
      .branchIf(failure);
  operands.forEach((operand, i) => {
    if (operand === undefined || isVoid(operand)) return;
    if (isNew(operand))
      base(code, operand)
        .field(A + 1, header + 4 * i)
        .store(operand >> 4);
    else unifyWith(code.field(A + 1, header + 4 * i), operand, A, failure);
  });
  isNoVariable(code.else(), A).branchIf(failure);
  if (functor !== 0) writeCell(code, 0, functor);
  operands.forEach((operand, i) => writeCell(code, header + 4 * i, operand ?? DISCARDED | IS_NEW));
  prepareBinding(code, A).get(HEAP).with(OP.add, tag).store();
  advanceHeap(code, header + 4 * operands.length);
  code.end();
}

/** The cells are constants, operands, and pointers that count from the first. */
export function build(code: Assembler, target: number, tag: number, cells: Int32Array): void {
  cells.forEach((cell, i) => {
    if ((cell & 3) === STRUCTURE || (cell & 3) === LIST)
      code
        .get(HEAP)
        .get(HEAP)
        .with(OP.add, cell)
        .store(4 * i);
    else writeCell(code, 4 * i, cell);
  });
  base(code, target)
    .get(HEAP)
    .with(OP.add, tag)
    .store(target >> 4);
  advanceHeap(code, 4 * cells.length);
}
