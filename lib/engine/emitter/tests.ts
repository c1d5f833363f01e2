/** Translates tests and arithmetic. Small integers are done in place, and the kernel has the rest. */
import { ATOM, ATOMIC, COMPOUND, INTEGER, NUMBER } from '../../kernel/builtins/ids.ts';
import {
  IS_EQUAL,
  IS_GREATER,
  IS_LESS,
  TEST_IDENTITY,
  TEST_VALUES,
} from '../../kernel/machine/instructions.ts';
import { HEAP_TOP, SUBJECT } from '../../kernel/memory/registers.ts';
import { ATOM_TAG, HANDLE_TAG, LIST, STRUCTURE } from '../../kernel/terms/cells.ts';
import {
  ADD,
  BIT_AND,
  BIT_OR,
  DICT,
  INTEGER_BOX,
  MODULO,
  MULTIPLY,
  PAIR,
  QUOTIENT,
  REMAINDER,
  SHIFT_RIGHT,
} from '../../kernel/terms/names.ts';
import { OP, type Assembler, type Label } from './assembler.ts';
import type { Instruction } from './byte-code.ts';
import { KERNEL } from './module.ts';
import { A, B, C, HEAP, isNoVariable } from './support.ts';
import { base, dereferenced, isConstant } from './terms.ts';

/** The comparison of small integers that holds for each set of orders. */
const COMPARISONS: Readonly<Record<number, number>> = {
  [IS_LESS]: OP.less,
  [IS_EQUAL]: OP.equal,
  [IS_GREATER]: OP.greater,
  [IS_LESS | IS_EQUAL]: OP.atMost,
  [IS_GREATER | IS_EQUAL]: OP.atLeast,
  [IS_LESS | IS_GREATER]: OP.unequal,
};
/** These need operands that are not negative, and a second that is not 0. */
const ON_NATURALS: Readonly<Record<number, number>> = {
  [MODULO]: OP.remainder,
  [REMAINDER]: OP.remainder,
  [QUOTIENT]: OP.divide,
};
const ON_ANY: Readonly<Record<number, number>> = {
  [ADD]: OP.add,
  [PAIR]: OP.subtract,
  [BIT_AND]: OP.and,
  [BIT_OR]: OP.or,
};
/** The product of two numbers of this size fits a small integer. */
const SMALL_FACTOR = 1 << 14;

function hasTag(code: Assembler, local: number, bits: number, tag: number): Assembler {
  return code.get(local).with(OP.and, bits).with(OP.equal, tag);
}

function areNotSmall(code: Assembler): Assembler {
  return code.get(A).with(OP.xor, 3).get(B).with(OP.xor, 3).op(OP.or).with(OP.and, 7);
}

export function testType(code: Assembler, type: number, operand: number, otherwise: Label): void {
  dereferenced(code, operand, A);
  if (type === ATOM) {
    hasTag(code, A, 31, ATOM_TAG)
      .get(A)
      .with(OP.greater, DICT)
      .op(OP.and)
      .op(OP.isZero)
      .branchIf(otherwise);
    return;
  }
  const holds = code.block();
  if (type === ATOMIC || type === COMPOUND) {
    const [ifConstant, ifCompound] = type === ATOMIC ? [holds, otherwise] : [otherwise, holds];
    hasTag(code, A, 3, 3).branchIf(ifConstant);
    hasTag(code, A, 3, LIST).branchIf(ifCompound);
    isNoVariable(code, A).op(OP.isZero).branchIf(otherwise);
    code
      .field(A, -STRUCTURE)
      .with(OP.shiftRightUnsigned, 8)
      .with(OP.greater, INTEGER_BOX >> 8)
      .branchIf(ifCompound)
      .branch(ifConstant)
      .end();
    return;
  }
  if (type === INTEGER || type === NUMBER) hasTag(code, A, 7, 3).branchIf(holds);
  code.constant(type).get(A).call(KERNEL.hasType).op(OP.isZero).branchIf(otherwise).end();
}

/** For a constant, a functor, or else 0 for a list. A variable passes. */
export function testKey(code: Assembler, operand: number, key: number, otherwise: Label): void {
  dereferenced(code, operand, A);
  isNoVariable(code, A).if();
  if (key === 0) hasTag(code, A, 3, LIST).op(OP.isZero).branchIf(otherwise);
  else if ((key & 15) !== 15) code.get(A).with(OP.unequal, key).branchIf(otherwise);
  else
    hasTag(code, A, 3, STRUCTURE)
      .op(OP.isZero)
      .branchIf(otherwise)
      .field(A, -STRUCTURE)
      .with(OP.unequal, key)
      .branchIf(otherwise);
  code.end();
}

