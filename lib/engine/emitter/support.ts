/**
 * What all emitted functions share. Each takes the top of the heap and the frame, and ends in a tail
 * call of the next. Wherever a case is rare, it returns the address of the byte code for the loop to go on with.
 */
import {
  SELECTOR_RETRY,
  SELECTOR_ENTRY,
  LINK_STORE,
  STORE_SELECTOR,
} from '../../kernel/database/layout.ts';
import {
  ENTRY_SHIFT,
  FAIL_STUB,
  PROCEED_STUB,
  RETRY_SELECTED_STUB,
} from '../../kernel/machine/instructions.ts';
import {
  CHOICE_ALTERNATIVE,
  CHOICE_FRAME,
  CHOICE_HEAP,
  CHOICE_RETURN,
  CHOICE_SIZE,
  CHOICE_SOURCE,
  CHOICE_TOP,
  CHOICE_TRAIL,
} from '../../kernel/machine/layout.ts';
import {
  ALARM,
  BOUNDARY,
  CHECKS_OCCURRENCE,
  CHOICE,
  FRAME,
  HEAP_TOP,
  LOW_WATER,
  MODE,
  RETURN,
  SEES_CALLS,
  SITE,
  TRAIL_END,
  TRAIL_FLOOR,
  TRAIL_TOP,
} from '../../kernel/memory/registers.ts';
import { ATTRIBUTED } from '../../kernel/terms/names.ts';
import { CODE_TYPE, OP, type Assembler } from './assembler.ts';
import { IMPORT_COUNT, KERNEL, type Definition } from './module.ts';

// The locals.
export const HEAP = 0;
export const ENV = 1;
export const A = 2;
export const B = 3;
export const C = 4;
const SPARE = 5;

// The functions of `SUPPORT`, in order.
const DEREF = IMPORT_COUNT;
const TRAIL = IMPORT_COUNT + 1;
export const UNIFY = IMPORT_COUNT + 2;
const BACKTRACK = IMPORT_COUNT + 3;
const CALL_SITE = IMPORT_COUNT + 4;
const GO_ON = IMPORT_COUNT + 5;

export function tailCall(code: Assembler, index: number): void {
  code.get(HEAP).get(ENV).tailCall(index);
}

export function fail(code: Assembler): void {
  tailCall(code, BACKTRACK);
}

/** Leaves the rest to the loop, from an address. */
export function bail(code: Assembler, address: number): void {
  code.writeLocal(HEAP_TOP, HEAP).constant(address).op(OP.return);
}

/** Goes to the byte code whose address is in `A`. */
export function jump(code: Assembler): void {
  code.field(A, 0).with(OP.shiftRightUnsigned, ENTRY_SHIFT).tee(B).if();
  code.get(HEAP).get(ENV).get(B).tailCallEntry().end();
  code.writeLocal(HEAP_TOP, HEAP).get(A).op(OP.return);
}

/** Goes to the address on top of the stack, which a function of the kernel has given. */
export function goOn(code: Assembler): void {
  code.tailCall(GO_ON);
}

/** Calls the link in `SITE`, whose fuel has been taken. */
export function callSite(code: Assembler): void {
  tailCall(code, CALL_SITE);
}

export function proceed(code: Assembler): void {
  code.get(HEAP).read(ALARM).op(OP.greater).if();
  bail(code, PROCEED_STUB);
  code.end().read(RETURN).set(A);
  jump(code);
}

export function isNoVariable(code: Assembler, local: number): Assembler {
  return code.get(local).with(OP.and, 3);
}

/** Dereferences the top of the stack into a local. */
export function deref(code: Assembler, local: number): void {
  code.tee(local).with(OP.and, 3).op(OP.isZero).if();
  code.field(local, 0).tee(SPARE).get(local).op(OP.unequal).if();
  code.get(SPARE).tee(local).with(OP.and, 3).op(OP.isZero).if();
  code.get(local).call(DEREF).set(local).end().end().end();
}

/** Trails the variable in a local if need be, and leaves its address for a store. */
export function prepareBinding(code: Assembler, local: number): Assembler {
  return code
    .get(local)
    .read(BOUNDARY)
    .op(OP.less)
    .if()
    .get(local)
    .call(TRAIL)
    .op(OP.drop)
    .end()
    .get(local);
}

/** Makes the choice point in a local the newest. */
export function setChoice(code: Assembler, local: number): void {
  code.writeLocal(CHOICE, local).constant(0);
  code
    .field(local, CHOICE_HEAP)
    .tee(SPARE)
    .read(TRAIL_FLOOR)
    .get(SPARE)
    .read(TRAIL_FLOOR)
    .op(OP.greater)
    .op(OP.select)
    .store(BOUNDARY);
}

/** Sets `A` to the newest choice point, and `B` to the top of the frames with this many bytes more. Says whether that does not fit. */
export function lacksControlRoom(code: Assembler, bytes: number): Assembler {
  code
    .read(CHOICE)
    .tee(A)
    .load(CHOICE_TOP)
    .tee(B)
    .get(ENV)
    .get(B)
    .get(ENV)
    .op(OP.less)
    .op(OP.select);
  return code
    .with(OP.subtract, bytes)
    .tee(B)
    .get(A)
    .with(OP.add, 2 * CHOICE_SIZE)
    .op(OP.less);
}

