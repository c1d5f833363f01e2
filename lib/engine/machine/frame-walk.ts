/** Goes through a continuation from the inside out: the frames of the host, and those of clauses between them. */
import {
  CODE_CLAUSE,
  CODE_FRAME_SIZE,
  HOST_RETURN_STUB,
  RESTORE_STUB,
  SITE_CODE,
  SITE_SLOTS,
} from '../../kernel/machine/instructions.ts';
import {
  FRAME_PARENT,
  FRAME_RETURN,
  FRAME_SLOTS,
  MASKED_SLOTS,
  STOPPED_BARRIER,
  STOPPED_REGISTERS,
  STOPPED_RESUME,
  STOPPED_SAVED,
} from '../../kernel/machine/layout.ts';
import { CONTROL_END, FRAME, RETURN } from '../../kernel/memory/registers.ts';
import type { Activation } from '../core/view-table.ts';
import type { Clause } from '../database/clause.ts';
import { PROCEED, STOP, type Continuation } from './frames.ts';
import type { Machine } from './machine.ts';

/** It is good until the machine runs. */
export class FrameWalk {
  /** The current frame, if it is the host's; undefined for one in the kernel. */
  host: Continuation | undefined = undefined;
  /** Where its code goes on. */
  resumeAt: number;
  isOver = false;
  /** Whose views the latest frame of the host uses. */
  private activation: Activation;
  private readonly m: Machine;
  /** From the end of the stack, which may move. */
  private depth: number;

  /** It starts at `k`, which the running built-in has been given or has made. */
  constructor(m: Machine, k: Continuation) {
    this.m = m;
    this.activation = m.views.owner;
    this.depth = m.register(CONTROL_END) - m.register(FRAME);
    this.resumeAt = m.register(RETURN);
    this.arriveAt(k);
  }

  /** The frame in the kernel that is current, or that comes after those of the host. */
  get frame(): number {
    return this.m.register(CONTROL_END) - this.depth;
  }

  advance(): void {
    if (this.host === undefined) this.pop();
    this.arriveAt(this.host === undefined ? PROCEED : this.host.next);
  }

  /** Advances to the first frame of the host that passes, and gives it. */
  find(test: (k: Continuation) => boolean): Continuation | undefined {
    while (!this.isOver && (this.host === undefined || !test(this.host))) this.advance();
    return this.isOver ? undefined : this.host;
  }

  /** Drops the frames that it has passed, so that the current one of the host can be resumed. */
  dropPassed(): void {
    this.m.setRegister(FRAME, this.frame);
    this.m.setRegister(RETURN, this.resumeAt);
    this.m.views.owner = this.activation;
  }

  /** Whether the current frame in the kernel holds the registers of stopped code, not a clause's variables. */
  get isStopped(): boolean {
    return this.resumeAt === RESTORE_STUB;
  }

  /** The address of the code that goes on with the current frame in the kernel, or 0 for a stub. */
  get code(): number {
    const { core } = this.m;
    const site = this.isStopped ? core.word(this.frame + STOPPED_RESUME) : this.resumeAt;
    return core.word(site + SITE_CODE) && site + core.word(site + SITE_CODE);
  }

  /** The clause of the current frame, if it is in the kernel and still has one. */
  get clause(): Clause | undefined {
    const { core, runtime } = this.m;
    const code = this.host === undefined ? this.code : 0;
    // Stopped code that has a frame is met again in that.
    if (code === 0 || (this.isStopped && core.word(code + CODE_FRAME_SIZE) !== 0)) return undefined;
    return core.word(code + CODE_CLAUSE) === 0
      ? undefined
      : runtime.records.clauseAt(core.word(code + CODE_CLAUSE));
  }

  /** Of the current frame in the kernel, in bytes. */
  get size(): number {
    const { core } = this.m;
    return this.isStopped
      ? STOPPED_REGISTERS + (core.word(this.frame + STOPPED_SAVED) >> 3)
      : core.word(this.code + CODE_FRAME_SIZE);
  }

  /** Whether the word at this offset of the current frame in the kernel is a term that it will use. */
  holdsTerm(offset: number): boolean {
    if (this.isStopped) return offset >= STOPPED_BARRIER;
    const slot = (offset - FRAME_SLOTS) >> 2;
    return (
      slot >= MASKED_SLOTS || ((this.m.core.word(this.resumeAt + SITE_SLOTS) >> slot) & 1) === 1
    );
  }

  private pop(): void {
    const { core } = this.m;
    this.resumeAt = core.word(this.frame + FRAME_RETURN);
    this.depth -= (core.word(this.frame + FRAME_PARENT) >> 3) << 2;
  }

  private arriveAt(k: Continuation | null): void {
    const { core, held } = this.m;
    let next = k;
    while (next === PROCEED && this.resumeAt === HOST_RETURN_STUB) {
      const { value, activation } = held.items[core.word(this.frame + STOPPED_REGISTERS) >> 3]!;
      next = value as Continuation;
      this.activation = activation;
      this.pop();
    }
    this.host = next === PROCEED || next === null ? undefined : next;
    this.isOver =
      next === null ||
      next === STOP ||
      (next === PROCEED && core.word(this.frame + FRAME_RETURN) === 0);
  }
}