function testIdentity(
  code: Assembler,
  operands: readonly number[],
  ifSame: Label,
  ifDifferent: Label,
): void {
  code.get(A).get(B).op(OP.equal).branchIf(ifSame);
  if (operands.some((operand) => isConstant(operand) && (operand & 31) !== HANDLE_TAG))
    code.branch(ifDifferent);
  code.get(A).get(B).op(OP.xor).with(OP.and, 3).branchIf(ifDifferent);
  isNoVariable(code, A).op(OP.isZero).branchIf(ifDifferent);
  hasTag(code, A, 3, 3).if();
  hasTag(code, A, 31, HANDLE_TAG).op(OP.isZero).branchIf(ifDifferent).end();
  hasTag(code, A, 3, STRUCTURE)
    .if()
    .field(A, -STRUCTURE)
    .field(B, -STRUCTURE)
    .op(OP.unequal)
    .branchIf(ifDifferent)
    .end();
  code.get(A).get(B).call(KERNEL.areIdentical).branchIf(ifSame).branch(ifDifferent);
}

/** A backtrace finds the clause by the address. */
function beforeError(code: Assembler, address: number): Assembler {
  return code.writeLocal(HEAP_TOP, HEAP).writeConstant(SUBJECT, address);
}

/** The operands are those of the instruction. */
export function testOrder(
  code: Assembler,
  { address, operation }: Instruction,
  operands: Int32Array,
  otherwise: Label,
): void {
  const [passing, a, b, goal] = operands as unknown as [number, number, number, number];
  dereferenced(code, a, A);
  dereferenced(code, b, B);
  const holds = code.block();
  if (operation === TEST_IDENTITY)
    testIdentity(
      code,
      [a, b],
      ...((passing === IS_EQUAL ? [holds, otherwise] : [otherwise, holds]) as [Label, Label]),
    );
  else {
    areNotSmall(code).if();
    if (operation === TEST_VALUES)
      beforeError(code, address).get(A).get(B).constant(goal).call(KERNEL.orderOfValues);
    else code.constant(1).get(A).get(B).call(KERNEL.compare).with(OP.add, 1).op(OP.shiftLeft);
    code.with(OP.and, passing).branchIf(holds).branch(otherwise).end();
    code
      .get(A)
      .get(B)
      .op(COMPARISONS[passing & 7]!)
      .op(OP.isZero)
      .branchIf(otherwise);
  }
  code.end();
}

/** Leaves the value for small integers in `A` and `B` on the stack, or else branches. False if it has no way to. */
function onSmall(code: Assembler, principal: number, b: number, slow: Label): boolean {
  const both = (): Assembler => code.get(A).with(OP.shiftRight, 3).get(B).with(OP.shiftRight, 3);
  const isShift = principal === SHIFT_RIGHT && (b & 7) === 3 && b > 0 && b >> 3 < 31;
  if (!(principal in ON_ANY || principal in ON_NATURALS || principal === MULTIPLY || isShift))
    return false;
  areNotSmall(code).branchIf(slow);
  if (principal in ON_NATURALS)
    code.get(A).with(OP.less, 0).get(B).with(OP.less, 8).op(OP.or).branchIf(slow);
  if (principal === MULTIPLY) {
    for (const local of [A, B]) code.get(local).with(OP.shiftRight, 3).with(OP.add, SMALL_FACTOR);
    code
      .op(OP.or)
      .with(OP.and, -2 * SMALL_FACTOR)
      .branchIf(slow);
  }
  both().op(ON_ANY[principal] ?? ON_NATURALS[principal] ?? (isShift ? OP.shiftRight : OP.multiply));
  code
    .tee(C)
    .with(OP.shiftLeft, 3)
    .with(OP.shiftRight, 3)
    .get(C)
    .op(OP.unequal)
    .branchIf(slow)
    .get(C);
  return true;
}

/** The operands are those of the instruction. */
export function calculate(code: Assembler, { address }: Instruction, operands: Int32Array): void {
  const [target, a, b, goal, principal] = operands as unknown as [
    number,
    number,
    number,
    number,
    number,
  ];
  dereferenced(code, a, A);
  dereferenced(code, b, B);
  const done = code.block();
  const slow = code.block();
  if (onSmall(code, principal, b, slow))
    code.with(OP.shiftLeft, 3).with(OP.or, 3).set(C).branch(done);
  beforeError(code.end(), address)
    .constant(principal)
    .get(A)
    .get(B)
    .constant(goal)
    .call(KERNEL.apply)
    .set(C);
  base(code.read(HEAP_TOP).set(HEAP).end(), target)
    .get(C)
    .store(target >> 4);
}
