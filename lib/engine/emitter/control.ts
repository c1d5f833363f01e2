/** Translates the instructions for frames, choice points and calls. */
import { SUCCEEDED } from '../../kernel/builtins/ids.ts';
import { LINK_STORE, SELECTOR_ENTRY, STORE_SELECTOR } from '../../kernel/database/layout.ts';
import { RECALL_STUB } from '../../kernel/machine/instructions.ts';
import {
  CHOICE_ALTERNATIVE,
  CHOICE_FRAME,
  CHOICE_HEAP,
  CHOICE_RETURN,
  CHOICE_SAVED,
  CHOICE_SIZE,
  CHOICE_TOP,
  CHOICE_TRAIL,
  FRAME_PARENT,
  FRAME_RETURN,
} from '../../kernel/machine/layout.ts';
import {
  ALARM,
  ARGUMENTS,
  BOUNDARY,
  CHOICE,
  CONTROL_BASE,
  FRAME,
  FUEL,
  HEAP_TOP,
  OPERANDS,
  RETURN,
  SITE,
  TRAIL_TOP,
  WATCHED,
} from '../../kernel/memory/registers.ts';
import { barrier, BARRIER_SHIFT } from '../../kernel/terms/cells.ts';
import { OP, type Assembler, type Label } from './assembler.ts';
import { KERNEL } from './module.ts';
import {
  A,
  B,
  bail,
  callSite,
  ENV,
  goOn,
  HEAP,
  lacksControlRoom,
  setChoice,
  tailCall,
} from './support.ts';
import { base, put } from './terms.ts';

/** A function of this module that is also in the table. */
export interface Entry {
  readonly index: number;
  readonly slot: number;
}

/** The moves are pairs of an offset in the frame and the address of a register. */
export function allocate(code: Assembler, address: number, size: number, moves: Int32Array): void {
  bail(lacksControlRoom(code, size).if(), address);
  code
    .end()
    .get(B)
    .get(ENV)
    .get(B)
    .op(OP.subtract)
    .with(OP.shiftLeft, 1)
    .with(OP.or, 3)
    .store(FRAME_PARENT);
  code.get(B).tee(ENV).read(RETURN).store(FRAME_RETURN).writeLocal(FRAME, ENV);
  for (let i = 0; i < moves.length; i += 2)
    code
      .get(ENV)
      .read(moves[i + 1]!)
      .store(moves[i]);
}

export function leave(code: Assembler): void {
  code.constant(0).field(ENV, FRAME_RETURN).store(RETURN);
  code
    .get(ENV)
    .field(ENV, FRAME_PARENT)
    .with(OP.shiftRight, 3)
    .with(OP.shiftLeft, 2)
    .op(OP.add)
    .set(ENV)
    .writeLocal(FRAME, ENV);
}

/** Stores the barrier for the choice point whose address is in a register of the machine. */
export function storeBarrier(code: Assembler, target: number, register: number): void {
  base(code, target)
    .read(register)
    .read(CONTROL_BASE)
    .op(OP.subtract)
    .with(OP.shiftLeft, BARRIER_SHIFT)
    .with(OP.or, barrier(0))
    .store(target >> 4);
}

/** To the choice point in `A`. */
export function cut(code: Assembler, address: number): void {
  code.get(A).read(CHOICE).op(OP.less).if();
  bail(code.get(A).read(CONTROL_BASE).op(OP.subtract).read(WATCHED).op(OP.less).if(), address);
  setChoice(code.end(), A);
  code.end();
}

/** Follows `lacksControlRoom`, and leaves the new choice point in `A`. Without `next`, it keeps `RETURN`. */
export function pushChoice(
  code: Assembler,
  alternative: number,
  next: number | undefined,
  saved: number,
): void {
  const field = (): Assembler => code.get(A);
  code.get(A).with(OP.add, CHOICE_SIZE).set(A).writeLocal(CHOICE, A);
  field().constant(alternative).store(CHOICE_ALTERNATIVE);
  field().get(ENV).store(CHOICE_FRAME);
  (next === undefined ? field().read(RETURN) : field().constant(next)).store(CHOICE_RETURN);
  field().get(HEAP).store(CHOICE_HEAP);
  field().read(TRAIL_TOP).store(CHOICE_TRAIL);
  field().get(B).store(CHOICE_TOP);
  field().constant(saved).store(CHOICE_SAVED);
  for (let at = 0; at < saved; at += 4)
    code
      .get(B)
      .read(ARGUMENTS + at)
      .store(at);
  code.get(HEAP).read(BOUNDARY).op(OP.greater).if().writeLocal(BOUNDARY, HEAP).end();
}

export function popChoice(code: Assembler): void {
  setChoice(code.read(CHOICE).with(OP.subtract, CHOICE_SIZE).set(A), A);
}

/** `expected` is what the link leads to now, if that is in this module. */
export function callLink(code: Assembler, link: number, expected: Entry | undefined): void {
  code
    .read(FUEL)
    .with(OP.subtract, 1)
    .tee(A)
    .with(OP.less, 0)
    .get(HEAP)
    .read(ALARM)
    .op(OP.greater)
    .op(OP.or);
  bail(code.if().writeConstant(SITE, link), RECALL_STUB);
  code.end().writeLocal(FUEL, A);
  if (expected !== undefined) {
    code
      .read(link + LINK_STORE)
      .load(STORE_SELECTOR)
      .load(SELECTOR_ENTRY)
      .with(OP.equal, expected.slot)
      .if();
    tailCall(code, expected.index);
    code.end();
  }
  callSite(code.writeConstant(SITE, link));
}

/** The operands are those of the instruction, which ends at `end`. */
export function runBuiltIn(
  code: Assembler,
  operands: Int32Array,
  end: number,
  failure: Label,
): void {
  for (let i = 0; i < 3; i++) put(code, (OPERANDS + 4 * i) << 4, operands[2 + i]!);
  code
    .writeLocal(HEAP_TOP, HEAP)
    .writeConstant(SITE, operands[1]!)
    .constant(operands[0]!)
    .constant(OPERANDS)
    .call(KERNEL.runBuiltIn);
  code.tee(A).op(OP.isZero).branchIf(failure).get(A).with(OP.unequal, SUCCEEDED).if();
  goOn(code.constant(end).call(KERNEL.declineAt));
  code.end().read(HEAP_TOP).set(HEAP);
}
