/** Translates a selector: its tables become comparisons with constants. */
import * as layout from '../../kernel/database/layout.ts';
import {
  CLAUSE_STUB,
  CODE_HEADER,
  RETRY_SELECTED_STUB,
} from '../../kernel/machine/instructions.ts';
import {
  CHOICE_NEXT,
  CHOICE_SIZE,
  CHOICE_SOURCE,
  CHOICE_TOP,
} from '../../kernel/machine/layout.ts';
import { ARGUMENTS, CHOICE, CUT_TO, HEAP_TOP, SUBJECT } from '../../kernel/memory/registers.ts';
import { HANDLE_TAG, LIST, STRUCTURE } from '../../kernel/terms/cells.ts';
import type { Core } from '../core/core.ts';
import { OP, type Assembler, type Label } from './assembler.ts';
import { popChoice, pushChoice, type Entry } from './control.ts';
import { KERNEL } from './module.ts';
import {
  A,
  B,
  bail,
  C,
  deref,
  fail,
  goOn,
  HEAP,
  isNoVariable,
  jump,
  lacksControlRoom,
  tailCall,
} from './support.ts';

type Case = readonly [key: number, mask: number];

/** Up to this many keys are compared one by one. */
const FEW_CASES = 3;

export class Selector {
  readonly address: number;
  readonly clauses: readonly number[];
  private readonly core: Core;

  constructor(core: Core, address: number) {
    const count = 32 - Math.clz32(core.word(address + layout.SELECTOR_ALL));
    const first = (address + core.word(address + layout.SELECTOR_CLAUSES)) >> 2;
    this.core = core;
    this.address = address;
    this.clauses = Array.from(core.words.subarray(first, first + count));
  }

  /** The start of a call. `entryOf` gives a clause's function, if that is in the module. */
  translateCall(code: Assembler, entryOf: (clause: number) => Entry | undefined): void {
    const { address, core } = this;
    const saved = core.word(address + layout.SELECTOR_SAVED);
    const labels = this.openClauses(code);
    const failure = code.block();
    code
      .constant(0)
      .read(CHOICE)
      .store(CUT_TO)
      .constant(core.word(address + layout.SELECTOR_ALL))
      .set(C);
    const chosen = code.block();
    const hasTests = core.word(address + layout.SELECTOR_REGISTER) !== 0;
    for (
      let next = hasTests ? layout.SELECTOR_TEST : 0;
      next !== 0;
      next = core.word(address + next + layout.TEST_NEXT)
    ) {
      const narrow = (mask: number, done: Label, isFirst: boolean): void => {
        const isSure = isFirst && next === layout.SELECTOR_TEST && (mask & (mask - 1)) === 0;
        if (isSure) code.branch(mask === 0 ? failure : labels[31 - Math.clz32(mask)]!);
        else code.get(C).with(OP.and, mask).set(C).branch(done);
      };
      const over = code.block();
      deref(code.read(core.word(address + next + layout.TEST_REGISTER)), A);
      this.translateTest(code, address + next, narrow, true, over, chosen);
      code.end();
    }
    code.end().get(C).op(OP.isZero).branchIf(failure);
    if (this.clauses.length > 1) {
      code.get(C).get(C).with(OP.subtract, 1).op(OP.and).if();
      goOn(
        lacksControlRoom(code, saved)
          .if()
          .writeLocal(HEAP_TOP, HEAP)
          .constant(address)
          .get(C)
          .call(KERNEL.runSelected),
      );
      pushChoice(code.end(), RETRY_SELECTED_STUB, undefined, saved);
      code
        .get(A)
        .constant(address)
        .store(CHOICE_SOURCE)
        .get(A)
        .get(C)
        .get(C)
        .with(OP.subtract, 1)
        .op(OP.and)
        .store(CHOICE_NEXT)
        .end();
    }
    if (labels.length > 0) branchOnLowestBit(code, labels, 0, labels.length);
    fail(code.end());
    this.closeClauses(code, entryOf);
  }

  /** Backtracking has come to its choice point. */
  translateRetry(code: Assembler, entryOf: (clause: number) => Entry | undefined): void {
    const labels = this.openClauses(code);
    code.read(CHOICE).tee(A).load(CHOICE_NEXT).set(C).field(A, CHOICE_TOP).set(B);
    for (let at = 0; at < this.core.word(this.address + layout.SELECTOR_SAVED); at += 4)
      code
        .constant(0)
        .field(B, at)
        .store(ARGUMENTS + at);
    code.constant(0).get(A).with(OP.subtract, CHOICE_SIZE).store(CUT_TO);
    code.get(C).get(C).with(OP.subtract, 1).op(OP.and).tee(B).if().get(A).get(B).store(CHOICE_NEXT);
    popChoice(code.else());
    branchOnLowestBit(code.end(), labels, 0, labels.length);
    this.closeClauses(code, entryOf);
  }

