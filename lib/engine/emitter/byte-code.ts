/** Reads the byte code of a clause: how long each instruction is, and where it leads. */
import * as op from '../../kernel/machine/instructions.ts';
import type { Core } from '../core/core.ts';

export interface Instruction {
  readonly address: number;
  readonly operation: number;
  /** The address after it. */
  readonly end: number;
  /** Where it may branch to, or 0. */
  readonly target: number;
  /** Whether the next instruction may follow it at once. */
  readonly fallsThrough: boolean;
}

/** The bytes of each instruction, and the offset of the operand that counts any more. */
const SIZES: Readonly<Record<number, readonly [fixed: number, counted?: number]>> = {
  [op.GET_CONSTANT]: [12],
  [op.GET_LIST]: [16],
  [op.GET_LIST_NEW]: [16],
  [op.GET_STRUCTURE]: [16, 8],
  [op.GET_SPARSE]: [20, 16],
  [op.UNIFY]: [12],
  [op.MOVE]: [12],
  [op.BUILD]: [16, 12],
  [op.RESERVE]: [8],
  [op.ALLOCATE]: [12, 8],
  [op.CALL]: [20, 4],
  [op.EXECUTE]: [12, 4],
  [op.LEAVE_AND_EXECUTE]: [12, 4],
  [op.PROCEED]: [4],
  [op.LEAVE_AND_PROCEED]: [4],
  [op.GET_BARRIER]: [8],
  [op.NECK_CUT]: [16],
  [op.CUT]: [24],
  [op.SOFT_CUT]: [8],
  [op.TRY]: [12],
  [op.TRUST]: [4],
  [op.JUMP]: [8],
  [op.FAIL]: [4],
  [op.WAKE]: [16],
  [op.TEST_TYPE]: [16],
  [op.TEST_VARIABLE]: [12],
  [op.TEST_BOUND]: [12],
  [op.TEST_ORDER]: [20],
  [op.TEST_IDENTITY]: [20],
  [op.TEST_VALUES]: [24],
  [op.TEST_KEY]: [16],
  [op.ADD]: [24],
  [op.SUBTRACT]: [24],
  [op.APPLY]: [24],
  [op.BUILT_IN]: [36],
  [op.LOWER_BARRIER]: [4],
};
const BRANCHING = new Set([
  op.TRY,
  op.JUMP,
  op.TEST_TYPE,
  op.TEST_VARIABLE,
  op.TEST_BOUND,
  op.TEST_ORDER,
  op.TEST_IDENTITY,
  op.TEST_VALUES,
  op.TEST_KEY,
]);
const FINAL = new Set([
  op.CALL,
  op.EXECUTE,
  op.LEAVE_AND_EXECUTE,
  op.PROCEED,
  op.LEAVE_AND_PROCEED,
  op.JUMP,
  op.FAIL,
  op.SOFT_CUT,
]);

function instructionAt(core: Core, address: number): Instruction {
  const operation = core.word(address) & op.OPERATION_BITS;
  const [fixed, counted] = SIZES[operation]!;
  const end = address + fixed + (counted === undefined ? 0 : core.word(address + counted));
  const distance = BRANCHING.has(operation) ? core.word(end - 4) : 0;
  return {
    address,
    operation,
    end,
    target: distance && end - 4 + distance,
    fallsThrough: !FINAL.has(operation),
  };
}

/** A place where the machine comes into a clause, and what it can reach from there before it leaves. */
export type Stretch = readonly Instruction[];

/** The first starts the clause. The others follow calls, or are alternatives. */
export function stretchesOf(core: Core, code: number): Stretch[] {
  const entries = new Set([code + op.CODE_HEADER]);
  const stretches: Stretch[] = [];
  for (const entry of entries) {
    const reached = new Set([entry]);
    const instructions: Instruction[] = [];
    for (const address of reached) {
      const instruction = instructionAt(core, address);
      const { operation, end, target } = instruction;
      instructions.push(instruction);
      if (instruction.fallsThrough) reached.add(end);
      if (target !== 0) (operation === op.TRY ? entries : reached).add(target);
      if (operation === op.CALL || operation === op.SOFT_CUT) entries.add(end);
    }
    stretches.push(instructions.sort((a, b) => a.address - b.address));
  }
  return stretches;
}
