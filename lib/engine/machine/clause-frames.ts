/** Reads the frames of clauses, for backtraces, frame inspection and the profiler. */
import { CLAUSE_CODE } from '../../kernel/database/layout.ts';
import {
  CODE_CLAUSE,
  CODE_FRAME_SIZE,
  CODE_SIZE,
  CODE_TRACED,
  RECALL_STUB,
  RESTORE_STUB,
  SITE_SLOTS,
} from '../../kernel/machine/instructions.ts';
import {
  FRAME_PARENT,
  FRAME_RETURN,
  FRAME_SLOTS,
  STOPPED_RESUME,
  STOPPED_SITE,
} from '../../kernel/machine/layout.ts';
import { CONTROL_END, FRAME, RETURN, SUBJECT } from '../../kernel/memory/registers.ts';
import type { Term } from '../../terms/types.ts';
import { termVariables } from '../../terms/walk.ts';
import type { Core } from '../core/core.ts';
import { goalArgs, mostGeneralHead, type Clause } from '../database/clause.ts';
import { PROCEED, type Continuation } from './frames.ts';
import type { Machine } from './machine.ts';

const LONGEST_CODE_SEARCHED = 1 << 16;
const FEW_COMPOUNDS = 4;

/** The bytes of frames that the running code has. */
export function stackDepth(m: Machine): number {
  return m.register(CONTROL_END) - m.register(FRAME);
}

/** The clause that goes on after the running built-in, which has been given `k`. */
export function callingClause(m: Machine, k: Continuation): Clause | undefined {
  const { core, runtime } = m;
  const code = k === PROCEED ? core.codeAt(m.register(RETURN)) : 0;
  const clause = code && core.word(code + CODE_CLAUSE);
  return clause === 0 ? undefined : runtime.records.clauseAt(clause);
}

/** During a poll, the link of the call that is waiting for it, or 0. */
export function pendingLink(m: Machine): number {
  const frame = m.register(FRAME);
  const isCall =
    m.register(RETURN) === RESTORE_STUB && m.core.word(frame + STOPPED_RESUME) === RECALL_STUB;
  return isCall ? m.core.word(frame + STOPPED_SITE) : 0;
}

/** The code that an instruction is in, or 0. Its start is known by the clause that leads back to it. */
function codeAround(core: Core, address: number): number {
  for (let code = address - 4; code > 0 && code > address - LONGEST_CODE_SEARCHED; code -= 4) {
    const clause = core.word(code + CODE_CLAUSE);
    const own = clause > 0 && core.word(code + CODE_SIZE) > address - code;
    const plain = own ? core.word(clause + CLAUSE_CODE) : 0;
    if (plain === code || (plain > 0 && core.word(plain + CODE_TRACED) === code)) return code;
  }
  return 0;
}

/**
 * Goes from the inside out, through nested runs too. A clause has no frame once it has made its last
 * call. It is good until the machine runs.
 */
export class ClauseFrames {
  /** Undefined after the last. */
  clause: Clause | undefined = undefined;
  private readonly m: Machine;
  private frame: number;
  /** Where the code of `frame` goes on. */
  private site: number;
  private code = 0;
  /** A bit for each slot that holds a term. */
  private slots = 0;
  /** Whether the current clause has no frame of its own, and runs inside `frame`. */
  private isFrameless = false;

  constructor(m: Machine, frame = m.register(FRAME), site = m.register(RETURN)) {
    this.m = m;
    this.frame = frame;
    this.site = site;
    this.settle();
  }

  /** For code that an error has stopped in the middle of an instruction, where `RETURN` may be stale. */
  static ofInterrupted(m: Machine): ClauseFrames {
    const { core } = m;
    const place = m.isInKernel ? core.word(SUBJECT) : undefined;
    if (place === 0) return new ClauseFrames(m);
    const code = place === undefined ? 0 : codeAround(core, place);
    const frames = new ClauseFrames(m);
    frames.frame = m.register(FRAME);
    frames.site = m.register(RETURN);
    if (code !== 0) frames.enter(code, 0);
    frames.isFrameless = code !== 0 && core.word(code + CODE_FRAME_SIZE) === 0;
    if (code === 0) frames.advance();
    return frames;
  }

  /** It names the frame for as long as that lasts. It is 0 after the last. */
  get depth(): number {
    if (this.clause === undefined) return 0;
    return this.m.core.word(CONTROL_END) - this.frame + (this.isFrameless ? 4 : 0);
  }

  /** The address of the frame. */
  get start(): number {
    return this.frame;
  }

  get end(): number {
    return this.frame + this.m.core.word(this.code + CODE_FRAME_SIZE);
  }

  /** Whether the clause was entered while the host saw every call. */
  get isTraced(): boolean {
    return this.m.core.word(this.clause!.address + CLAUSE_CODE) !== this.code;
  }

  advance(): void {
    if (this.isFrameless) this.isFrameless = false;
    else this.pop();
    this.settle();
  }

  copy(): ClauseFrames {
    return Object.assign(new ClauseFrames(this.m, this.frame, this.site), this);
  }

  /** Those of the call, with `lost` for each part that the frame does not have. */
  arguments(lost: () => Term): readonly Term[] {
    const head = this.head();
    termVariables(head).forEach((variable, i) => (variable.ref = this.variable(i) ?? lost()));
    return goalArgs(head);
  }

  /** The name of the module that a transparent predicate was called from, if the frame has it. */
  get context(): Term | undefined {
    return this.variable(termVariables(this.head()).length);
  }

  /** As it was lowered, with new variables. */
  private head(): Term {
    const clause = this.clause!;
    return clause.hasGuard ? mostGeneralHead(clause.predicate.functor) : clause.head([]);
  }

  private variable(index: number): Term | undefined {
    const { core, views } = this.m;
    const slot = core.kernel.slotOf(this.code, index);
    if (slot < 0 || ((this.slots >> slot) & 1) === 0) return undefined;
    return views.term(core.word(this.frame + FRAME_SLOTS + (slot << 2)), FEW_COMPOUNDS);
  }

  private pop(): void {
    const { core } = this.m;
    if (core.word(this.frame + FRAME_RETURN) === 0) return;
    this.site = core.word(this.frame + FRAME_RETURN);
    this.frame += (core.word(this.frame + FRAME_PARENT) >> 3) << 2;
  }

  private enter(code: number, slots: number): void {
    const { core, runtime } = this.m;
    if (code !== this.code) this.clause = runtime.records.clauseAt(core.word(code + CODE_CLAUSE));
    this.code = code;
    this.slots = slots;
  }

  /** Passes the frames that belong to no clause. Stopped code that has a frame is met again in that. */
  private settle(): void {
    const { core } = this.m;
    for (; core.word(this.frame + FRAME_RETURN) !== 0; this.pop()) {
      const isStopped = this.site === RESTORE_STUB;
      const site = isStopped ? core.word(this.frame + STOPPED_RESUME) : this.site;
      const code = core.codeAt(site);
      if (code === 0 || core.word(code + CODE_CLAUSE) === 0) continue;
      if (isStopped && core.word(code + CODE_FRAME_SIZE) !== 0) continue;
      return this.enter(code, isStopped ? 0 : core.word(site + SITE_SLOTS));
    }
    this.clause = undefined;
    this.code = 0;
  }
}