  /** For the dereferenced term in `A`. It narrows the mask in `C`, and goes to `chosen` if that leaves one clause. */
  private translateTest(
    code: Assembler,
    test: number,
    narrow: (mask: number, done: Label, isFirst: boolean) => void,
    isFirst: boolean,
    over: Label,
    chosen: Label,
  ): void {
    const { core } = this;
    const cases = this.casesOf(test);
    isNoVariable(code, A).op(OP.isZero).branchIf(over);
    const done = code.block();
    const choose = (mask: number): void => narrow(mask, done, isFirst);
    code.get(A).with(OP.and, 3).tee(B).with(OP.equal, LIST).if();
    choose(core.word(test + layout.TEST_LISTS));
    code.end();
    if (cases.some(([key]) => (key & 31) === HANDLE_TAG))
      code
        .get(A)
        .with(OP.and, 31)
        .with(OP.equal, HANDLE_TAG)
        .if()
        .constant(this.address)
        .call(KERNEL.select)
        .set(C)
        .branch(chosen)
        .end();
    if (cases.length > 0)
      code
        .get(B)
        .with(OP.equal, STRUCTURE)
        .if()
        .field(A, -STRUCTURE)
        .set(B)
        .else()
        .get(A)
        .set(B)
        .end();
    compareKeys(code, cases, () => choose(core.word(test + layout.TEST_OPEN)), choose);
    code.end().get(C).get(C).with(OP.subtract, 1).op(OP.and).op(OP.isZero).branchIf(chosen);
    const inner = core.word(test + layout.TEST_INNER);
    if (inner === 0) return;
    code
      .get(A)
      .with(OP.and, 3)
      .tee(B)
      .with(OP.equal, 3)
      .branchIf(over)
      .get(B)
      .with(OP.equal, STRUCTURE)
      .if();
    code
      .field(A, -STRUCTURE)
      .with(OP.and, 0xf0)
      .op(OP.isZero)
      .branchIf(over)
      .get(A)
      .with(OP.add, 5)
      .set(A)
      .end();
    deref(code.field(A, -LIST), A);
    this.translateTest(code, this.address + inner, narrow, false, over, chosen);
  }

  private casesOf(test: number): Case[] {
    const { core } = this;
    const open = core.word(test + layout.TEST_OPEN);
    const cases: Case[] = [];
    let keyed =
      core.word(this.address + layout.SELECTOR_ALL) & ~core.word(test + layout.TEST_LISTS);
    for (let at = test + layout.TEST_TABLE; keyed !== 0; at += layout.ENTRY_SIZE) {
      if (core.word(at + layout.ENTRY_KEY) !== 0)
        cases.push([core.word(at + layout.ENTRY_KEY), core.word(at)]);
      keyed &= ~(core.word(at) & ~open);
    }
    return cases.sort(([a], [b]) => a - b);
  }

  private openClauses(code: Assembler): Label[] {
    return this.clauses.map(() => code.block()).reverse();
  }

  private closeClauses(code: Assembler, entryOf: (clause: number) => Entry | undefined): void {
    for (const clause of this.clauses) {
      const entry = entryOf(clause);
      code.end();
      if (entry !== undefined) tailCall(code, entry.index);
      else {
        bail(
          code
            .read(clause + layout.CLAUSE_CODE)
            .tee(A)
            .op(OP.isZero)
            .if()
            .writeConstant(SUBJECT, clause),
          CLAUSE_STUB,
        );
        jump(code.end().get(A).with(OP.add, CODE_HEADER).set(A));
      }
    }
  }
}

/** For the key in `B`. Both actions must branch. */
function compareKeys(
  code: Assembler,
  cases: readonly Case[],
  otherwise: () => void,
  choose: (mask: number) => void,
): void {
  if (cases.length > FEW_CASES) {
    const middle = cases.length >> 1;
    compareKeys(
      code.get(B).with(OP.less, cases[middle]![0]).if(),
      cases.slice(0, middle),
      otherwise,
      choose,
    );
    return compareKeys(code.end(), cases.slice(middle), otherwise, choose);
  }
  for (const [key, mask] of cases) {
    code.get(B).with(OP.equal, key).if();
    choose(mask);
    code.end();
  }
  otherwise();
}

/** For the mask in `C`, whose lowest bit is in the range. */
function branchOnLowestBit(
  code: Assembler,
  labels: readonly Label[],
  from: number,
  to: number,
): void {
  if (to - from === 1) return void code.branch(labels[from]!);
  const middle = (from + to) >> 1;
  branchOnLowestBit(
    code
      .get(C)
      .with(OP.and, (1 << middle) - 1)
      .if(),
    labels,
    from,
    middle,
  );
  branchOnLowestBit(code.end(), labels, middle, to);
}