function writeDeref(code: Assembler): void {
  const again = code.loop();
  code
    .field(0, 0)
    .tee(A)
    .get(0)
    .op(OP.equal)
    .get(A)
    .with(OP.and, 3)
    .op(OP.or)
    .if()
    .get(A)
    .op(OP.return)
    .end();
  code.get(A).set(0).branch(again).end();
}

function writeTrail(code: Assembler): void {
  code.read(TRAIL_TOP).tee(A).with(OP.add, 8).read(TRAIL_END).op(OP.greater);
  code
    .field(0, -4)
    .with(OP.equal, ATTRIBUTED)
    .op(OP.or)
    .read(MODE)
    .with(OP.and, CHECKS_OCCURRENCE)
    .op(OP.or);
  code.if().get(0).tailCall(KERNEL.trailVariable).end();
  code
    .get(A)
    .get(0)
    .store()
    .constant(0)
    .get(A)
    .with(OP.add, 4)
    .store(TRAIL_TOP)
    .get(0)
    .op(OP.return);
}

function writeUnify(code: Assembler): void {
  deref(code.get(0), A);
  deref(code.get(1), B);
  code.get(A).get(B).op(OP.equal).if().constant(1).op(OP.return).end();
  for (const [variable, value] of [
    [A, B],
    [B, A],
  ] as const) {
    isNoVariable(code, variable).op(OP.isZero).if();
    isNoVariable(code, value).if();
    prepareBinding(code, variable).get(value).store().constant(1).op(OP.return).end().end();
  }
  // Small integers and atoms are equal only to themselves.
  code.get(A).with(OP.and, 7).with(OP.equal, 3).get(A).with(OP.and, 31).with(OP.equal, 7).op(OP.or);
  code.if().constant(0).op(OP.return).end().get(A).get(B).tailCall(KERNEL.unify);
}

function writeBacktrack(code: Assembler): void {
  const rare = code.block();
  code.read(CHOICE).tee(C).load(CHOICE_HEAP).read(TRAIL_FLOOR).op(OP.less).branchIf(rare);
  code.read(TRAIL_TOP).tee(A).field(C, CHOICE_TRAIL).op(OP.greater).if();
  const again = code.loop();
  code
    .get(A)
    .with(OP.subtract, 4)
    .load()
    .tee(B)
    .with(OP.and, 3)
    .if()
    .writeLocal(TRAIL_TOP, A)
    .branch(rare)
    .end();
  code
    .get(B)
    .get(B)
    .store()
    .get(A)
    .with(OP.subtract, 4)
    .tee(A)
    .field(C, CHOICE_TRAIL)
    .op(OP.greater)
    .branchIf(again);
  code.end().writeLocal(TRAIL_TOP, A).end();
  code
    .field(C, CHOICE_HEAP)
    .tee(HEAP)
    .read(LOW_WATER)
    .op(OP.less)
    .if()
    .writeLocal(LOW_WATER, HEAP)
    .end();
  code
    .field(C, CHOICE_FRAME)
    .set(ENV)
    .writeLocal(FRAME, ENV)
    .constant(0)
    .field(C, CHOICE_RETURN)
    .store(RETURN);
  code.field(C, CHOICE_ALTERNATIVE).tee(A).with(OP.equal, RETRY_SELECTED_STUB).if();
  code
    .field(C, CHOICE_SOURCE)
    .load(SELECTOR_RETRY)
    .tee(B)
    .if()
    .read(MODE)
    .with(OP.and, SEES_CALLS)
    .op(OP.isZero)
    .if();
  code.get(HEAP).get(ENV).get(B).tailCallEntry().end().end().end();
  jump(code);
  bail(code.end(), FAIL_STUB);
}

function writeCallSite(code: Assembler): void {
  code.read(SITE).load(LINK_STORE).load(STORE_SELECTOR).load(SELECTOR_ENTRY).tee(A).if();
  code.get(HEAP).get(ENV).get(A).tailCallEntry().end();
  goOn(code.writeLocal(HEAP_TOP, HEAP).read(SITE).call(KERNEL.call));
}

function writeGoOn(code: Assembler): void {
  code.get(0).set(A).read(HEAP_TOP).set(HEAP).read(FRAME).set(ENV);
  fail(code.get(A).with(OP.equal, FAIL_STUB).if());
  proceed(code.end().get(A).with(OP.equal, PROCEED_STUB).if());
  jump(code.end());
}

export const SUPPORT: readonly Definition[] = [
  { parameters: 1, write: writeDeref },
  { parameters: 1, write: writeTrail },
  { parameters: 2, write: writeUnify },
  { parameters: CODE_TYPE, write: writeBacktrack },
  { parameters: CODE_TYPE, write: writeCallSite },
  { parameters: 1, write: writeGoOn },
];
