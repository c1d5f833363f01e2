/** Translates a stretch of byte code, instruction by instruction. It decides nothing about meaning. */
import * as op from '../../kernel/machine/instructions.ts';
import { CHOICE_SIZE, CHOICE_SOURCE } from '../../kernel/machine/layout.ts';
import {
  ALARM,
  CHOICE,
  CONTROL_BASE,
  CUT_TO,
  HEAP_END,
  RETURN,
} from '../../kernel/memory/registers.ts';
import { BARRIER_BITS, BARRIER_SHIFT } from '../../kernel/terms/cells.ts';
import type { Core } from '../core/core.ts';
import { OP, type Assembler, type Label } from './assembler.ts';
import type { Instruction, Stretch } from './byte-code.ts';
import {
  allocate,
  callLink,
  cut,
  leave,
  popChoice,
  pushChoice,
  runBuiltIn,
  storeBarrier,
  type Entry,
} from './control.ts';
import { A, bail, fail, HEAP, isNoVariable, lacksControlRoom, proceed } from './support.ts';
import { build, dereferenced, getCompound, put, unifyWith, value } from './terms.ts';
import { calculate, testKey, testOrder, testType } from './tests.ts';

/** What a link leads to now, if that is in the module. */
export type Expectation = (link: number) => Entry | undefined;

function sparseArguments(operands: Int32Array): (number | undefined)[] {
  const all = new Array<number | undefined>(operands[1]! / 4 - 1).fill(undefined);
  for (let i = 4; i < operands.length; i += 2) all[operands[i]! >> 2] = operands[i + 1];
  return all;
}

function call(
  code: Assembler,
  { operation, end }: Instruction,
  operands: Int32Array,
  expect: Expectation,
): void {
  const last = 1 + operands[0]! / 4;
  for (let i = 1; i < last; i += 2) put(code, operands[i]! << 4, operands[i + 1]!);
  if (operation === op.CALL) code.writeConstant(RETURN, end);
  if (operation === op.LEAVE_AND_EXECUTE) leave(code);
  callLink(code, operands[last]!, expect(operands[last]!));
}

/** A test branches to `otherwise`, which is `failure` unless the instruction has a target. */
function translate(
  code: Assembler,
  instruction: Instruction,
  operands: Int32Array,
  otherwise: Label,
  expect: Expectation,
): unknown {
  const { address, operation, end, target } = instruction;
  const [first, second] = [operands[0]!, operands[1]!];
  switch (operation) {
    case op.GET_CONSTANT:
    case op.UNIFY:
      return unifyWith(value(code, first), second, A, otherwise);
    case op.GET_LIST:
    case op.GET_LIST_NEW:
      return getCompound(code, first, 0, [second, operands[2]], otherwise);
    case op.GET_STRUCTURE:
      return getCompound(code, first, operands[2]!, Array.from(operands.subarray(3)), otherwise);
    case op.GET_SPARSE:
      return getCompound(code, first, operands[2]!, sparseArguments(operands), otherwise);
    case op.MOVE:
      return put(code, first, second);
    case op.BUILD:
      return build(code, first, second, operands.subarray(3));
    case op.RESERVE:
      bail(code.read(HEAP_END).get(HEAP).op(OP.subtract).with(OP.less, first).if(), address);
      return code.end();
    case op.ALLOCATE:
      return allocate(code, address, first, operands.subarray(2));
    case op.CALL:
    case op.EXECUTE:
    case op.LEAVE_AND_EXECUTE:
      return call(code, instruction, operands, expect);
    case op.LEAVE_AND_PROCEED:
      leave(code);
      return proceed(code);
    case op.PROCEED:
      return proceed(code);
    case op.GET_BARRIER:
      return storeBarrier(code, first, CUT_TO);
    case op.LOWER_BARRIER:
      return code.constant(0).read(CUT_TO).with(OP.subtract, CHOICE_SIZE).store(CUT_TO);
    case op.NECK_CUT:
      return cut(code.read(CUT_TO).set(A), address);
    case op.CUT:
      dereferenced(code, first, A);
      code
        .get(A)
        .with(OP.and, BARRIER_BITS)
        .with(OP.shiftRight, BARRIER_SHIFT)
        .read(CONTROL_BASE)
        .op(OP.add);
      return cut(code.with(OP.add, second).set(A), address);
    case op.TRY:
      bail(lacksControlRoom(code, 0).if(), address);
      storeBarrier(code.end(), first, CHOICE);
      pushChoice(code, target, target, 0);
      return code.get(A).constant(0).store(CHOICE_SOURCE);
    case op.TRUST:
      return popChoice(code);
    case op.JUMP:
    case op.FAIL:
      return code.branch(otherwise);
    case op.WAKE:
      bail(code.read(ALARM).op(OP.isZero).if(), address);
      return code.end();
    case op.TEST_VARIABLE:
      dereferenced(code, first, A);
      return isNoVariable(code, A).branchIf(otherwise);
    case op.TEST_BOUND:
      dereferenced(code, first, A);
      return isNoVariable(code, A).op(OP.isZero).branchIf(otherwise);
    case op.TEST_TYPE:
      return testType(code, first, second, otherwise);
    case op.TEST_KEY:
      return testKey(code, first, second, otherwise);
    case op.TEST_ORDER:
    case op.TEST_IDENTITY:
    case op.TEST_VALUES:
      return testOrder(code, instruction, operands, otherwise);
    case op.ADD:
    case op.SUBTRACT:
    case op.APPLY:
      return calculate(code, instruction, operands);
    case op.BUILT_IN:
      return runBuiltIn(code, operands, end, otherwise);
    default:
      return bail(code, address);
  }
}

/** Every branch goes forwards, so each target is the end of a block. */
export function translateStretch(
  code: Assembler,
  core: Core,
  stretch: Stretch,
  expect: Expectation,
): void {
  const failure = code.block();
  const targets = stretch
    .filter(({ operation, target }) => target !== 0 && operation !== op.TRY)
    .map(({ target }) => target);
  const labels = new Map(
    [...new Set(targets)].sort((a, b) => b - a).map((target) => [target, code.block()]),
  );
  for (const instruction of stretch) {
    const { address, end, target } = instruction;
    if (labels.has(address)) code.end();
    translate(
      code,
      instruction,
      core.words.subarray((address >> 2) + 1, end >> 2),
      labels.get(target) ?? failure,
      expect,
    );
  }
  fail(code.end());
}
